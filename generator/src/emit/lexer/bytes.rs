//! Sets of bytes, as ranges.

use std::ops::RangeInclusive;

use tera::Value;

use crate::base::CollectVec;
use crate::emit::literals::byte_literal;
use crate::emit::record::record;

/// The runs among bytes that are in order.
pub fn ranges(bytes: &[u8]) -> Vec<RangeInclusive<u8>> {
    bytes.chunk_by(|left, right| left + 1 == *right).map(|run| run[0]..=run[run.len() - 1]).collect_vec()
}

pub fn bounds(ranges: &[RangeInclusive<u8>]) -> Vec<Value> {
    ranges.iter().map(|range| record! { first: u32::from(*range.start()), last: u32::from(*range.end()) }).collect_vec()
}

/// `b'+' | b'0'..=b'9'`.
pub fn pattern(ranges: &[RangeInclusive<u8>]) -> String {
    let alternative = |range: &RangeInclusive<u8>| {
        let (first, last) = (byte_literal(*range.start()), byte_literal(*range.end()));
        match range.len() {
            1 => first,
            2 => format!("{first} | {last}"),
            _ => format!("{first}..={last}"),
        }
    };
    ranges.iter().map(alternative).collect_vec().join(" | ")
}
