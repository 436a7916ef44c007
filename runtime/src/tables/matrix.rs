//! Numbers stored in byte strings, which rustc compiles much faster than integer arrays.

use core::hint::select_unpredictable;

/// A list of little-endian numbers. With a constant table the match on the width folds away.
#[derive(Clone, Copy, Debug)]
pub enum Column {
    /// One byte each.
    U8(&'static [u8]),
    /// Two bytes each.
    U16(&'static [u8]),
    /// Four bytes each.
    U32(&'static [u8]),
}

impl Column {
    pub(crate) fn len(&self) -> usize {
        match *self {
            Self::U8(bytes) => bytes.len(),
            Self::U16(bytes) => bytes.len() / 2,
            Self::U32(bytes) => bytes.len() / 4,
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> usize {
        match *self {
            Self::U8(bytes) => usize::from(bytes[index]),
            Self::U16(bytes) => usize::from(u16::from_le_bytes(bytes.as_chunks().0[index])),
            Self::U32(bytes) => u32::from_le_bytes(bytes.as_chunks().0[index]) as usize,
        }
    }

    /// The numbers at `2 * index` and after it. One load gives both, so the second never waits for the first.
    #[inline(always)]
    fn pair(&self, index: usize) -> (usize, usize) {
        let (both, bits) = match *self {
            Self::U8(bytes) => (u16::from_le_bytes(bytes.as_chunks().0[index]).into(), 8),
            Self::U16(bytes) => (u32::from_le_bytes(bytes.as_chunks().0[index]).into(), 16),
            Self::U32(bytes) => (u64::from_le_bytes(bytes.as_chunks().0[index]), 32),
        };
        ((both & ((1 << bits) - 1)) as usize, (both >> bits) as usize)
    }
}

/// A table of numbers by row and column.
#[derive(Debug)]
pub enum Matrix {
    /// Every cell, row after row.
    Dense {
        /// Cells in a row.
        width: usize,
        /// The cells.
        cells: Column,
    },
    /// Rows laid over each other by displacement (Tarjan and Yao, 1979).
    Packed {
        /// Two numbers for each row: its first place in `cells`, and its value for the columns that it
        /// does not list. Unequal rows start at different places.
        rows: Column,
        /// Two numbers for each place: the column that it belongs to, and its value.
        cells: Column,
    },
}

/// A number in a [`Matrix`].
pub(crate) enum Cell {
    Listed(usize),
    Default(usize),
}

impl Matrix {
    /// Without a branch, which would often be mispredicted.
    #[inline(always)]
    pub(crate) fn get(&self, row: usize, column: usize) -> usize {
        let (is_listed, value, default) = self.read(row, column);
        select_unpredictable(is_listed, value, default)
    }

    /// For a caller that branches on the number anyway: a default then does not wait for the cell.
    #[inline(always)]
    pub(crate) fn cell(&self, row: usize, column: usize) -> Cell {
        let (is_listed, value, default) = self.read(row, column);
        if is_listed { Cell::Listed(value) } else { Cell::Default(default) }
    }

    #[inline(always)]
    fn read(&self, row: usize, column: usize) -> (bool, usize, usize) {
        match self {
            Self::Dense { width, cells } => (true, cells.get(row * width + column), 0),
            Self::Packed { rows, cells } => {
                let (start, default) = rows.pair(row);
                let (owner, value) = cells.pair(start + column);
                (owner == column, value, default)
            }
        }
    }
}
