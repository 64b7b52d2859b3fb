//! A query and its twin, and how the two are timed.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// How long the two sides of a case take turns.
const BUDGET: Duration = Duration::from_secs(2);
const FEWEST_TURNS: usize = 5;

/// Whether the inputs are for timing, or only for checking the answers.
#[derive(Clone, Copy)]
pub enum Size {
    #[cfg(test)]
    Small,
    Full,
}

impl Size {
    pub fn choose<T: Copy>(self, sizes: [T; 2]) -> T {
        match self {
            #[cfg(test)]
            Self::Small => sizes[0],
            Self::Full => sizes[1],
        }
    }
}

/// Two programs that must give the same text.
pub struct Case<'a> {
    pub group: &'static str,
    pub name: &'static str,
    pub query: Box<dyn Fn() -> xq_runtime::Result<String> + 'a>,
    pub twin: Box<dyn Fn() -> String + 'a>,
}

pub struct Times {
    pub first_query: Duration,
    pub query: Duration,
    pub twin: Duration,
}

impl Case<'_> {
    /// Runs each side once and compares the answers. Gives the query's time.
    pub fn check(&self) -> Result<Duration, String> {
        let (answer, time) = timed(&self.query);
        let answer = answer.map_err(|error| format!("{}: {error}", self.name))?;
        let expected = (self.twin)();
        if answer == expected {
            return Ok(time);
        }
        let shared = answer.chars().zip(expected.chars()).take_while(|(a, b)| a == b).count();
        let [answer, expected] =
            [answer, expected].map(|text| text.chars().skip(shared).take(60).collect::<String>());
        Err(format!(
            "{}: after {shared} characters the query gives {answer:?} and its twin {expected:?}",
            self.name
        ))
    }

    /// The best time of each side. They take turns, to share whatever else the machine is doing.
    pub fn measure(&self) -> Result<Times, String> {
        let first_query = self.check()?;
        let mut best = Times { first_query, query: Duration::MAX, twin: Duration::MAX };
        let (start, mut turns) = (Instant::now(), 0);
        while turns < FEWEST_TURNS || start.elapsed() < BUDGET {
            best.query = best.query.min(timed(&self.query).1);
            best.twin = best.twin.min(timed(&self.twin).1);
            turns += 1;
        }
        Ok(best)
    }
}

fn timed<T>(run: impl Fn() -> T) -> (T, Duration) {
    let start = Instant::now();
    (black_box(run()), start.elapsed())
}
