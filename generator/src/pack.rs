//! Lays tables out for the runtime: small ones whole, large ones by row displacement
//! (Tarjan and Yao, "Storing a Sparse Table", 1979).
//!
//! Displaced rows share one list of cells, each row from a start of its own. A cell holds its column
//! beside its value. Say that row A lists the columns 0 and 2, and row B only column 0:
//!
//! ```text
//! place    0       1       2
//! cell     (0, A0) (0, B0) (2, A2)      A starts at 0, and B at 1
//! ```
//!
//! Column 1 of A is at place 1. That cell says column 0, so it is another row's, and A's default holds.

use crate::base::{Order, SortedMap};

/// A row's value in most columns, and its others in rising order of column.
pub struct Row {
    pub default: u32,
    pub cells: Vec<(u32, u32)>,
}

impl Row {
    /// For a row whose other columns are never asked for.
    pub fn with_commonest_default(mut cells: Vec<(u32, u32)>) -> Self {
        cells.order_by(|&(_, value)| value);
        let default =
            cells.chunk_by(|left, right| left.1 == right.1).max_by_key(|run| run.len()).map_or(0, |run| run[0].1);
        cells.retain(|&(_, value)| value != default);
        cells.order();
        Self { default, cells }
    }
}

/// Numbers in as few little-endian bytes each as the largest needs.
pub struct Column {
    pub bytes_each: usize,
    pub bytes: Vec<u8>,
}

impl Column {
    pub fn of(numbers: &[u32]) -> Self {
        let bytes_each = match numbers.iter().max() {
            None | Some(..=0xff) => 1,
            Some(..=0xffff) => 2,
            Some(_) => 4,
        };
        let mut bytes = Vec::with_capacity(numbers.len() * bytes_each);
        numbers.iter().for_each(|number| bytes.extend_from_slice(&number.to_le_bytes()[..bytes_each]));
        Self { bytes_each, bytes }
    }
}

impl FromIterator<usize> for Column {
    fn from_iter<Numbers: IntoIterator<Item = usize>>(numbers: Numbers) -> Self {
        Self::of(&numbers.into_iter().map(|number| number as u32).collect::<Vec<_>>())
    }
}

/// The runtime's `Matrix`.
pub enum Matrix {
    Dense { width: usize, cells: Column },
    Packed { rows: Column, cells: Column },
}

/// A dense lookup is one load, and a table this small stays in the first-level cache.
pub fn is_dense(rows: usize, columns: usize) -> bool {
    rows.saturating_mul(columns) <= 8_192
}

pub fn matrix(rows: &[Row], columns: usize) -> Matrix {
    if !is_dense(rows.len(), columns) {
        return displace(rows, columns);
    }
    let mut cells = Vec::new();
    for row in rows {
        let start = cells.len();
        cells.resize(start + columns, row.default);
        row.cells.iter().for_each(|&(column, value)| cells[start + column as usize] = value);
    }
    Matrix::Dense { width: columns, cells: Column::of(&cells) }
}

/// Places that are taken. It grows as needed.
#[derive(Default)]
struct Places {
    words: Vec<u64>,
    /// Every word before this one is full.
    first_open_word: usize,
}

impl Places {
    /// The 64 places from `start` on.
    #[inline(always)]
    fn window(&self, start: usize) -> u64 {
        let words = self.words.as_slice();
        let (word, bit) = (start / 64, start % 64);
        let low = if word < words.len() { words[word] >> bit } else { 0 };
        if bit > 0 && word + 1 < words.len() { low | words[word + 1] << (64 - bit) } else { low }
    }

    fn take(&mut self, place: usize) {
        if self.words.len() <= place / 64 {
            self.words.resize(place / 64 + 1, 0);
        }
        self.words[place / 64] |= 1 << (place % 64);
        while self.words.get(self.first_open_word) == Some(&u64::MAX) {
            self.first_open_word += 1;
        }
    }
}

/// First fit, fullest rows first, trying 64 starts at a time.
fn displace(rows: &[Row], columns: usize) -> Matrix {
    /// Holes further back than this are given up, which keeps huge tables from taking quadratic time.
    const REACH: usize = 1 << 16;
    let mut sharers: SortedMap<&[(u32, u32)], Vec<usize>> = SortedMap::default();
    rows.iter().enumerate().for_each(|(index, row)| sharers.get_or_default(&row.cells).push(index));
    let mut distinct: Vec<_> = sharers.into_entries();
    distinct.order_by(|(cells, _)| std::cmp::Reverse(cells.len()));

    let (mut taken_cells, mut taken_starts) = (Places::default(), Places::default());
    let (mut heads, mut places) = (vec![[0; 2]; rows.len()], Vec::new());
    for (cells, users) in distinct {
        let first_column = cells.first().map_or(usize::MAX, |&(column, _)| column as usize);
        let mut start = (taken_cells.first_open_word * 64)
            .saturating_sub(first_column)
            .max(places.len().saturating_sub(REACH + columns));
        let blocked = loop {
            let (mut blocked, mut at) = (taken_starts.window(start), 0);
            while blocked != u64::MAX && at < cells.len() {
                blocked |= taken_cells.window(start + cells[at].0 as usize);
                at += 1;
            }
            if blocked != u64::MAX {
                break blocked;
            }
            start += 64;
        };
        start += blocked.trailing_ones() as usize;
        taken_starts.take(start);
        places.resize(places.len().max(start + columns), [columns as u32, 0]);
        for &(column, value) in cells {
            taken_cells.take(start + column as usize);
            places[start + column as usize] = [column, value];
        }
        users.into_iter().for_each(|row| heads[row] = [start as u32, rows[row].default]);
    }
    Matrix::Packed { rows: Column::of(heads.as_flattened()), cells: Column::of(places.as_flattened()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(column: &Column, index: usize) -> u32 {
        column.bytes[index * column.bytes_each..][..column.bytes_each]
            .iter()
            .rev()
            .fold(0, |sum, &byte| sum << 8 | u32::from(byte))
    }

    #[test]
    fn displaced_rows_read_back_whole() {
        let mut random = fastrand::Rng::with_seed(7);
        for (columns, largest) in [(5, 3), (255, 255), (256, 256), (257, 65_535), (300, 65_536)] {
            let mut row = |_| {
                let filled = random.u32(1..20);
                let mut cells = Vec::new();
                for column in 0..columns {
                    cells.extend((random.u32(..40) < filled).then(|| (column, largest - random.u32(..3))));
                }
                Row { default: random.u32(..=largest), cells }
            };
            let rows: Vec<_> = (0..120).map(&mut row).collect();
            let Matrix::Packed { rows: heads, cells } = displace(&rows, columns as usize) else { unreachable!() };
            for (index, row) in rows.iter().enumerate() {
                for column in 0..columns {
                    let place = 2 * (read(&heads, 2 * index) + column) as usize;
                    let found = if read(&cells, place) == column {
                        read(&cells, place + 1)
                    } else {
                        read(&heads, 2 * index + 1)
                    };
                    assert_eq!(
                        found,
                        row.cells.iter().find(|cell| cell.0 == column).map_or(row.default, |cell| cell.1)
                    );
                }
            }
        }
    }
}
