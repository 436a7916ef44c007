//! Sorting that is quick to compile. Each use of the standard library's adds thousands of lines of code to a build.

/// An insertion sort, for lists that are about as long as a grammar's tokens, rules or states at most.
pub(crate) fn sort_few<T: Copy + Ord>(items: &mut [T]) {
    for next in 1..items.len() {
        let item = items[next];
        if items[next - 1] > item {
            let place = items[..next].partition_point(|earlier| *earlier <= item);
            items.copy_within(place..next, place + 1);
            items[place] = item;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_sorts_every_list_of_five_digits_below_five() {
        for number in 0..5_u32.pow(5) {
            let mut found = [0, 1, 2, 3, 4].map(|place| number / 5_u32.pow(place) % 5);
            let mut expected = found;
            sort_few(&mut found);
            expected.sort();
            assert_eq!(found, expected);
        }
    }
}
