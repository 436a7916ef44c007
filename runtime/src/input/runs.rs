//! Passes runs of bytes eight at a time, and finds their ends without a branch.

const ONES: u64 = u64::MAX / 255;
const TOP_BITS: u64 = ONES * 0x80;

/// The first byte from `at` in which `stops` sets a bit, or else the place from which fewer than nine are left.
/// Only the first such byte counts, so a stop may carry or borrow into those after it.
#[inline(always)]
fn first_stop(bytes: &[u8], mut at: usize, stops: impl Fn(u64) -> u64) -> Result<usize, usize> {
    // In this form one comparison covers all bounds.
    let end = bytes.len().saturating_sub(8);
    while at < end {
        let Some(&chunk) = bytes[at..at + 8].first_chunk() else { break };
        match stops(u64::from_le_bytes(chunk)) {
            0 => at += 8,
            found => return Ok(at + found.trailing_zeros() as usize / 8),
        }
    }
    Err(at)
}

/// Sets the top bit of each ASCII byte that is in the range. Such a byte carries into that bit when it passes a bound.
#[inline(always)]
fn in_range(word: u64, (first, last): (u8, u8)) -> u64 {
    word.wrapping_add(ONES * (0x80 - first as u64)) & !word.wrapping_add(ONES * (0x7f - last as u64))
}

#[inline(always)]
fn in_ranges<const N: usize>(word: u64, ranges: [(u8, u8); N]) -> u64 {
    let (mut inside, mut index) = (0, 0);
    // An iterator would be slow in a debug build.
    while index < N {
        inside |= in_range(word, ranges[index]);
        index += 1;
    }
    inside
}

/// The end of the run from `at` of bytes in these ASCII ranges, or `None` if that is too near the
/// end of the text.
#[inline(always)]
pub fn run<const N: usize>(bytes: &[u8], at: usize, ranges: [(u8, u8); N]) -> Option<usize> {
    first_stop(
        bytes,
        at,
        #[inline(always)]
        |word| {
            if let [(first, last)] = ranges[..] {
                return (word.wrapping_sub(ONES * first as u64) | word.wrapping_add(ONES * (0x7f - last as u64)))
                    & TOP_BITS;
            }
            (!in_ranges(word, ranges) | word) & TOP_BITS
        },
    )
    .ok()
}

/// [`run`] of the letters of both cases, which take one test, and of the bytes in these ranges.
#[inline(always)]
pub fn run_of_letters<const N: usize>(bytes: &[u8], at: usize, ranges: [(u8, u8); N]) -> Option<usize> {
    first_stop(
        bytes,
        at,
        #[inline(always)]
        |word| (!(in_range(word | (ONES * 0x20), (b'a', b'z')) | in_ranges(word, ranges)) | word) & TOP_BITS,
    )
    .ok()
}

/// The first byte from `at` that is in these ASCII ranges, or `None` if that is too near the end of the text.
#[inline(always)]
pub fn run_to<const N: usize>(bytes: &[u8], at: usize, ranges: [(u8, u8); N]) -> Option<usize> {
    first_stop(
        bytes,
        at,
        #[inline(always)]
        |word| {
            let (mut inside, mut index) = (0, 0);
            while index < N {
                // A byte below the bound borrows into its top bit.
                inside |= match ranges[index] {
                    (0, last) => word.wrapping_sub(ONES * (last as u64 + 1)),
                    (first, last) if first == last => (word ^ (ONES * first as u64)).wrapping_sub(ONES),
                    range => in_range(word & !TOP_BITS, range),
                };
                index += 1;
            }
            inside & !word & TOP_BITS
        },
    )
    .ok()
}

/// The end of the spaces from `at`, or a place near the end of the text.
#[inline(always)]
pub(crate) fn pass_spaces(bytes: &[u8], at: usize) -> usize {
    let (Ok(end) | Err(end)) = first_stop(bytes, at, |word| word ^ (ONES * b' ' as u64));
    end
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_stops_at_the_first_byte_outside_its_ranges() {
        check_run([(0, 3), (b'_', b'_'), (b'a', b'z'), (126, 127)]);
        [(b'a', b'z'), (0, b'z'), (b'z', 127)].into_iter().for_each(|range| check_run([range]));
    }

    fn check_run<const N: usize>(ranges: [(u8, u8); N]) {
        for byte in 0..=u8::MAX {
            let is_inside = ranges.iter().any(|&(first, last)| (first..=last).contains(&byte));
            for place in 1..20 {
                let mut bytes = [b'z'; 40];
                (bytes[place], bytes[25]) = (byte, 0xff);
                assert_eq!(run(&bytes, 1, ranges), Some(if is_inside { 25 } else { place }), "{byte} at {place}");
            }
        }
        assert_eq!(run(b"zzzzzzzzzzz ", 0, ranges), None);
    }

    #[test]
    fn a_run_of_letters_takes_both_cases() {
        for byte in 0..=u8::MAX {
            let end = if byte.is_ascii_alphanumeric() || byte == b'_' { 5 } else { 2 };
            let bytes = [b"aZ", &[byte][..], b"9_ and more"].concat();
            assert_eq!(run_of_letters(&bytes, 0, [(b'0', b'9'), (b'_', b'_')]), Some(end), "{byte}");
        }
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
