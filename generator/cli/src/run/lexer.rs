//! Lexes by the tables that a generated lexer has, built in memory; or reads token names.

use std::collections::BTreeMap;

use grmgen::grammar::{CloserPart, Encoding, Follower, Grammar, LexRule, Lexicon, Matcher, TokenId, TokenSource};
use grmgen_runtime::v1::{self as rt, Dfa, Input, Match, Memo, ModalLexer, ModalText, ModeChange, Span, TokenKind};
use grmgen_runtime::{BoxError, workbench};

use super::tables;

pub enum Lexer<'a> {
    /// Plain patterns and modes.
    Patterns(&'a Lexicon, &'static Dfa),
    /// Any that [needs a scanner](Lexicon::needs_scanner).
    Scanner(&'a Lexicon, &'static rt::Lexicon),
    /// Words with white space between them: a token's identifier, its quoted form, or its bare text.
    Names(BTreeMap<&'a str, TokenId>),
}

/// A token of the input. The last is the end.
#[derive(Clone, Copy, Debug)]
pub struct SpannedToken {
    pub token: TokenId,
    pub span: Span,
}

impl<'a> Lexer<'a> {
    /// `None` if the grammar has no generated lexer.
    pub fn of_patterns(grammar: &'a Grammar) -> Option<Self> {
        let lexicon = Some(&grammar.lexicon).filter(|lexicon| lexicon.source == TokenSource::Patterns)?;
        if lexicon.needs_scanner() {
            return Some(Self::Scanner(lexicon, tables::scanner_lexicon(lexicon, grammar.tokens.len())?));
        }
        Some(Self::Patterns(lexicon, tables::lexer_dfa(lexicon)?))
    }

    pub fn of_names(grammar: &'a Grammar) -> Self {
        let tokens = grammar.tokens.entries().filter(|(id, token)| *id > TokenId::UNDEFINED && !token.is_selector);
        let labels = tokens.clone().filter_map(|(id, token)| Some((token.label.as_deref()?, id)));
        let names = tokens
            .flat_map(|(id, token)| token.identifier.iter().chain([&token.name]).map(move |name| (name.as_str(), id)));
        Self::Names(labels.chain(names).collect())
    }

    pub fn takes_bytes(&self) -> bool {
        matches!(self, Self::Scanner(lexicon, _) if lexicon.encoding == Encoding::Bytes)
    }

    /// Whether a literal token holds a CR; or, under a scanner, whether anything but the pattern of a skip names one.
    pub fn minds_carriage_returns(&self) -> bool {
        let (Self::Patterns(lexicon, _) | Self::Scanner(lexicon, _)) = self else { return false };
        let names_one = |pattern: &str| matches!(self, Self::Scanner(..)) && pattern.replace(r"\\", "").contains(r"\r");
        let minds = |rule: &LexRule| {
            let is_in_text = match &rule.matcher {
                Matcher::Literal(text) | Matcher::AnyCase(text) => text.contains('\r'),
                Matcher::Pattern(pattern) => names_one(pattern),
            };
            let mut closer = rule.until.iter().flat_map(|until| &until.closer);
            is_in_text && (rule.token.is_some() || rule.invalid.is_some())
                || matches!(&rule.follower, Some(Follower::Required(it) | Follower::Forbidden(it)) if names_one(it))
                || closer.any(|part| matches!(part, CloserPart::Text(text) if text.contains(&b'\r')))
        };
        lexicon.rules.iter().any(minds)
    }

    /// Not for a scanner, whose tokens depend on a parser. `with_input!` and `Reader` take every lexer.
    pub fn input<'input>(&self, text: &'input str) -> ModalText<'input, &Self, (), BoxError> {
        ModalText::new(self, text)
    }

    /// All tokens of [`input`](Self::input).
    pub fn lexemes(&self, text: &str) -> Vec<SpannedToken> {
        let (mut input, mut lexemes) = (self.input(text), Vec::<SpannedToken>::new());
        while lexemes.last().is_none_or(|last| last.token != TokenId::END) {
            lexemes.push(SpannedToken { token: TokenId(input.advance().0), span: input.span() });
        }
        lexemes
    }
}

impl ModalLexer for &Lexer<'_> {
    fn dfa(&self) -> Option<&'static Dfa> {
        if let Lexer::Patterns(_, dfa) = self { Some(dfa) } else { None }
    }

    fn next_match(&self, mode: u32, rest: &str, memo: &mut Memo) -> Option<Match> {
        match self {
            Lexer::Patterns(_, dfa) => workbench::longest_match(dfa, mode, rest, memo),
            Lexer::Scanner(..) => unreachable!("a scanner is read with a parser"),
            Lexer::Names(names) => {
                let start = rest.len() - rest.trim_start().len();
                let word = rest.split_whitespace().next()?;
                // A quoted name may hold spaces.
                let quoted = word
                    .starts_with(['"', '\''])
                    .then(|| rest[start + 1..].find(&word[..1]))
                    .flatten()
                    .map(|length| &rest[start..start + length + 2]);
                let word =
                    quoted.filter(|quoted| !names.contains_key(word) && names.contains_key(quoted)).unwrap_or(word);
                let kind = names.get(word).map_or(TokenKind::INVALID, |token| TokenKind(token.0));
                Some(Match { kind, span: start..start + word.len(), change: ModeChange::default(), unfinished: false })
            }
        }
    }
}

/// Evaluates `$body` with the input that a generated parser would have for a `Text`. Its type depends on the lexer.
#[macro_export]
macro_rules! with_input {
    ($lexer:expr, $text:expr, $loaded:expr, $entry:expr, |$input:ident| $body:expr) => {{
        use grmgen_runtime::v1::ScannedText;
        use grmgen_runtime::workbench::TableRules;
        use $crate::run::lexer::Lexer;

        let (lexer, text): (&Lexer, $crate::run::text::Text) = ($lexer, $text);
        let (spec, start) = ($loaded.spec, $loaded.starts[$entry].state);
        match lexer {
            Lexer::Scanner(_, tables) if lexer.takes_bytes() => {
                let $input = ScannedText::<_, (), _>::new(TableRules::<[u8]>::new(tables), text.bytes, spec, start);
                $body
            }
            Lexer::Scanner(_, tables) => {
                let $input = ScannedText::<_, (), _>::new(TableRules::<str>::new(tables), text.legible, spec, start);
                $body
            }
            Lexer::Patterns(..) | Lexer::Names(_) => {
                let $input = lexer.input(text.legible);
                $body
            }
        }
    }};
}
pub use with_input;
