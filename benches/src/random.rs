//! Random choices that are the same on every run and platform.

use fastrand::Rng;

pub fn seeded() -> Rng {
    Rng::with_seed(1965)
}

/// Draws a `u32`, because what a seed gives for `usize` depends on the platform.
pub fn below(rng: &mut Rng, limit: usize) -> usize {
    rng.u32(..limit as u32) as usize
}

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[below(rng, choices.len())]
}

pub fn weighted<'a, T>(rng: &mut Rng, choices: &'a [T], weight: impl Fn(&T) -> u32) -> &'a T {
    let drawn = rng.u32(..choices.iter().map(&weight).sum::<u32>());
    let mut total = 0;
    let is_reached = |choice: &&T| {
        total += weight(choice);
        total > drawn
    };
    choices.iter().find(is_reached).expect("the draw is below the sum of the weights")
}
