//! Runs parsers against each other and checks that they agree.

use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::measure::Sample;

/// A contestant that has been given its input.
pub struct Entrant<'a> {
    pub name: &'static str,
    run: Box<dyn Fn() -> Result<Sample> + 'a>,
}

impl<'a> Entrant<'a> {
    pub fn new(name: &'static str, run: impl Fn() -> Result<Sample> + 'a) -> Self {
        Self { name, run: Box::new(run) }
    }
}

pub struct Timing {
    pub contestant: &'static str,
    /// One for each round, and so never empty.
    times: Vec<Duration>,
}

impl Timing {
    /// Noise only ever adds time, so the minimum is the steadiest estimate.
    pub fn best(&self) -> Duration {
        self.times.iter().copied().min().unwrap_or_default()
    }

    /// Compares runs that were close in time, which holds up when the machine's speed drifts.
    pub fn median_ratio(&self, reference: &Self) -> f64 {
        let rounds = self.times.iter().zip(&reference.times);
        let mut ratios: Vec<f64> = rounds.map(|(time, reference)| time.div_duration_f64(*reference)).collect();
        ratios.sort_by(f64::total_cmp);
        ratios[(ratios.len() - 1) / 2].midpoint(ratios[ratios.len() / 2])
    }
}

/// Gives one timing for each entrant, in their order. Fails if any two checksums differ.
pub fn race(entrants: &[Entrant], rounds: NonZeroUsize) -> Result<Vec<Timing>> {
    let mut timings: Vec<Timing> =
        entrants.iter().map(|entrant| Timing { contestant: entrant.name, times: Vec::new() }).collect();
    let mut first = None;

    // Interleaving spreads a slow spell of the machine over all entrants.
    for _ in 0..rounds.get() {
        for (Entrant { name, run }, timing) in entrants.iter().zip(&mut timings) {
            let sample = run().with_context(|| format!("{name} failed"))?;
            timing.times.push(sample.time);

            if let Some(checksum) = sample.checksum {
                let (first_name, expected) = *first.get_or_insert((name, checksum));
                ensure!(
                    checksum == expected,
                    "checksums differ: {name} gives {checksum:#x}, {first_name} gives {expected:#x}"
                );
            }
        }
    }
    Ok(timings)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure;

    #[test]
    fn differing_checksums_fail_the_race() {
        let entrant = |checksum: u64| Entrant::new("any", move || measure::parser("", |_| Ok(checksum)));
        assert!(race(&[entrant(1), entrant(1)], NonZeroUsize::MIN).is_ok());
        assert!(race(&[entrant(1), entrant(2)], NonZeroUsize::MIN).is_err());
    }

    #[test]
    fn the_median_pairs_times_by_round() {
        let timing = |seconds: [u64; 4]| Timing { contestant: "any", times: seconds.map(Duration::from_secs).into() };
        assert_eq!(timing([9, 2, 12, 4]).median_ratio(&timing([1, 2, 4, 2])), 2.5);
    }
}
