//! Lets a macro use the direct conversion of a type that has one, and serde for any other.
//!
//! Method lookup takes references off `&&&&Given(…)` one at a time, so the implementation with the
//! most references whose bounds hold is chosen. The last has none, and makes rustc name the trait.

#![allow(missing_docs)]

use std::marker::PhantomData;

use super::shape::{count, kind};
use super::{FromSequence, ToSequence};
use crate::error::Result;
use crate::stream::Input;
use crate::value::Sequence;

/// A value on its way into a query.
pub struct Given<'a, T: ?Sized>(pub &'a T);

/// The type that a result is to become.
pub struct Wanted<T>(pub PhantomData<T>);

/// The conversion that was chosen for a `T`, whose shape is `K` and `C`.
pub struct Conversion<F, T: ?Sized, K, C>(pub F, PhantomData<fn(&T, K, C)>);

/// Converts a value, with a list as an array if the flag is set.
pub type Inward<T, K, C> = Conversion<fn(&T, bool) -> Result<Sequence>, T, K, C>;
pub type Outward<T, K, C> = Conversion<fn(&Sequence) -> Result<T>, T, K, C>;

pub trait Directly {
    type Conversion;
    fn xq_conversion(self) -> Self::Conversion;
}

impl<T: ToSequence + ?Sized> Directly for &&&&Given<'_, T> {
    type Conversion = Inward<T, T::Kind, T::Count>;

    fn xq_conversion(self) -> Self::Conversion {
        let convert =
            |value: &T, array| if array { value.to_member() } else { value.to_sequence() };
        Conversion(convert, PhantomData)
    }
}

impl<T: FromSequence> Directly for &&&&Wanted<T> {
    type Conversion = Outward<T, T::Kind, T::Count>;

    fn xq_conversion(self) -> Self::Conversion {
        Conversion(T::from_sequence, PhantomData)
    }
}

impl<'a, 'i> Given<'a, Input<'i>> {
    pub fn xq_input(self) -> Option<&'a Input<'i>> {
        Some(self.0)
    }
}

impl<'a, 'i> Given<'a, &Input<'i>> {
    pub fn xq_input(self) -> Option<&'a Input<'i>> {
        Some(self.0)
    }
}

/// What method lookup finds for any other type.
pub trait NoInput: Sized {
    fn xq_input(self) -> Option<&'static Input<'static>> {
        None
    }
}

impl<T: ?Sized> NoInput for Given<'_, T> {}

/// The traits that must be in scope.
pub mod traits {
    #[cfg(feature = "serde")]
    pub use super::with_serde::{AsSerdeList as _, WithSerde as _};
    pub use super::{Directly as _, NoWayIn as _, NoWayOut as _};
}

#[cfg(feature = "serde")]
mod with_serde {
    use serde::Serialize;
    use serde::de::DeserializeOwned;

    use super::*;
    use crate::convert::serialize::members_as_sequence;

    /// The types that are a sequence at the top, as they are without serde.
    pub trait List {}

    impl<T> List for [T] {}
    impl<T, const N: usize> List for [T; N] {}
    impl<T> List for Vec<T> {}
    impl<T: List + ?Sized> List for &T {}
    impl<T: List + ?Sized> List for &mut T {}

    pub trait AsSerdeList {
        type Conversion;
        fn xq_conversion(self) -> Self::Conversion;
    }

    impl<T: Serialize + List + ?Sized> AsSerdeList for &&&Given<'_, T> {
        type Conversion = Inward<T, kind::Any, count::List>;

        fn xq_conversion(self) -> Self::Conversion {
            let convert = |value: &T, array| {
                let value = Sequence::from_serde(value);
                if array { value } else { members_as_sequence(value?) }
            };
            Conversion(convert, PhantomData)
        }
    }

    pub trait WithSerde {
        type Conversion;
        fn xq_conversion(self) -> Self::Conversion;
    }

    impl<T: Serialize + ?Sized> WithSerde for &&Given<'_, T> {
        type Conversion = Inward<T, kind::Any, count::Unknown>;

        fn xq_conversion(self) -> Self::Conversion {
            Conversion(|value, _| Sequence::from_serde(value), PhantomData)
        }
    }

    impl<T: DeserializeOwned> WithSerde for &&Wanted<T> {
        type Conversion = Outward<T, kind::Any, count::Unknown>;

        fn xq_conversion(self) -> Self::Conversion {
            Conversion(Sequence::deserialize, PhantomData)
        }
    }
}

pub trait NoWayIn<T: ?Sized>: Sized {
    fn xq_conversion(self) -> Inward<T, kind::Any, count::Unknown>
    where
        T: ToSequence,
    {
        Conversion(|value, _| value.to_sequence(), PhantomData)
    }
}

impl<T: ?Sized> NoWayIn<T> for &Given<'_, T> {}

pub trait NoWayOut<T>: Sized {
    fn xq_conversion(self) -> Outward<T, kind::Any, count::Unknown>
    where
        T: FromSequence,
    {
        Conversion(T::from_sequence, PhantomData)
    }
}

impl<T> NoWayOut<T> for &Wanted<T> {}
