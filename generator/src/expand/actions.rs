//! Finds and checks the `$` and `@` references in an action.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use crate::base::Order;
use crate::grammar::{Action, Control, Param, Piece, Type};
use crate::source::wording::count;
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::rust::{self, Kind};
use crate::syntax::{Block, foreign, items};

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

/// The standard macros that never return from the function that calls them. Any other macro may.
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
    let names = Names { operands: place.operands(), index: OnceCell::new() };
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
                        pieces.extend(piece.map(|piece| (span, reference.assigned(piece, after, place, diagnostics))));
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
        reads_token: matches!(place, Place::Token),
        ty: purpose.ty,
        is_fallible,
        params: (0..params.len()).filter(|&param| words.contains(rust::unraw(&params[param].name))).collect(),
    }
}

/// The names that a literal would capture as a format string: those of `{name}`, `{:width$}` and `{:.digits$}`.
fn captures(literal: &str) -> impl Iterator<Item = &str> {
    let specifications = literal.split('{').skip(1).filter_map(|rest| rest.split_once('}')?.0.split_once(':'));
    let counts = specifications.flat_map(|(_, format)| format.split_inclusive('$')).filter_map(|part| {
        let name = part.strip_suffix('$')?.rsplit(|character| !rust::is_word_character(character)).next()?;
        Some(name.trim_start_matches('0'))
    });
    literal.split(['{', '}', ':']).skip(1).chain(counts)
}

/// The variables that the body of a `macro_rules!` takes from the action around it.
fn variables_in_macro<'a>(definition: &[rust::Token<'a>]) -> Vec<&'a str> {
    let (mut names, mut own) = (Vec::new(), Vec::new());
    for window in definition.windows(4).skip(1) {
        let [before, token, after] = [window[1].text, window[2].text, window[3].text];
        let follows_range = [window[0].text, before] == [".", "."];
        match window[2].kind {
            Kind::Literal => names.extend(captures(token)),
            Kind::Identifier if matches!(before, "let" | "for") => own.push(rust::unraw(token)),
            Kind::Identifier
                if (follows_range || !matches!(before, "$" | "." | "::")) && !matches!(after, ":" | "::") =>
            {
                names.push(rust::unraw(token));
            }
            _ => {}
        }
    }
    names.retain(|name| !own.contains(name));
    names
}

/// Whether `tokens` start with `=`, `+=` or the like.
fn starts_assignment(tokens: &[rust::Token]) -> bool {
    match tokens {
        [operator, equals, ..] if matches!(operator.text, "+" | "-" | "*" | "/") => equals.text == "=",
        [equals, next, ..] => equals.text == "=" && !matches!(next.text, "=" | ">"),
        _ => false,
    }
}

impl Place<'_> {
    fn operands(&self) -> &[Operand] {
        match self {
            Self::End { operands, .. } | Self::Middle { operands, .. } => operands,
            Self::Token | Self::Insertion => &[],
        }
    }
}

/// The operands of a rule by name. The index is built on first use, as most actions need none.
struct Names<'a> {
    operands: &'a [Operand],
    index: OnceCell<HashMap<(Naming, &'a str), Vec<usize>>>,
}

/// How an operand comes by a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Naming {
    Binding,
    Symbol,
    Repeated,
    /// The symbol's own name, which its binding hides.
    Hidden,
}

impl<'a> Names<'a> {
    fn find(&self, naming: Naming, name: &'a str) -> Option<&[usize]> {
        let index = self.index.get_or_init(|| {
            let mut index = HashMap::<_, Vec<_>>::new();
            for (position, operand) in self.operands.iter().enumerate() {
                let names = match operand.binding {
                    Some(_) => [(Naming::Binding, &operand.binding), (Naming::Hidden, &operand.name)],
                    None => [(Naming::Symbol, &operand.name), (Naming::Repeated, &operand.inner_name)],
                };
                for key in names.into_iter().filter_map(|(naming, name)| Some((naming, name.as_deref()?))) {
                    index.entry(key).or_default().push(position);
                }
            }
            index
        });
        index.get(&(naming, name)).map(Vec::as_slice)
    }

    /// The operands that `name` could mean. A binding goes before a symbol's own name.
    fn positions(&self, name: &'a str) -> &[usize] {
        let namings = [Naming::Binding, Naming::Symbol, Naming::Repeated];
        namings.into_iter().find_map(|naming| self.find(naming, name)).unwrap_or_default()
    }
}

struct Reference<'a> {
    span: Span,
    written: &'a str,
    target: Target<'a>,
}

impl<'a> Reference<'a> {
    fn resolve(&self, place: &Place, names: &Names<'a>, diagnostics: &mut Diagnostics) -> Option<Piece> {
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
    fn assigned(&self, piece: Piece, after: &[rust::Token], place: &Place, diagnostics: &mut Diagnostics) -> Piece {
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
