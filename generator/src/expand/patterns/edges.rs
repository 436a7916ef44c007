//! Splits the anchor off a pattern's start and the look-ahead off its end, and refuses them anywhere else.

use crate::grammar::Anchor;
use crate::source::Diagnostics;
use crate::syntax::pattern_text::{Kind, Piece};

pub struct Parts<'a> {
    pub anchor: Option<Anchor>,
    pub body: Vec<Piece<'a>>,
    /// The `$`, `\z`, `(?=` or `(?!` that ends the pattern.
    pub ending: Option<Piece<'a>>,
    /// What a look-ahead holds, after the flags that apply to it.
    pub ahead: Vec<Piece<'a>>,
}

pub fn split<'a>(mut body: Vec<Piece<'a>>, diagnostics: &mut Diagnostics) -> Option<Parts<'a>> {
    let first = body.iter().position(|piece| !piece.is_trivia() && piece.kind != Kind::Flags);
    // In `^*a` the repetition would be left with nothing to repeat.
    let is_repeated = |at: usize| {
        let next = body[at + 1..].iter().find(|piece| !piece.is_trivia());
        next.is_some_and(|next| matches!(next.text, "*" | "+" | "?" | "{"))
    };
    let start = first.filter(|&at| body[at].kind == Kind::Start && !is_repeated(at)).map(|at| body.remove(at));

    let (mut ending, mut ahead) = (None, Vec::new());
    if let Some(last) = body.iter().rposition(|piece| !piece.is_trivia()).filter(|&last| body[last].depth == 0) {
        let opening = body[..last].iter().rposition(|piece| piece.depth == 0);
        match (body[last].kind, opening) {
            (Kind::End, _) => ending = body.drain(last..).next(),
            (Kind::Close, Some(opening)) if body[opening].kind == Kind::LookAhead => {
                ahead.extend(body[..opening].iter().filter(|piece| piece.kind == Kind::Flags && piece.depth == 0));
                ahead.extend(&body[opening + 1..last]);
                ending = body.drain(opening..).next();
            }
            _ => {}
        }
    }

    let bar = body.iter().find(|piece| piece.kind == Kind::Bar && piece.depth == 0);
    if let (Some(bar), Some(edge)) = (bar, start.or(ending)) {
        let (shown, example) = match edge.kind {
            Kind::Start => (edge.text.to_owned(), format!("{}(?:a|b)", edge.text)),
            Kind::End => (edge.text.to_owned(), format!("(?:a|b){}", edge.text)),
            _ => (format!("{}…)", edge.text), format!("(?:a|b){}c)", edge.text)),
        };
        diagnostics
            .error(edge.span, format!("`{shown}` cannot belong to one side of a `|`"))
            .related(bar.span, "this one")
            .help(format!("put the choice in a group, as in /{example}/, or declare each side by itself"));
        return None;
    }
    if let Some(piece) = body.iter().find(|piece| is_assertion(piece)) {
        report_misplaced(piece, &body, diagnostics);
        return None;
    }
    if let Some(piece) = ahead.iter().find(|piece| is_assertion(piece)) {
        diagnostics
            .error(piece.span, format!("a look-ahead cannot hold `{}`", piece.text))
            .help(r"`(?!…)` also holds at the end of the input: for `(?=\s|$)`, write `(?!\S)`");
        return None;
    }
    let anchor = start.map(|piece| if piece.text == "^" { Anchor::LineStart } else { Anchor::InputStart });
    Some(Parts { anchor, body, ending, ahead })
}

pub fn refuse_in_named(pieces: &[Piece], diagnostics: &mut Diagnostics) -> Option<()> {
    let Some(piece) = pieces.iter().find(|piece| is_assertion(piece)) else { return Some(()) };
    if matches!(piece.kind, Kind::LookBehind | Kind::Boundary) {
        report_misplaced(piece, pieces, diagnostics);
    } else {
        diagnostics
            .error(piece.span, format!("a named pattern cannot hold `{}`", piece.text))
            .help("write it in the token's own pattern, as in /^{NAME}(?!{OTHER})/");
    }
    None
}

fn is_assertion(piece: &Piece) -> bool {
    matches!(piece.kind, Kind::Start | Kind::End | Kind::LookAhead | Kind::LookBehind | Kind::Boundary)
}

fn report_misplaced(piece: &Piece, pattern: &[Piece], diagnostics: &mut Diagnostics) {
    let text = piece.text;
    let mut later = pattern.iter().filter(|later| later.span.start > piece.span.start);
    let (message, help) = match piece.kind {
        Kind::LookAhead if later.all(|later| later.depth > piece.depth) => {
            ("invalid pattern: unclosed group".to_owned(), "add a `)`".to_owned())
        }
        Kind::LookAhead => (
            format!("`{text}…)` can only stand last in a pattern, outside any group"),
            format!("write one look-ahead, as in /a{text}b|c)/; if only one choice needs it, declare that by itself"),
        ),
        Kind::Start => (
            format!("`{text}` can only stand first in a pattern, outside any group"),
            format!("write /{text}…/; if only one choice needs it, declare that by itself"),
        ),
        Kind::End => (
            format!("`{text}` can only stand last in a pattern, outside any group"),
            format!("write /…{text}/; if only one choice needs it, declare that by itself"),
        ),
        Kind::LookBehind => (
            "a pattern cannot look behind".to_owned(),
            "`^` matches at the start of a line; for a token that depends on those before it, use `%contextual`"
                .to_owned(),
        ),
        _ => (
            format!("a pattern cannot hold `{text}`"),
            r"a token starts where the last one ended; to end it only at the end of a word, write `(?!\w)` last"
                .to_owned(),
        ),
    };
    let error = diagnostics.error(piece.span, message).help(help);
    match text {
        "^" | "$" => error.note(format!(r"the character itself is written `\{text}`")),
        r"\<" | r"\>" => error.note(format!("the character itself is written `{}`", &text[1..])),
        _ => error,
    };
}
