//! Finds and checks the `$` and `@` references in an action.

use std::collections::HashSet;

use crate::base::Order;
use crate::grammar::{Action, Control, Param, Piece, Type};
use crate::source::wording::count;
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::rust::{self, Kind};
use crate::syntax::{Block, foreign};

/// A symbol of a right-hand side, as actions see it.
#[derive(Clone)]
pub struct Operand {
    pub span: Span,
    /// `symbol[binding]`.
    pub binding: Option<String>,
    /// Its own name.
    pub name: Option<String>,
    /// For `item*` and the like: `item`, which counts if nothing else has that name.
    pub inner_name: Option<String>,
    pub ty: Option<Type>,
}

/// Where an action stands.
pub enum Place<'a> {
    /// At the end of a rule, whose left-hand side has this name.
    End {
        operands: &'a [Operand],
        own_name: &'a str,
    },
    /// As the operand at this position.
    Middle {
        operands: &'a [Operand],
        position: usize,
    },
    Token,
    Insertion,
}

/// What an action is for.
pub struct Purpose {
    pub owner: String,
    pub title: String,
    pub ty: Option<Type>,
}

/// Macros that never return from the function that calls them.
const PLAIN_MACROS: [&str; 30] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "cfg",
    "column",
    "concat",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "env",
    "eprint",
    "eprintln",
    "file",
    "format",
    "format_args",
    "include_bytes",
    "include_str",
    "line",
    "matches",
    "panic",
    "print",
    "println",
    "stringify",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

const CONTROLS: [(&str, Control); 4] = [
    ("yyerrok", Control::ErrorOk),
    ("yyclearin", Control::ClearLookahead),
    ("YYERROR", Control::Raise),
    ("YYABORT", Control::Abort),
];

/// What follows a `$` or an `@`.
enum Target<'a> {
    Own,
    Position(isize),
    Name(&'a str),
}

/// Reads the reference whose `$` or `@` is just before `text`, and gives its length.
fn target(text: &str) -> Option<(Target<'_>, usize)> {
    // Bison's `$<type>1`: the type is known anyway.
    let tag = if text.starts_with('<') { text.find('>')? + 1 } else { 0 };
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

/// Whether foreign code mentions the value at `position`, or with `None` its own.
pub fn foreign_code_uses(source: &Source, block: Block, position: Option<usize>, binding: Option<&str>) -> bool {
    let code = source.slice(block.inside());
    let mut references = foreign::code_offsets(code, 0).filter(|&at| code.as_bytes()[at] == b'$');
    references.any(|at| match target(&code[at + 1..]) {
        Some((Target::Own, _)) => position.is_none(),
        Some((Target::Position(number), _)) => position.is_some_and(|position| number == position as isize + 1),
        Some((Target::Name(name), _)) => Some(name) == binding,
        None => false,
    })
}

pub fn analyse(
    source: &Source,
    block: Block,
    place: &Place,
    purpose: Purpose,
    params: &[Param],
    diagnostics: &mut Diagnostics,
) -> Action {
    let text = source.text();
    let tokens: Vec<_> = rust::tokens(text, block.inside()).filter(|token| !token.is_trivia()).collect();
    let text_at = |at: usize| tokens.get(at).map_or("", |token| token.text);
    let (mut pieces, mut words, mut is_fallible) = (Vec::new(), HashSet::new(), false);
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let before = |distance: usize| at.checked_sub(distance).map(|index| tokens[index]);
        let calls_macro = text_at(at + 1) == "!" && matches!(text_at(at + 2), "(" | "[" | "{");
        let mut end = token.span.end;
        match (token.kind, token.text) {
            (Kind::Identifier, "macro_rules") if text_at(at + 1) == "!" => {
                let mut depth = 0;
                let last = tokens.iter().skip(at + 3).find(|token| {
                    depth += token.nesting();
                    depth == 0
                });
                end = last.map_or(end, |last| last.span.end);
            }
            (Kind::Identifier, word @ ("YYACCEPT" | "YYBACKUP" | "YYRECOVERING" | "YYNOMEM")) => {
                diagnostics
                    .error(token.span, format!("`{word}` has no Rust form"))
                    .help("an action can use `yyerrok`, `yyclearin`, `YYERROR` and `YYABORT`");
            }
            (Kind::Identifier, word) => {
                let control = CONTROLS
                    .iter()
                    .find(|(name, _)| *name == word)
                    .filter(|_| matches!(place, Place::End { .. } | Place::Middle { .. }));
                if let Some(&(_, control)) = control {
                    if calls_macro && text_at(at + 3) == ")" {
                        end = tokens[at + 3].span.end;
                    }
                    pieces.push((Span::new(token.span.start, end), Piece::Control(control)));
                    is_fallible |= matches!(control, Control::Raise | Control::Abort);
                } else {
                    let may_return = calls_macro && !rust::is_keyword(word) && !PLAIN_MACROS.contains(&word);
                    is_fallible |= word == "return" || may_return;
                    words.insert(word);
                }
            }
            // A format string can capture a parameter.
            (Kind::Literal, literal) => words.extend(literal.split(['{', '}', ':']).skip(1)),
            (_, "?") => is_fallible = true,
            (_, sigil @ ("$" | "@")) => {
                let binds_pattern =
                    before(1).is_some_and(|name| name.kind == Kind::Identifier && !rust::is_keyword(name.text));
                let opens_macro_call =
                    before(2).is_some_and(|bang| bang.text == "!") && before(1).is_some_and(|open| open.nesting() > 0);
                match target(&text[end..block.inside().end]) {
                    _ if sigil == "@" && binds_pattern => {}
                    Some((Target::Name(name), _)) if sigil == "@" && opens_macro_call && !place.knows(name) => {}
                    Some((target, length)) => {
                        end += length;
                        let span = Span::new(token.span.start, end);
                        let reference = Reference { span, written: source.slice(span), target };
                        pieces.extend(reference.resolve(place, diagnostics).map(|piece| (span, piece)));
                    }
                    None if sigil == "$" => {
                        _ = diagnostics.error(token.span, "expected a number, a name or `$` after this `$`")
                    }
                    None => {}
                }
            }
            _ => {}
        }
        at += tokens[at..].partition_point(|token| token.span.start < end);
    }

    let mut read: Vec<usize> = pieces
        .iter()
        .filter_map(|(_, piece)| if let Piece::Value(position) = piece { Some(*position) } else { None })
        .collect();
    read.order();
    read.dedup();
    let inputs = read.into_iter().map(|position| {
        let operand = &place.operands()[position];
        (position, operand.binding.clone(), operand.ty.clone())
    });
    Action {
        owner: purpose.owner,
        title: purpose.title,
        span: block.span,
        inputs: inputs.collect(),
        pieces,
        is_mid_rule: matches!(place, Place::Middle { .. }),
        ty: purpose.ty,
        is_fallible,
        params: (0..params.len()).filter(|&param| words.contains(params[param].name.as_str())).collect(),
    }
}

impl Place<'_> {
    fn operands(&self) -> &[Operand] {
        match self {
            Self::End { operands, .. } | Self::Middle { operands, .. } => operands,
            Self::Token | Self::Insertion => &[],
        }
    }

    fn knows(&self, name: &str) -> bool {
        !self.positions_named(name).is_empty()
    }

    /// The operands that `name` could mean. A binding goes before a symbol's own name.
    fn positions_named(&self, name: &str) -> Vec<usize> {
        let tiers: [fn(&Operand) -> Option<&String>; 3] = [
            |operand| operand.binding.as_ref(),
            |operand| operand.name.as_ref().filter(|_| operand.binding.is_none()),
            |operand| operand.inner_name.as_ref().filter(|_| operand.binding.is_none()),
        ];
        let operands = self.operands();
        let in_tier = |tier: fn(&Operand) -> Option<&String>| -> Vec<usize> {
            (0..operands.len()).filter(|&at| tier(&operands[at]).is_some_and(|found| found == name)).collect()
        };
        tiers.into_iter().map(in_tier).find(|found| !found.is_empty()).unwrap_or_default()
    }
}

struct Reference<'a> {
    span: Span,
    written: &'a str,
    target: Target<'a>,
}

impl Reference<'_> {
    fn resolve(&self, place: &Place, diagnostics: &mut Diagnostics) -> Option<Piece> {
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
            (&Target::Name(name), _) => match (place.positions_named(name).as_slice(), place) {
                (&[position], _) => position,
                ([], Place::End { own_name, .. })
                    if *own_name == name && !operands.iter().any(|operand| operand.name.as_deref() == Some(name)) =>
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
        let error = diagnostics.error(self.span, format!("nothing in this rule is named `{name}`"));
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
