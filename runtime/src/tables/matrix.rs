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
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> usize {
        match *self {
            Self::U8(bytes) => usize::from(bytes[index]),
            Self::U16(bytes) => usize::from(u16::from_le_bytes(bytes.as_chunks().0[index])),
            Self::U32(bytes) => u32::from_le_bytes(bytes.as_chunks().0[index]) as usize,
        }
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
        /// Where each row starts in `checks` and `cells`. Unequal rows start at different places.
        starts: Column,
        /// Each row's value for the columns that it does not list.
        defaults: Column,
        /// The column that each cell belongs to.
        checks: Column,
        /// The listed values.
        cells: Column,
    },
}

impl Matrix {
    #[inline(always)]
    pub(crate) fn get(&self, row: usize, column: usize) -> usize {
        match self {
            Self::Dense { width, cells } => cells.get(row * width + column),
            Self::Packed { starts, defaults, checks, cells } => {
                let index = starts.get(row) + column;
                select_unpredictable(checks.get(index) == column, cells.get(index), defaults.get(row))
            }
        }
    }
}
