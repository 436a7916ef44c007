//! Reads one `$` or `@` reference, and resolves it to a value or a span.

use super::names::{Names, Naming};
use super::place::{Operand, Place};
use crate::grammar::Piece;
use crate::source::wording::count;
use crate::source::{Diagnostics, Span};
use crate::syntax::rust;

/// What follows a `$` or an `@`.
pub enum Target<'a> {
    Own,
    Position(isize),
    Name(&'a str),
}

/// Reads the reference whose `$` or `@` is just before `text`, and gives its length.
pub fn target(text: &str) -> Option<(Target<'_>, usize)> {
    // Bison's `$<type>1`: the type is known anyway.
    let tag = if text.starts_with('<') { rust::angled_end(text, 0)? } else { 0 };
    let text = &text[tag..];
    let run = |from: usize, belongs: fn(char) -> bool| {
        text[from..].find(|next| !belongs(next)).map_or(text.len(), |length| from + length)
    };
    let (target, length) = match text.as_bytes() {
        [b'$', ..] => (Target::Own, 1),
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
            let length = run(1, |digit| digit.is_ascii_digit());
            (Target::Position(text[..length].parse().unwrap_or(isize::MAX)), length)
        }
        [b'[', ..] => {
            let end = run(1, |next| rust::is_word_character(next) || matches!(next, '.' | '-'));
            text[end..].starts_with(']').then(|| (Target::Name(&text[1..end]), end + 1))?
        }
        _ => (Target::Name(&text[..run(0, rust::is_word_character)]), run(0, rust::is_word_character)),
    };
    (length > 0).then_some((target, tag + length))
}

pub struct Reference<'a> {
    pub span: Span,
    pub written: &'a str,
    pub target: Target<'a>,
}

impl<'a> Reference<'a> {
    pub fn resolve(&self, place: &Place, names: &Names<'a>, diagnostics: &mut Diagnostics) -> Option<Piece> {
        let Self { span, written, .. } = *self;
        let is_value = written.starts_with('$');
        let own = Some(if is_value { Piece::OwnValue } else { Piece::OwnSpan });
        let operands = place.operands();
        let position = match (&self.target, place) {
            (Target::Own, _) => return own,
            (Target::Name("text"), Place::Token) => return Some(if is_value { Piece::Text } else { Piece::OwnSpan }),
            (_, Place::Token) => {
                diagnostics.error(span, format!("a token's action has no `{written}`")).help("it has `$text` and `@$`");
                return None;
            }
            (_, Place::Insertion) => {
                diagnostics.error(span, format!("an inserted token has no `{written}`, as it is not in the input"));
                return None;
            }
            (&Target::Position(number), _) if number < 1 => {
                diagnostics
                    .error(span, format!("`{written}` reaches outside the rule"))
                    .help("pass context to actions with `%param`");
                return None;
            }
            (&Target::Position(number), _) if number as usize > operands.len() => {
                diagnostics
                    .error(span, format!("`{written}` is past the end of the rule"))
                    .label(format!("the rule has {}", count(operands.len(), "symbol")));
                return None;
            }
            (&Target::Position(number), _) => number as usize - 1,
            (&Target::Name(name), _) => match (names.positions(name), place) {
                (&[position], _) => position,
                ([], Place::End { own_name, .. })
                    if *own_name == name && names.find(Naming::Hidden, name).is_none() =>
                {
                    return own;
                }
                (positions, _) => {
                    self.report_name(name, positions, operands, diagnostics);
                    return None;
                }
            },
        };
        match *place {
            Place::Middle { position: own_position, .. }
                if position == own_position && matches!(self.target, Target::Name(_)) =>
            {
                own
            }
            Place::Middle { position: own_position, .. } if position >= own_position => {
                diagnostics
                    .error(span, format!("`{written}` is not parsed yet when this action runs"))
                    .related(operands[position].span, "it is this");
                None
            }
            _ => Some(if is_value { Piece::Value(position) } else { Piece::Span(position) }),
        }
    }

    /// The piece for a span that the tokens `after` it assign to, or else `piece` itself.
    pub fn assigned(&self, piece: Piece, after: &[rust::Token], place: &Place, diagnostics: &mut Diagnostics) -> Piece {
        let target = match after {
            _ if !matches!(piece, Piece::OwnSpan | Piece::Span(_)) => return piece,
            [dot, _, rest @ ..] if dot.text == "." && starts_assignment(rest) => Piece::AssignedSpanField,
            _ if starts_assignment(after) => Piece::AssignedSpan,
            _ => return piece,
        };
        if piece == Piece::OwnSpan && matches!(place, Place::End { .. }) {
            return target;
        }
        let written = self.written;
        match target {
            Piece::AssignedSpan => diagnostics.error(self.span, format!("`{written}` cannot be assigned here")),
            _ => diagnostics.warning(self.span, format!("this changes only a copy of `{written}`")),
        }
        .note("only the action at the end of a rule can set a span, and only its own `@$`")
        .help(format!("work on a variable: `let mut span = {written};`"));
        piece
    }

    fn report_name(&self, name: &str, positions: &[usize], operands: &[Operand], diagnostics: &mut Diagnostics) {
        let (written, sigil) = (self.written, &self.written[..1]);
        if !positions.is_empty() {
            let error =
                diagnostics.error(self.span, format!("`{written}` could mean {}", count(positions.len(), "symbol")));
            for &position in positions.iter().take(4) {
                error.related(operands[position].span, format!("`{sigil}{}`", position + 1));
            }
            error.help(format!("use a number, or give the symbol a name of its own, as in `{name}[left]`"));
            return;
        }
        let budget = diagnostics.advice_budget();
        let error = diagnostics.error(self.span, format!("nothing in this rule is named `{name}`"));
        let operands = &operands[..operands.len().min(budget)];
        match operands.iter().find(|operand| operand.name.as_deref() == Some(name)) {
            Some(Operand { binding: Some(binding), span, .. }) => {
                error.related(*span, format!("this is `{sigil}{binding}`"))
            }
            _ => error.suggest(
                name,
                operands.iter().filter_map(|operand| operand.binding.as_deref().or(operand.name.as_deref())),
            ),
        };
    }
}

/// Whether `tokens` start with `=`, `+=` or the like.
fn starts_assignment(tokens: &[rust::Token]) -> bool {
    match tokens {
        [operator, equals, ..] if matches!(operator.text, "+" | "-" | "*" | "/") => equals.text == "=",
        [equals, next, ..] => equals.text == "=" && !matches!(next.text, "=" | ">"),
        _ => false,
    }
}
