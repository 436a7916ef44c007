//! A yacc-style parser generator: `.grm` grammars in, LR, GLR or LL(k) parsers in Rust out.
//!
//! Call [`process_root`] from `build.rs`, and include each parser with
//! `grmgen_runtime::include_parser!`:
//!
//! ```no_run
//! fn main() -> grmgen::Result<()> {
//!     grmgen::process_root()
//! }
//! ```
//!
//! [`Config`] has the options, and can also generate from text to text:
//!
//! ```
//! let grammar = "%% bits -> u32 : %empty { 0 } | bits '0' { $1 * 2 } | bits '1' { $1 * 2 + 1 } ;";
//! let parser = grmgen::Config::new().generate("bits.grm", grammar)?;
//! assert!(parser.code().contains("pub struct BitsParser"));
//! # grmgen::Result::Ok(())
//! ```

#![deny(missing_docs)]

mod build_script;
mod config;
mod error;

pub use build_script::process_root;
pub use config::{Config, Generated};
pub use error::{Error, Result};
pub use grammar::ParserKind;

// The stages of the pipeline, in order. They are public only for `grmgen-cli`, which depends on this
// exact version; any release may change them.
#[doc(hidden)]
pub mod base;
#[doc(hidden)]
pub mod limits;

#[doc(hidden)]
pub mod source;

#[doc(hidden)]
pub mod syntax;

#[doc(hidden)]
pub mod grammar;

#[doc(hidden)]
pub mod expand;

#[doc(hidden)]
pub mod pack;

#[doc(hidden)]
pub mod lexer;

#[doc(hidden)]
pub mod lr;

#[doc(hidden)]
pub mod ll;

#[doc(hidden)]
pub mod analysis;

#[doc(hidden)]
pub mod tables;

mod guide;

mod ebnf;

mod advice;

mod precedence_warnings;

mod context_advice;

mod conflict_report;

mod glr_faults;
mod runnable;

#[doc(hidden)]
pub mod tree;

#[doc(hidden)]
pub mod emit;

#[doc(hidden)]
pub mod pipeline;

#[doc(hidden)]
pub mod files;
