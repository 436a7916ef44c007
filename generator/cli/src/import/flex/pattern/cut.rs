//! Cuts a fixed number of bytes off one end of an expression, by partial derivatives (Antimirov, 1996).
//!
//! One byte off the front of `ab*|cd` gives two cuts: `a` with the rest `b*`, and `c` with the rest `d`.

use super::byte_set::ByteSet;
use super::regex::Regex;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Front,
    Back,
}

impl End {
    /// `near` is the one at this end.
    fn join(self, near: Regex, far: Regex) -> Regex {
        Regex::sequence(if self == Self::Front { [near, far] } else { [far, near] })
    }
}

pub struct Cut {
    pub taken: Regex,
    pub rest: Regex,
}

/// Together the cuts match what `regex` does. `None` if some text of it is shorter than `length`, or if they grow large.
pub fn cuts(regex: &Regex, end: End, length: usize) -> Option<Vec<Cut>> {
    const STEPS: usize = 200_000;
    let mut cutter = Cutter { end, steps_left: STEPS };
    let mut cuts = vec![Cut { taken: Regex::EMPTY, rest: regex.clone() }];
    for _ in 0..length.min(STEPS) {
        let mut longer: Vec<Cut> = Vec::new();
        for cut in &cuts {
            if cut.rest.is_nullable() {
                return None;
            }
            for (set, rest) in cutter.derivatives(&cut.rest)? {
                cutter.spend(cut.taken.size() + longer.len())?;
                let taken = end.join(cut.taken.clone(), Regex::Set(set));
                match longer.iter_mut().find(|known| known.rest == rest) {
                    Some(known) if known.taken == taken => {}
                    Some(known) => known.taken = Regex::choice([known.taken.clone(), taken]),
                    None => longer.push(Cut { taken, rest }),
                }
            }
        }
        cuts = longer;
    }
    Some(cuts)
}

/// The part of an expression that starts with each byte, for the bytes that `is_wanted`.
pub fn by_first_byte(regex: &Regex, is_wanted: impl Fn(u8) -> bool) -> Option<Vec<(u8, Regex)>> {
    let derivatives = front_derivatives(regex)?;
    let parts = (0..=u8::MAX).filter(|&byte| is_wanted(byte)).map(|byte| {
        let rests = derivatives.iter().filter(|(set, _)| set.contains(byte)).map(|(_, rest)| rest.clone());
        (byte, Regex::sequence([Regex::Set(ByteSet::of(byte)), Regex::choice(rests)]))
    });
    Some(parts.filter(|(_, part)| *part != Regex::NOTHING).collect())
}

pub fn first_bytes(regex: &Regex) -> Option<ByteSet> {
    Some(front_derivatives(regex)?.iter().fold(ByteSet::default(), |all, (set, _)| all.union(*set)))
}

/// The part of an expression that starts with one of these bytes.
pub fn starting_with(regex: &Regex, bytes: ByteSet) -> Option<Regex> {
    let parts = front_derivatives(regex)?.into_iter().map(|(set, rest)| (set.without(bytes.complement()), rest));
    let parts = parts.filter(|(set, _)| set.count() > 0);
    Some(Regex::choice(parts.map(|(set, rest)| Regex::sequence([Regex::Set(set), rest]))))
}

fn front_derivatives(regex: &Regex) -> Option<Vec<(ByteSet, Regex)>> {
    const STEPS: usize = 20_000;
    Cutter { end: End::Front, steps_left: STEPS }.derivatives(regex)
}

struct Cutter {
    end: End,
    steps_left: usize,
}

impl Cutter {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }

    /// Each set of bytes that can stand at the end, with what is then left.
    fn derivatives(&mut self, regex: &Regex) -> Option<Vec<(ByteSet, Regex)>> {
        let mut all = Vec::new();
        match regex {
            Regex::Set(set) => all.push((*set, Regex::EMPTY)),
            Regex::Repeat { part, min, max } => {
                let min = if part.is_nullable() { 0 } else { min.saturating_sub(1) };
                all = self.derivatives_beside(part, &part.clone().repeat(min, max.map(|max| max - 1)))?;
            }
            Regex::Sequence(parts) => {
                let mut others = parts.as_slice();
                while let Some((near, far)) =
                    if self.end == End::Front { others.split_first() } else { others.split_last() }
                {
                    all.extend(self.derivatives_beside(near, &Regex::sequence(far.to_vec()))?);
                    others = if near.is_nullable() { far } else { &[] };
                }
            }
            Regex::Choice(_) | Regex::Named(_) => {
                for part in regex.parts() {
                    all.extend(self.derivatives(part)?);
                }
            }
        }
        Some(all)
    }

    fn derivatives_beside(&mut self, near: &Regex, far: &Regex) -> Option<Vec<(ByteSet, Regex)>> {
        let derivatives = self.derivatives(near)?;
        self.spend(derivatives.len() * far.size())?;
        Some(derivatives.into_iter().map(|(set, rest)| (set, self.end.join(rest, far.clone()))).collect())
    }
}
