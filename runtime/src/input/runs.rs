//! Passes runs of bytes eight at a time, and finds their ends without a branch.

const ONES: u64 = u64::MAX / 255;

/// The end of the run from `at` of bytes in these ASCII ranges, or `None` if that is too near the
/// end of the text.
#[inline(always)]
pub fn run<const N: usize>(bytes: &[u8], mut at: usize, ranges: [(u8, u8); N]) -> Option<usize> {
    loop {
        let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?);
        // With its top bit cleared, a byte carries into that bit when it passes a bound, and no further.
        let low = word & (ONES * 0x7f);
        let (mut inside, mut index) = (0, 0);
        // An iterator would be slow in a debug build.
        while index < N {
            let (first, last) = ranges[index];
            inside |= (low + ONES * (0x80 - first as u64)) & !(low + ONES * (0x7f - last as u64));
            index += 1;
        }
        let stops = (!inside | word) & (ONES * 0x80);
        if stops != 0 {
            return Some(at + stops.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
}

/// The first byte from `at` that is in these ASCII ranges, or `None` if that is too near the end of the text.
#[inline(always)]
pub fn run_to<const N: usize>(bytes: &[u8], mut at: usize, ranges: [(u8, u8); N]) -> Option<usize> {
    loop {
        let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?);
        let (mut inside, mut index) = (0, 0);
        while index < N {
            // A byte below the bound borrows into its top bit. That can only mark bytes after the first stop in error.
            inside |= match ranges[index] {
                (0, last) => word.wrapping_sub(ONES * (last as u64 + 1)),
                (first, last) if first == last => (word ^ (ONES * first as u64)).wrapping_sub(ONES),
                (first, last) => {
                    let low = word & (ONES * 0x7f);
                    (low + ONES * (0x80 - first as u64)) & !(low + ONES * (0x7f - last as u64))
                }
            };
            index += 1;
        }
        let stops = inside & !word & (ONES * 0x80);
        if stops != 0 {
            return Some(at + stops.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
}

/// The end of the spaces from `at`, or a place near the end of the text.
#[inline(always)]
pub(crate) fn pass_spaces(bytes: &[u8], mut at: usize) -> usize {
    while let Some(&chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let others = u64::from_le_bytes(chunk) ^ (ONES * b' ' as u64);
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_stops_at_the_first_byte_outside_its_ranges() {
        let ranges = [(0, 3), (b'_', b'_'), (b'a', b'z'), (126, 127)];
        for byte in 0..=u8::MAX {
            let is_inside = ranges.iter().any(|&(first, last)| (first..=last).contains(&byte));
            for place in 1..20 {
                let mut bytes = [b'z'; 40];
                (bytes[place], bytes[25]) = (byte, 0xff);
                assert_eq!(run(&bytes, 1, ranges), Some(if is_inside { 25 } else { place }), "{byte} at {place}");
            }
        }
        assert_eq!(run(b"abcdefghijk ", 0, ranges), None);
    }

    #[test]
    fn a_run_to_stops_at_the_first_byte_inside_its_ranges() {
        let ranges = [(0, 8), (b'\n', 0x1f), (b'"', b'"'), (127, 127)];
        for byte in 0..=u8::MAX {
            let is_stop = ranges.iter().any(|&(first, last)| (first..=last).contains(&byte));
            for (place, filler) in (1..20).zip([b'#', 0x80, 0xa2, 0xff, b'\t'].into_iter().cycle()) {
                let mut bytes = [filler; 40];
                (bytes[place], bytes[25]) = (byte, b'"');
                assert_eq!(run_to(&bytes, 1, ranges), Some(if is_stop { place } else { 25 }), "{byte} at {place}");
            }
        }
    }
}
