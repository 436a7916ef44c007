//! How each rule's value is made.

use super::{ConflictKind, Origin, Outline, ProductionId, Type};
use crate::base::{CollectVec, IndexVec, Order, define_index};
use crate::source::Span;

define_index!(ActionId);

/// One alternative as written, before `%inline` rules are substituted.
#[derive(Clone, Debug)]
pub struct Production {
    /// The name of its rule, without arguments.
    pub head: String,
    /// `lhs: a b`.
    pub text: String,
    /// Without its final action. For a helper, the text that asked for it.
    pub span: Span,
    pub origin: Origin,
    pub ty: Option<Type>,
    pub build: Build,
    /// `%expect` inside the rule.
    pub expectations: Vec<(ConflictKind, usize)>,
    /// Under GLR: its `%dprec`, or 0.
    pub rank: u32,
    /// Under GLR: the function of its `%merge`, and where that is written.
    pub merge: Option<(String, Span)>,
    /// Its `%as`.
    pub label: Option<String>,
    pub outline: Outline,
}

impl Production {
    /// For a message. A helper's rules are not the user's, so it is named by the text that asked for it.
    pub fn quoted(&self) -> String {
        match self.origin {
            Origin::Helper => format!("`{}`", self.head),
            Origin::MidRule => "a mid-rule action".to_owned(),
            _ => format!("`{}`", self.text),
        }
    }

    /// What its node is called in a tree.
    pub fn node_name(&self) -> &str {
        self.label.as_ref().unwrap_or(&self.head)
    }

    /// Whether trees and traces show it.
    pub fn is_visible(&self) -> bool {
        matches!(self.origin, Origin::Written | Origin::Instance)
    }
}

/// A way to make a value from operands, which are given by position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Build {
    Nothing,
    Action(ActionId),
    Forward(usize),
    Tuple(Vec<usize>),
    Absent,
    Present(usize),
    EmptyList,
    Single(usize),
    Append {
        list: usize,
        item: usize,
    },
    /// A list that was collected backwards.
    Reversed(usize),
    /// For a suffix: the record of the next suffix, or a new one of that size, with each operand put in its slots.
    Fill {
        slots: Vec<Slots>,
        size: usize,
    },
}

impl Build {
    /// The operands whose values it takes, in order.
    pub fn values_read(&self, actions: &IndexVec<ActionId, Action>) -> Vec<usize> {
        match self {
            Self::Action(id) => actions[*id].inputs.iter().map(|input| input.0).collect_vec(),
            Self::Nothing | Self::Absent | Self::EmptyList => Vec::new(),
            Self::Forward(only) | Self::Present(only) | Self::Single(only) | Self::Reversed(only) => vec![*only],
            Self::Tuple(parts) => parts.clone(),
            Self::Append { list, item } => vec![*list.min(item), *list.max(item)],
            Self::Fill { slots, .. } => {
                (0..slots.len()).filter(|&operand| slots[operand].value.is_some()).collect_vec()
            }
        }
    }
}

/// Where the record that a rule's suffixes hand on has the value and the span of one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slots {
    pub value: Option<usize>,
    pub span: Option<usize>,
    /// Whether an empty slot stands for `None` or an empty list, so that leaving a part out takes no work.
    pub has_default: bool,
}

/// A production, with whatever was inlined into it.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub production: ProductionId,
    pub operands: Vec<Operand>,
}

#[derive(Clone, Debug)]
pub enum Operand {
    /// The next symbol of the rule, or of a mid-rule action's context.
    Symbol,
    Inlined(Recipe),
    /// Something that the rule's suffix has read.
    Carried(Slots),
    /// That suffix, which is the rule's last symbol.
    Suffix,
}

impl Recipe {
    /// How many symbols it spans.
    pub fn width(&self) -> usize {
        self.operands.iter().map(Operand::width).sum()
    }

    /// Whether it goes on in the rule's suffix.
    pub fn is_cut(&self) -> bool {
        match self.operands.last() {
            Some(Operand::Carried(_)) => true,
            Some(Operand::Inlined(inner)) => inner.is_cut(),
            _ => false,
        }
    }
}

impl Operand {
    pub fn width(&self) -> usize {
        match self {
            Self::Symbol | Self::Suffix => 1,
            Self::Carried(_) => 0,
            Self::Inlined(recipe) => recipe.width(),
        }
    }
}

/// A block of Rust from the grammar.
#[derive(Clone, Debug)]
pub struct Action {
    /// What it belongs to, for its function's name.
    pub owner: String,
    /// The rule or declaration, for a comment.
    pub title: String,
    pub span: Span,
    /// The parts of the block that are replaced, in order.
    pub pieces: Vec<(Span, Piece)>,
    /// The operands whose values it reads, in order, each with its name if it has one, and its type.
    pub inputs: Vec<(usize, Option<String>, Option<Type>)>,
    /// Whether it sees its inputs as `&mut`.
    pub is_mid_rule: bool,
    /// Whether it makes a token's value from its text.
    pub reads_token: bool,
    pub ty: Option<Type>,
    /// Whether it may leave early with an error.
    pub is_fallible: bool,
    /// The `%param`s that it names, by position. It gets its own clone of those that are passed by value.
    pub params: Vec<usize>,
}

impl Action {
    pub fn has(&self, piece: Piece) -> bool {
        self.pieces.iter().any(|&(_, found)| found == piece)
    }

    /// The operands whose spans it reads, in order.
    pub fn spans_read(&self) -> Vec<usize> {
        let mut operands = self
            .pieces
            .iter()
            .filter_map(|(_, piece)| if let Piece::Span(operand) = piece { Some(*operand) } else { None })
            .collect_vec();
        operands.order();
        operands.dedup();
        operands
    }

    pub fn assigns_span(&self) -> bool {
        self.has(Piece::AssignedSpan) || self.has(Piece::AssignedSpanField)
    }

    pub fn can_give_up(&self) -> bool {
        self.has(Piece::Control(Control::Raise)) || self.has(Piece::Control(Control::Abort))
    }

    pub fn controls_recovery(&self) -> bool {
        self.pieces.iter().any(|(_, piece)| matches!(piece, Piece::Control(_)))
    }
}

/// A reference in an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// `$1`, `$name`.
    Value(usize),
    /// `@1`, `@name`.
    Span(usize),
    /// `$$`.
    OwnValue,
    /// `@$`.
    OwnSpan,
    /// The `@$` of `@$ = …`.
    AssignedSpan,
    /// The `@$` of `@$.start = …`.
    AssignedSpanField,
    /// `$text`.
    Text,
    Control(Control),
}

/// Bison's ways for an action to steer error recovery.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// `yyerrok`.
    ErrorOk,
    /// `yyclearin`.
    ClearLookahead,
    /// `YYERROR`.
    Raise,
    /// `YYABORT`.
    Abort,
}
