//! `grmgen lsp`, driven over standard input and output.

mod diagnostics;
mod editor;
mod features;
mod includes;
mod protocol;
