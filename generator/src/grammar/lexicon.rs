//! Where a parser's tokens come from.

use super::{ActionId, TokenId, Type};
use crate::base::{ConcatMap, IndexVec, define_index};
use crate::source::Span;

define_index!(
    /// A lexer mode. The first is `initial`.
    ModeId
);

impl ModeId {
    pub const INITIAL: Self = Self(0);
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum TokenSource {
    /// A generated lexer, and a generated `Token` enum.
    #[default]
    Patterns,
    /// Only a generated `Token` enum, as some tokens have no text.
    GeneratedEnum,
    /// `%lexer`.
    OwnLexer(Type),
    /// `%token-type`.
    OwnEnum(Type),
}

/// What a parser takes, by `%input`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Text,
    Bytes,
}

impl Encoding {
    /// What the input is a reference to.
    pub fn source_type(self) -> &'static str {
        match self {
            Self::Text => "str",
            Self::Bytes => "[u8]",
        }
    }

    /// The type of `$text`.
    pub fn text_type(self) -> Type {
        Type::new(&format!("&'input {}", self.source_type()))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    pub source: TokenSource,
    pub encoding: Encoding,
    pub modes: IndexVec<ModeId, String>,
    /// Among matches of one length, the earliest here wins.
    pub rules: Vec<LexRule>,
    /// The tokens of `%contextual`, in order. Those of `%layout` are never among them.
    pub contextual: Vec<TokenId>,
    pub layout: Option<Layout>,
    /// The fields of `%lexer-state`, without the braces.
    pub state: Option<Span>,
}

/// `%layout`.
#[derive(Clone, Debug)]
pub struct Layout {
    pub newline: TokenId,
    pub indent: TokenId,
    pub dedent: TokenId,
    /// Each opening token with its closing one.
    pub brackets: Vec<(TokenId, TokenId)>,
}

impl Layout {
    /// In the order of the declaration.
    pub fn tokens(&self) -> impl Iterator<Item = TokenId> {
        let brackets = self.brackets.iter().concat_map(|&(open, close)| [open, close]);
        [self.newline, self.indent, self.dedent].into_iter().chain(brackets)
    }
}

#[derive(Clone, Debug)]
pub struct LexRule {
    /// `None` for `%skip` and `%invalid`.
    pub token: Option<TokenId>,
    /// The text that it takes: with named patterns put in, and without its anchor and look-ahead.
    pub matcher: Matcher,
    pub span: Span,
    pub modes: Vec<ModeId>,
    pub pop: bool,
    pub push: Option<ModeId>,
    pub anchor: Option<Anchor>,
    pub follower: Option<Follower>,
    pub until: Option<Until>,
    /// The name in `%skip COMMENT`.
    pub skip_name: Option<String>,
    /// The message of `%invalid`.
    pub invalid: Option<String>,
    /// A skip's action, or the one that this pattern has in place of its token's first.
    pub action: Option<ActionId>,
    /// `%scan`.
    pub scan: Option<ActionId>,
}

/// Where a match has to start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    LineStart,
    InputStart,
}

/// What has to come after a match. Patterns are written as those of [`Matcher::Pattern`] are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Follower {
    /// `(?=…)`. Its longest match counts when matches compete.
    Required(String),
    /// `(?!…)`.
    Forbidden(String),
    /// `$`: `\n`, `\r\n` or the end of the input.
    LineEnd,
    /// `\z`.
    InputEnd,
}

/// `%until`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Until {
    pub closer: Vec<CloserPart>,
    pub is_nested: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CloserPart {
    Text(Vec<u8>),
    /// What the opening's group with that number, from 1, has matched.
    Group(u32),
}

impl LexRule {
    /// A rule of the initial mode, with nothing after its pattern.
    pub fn new(token: Option<TokenId>, matcher: Matcher, span: Span) -> Self {
        Self {
            token,
            matcher,
            span,
            modes: vec![ModeId::INITIAL],
            pop: false,
            push: None,
            anchor: None,
            follower: None,
            until: None,
            skip_name: None,
            invalid: None,
            action: None,
            scan: None,
        }
    }

    /// `pattern` with this rule's anchor and look-ahead, as a grammar writes it.
    pub fn with_conditions(&self, pattern: &str) -> String {
        let before = match self.anchor {
            None => "",
            Some(Anchor::LineStart) => "^",
            Some(Anchor::InputStart) => r"\A",
        };
        match &self.follower {
            None => format!("/{before}{pattern}/"),
            Some(Follower::Required(follower)) => format!("/{before}{pattern}(?={follower})/"),
            Some(Follower::Forbidden(follower)) => format!("/{before}{pattern}(?!{follower})/"),
            Some(Follower::LineEnd) => format!("/{before}{pattern}$/"),
            Some(Follower::InputEnd) => format!(r"/{before}{pattern}\z/"),
        }
    }

    /// Whether its text alone says where it matches.
    pub fn is_unconditional(&self) -> bool {
        self.anchor.is_none() && self.follower.is_none()
    }

    /// Whether a match is simply its token or a skip, as logos can give it.
    pub fn is_ordinary(&self) -> bool {
        self.is_ordinary_but_for_its_value() && self.action.is_none()
    }

    /// The same, but another action than its token's first may make the value.
    pub fn is_ordinary_but_for_its_value(&self) -> bool {
        self.is_unconditional() && self.until.is_none() && self.invalid.is_none() && !self.runs_code()
    }

    pub fn skip_action(&self) -> Option<ActionId> {
        self.action.filter(|_| self.token.is_none())
    }

    /// The Rust that runs as it is lexed.
    pub fn code(&self) -> impl Iterator<Item = ActionId> {
        self.scan.into_iter().chain(self.skip_action())
    }

    pub fn runs_code(&self) -> bool {
        self.code().next().is_some()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matcher {
    Literal(String),
    /// A literal under `%case-insensitive`.
    AnyCase(String),
    Pattern(String),
}

impl Matcher {
    /// In the syntax of the regex crate.
    pub fn regex(&self) -> String {
        match self {
            Self::Literal(text) => regex_syntax::escape(text),
            // Unicode's rules would let `ſ` stand for `s`.
            Self::AnyCase(text) if text.is_ascii() => format!("(?i-u){}", regex_syntax::escape(text)),
            Self::AnyCase(text) => format!("(?iu){}", regex_syntax::escape(text)),
            Self::Pattern(pattern) => pattern.clone(),
        }
    }
}

impl Lexicon {
    /// Which of its token's actions a rule has, unless that is the first, which is 0.
    pub fn action_number(&self, rule: &LexRule) -> Option<usize> {
        let action = rule.action?;
        Some(1 + self.other_actions(rule.token?).take_while(|&other| other != action).count())
    }

    pub fn is_contextual(&self, token: TokenId) -> bool {
        self.contextual.binary_search(&token).is_ok()
    }

    /// The actions of a token's patterns but its first.
    pub fn other_actions(&self, token: TokenId) -> impl Iterator<Item = ActionId> {
        self.rules.iter().filter(move |rule| rule.token == Some(token)).filter_map(|rule| rule.action)
    }

    /// Whether lexing takes the runtime's `Scanner`, which a lexer of plain patterns and modes does without.
    pub fn needs_scanner(&self) -> bool {
        self.encoding == Encoding::Bytes
            || !self.contextual.is_empty()
            || self.layout.is_some()
            || !self.rules.iter().all(LexRule::is_ordinary)
    }

    /// Whether any Rust runs as text is lexed.
    pub fn runs_code(&self) -> bool {
        self.rules.iter().any(LexRule::runs_code)
    }

    pub fn rules_in(&self, mode: ModeId) -> impl Iterator<Item = &LexRule> {
        self.rules.iter().filter(move |rule| rule.modes.contains(&mode))
    }
}
