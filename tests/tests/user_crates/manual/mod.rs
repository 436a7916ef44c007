//! Compiles and runs the code in the README and in `docs/`.
//!
//! A page with a `$ cargo` line is a walk-through, and is followed in a crate. All other pages make one program.

mod page;
mod program;
mod walk_through;
