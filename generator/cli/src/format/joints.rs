//! What stands between two tokens of a declaration or a rule, and where a long line breaks.

use super::landmarks::{Kind, Part};
use super::tokens::Token;
use super::writer::{LINE_WIDTH, Writer, width};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Joint {
    /// A space, or a line break. Those of a lower level break first.
    Loose {
        level: usize,
    },
    Space,
    Tight,
}

/// The tokens of a declaration or a rule, or of a part of one.
#[derive(Clone, Copy)]
pub struct Phrase<'a> {
    pub tokens: &'a [Token<'a>],
    pub is_in_rule: bool,
}

impl Phrase<'_> {
    /// Between that token and the one before it.
    pub fn joint(self, index: usize) -> Joint {
        let (before, token) = (&self.tokens[index - 1], &self.tokens[index]);
        let touches = before.end() == token.start;
        let is_tight = match (before.kind, token.kind) {
            // Flags after a pattern would be a token's name if they stood apart.
            (Kind::Pattern, Kind::Word) => touches,
            // This is `name<X>` and an action, if the file is included where actions are Rust.
            (Kind::Word, Kind::Tag) if self.is_in_rule => touches,
            (Kind::Tag, Kind::Code) => token.opens.is_none(),
            // The two would make an arrow.
            (Kind::Word, _) if before.text.ends_with('-') && token.text == ">" => false,
            _ if !self.is_in_rule && (before.text == "=" || token.text == "=") => touches,
            _ if token.opens == Some(Part::RuleEnd) => before.text == ";",
            _ if before.opens == Some(Part::Alternative) => false,
            _ => {
                token.is_one_of(&[",", ";", ")", "[", "]", "<", ">", "?", "*", "+"])
                    || before.is_one_of(&["(", "[", "<", "$", "%?"])
                    || (!self.is_in_rule && token.text == "(")
            }
        };
        let belongs_to_last = matches!(before.kind, Kind::Directive | Kind::Tag)
            || before.is_one_of(&[":", "|", "=", "->", "=>"])
            || token.is_one_of(&["=", "->", "=>", ">", ";"])
            || token.kind == Kind::Pattern
            || token.has_line_break();
        match token.kind {
            _ if is_tight => Joint::Tight,
            _ if belongs_to_last => Joint::Space,
            _ if self.is_in_rule => {
                Joint::Loose { level: (2 * token.depth).saturating_sub((token.text == "|").into()) }
            }
            // A token's name keeps its alias and its action on its line, if it can.
            Kind::Word | Kind::Tag if !token.text.starts_with(|first: char| first.is_ascii_digit()) => {
                Joint::Loose { level: 0 }
            }
            _ => Joint::Loose { level: 1 },
        }
    }

    /// The width from that token up to the next joint that is at least as loose as `stop`. Too wide is not exact.
    pub fn reach(self, index: usize, stop: Joint) -> usize {
        let mut reach = 0;
        for (at, token) in self.tokens.iter().enumerate().skip(index) {
            if at > index {
                let joint = self.joint(at);
                if joint <= stop || reach > LINE_WIDTH || (token.opens.is_some() && joint != Joint::Tight) {
                    break;
                }
                reach += usize::from(joint != Joint::Tight);
            }
            reach += width(token.text.split('\n').next().unwrap_or_default());
            if token.has_line_break() {
                break;
            }
        }
        reach
    }

    /// The width from that token up to the next place where a line can break.
    pub fn least_reach(self, index: usize) -> usize {
        self.reach(index, Joint::Loose { level: usize::MAX })
    }

    /// Writes that token on the current line if there is room, and else at `margin`. Its comments have been written.
    pub fn fill(self, writer: &mut Writer, index: usize, margin: usize) {
        let (token, joint) = (&self.tokens[index], self.joint(index));
        let is_full = matches!(joint, Joint::Loose { .. }) && writer.column() > margin && {
            let (whole, room) = (self.reach(index, joint), LINE_WIDTH.saturating_sub(writer.column() + 1));
            // What no line can hold is broken further in, so only its start needs room.
            room < if margin + whole <= LINE_WIDTH { whole } else { self.least_reach(index) }
        };
        if is_full || writer.must_break() {
            writer.on_new_line(token, margin);
        } else {
            writer.after_spaces(token, usize::from(joint != Joint::Tight || !token.comments.is_empty()));
        }
    }
}
