//! A macro for each Cargo feature. It expands to its input if the feature is on, or else to an
//! error that names the feature.

macro_rules! features {
    ($($feature:literal $name:ident $exported:ident,)*) => {$(
        #[cfg(feature = $feature)]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $exported {
            ($code:expr) => { $code };
        }

        #[cfg(not(feature = $feature))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $exported {
            ($code:expr) => {
                ::core::compile_error!(::core::concat!(
                    "this query needs the feature `", $feature, "` of xq-runtime: add `features = [\"",
                    $feature, "\"]` to that dependency",
                ))
            };
        }

        pub use $exported as $name;
    )*};
}

features! {
    "collation" collation __collation,
    "encodings" encodings __encodings,
    "hash" hash __hash,
    "html" html __html,
    "ixml" ixml __ixml,
    "regex" regex __regex,
    "time-zones" time_zones __time_zones,
    "unicode" unicode __unicode,
}
