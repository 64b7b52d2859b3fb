//! Several aggregates over one pass through the input.

use crate::error::Result;
use crate::operators::aggregate::{Extreme, Sum};
use crate::value::{Atomic, Sequence};

#[derive(Default)]
pub(super) struct Totals(Vec<Option<Total>>);

#[derive(Clone)]
enum Total {
    Sum(Sum),
    Average(Sum),
    Extreme(Extreme),
}

impl Totals {
    /// Finds an accumulator by the first two arguments of a call: its number and its function.
    fn find(&mut self, arguments: &[Sequence]) -> &mut Total {
        let argument = |index: usize| arguments.get(index)?.single()?.as_atomic();
        let number = argument(0).and_then(Atomic::as_integer).unwrap_or_default() as usize;
        self.0.resize(self.0.len().max(number + 1), None);
        self.0[number].get_or_insert_with(|| match argument(1).and_then(Atomic::as_str) {
            Some("avg") => Total::Average(Sum::new()),
            Some(name @ ("min" | "max")) => Total::Extreme(Extreme::new(name == "max")),
            _ => Total::Sum(Sum::new()),
        })
    }

    pub(super) fn add(&mut self, arguments: &[Sequence]) -> Result<()> {
        let total = self.find(arguments);
        arguments.iter().skip(2).flat_map(Sequence::atomics).try_for_each(|value| match total {
            Total::Sum(sum) | Total::Average(sum) => sum.add(&value),
            Total::Extreme(extreme) => extreme.add(&value),
        })
    }

    pub(super) fn total(&mut self, arguments: &[Sequence]) -> Result<Sequence> {
        Ok(match self.find(arguments) {
            Total::Sum(sum) => sum.total().into(),
            Total::Average(sum) => sum.average()?.into(),
            Total::Extreme(extreme) => extreme.clone().finish().into(),
        })
    }
}
