//! Iterating and collecting that is quick to compile. The standard library's `collect`, `extend` and `flat_map` each
//! add a dozen functions or more to every user's build, for each place that calls them.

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

pub trait PushAll<T> {
    /// As `extend`.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

pub trait ConcatMap: Iterator + Sized {
    /// As `flat_map`, but only forwards.
    fn concat_map<Part: IntoIterator, F: FnMut(Self::Item) -> Part>(
        self,
        part_of: F,
    ) -> Concatenated<Self, F, Part::IntoIter> {
        Concatenated { items: self, part_of, part: None }
    }
}

impl<I: Iterator> ConcatMap for I {}

#[derive(Clone)]
pub struct Concatenated<I, F, Part> {
    items: I,
    part_of: F,
    part: Option<Part>,
}

impl<I: Iterator, Part: IntoIterator, F: FnMut(I::Item) -> Part> Iterator for Concatenated<I, F, Part::IntoIter> {
    type Item = Part::Item;

    fn next(&mut self) -> Option<Part::Item> {
        loop {
            if let Some(part) = &mut self.part
                && let found @ Some(_) = part.next()
            {
                return found;
            }
            self.part = Some((self.part_of)(self.items.next()?).into_iter());
        }
    }
}
