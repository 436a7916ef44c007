//! Collecting that is quick to compile. The standard library's `collect` adds about a dozen functions to every
//! user's build for each place that calls it.

pub trait CollectVec: Iterator + Sized {
    /// The vector may have room to spare, so `collect` is better for thousands of small ones that are kept.
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        loop {
            let Some(item) = self.next() else { return items };
            items.push(item);
        }
    }
}

impl<I: Iterator> CollectVec for I {}
