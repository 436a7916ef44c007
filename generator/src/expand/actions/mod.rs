//! Finds and checks the `$` and `@` references in an action.

mod macros;
mod names;
mod place;
mod references;

use self::macros::{PLAIN_MACROS, captures, variables_in_macro};
use self::names::Names;
pub use self::place::{Operand, Place};
use self::references::Reference;
pub use self::references::{Target, target};
use crate::base::{CollectVec, HashSet, Order, PushAll};
use crate::grammar::{Action, Control, Param, Piece, Type};
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::rust::{self, Kind};
use crate::syntax::{Block, foreign, items};

/// What an action is for.
pub struct Purpose {
    pub owner: String,
    pub title: String,
    pub ty: Option<Type>,
}

const CONTROLS: [(&str, Control); 4] = [
    ("yyerrok", Control::ErrorOk),
    ("yyclearin", Control::ClearLookahead),
    ("YYERROR", Control::Raise),
    ("YYABORT", Control::Abort),
];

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
    let tokens = rust::significant(text, block.inside());
    let text_at = |at: usize| tokens.get(at).map_or("", |token| token.text);
    let (mut pieces, mut words, mut is_fallible) = (Vec::new(), HashSet::new(), false);
    let names = Names::new(place.operands());
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let before = |distance: usize| at.checked_sub(distance).map(|index| tokens[index]);
        let calls_macro = text_at(at + 1) == "!" && matches!(text_at(at + 2), "(" | "[" | "{");
        let mut end = token.span.end;
        match (token.kind, token.text) {
            (Kind::Identifier, "macro_rules") if text_at(at + 1) == "!" => {
                let definition = &tokens[at..items::after_group(&tokens, at + 3)];
                words.extend(variables_in_macro(definition));
                is_fallible |= PLAIN_MACROS.contains(&text_at(at + 2));
                end = definition[definition.len() - 1].span.end;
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
                    let has_own_path = before(1).is_some_and(|before| before.text == "::")
                        && !before(2).is_some_and(|root| items::is_standard(&[root.text]));
                    let may_return =
                        calls_macro && !rust::is_keyword(word) && (has_own_path || !PLAIN_MACROS.contains(&word));
                    is_fallible |= word == "return" || may_return;
                    words.insert(rust::unraw(word));
                }
            }
            (Kind::Literal, literal) => words.extend(captures(literal)),
            (_, "?") => is_fallible = true,
            (_, sigil @ ("$" | "@")) => {
                let binds_pattern =
                    before(1).is_some_and(|name| name.kind == Kind::Identifier && !rust::is_keyword(name.text));
                let opens_macro_call =
                    before(2).is_some_and(|bang| bang.text == "!") && before(1).is_some_and(|open| open.nesting() > 0);
                match target(&text[end..block.inside().end]) {
                    _ if sigil == "@" && binds_pattern => {}
                    Some((Target::Name(name), _))
                        if sigil == "@" && opens_macro_call && names.positions(name).is_empty() => {}
                    Some((target, length)) => {
                        end += length;
                        let span = Span::new(token.span.start, end);
                        let reference = Reference { span, written: source.slice(span), target };
                        let after = &tokens[tokens.partition_point(|token| token.span.start < end)..];
                        let piece = reference.resolve(place, &names, diagnostics);
                        pieces
                            .push_all(piece.map(|piece| (span, reference.assigned(piece, after, place, diagnostics))));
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
        .collect_vec();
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
        inputs: inputs.collect_vec(),
        pieces,
        is_mid_rule: matches!(place, Place::Middle { .. }),
        reads_token: matches!(place, Place::Token),
        ty: purpose.ty,
        is_fallible,
        params: (0..params.len()).filter(|&param| words.contains(rust::unraw(&params[param].name))).collect_vec(),
    }
}
