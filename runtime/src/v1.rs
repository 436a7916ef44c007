//! Interface 1: everything that generated code names.
//!
//! Parsers are checked into repositories, so nothing here may change or go away. It is not meant
//! for code written by hand. Standard items are repeated because a grammar may shadow their names.

pub use alloc::vec::Vec;
pub use core::cell::RefCell;
pub use core::marker::PhantomData;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

pub use crate::engine::control::{Control, Controlled, at_or_given_up};
pub use crate::engine::direct::{Direct, Halt, InputOf, Parsed, Reader, run_descent};
pub use crate::engine::ll::{LlActions, run_ll};
pub use crate::engine::llk::{run_descent_ahead, run_llk};
pub use crate::engine::lr::{LrActions, Shape, goto, run_lr};
pub use crate::engine::shared::Shared;
pub use crate::engine::values::{Slot, append, at, missing_value, pop, reversed, share, single, wrong_token};
pub use crate::engine::{Actions, Cursor, Engine, Exit, Start};
pub use crate::glr::run::run_glr;
pub use crate::glr::shelf::{Shelf, Shelving};
pub use crate::glr::split::{GlrActions, Split};
pub use crate::input::adapters::Lazy;
pub use crate::input::lexeme::{Lexeme, keyword_slot, keyword_slot_of_bytes};
pub use crate::input::logos_tokens::{LexerFailure, ShownByDebug, logos_tokens};
pub use crate::input::longest_match::{Match, Memo};
pub use crate::input::modes::{ModalLexer, ModalText, Modes, match_in, match_with_memo};
pub use crate::input::runs::{run, run_of_letters, run_to};
pub use crate::input::text::Text;
pub use crate::input::tokens::{Classify, Tokens};
pub use crate::input::{Fault, Input, Payload, next_token};
pub use crate::parse::{parse, parse_direct, parse_direct_ahead};
pub use crate::push::push;
pub use crate::recover::recover;
pub use crate::scanner::code::WithCode;
pub use crate::scanner::rules::{Ordinary, OrdinaryLexeme, ScannerRules};
pub use crate::scanner::scan::{ModeName, TokenName};
pub use crate::scanner::text::{ScannedText, next_scanned};
pub use crate::span::{Span, cover, join_spans};
pub use crate::tables::{
    CloserPart, Column, Dfa, Follower, GlrTables, Keywords, LexRule, Lexicon, LlTables, LrTables, Machine, Matrix,
    ModeChange, Recovery, Spec, TokenKind,
};
pub use crate::trace::Tracer;
pub use crate::tree::parse::{parse_tree, parse_tree_tokens};
pub use crate::tree::shapes::TreeShapes;
pub use crate::tree::typed::{children_after, lone_child, unnamed_children};
pub use crate::{
    __lending as lending, __machinery as machinery, __numbered as numbered, __public as public, __unrolled as unrolled,
    __variants as variants,
};
pub use crate::{BoxError, Error, IntoToken, Node, ParsedTree, PushParser, Recovered, Scan, Step, logos};
