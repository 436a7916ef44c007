//! The lexer for grammars that need more than plain patterns and modes: anchors, look-aheads, delimiters, context,
//! layout, bytes or code.
//!
//! Its state is a small `Place`, and what the parser can take is an argument. So a token can be lexed again for another
//! context, as recovery needs.

pub(crate) mod choose;
pub mod code;
mod context;
mod excuses;
mod groups;
mod layout;
pub(crate) mod lexing;
mod marks;
pub(crate) mod place;
mod quick;
pub(crate) mod reread;
pub mod rules;
pub mod scan;
mod stacks;
pub mod text;
mod until;
