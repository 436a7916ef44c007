//! Thompson's construction, from the end of a pattern to its start, so that nothing needs patching
//! but loops, and a part that matches nothing leaves no way in.
//!
//! For `ab?` the place that matches comes first. Then come one that reads `b` and leads to it, one that
//! chooses between those two, and last the start, which reads `a` and leads to the choice.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::alphabet::{CharacterSet, SetId};
use crate::base::{CollectVec, HashMap, IndexVec, PushAll, define_index};
use crate::limits;

/// A lexer passes one of the [limits](crate::limits).
#[derive(Debug)]
pub struct TooLarge;

define_index!(
    /// A state of the NFA.
    PlaceId
);

pub enum Place {
    Read(SetId, PlaceId),
    /// The earlier is preferred, which only a group can tell.
    Choose(Vec<PlaceId>),
    /// A group starts or ends: twice its number, plus 1 at its end.
    Mark(u32, PlaceId),
    /// The pattern with that number has matched.
    Match(usize),
}

#[derive(Default)]
pub struct Nfa {
    pub places: IndexVec<PlaceId, Place>,
    pub sets: IndexVec<SetId, CharacterSet>,
    /// By pattern; none if it matches nothing.
    pub starts: Vec<Option<PlaceId>>,
}

#[derive(Default)]
struct Builder {
    nfa: Nfa,
    by_characters: HashMap<CharacterSet, SetId>,
    /// A counted repetition comes to the same class many times, and a class may have a thousand ranges.
    by_address: HashMap<*const Class, SetId>,
    steps: usize,
    marks_groups: bool,
}

impl Nfa {
    /// Repetitions count as greedy, and anchors as matching nothing.
    pub fn new(patterns: &[Hir]) -> Result<Self, TooLarge> {
        Self::build(patterns, Builder::default())
    }

    /// With a mark at each end of each group.
    pub fn with_groups(pattern: &Hir) -> Result<Self, TooLarge> {
        Self::build(std::slice::from_ref(pattern), Builder { marks_groups: true, ..Builder::default() })
    }

    fn build(patterns: &[Hir], mut builder: Builder) -> Result<Self, TooLarge> {
        for (number, pattern) in patterns.iter().enumerate() {
            let end = builder.add(Place::Match(number))?;
            let start = builder.before(pattern, end)?;
            builder.nfa.starts.push(start);
        }
        Ok(builder.nfa)
    }
}

impl Builder {
    fn add(&mut self, place: Place) -> Result<PlaceId, TooLarge> {
        if self.nfa.places.len() >= limits::LEXER_NFA_STATES { Err(TooLarge) } else { Ok(self.nfa.places.push(place)) }
    }

    fn set(&mut self, characters: CharacterSet) -> SetId {
        *self.by_characters.entry(characters).or_insert_with_key(|characters| self.nfa.sets.push(characters.clone()))
    }

    fn class_set(&mut self, class: &Class) -> SetId {
        if let Some(&set) = self.by_address.get(&std::ptr::from_ref(class)) {
            return set;
        }
        let set = self.set(match class {
            Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect_vec(),
            // A pattern for text has only ASCII in these.
            Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect_vec(),
        });
        self.by_address.insert(class, set);
        set
    }

    /// The place from which a match of `pattern` leads to `next`, if it has any match.
    fn before(&mut self, pattern: &Hir, mut next: PlaceId) -> Result<Option<PlaceId>, TooLarge> {
        self.steps += 1;
        if self.steps > limits::LEXER_STEPS {
            return Err(TooLarge);
        }
        match pattern.kind() {
            HirKind::Empty => {}
            HirKind::Look(_) => return Ok(None),
            HirKind::Class(class) if class.is_empty() => return Ok(None),
            HirKind::Class(class) => {
                let set = self.class_set(class);
                next = self.add(Place::Read(set, next))?;
            }
            HirKind::Literal(literal) => {
                for character in String::from_utf8_lossy(&literal.0).chars().rev() {
                    let set = self.set(vec![(character, character)]);
                    next = self.add(Place::Read(set, next))?;
                }
            }
            HirKind::Capture(capture) if self.marks_groups => {
                let end = self.add(Place::Mark(2 * capture.index + 1, next))?;
                let Some(start) = self.before(&capture.sub, end)? else { return Ok(None) };
                next = self.add(Place::Mark(2 * capture.index, start))?;
            }
            HirKind::Capture(capture) => return self.before(&capture.sub, next),
            HirKind::Repetition(repetition) => return self.repetition(repetition, next),
            HirKind::Concat(parts) => {
                for part in parts.iter().rev() {
                    let Some(start) = self.before(part, next)? else { return Ok(None) };
                    next = start;
                }
            }
            HirKind::Alternation(branches) => {
                let mut starts = Vec::new();
                for branch in branches {
                    starts.push_all(self.before(branch, next)?);
                }
                if starts.is_empty() {
                    return Ok(None);
                }
                next = self.add(Place::Choose(starts))?;
            }
        }
        Ok(Some(next))
    }

    fn repetition(&mut self, repetition: &Repetition, end: PlaceId) -> Result<Option<PlaceId>, TooLarge> {
        let Repetition { min, max, sub, .. } = repetition;
        let without_a_match = Ok((*min == 0).then_some(end));
        let (mut next, mut required) = (end, *min);
        if let Some(max) = max {
            for _ in *min..*max {
                let Some(start) = self.before(sub, next)? else { return without_a_match };
                next = self.add(Place::Choose(vec![start, end]))?;
            }
        } else {
            let again = self.add(Place::Choose(Vec::new()))?;
            let Some(start) = self.before(sub, again)? else { return without_a_match };
            self.nfa.places[again] = Place::Choose(vec![start, end]);
            // The loop's body serves as the last required copy.
            (next, required) = if required == 0 { (again, 0) } else { (start, required - 1) };
        }
        for _ in 0..required {
            let Some(start) = self.before(sub, next)? else { return without_a_match };
            next = start;
        }
        Ok(Some(next))
    }
}
