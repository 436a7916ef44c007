//! Times pieces of work against each other.

use std::hint::black_box;
use std::time::Duration;

use cpu_time::ThreadTime;

#[derive(Clone, Copy, clap::Args)]
pub struct Race {
    /// How many rounds to take the best of
    #[arg(long, default_value_t = 40, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
}

impl Race {
    /// The least CPU time of each. They take turns, so that a busy spell falls on all of them.
    pub fn best<const N: usize>(self, contestants: [&dyn Fn(); N]) -> [Duration; N] {
        let mut best = [Duration::MAX; N];
        for _ in 0..self.rounds {
            for (work, best) in contestants.iter().zip(&mut best) {
                // The allocator tidies up late. So each pays for its own frees, and not for those of the one before.
                work();
                let start = ThreadTime::now();
                work();
                *best = start.elapsed().min(*best);
            }
        }
        best
    }
}

/// Makes a result that the optimiser cannot do without, and drops it.
pub fn consume<T>(result: T) {
    black_box(result);
}

pub fn milliseconds(time: Duration) -> String {
    format!("{:.3} ms", time.as_secs_f64() * 1e3)
}

pub fn ratio(time: Duration, reference: Duration) -> String {
    format!("{:.2}", time.div_duration_f64(reference))
}

/// A module with a grammar of `build.rs` under each kind of parser.
macro_rules! each_kind {
    ($name:ident) => {
        mod $name {
            $crate::race::each_kind!($name, lalr);
            $crate::race::each_kind!($name, ll1);
            $crate::race::each_kind!($name, descent);
        }
    };
    ($name:ident, $kind:ident) => {
        pub mod $kind {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_", stringify!($kind), ".rs"));
        }
    };
}
pub(crate) use each_kind;
