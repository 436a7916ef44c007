//! The syntax tree of a grammar file.

use crate::source::Span;

/// Which conventions a file follows, by its extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Grm,
    /// `.y`, `.yy`, `.ypp`, `.yxx`: conflicts are warnings, and actions are foreign by default.
    Yacc,
}

impl Dialect {
    pub fn of(file_name: &str) -> Self {
        let extension = file_name.rsplit_once('.').map_or("", |(_, extension)| extension);
        match extension.to_ascii_lowercase().as_str() {
            "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" => Self::Yacc,
            _ => Self::Grm,
        }
    }
}

/// What actions and types are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    /// C, C++, D, Java or Go, which is skipped.
    Foreign,
}

/// A grammar file, with what it includes.
#[derive(Debug)]
pub struct File {
    pub dialect: Dialect,
    pub language: Language,
    /// Those of both sections, in file order. An included file's follow its `%include`.
    pub declarations: Vec<Declaration>,
    /// The first `%%`.
    pub separator: Span,
    pub definitions: Vec<Definition>,
    /// The text after a second `%%`.
    pub epilogue: Option<Span>,
    /// What could not be read. A name that stands there may well be defined.
    pub skipped: Vec<Span>,
    /// Those outside code, with their delimiters, in the order of their spans. A `#line` counts as one.
    pub comments: Vec<Span>,
    pub sections: Sections,
    /// Whether an `%include` failed, so that any name may be defined after all.
    pub lacks_include: bool,
}

/// The pieces of text that each section would have, if the grammar were one file.
#[derive(Debug, Default)]
pub struct Sections {
    pub declarations: Vec<Span>,
    pub rules: Vec<Span>,
    pub epilogues: Vec<Span>,
}

/// An identifier or a keyword.
#[derive(Clone, Debug)]
pub struct Word {
    pub span: Span,
    pub text: String,
}

/// A block of code, with its braces.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub span: Span,
}

impl Block {
    pub fn inside(self) -> Span {
        Span::new(self.span.start + 1, self.span.end - 1)
    }
}

/// A type: `<T>`, or `-> T` at a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag {
    pub span: Span,
    pub text: Span,
}

/// One way to write a symbol.
#[derive(Clone, Debug)]
pub struct Name {
    pub span: Span,
    pub spelling: Spelling,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Spelling {
    Identifier(String),
    Character(char),
    /// Bison tells strings apart by how they are written, so `written` keeps quotes and escapes.
    String {
        written: String,
        text: String,
    },
}

#[derive(Debug)]
pub struct Declaration {
    pub span: Span,
    /// The directive that it starts with.
    pub keyword: Span,
    pub kind: DeclarationKind,
}

#[derive(Debug)]
pub enum DeclarationKind {
    /// `%{ … %}` or `%code { … }`: the text inside.
    Code(Span),
    /// `%include`, and its path.
    Include(Word),
    Tokens(Vec<TokenDeclaration>),
    Skip(SkipDeclaration),
    /// `%invalid`, with its message.
    Invalid(Pattern, Word, Clauses),
    /// `%pattern`.
    NamedPattern(Word, Pattern),
    Input(Word),
    Contextual(Vec<Name>),
    Layout(LayoutDeclaration),
    LexerState(Block),
    Precedence(Associativity, Vec<Typed>),
    Types(Vec<Typed>),
    Nonterminals(Vec<Typed>),
    Start(Vec<Name>),
    Expect(ConflictKind, usize),
    Define {
        name: Word,
        value: Option<Word>,
    },
    Parser(Word),
    Lookahead(Number),
    Recovery(Word),
    Params(Vec<Block>),
    Generics(Tag),
    ErrorType(Tag),
    Lexer(Tag),
    TokenType(Tag),
    Insert(Name, Block),
    /// A rule, and what messages call it.
    Describe(Word, Word),
    Flag(Flag),
    /// A directive with code for C or the like, and the symbols that it mentions.
    ForeignCode(Vec<Name>),
    /// A directive that only concerns Bison's own output.
    Ignored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    CaseInsensitive,
    Debug,
    DefaultPrecedence(bool),
    Glr,
    Tree { is_typed: bool },
    Verbose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    /// `%nonassoc`: two in a row are a syntax error.
    Forbidden,
    /// `%precedence`: two in a row are a conflict.
    Unspecified,
}

impl Associativity {
    /// The directive, without its `%`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Forbidden => "nonassoc",
            Self::Unspecified => "precedence",
        }
    }
}

/// A symbol in a declaration, with the type and code that it is given there.
#[derive(Debug)]
pub struct Typed {
    pub tag: Option<Tag>,
    pub name: Name,
    pub code: Option<Number>,
}

#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub span: Span,
    pub value: usize,
}

#[derive(Debug)]
pub struct TokenDeclaration {
    pub symbol: Typed,
    /// Its span includes any `_( )` around it.
    pub alias: Option<Name>,
    pub pattern: Option<Pattern>,
    pub action: Option<Block>,
    /// A plain name after `=>`.
    pub variant: Option<Word>,
    /// Anything more after `=>`, on one line. See [`super::VariantPattern`].
    pub variant_pattern: Option<Word>,
    pub clauses: Clauses,
}

#[derive(Debug)]
pub struct SkipDeclaration {
    pub name: Option<Word>,
    pub pattern: Pattern,
    pub action: Option<Block>,
    pub clauses: Clauses,
}

#[derive(Debug)]
pub struct LayoutDeclaration {
    pub newline: Name,
    pub indent: Name,
    pub dedent: Name,
    pub brackets: Vec<(Name, Name)>,
}

/// A regular expression, with its slashes.
#[derive(Clone, Copy, Debug)]
pub struct Pattern {
    pub span: Span,
}

impl Pattern {
    pub fn inside(self) -> Span {
        Span::new(self.span.start + 1, self.span.end - 1)
    }
}

/// The directives that may follow a pattern or a literal.
#[derive(Debug, Default)]
pub struct Clauses {
    pub within: Vec<Word>,
    pub push: Option<Word>,
    pub pop: Option<Span>,
    pub until: Option<UntilClause>,
    pub nested: Option<Span>,
    pub scan: Option<Block>,
}

#[derive(Debug)]
pub struct UntilClause {
    /// From the directive to the last part.
    pub span: Span,
    pub parts: Vec<UntilPart>,
}

#[derive(Debug)]
pub enum UntilPart {
    Text(Word),
    /// `$1`.
    Group(Number),
}

impl Clauses {
    pub fn is_empty(&self) -> bool {
        !self.has_modes() && self.until.is_none() && self.nested.is_none() && self.scan.is_none()
    }

    pub fn has_modes(&self) -> bool {
        !self.within.is_empty() || self.push.is_some() || self.pop.is_some()
    }
}

/// `name : a | b ;`. A name may have several.
#[derive(Debug)]
pub struct Definition {
    /// Up to and including any `;`.
    pub span: Span,
    pub inline: bool,
    pub name: Word,
    pub binding: Option<Word>,
    pub parameters: Vec<Word>,
    pub tag: Option<Tag>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Debug, Default)]
pub struct Alternative {
    /// The `:` or `|` before it, if it has nothing else.
    pub span: Span,
    /// Everything but the final action.
    pub elements: Vec<Element>,
    pub action: Option<ActionElement>,
    pub precedence: Option<Name>,
    pub empty: Option<Span>,
    pub expectations: Vec<(ConflictKind, Number)>,
    /// `%dprec` and `%merge`, with their arguments.
    pub glr_directives: Vec<Span>,
    pub rank: Option<Number>,
    pub merge: Option<Tag>,
    /// The name after `%as`.
    pub label: Option<Word>,
}

impl Alternative {
    /// Those in the middle, and then the final one.
    pub fn actions(&self) -> impl Iterator<Item = &ActionElement> {
        let in_middle = self
            .elements
            .iter()
            .filter_map(|element| if let Element::Action(action) = element { Some(action) } else { None });
        in_middle.chain(&self.action)
    }
}

#[derive(Debug)]
pub enum Element {
    Term { term: Term, binding: Option<Word> },
    Action(ActionElement),
}

#[derive(Debug)]
pub struct ActionElement {
    /// From the tag or `%?` to the binding.
    pub span: Span,
    pub tag: Option<Tag>,
    pub block: Block,
    pub binding: Option<Word>,
    pub is_predicate: bool,
}

#[derive(Debug)]
pub struct Term {
    pub span: Span,
    pub kind: TermKind,
}

#[derive(Debug)]
pub enum TermKind {
    Symbol(Name),
    Instance(Word, Vec<Term>),
    Repeat(Box<Term>, Repetition),
    Group(Vec<Vec<Term>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Repetition {
    Optional,
    ZeroOrMore,
    OneOrMore,
}
