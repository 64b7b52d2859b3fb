//! Repeatable random numbers.

use xq_core::types::built_in::RANDOM_NUMBER_GENERATOR_RECORD;
use xq_core::types::{ItemType, Occurrence, SequenceType};

use crate::execution::Context;
use crate::value::{Atomic, Function, FunctionInfo, Map, Sequence};

static NEXT: FunctionInfo = FunctionInfo {
    name: None,
    parameters: &[],
    result: SequenceType::new(
        ItemType::Record(Some(&RANDOM_NUMBER_GENERATOR_RECORD)),
        Occurrence::One,
    ),
    annotations: &[],
    shared_identity: false,
};

static PERMUTE: FunctionInfo =
    FunctionInfo { parameters: &[SequenceType::ANY], result: SequenceType::ANY, ..NEXT };

/// A seed gives the same numbers in every run; without one, each run has its own.
pub fn random_number_generator(context: &Context<'_>, seed: Option<&Atomic>) -> Map {
    let mut generator = SplitMix(0);
    match seed {
        Some(seed) => seed.text().bytes().for_each(|byte| generator.absorb(byte.into())),
        None => {
            let (seconds, nanosecond) = context.now().instant();
            for word in [seconds as u64, nanosecond.into(), context.identity()] {
                generator.absorb(word);
            }
        }
    }
    record(generator)
}

fn record(mut generator: SplitMix) -> Map {
    let number = (generator.next() >> 11) as f64 / (1u64 << 53) as f64;
    let next = Function::new(&NEXT, Box::new(move |_, _| Ok(record(generator).into())));
    let permute = Function::new(
        &PERMUTE,
        Box::new(move |_, arguments| {
            let input = arguments.first_mut().map_or(Sequence::EMPTY, std::mem::take);
            let mut items = input.into_vec()?;
            generator.shuffle(&mut items);
            Ok(items.into())
        }),
    );
    Map::record(&RANDOM_NUMBER_GENERATOR_RECORD, [number.into(), next.into(), permute.into()])
}

/// The SplitMix64 generator, which is not for secrets.
#[derive(Clone, Copy)]
struct SplitMix(u64);

impl SplitMix {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    fn absorb(&mut self, word: u64) {
        self.0 = self.next() ^ word;
    }

    fn shuffle<T>(mut self, items: &mut [T]) {
        // Leaves the stream that `next` follows, so that successive permutations are unrelated.
        self.absorb(0);
        for last in 1..items.len() {
            let other = (u128::from(self.next()) * (last as u128 + 1)) >> 64;
            items.swap(last, other as usize);
        }
    }
}
