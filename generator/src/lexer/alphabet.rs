//! Sorts all characters into classes that no pattern tells apart.
//!
//! The sets `[a-z]` and `[e]` give three classes: `e`, the other letters, and everything else.

use crate::base::{CollectVec, ConcatMap, IndexVec, Order, PushAll, define_index};

define_index!(
    /// A class of characters.
    ClassId
);
define_index!(
    /// A set of characters that a pattern names.
    SetId
);

/// Ranges of characters, each with its last one, in rising order.
pub type CharacterSet = Vec<(char, char)>;

pub const FIRST_BEYOND_ASCII: char = '\u{80}';

pub struct Alphabet {
    /// The first character of each range, in rising order, and its class. Each ASCII character is
    /// a range of its own.
    pub ranges: Vec<(char, ClassId)>,
    /// By class: a character of it, visible if there is one.
    pub samples: IndexVec<ClassId, char>,
}

impl Alphabet {
    /// Also gives the classes that make up each set.
    pub fn new(sets: &IndexVec<SetId, CharacterSet>) -> (Self, IndexVec<SetId, Vec<ClassId>>) {
        let mut starts: Vec<char> = ('\0'..=FIRST_BEYOND_ASCII).collect_vec();
        for &(first, last) in sets.iter().flatten() {
            starts.push(first);
            starts.push_all((last..=char::MAX).nth(1));
        }
        starts.order();
        starts.dedup();
        let covered = |&(first, last): &(char, char)| {
            starts.partition_point(|&start| start < first)..starts.partition_point(|&start| start <= last)
        };
        let members: Vec<Vec<usize>> =
            sets.iter().map(|set| set.iter().concat_map(covered).collect_vec()).collect_vec();

        // Each set moves its part of every group of ranges to a new group.
        let (mut groups, mut moves) = (vec![0; starts.len()], vec![None]);
        for (set, ranges) in members.iter().enumerate() {
            for &range in ranges {
                groups[range] = match moves[groups[range]] {
                    Some((mover, group)) if mover == set => group,
                    _ => {
                        moves[groups[range]] = Some((set, moves.len()));
                        moves.push(None);
                        moves.len() - 1
                    }
                };
            }
        }

        let (mut classes, mut samples) = (vec![None; moves.len()], IndexVec::<ClassId, char>::default());
        let mut ranges = Vec::new();
        for (&start, &group) in starts.iter().zip(&groups) {
            let class = *classes[group].get_or_insert_with(|| samples.push(start));
            if start.is_ascii_graphic() && !samples[class].is_ascii_graphic() {
                samples[class] = start;
            }
            ranges.push((start, class));
        }
        let classes_of = |members: &Vec<usize>| {
            let mut classes = members.iter().map(|&range| ranges[range].1).collect_vec();
            classes.order();
            classes.dedup();
            classes
        };
        let set_classes = members.iter().map(classes_of).collect();
        (Self { ranges, samples }, set_classes)
    }

    pub fn class(&self, character: char) -> ClassId {
        let ranges = self.ranges.as_slice();
        let after = if character.is_ascii() {
            character as usize + 1
        } else {
            ranges.partition_point(|range| range.0 <= character)
        };
        ranges[after - 1].1
    }

    pub fn beyond_ascii(&self) -> &[(char, ClassId)] {
        &self.ranges[FIRST_BEYOND_ASCII as usize..]
    }
}
