//! Runs contestants against each other and checks that they agree.

use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::contestants::Contestant;
use crate::workloads::{Mode, Workload};

pub struct Timing {
    pub contestant: &'static str,
    /// Noise only ever adds time, so the minimum is the steadiest estimate.
    pub best: Duration,
}

/// Gives one timing for each contestant, in their order. Fails if any two checksums differ.
pub fn race(
    contestants: &[&Contestant],
    workload: Workload,
    mode: Mode,
    input: &str,
    rounds: NonZeroUsize,
) -> Result<Vec<Timing>> {
    let mut timings: Vec<Timing> =
        contestants.iter().map(|contestant| Timing { contestant: contestant.name, best: Duration::MAX }).collect();
    let mut first = None;

    // Interleaving spreads a slow spell of the machine over all contestants.
    for _ in 0..rounds.get() {
        for (Contestant { name, run }, timing) in contestants.iter().zip(&mut timings) {
            let sample = run(workload, mode, input).with_context(|| format!("{name} failed on {workload}, {mode}"))?;
            timing.best = timing.best.min(sample.time);

            if let Some(checksum) = sample.checksum {
                let (first_name, expected) = *first.get_or_insert((name, checksum));
                ensure!(
                    checksum == expected,
                    "checksums differ on {workload}, {mode}: \
                     {name} gives {checksum:#x}, {first_name} gives {expected:#x}"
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
        let one = Contestant { name: "one", run: |_, _, input| measure::parser(input, |_| Ok(1)) };
        let two = Contestant { name: "two", run: |_, _, input| measure::parser(input, |_| Ok(2)) };
        let run = |pair: [_; 2]| race(&pair, Workload::Json, Mode::Fold, "", NonZeroUsize::MIN);
        assert!(run([&one, &one]).is_ok());
        assert!(run([&one, &two]).is_err());
    }
}
