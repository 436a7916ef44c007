//! Reads declarations.

use super::lexical::CLAUSES;
use super::reader::{Parsed, Reader, Reported};
use super::token::Token;
use super::tree::{
    Associativity, Clauses, ConflictKind, Declaration, DeclarationKind as Kind, Dialect, Flag, Name, Spelling, Tag,
    TokenDeclaration, Typed, Word,
};
use super::{items, rust};
use crate::base::{CollectVec, ConcatMap};
use crate::source::{Severity, Span, Warning};

type ReadRest = fn(&mut Reader) -> Parsed<Kind>;

/// Each directive, and how to read what follows it.
const DIRECTIVES: &[(&str, ReadRest)] = &[
    ("%token", |reader| reader.tokens()),
    ("%term", |reader| reader.tokens()),
    ("%skip", |reader| reader.skip()),
    ("%invalid", |reader| reader.invalid()),
    ("%pattern", |reader| reader.named_pattern()),
    ("%input", |reader| reader.word("`text` or `bytes`").map(Kind::Input)),
    ("%contextual", |reader| reader.names().map(Kind::Contextual)),
    ("%layout", |reader| reader.layout()),
    ("%lexer-state", |reader| reader.block().map(Kind::LexerState)),
    ("%left", |reader| reader.precedence(Associativity::Left)),
    ("%right", |reader| reader.precedence(Associativity::Right)),
    ("%nonassoc", |reader| reader.precedence(Associativity::Forbidden)),
    ("%binary", |reader| reader.precedence(Associativity::Forbidden)),
    ("%precedence", |reader| reader.precedence(Associativity::Unspecified)),
    ("%type", |reader| reader.list(Reader::typed).map(Kind::Types)),
    ("%nterm", |reader| reader.list(Reader::typed).map(Kind::Nonterminals)),
    ("%start", |reader| reader.list(|reader, _| reader.name()).map(Kind::Start)),
    ("%expect", |reader| Ok(Kind::Expect(ConflictKind::ShiftReduce, reader.number()?.value))),
    ("%expect-rr", |reader| Ok(Kind::Expect(ConflictKind::ReduceReduce, reader.number()?.value))),
    ("%define", |reader| reader.define()),
    ("%parser", |reader| reader.word("a parser kind").map(Kind::Parser)),
    ("%lookahead", |reader| reader.number().map(Kind::Lookahead)),
    ("%recovery", |reader| reader.word("`repair`, `panic` or `rules`").map(Kind::Recovery)),
    ("%param", |reader| reader.blocks().map(Kind::Params)),
    ("%parse-param", |reader| reader.blocks().map(Kind::Params)),
    ("%generics", |reader| reader.tag().map(Kind::Generics)),
    ("%error-type", |reader| reader.tag().map(Kind::ErrorType)),
    ("%lexer", |reader| reader.tag().map(Kind::Lexer)),
    ("%token-type", |reader| reader.tag().map(Kind::TokenType)),
    ("%insert", |reader| Ok(Kind::Insert(reader.name()?, reader.block()?))),
    ("%describe", |reader| reader.describe()),
    ("%include", |reader| reader.include()),
    ("%code", |reader| reader.qualified_block().map(Kind::Code)),
    ("%case-insensitive", |_| Ok(Kind::Flag(Flag::CaseInsensitive))),
    ("%debug", |_| Ok(Kind::Flag(Flag::Debug))),
    ("%tree", |reader| reader.tree()),
    ("%verbose", |_| Ok(Kind::Flag(Flag::Verbose))),
    ("%default-prec", |_| Ok(Kind::Flag(Flag::DefaultPrecedence(true)))),
    ("%no-default-prec", |_| Ok(Kind::Flag(Flag::DefaultPrecedence(false)))),
    ("%glr-parser", |_| Ok(Kind::Flag(Flag::Glr))),
    ("%nondeterministic-parser", |_| Ok(Kind::Flag(Flag::Glr))),
    ("%union", |reader| reader.qualified_block().map(|_| Kind::ForeignCode(Vec::new()))),
    ("%initial-action", |reader| reader.block().map(|_| Kind::ForeignCode(Vec::new()))),
    ("%lex-param", |reader| reader.blocks().map(|_| Kind::ForeignCode(Vec::new()))),
    ("%destructor", |reader| reader.code_for_symbols()),
    ("%printer", |reader| reader.code_for_symbols()),
    ("%defines", |reader| reader.ignored_with_optional_string()),
    ("%header", |reader| reader.ignored_with_optional_string()),
    ("%file-prefix", |reader| reader.ignored_with_string()),
    ("%language", |reader| reader.language()),
    ("%name-prefix", |reader| reader.ignored_with_string()),
    ("%output", |reader| reader.ignored_with_string()),
    ("%require", |reader| reader.ignored_with_string()),
    ("%skeleton", |reader| reader.ignored_with_string()),
    ("%error-verbose", |_| Ok(Kind::Ignored)),
    ("%fixed-output-files", |_| Ok(Kind::Ignored)),
    ("%locations", |_| Ok(Kind::Ignored)),
    ("%no-lines", |_| Ok(Kind::Ignored)),
    ("%pure-parser", |_| Ok(Kind::Ignored)),
    ("%token-table", |_| Ok(Kind::Ignored)),
    ("%yacc", |_| Ok(Kind::Ignored)),
];

/// Directives that belong inside something else, and where.
const PARTS: [(&[&str], &str); 3] = [
    (&CLAUSES, "after a `%token` or `%skip`"),
    (&["%prec", "%empty", "%dprec", "%merge", "%as"], "in a rule"),
    (&["%inline"], "before a rule, after the `%%`"),
];

/// All that the reader knows.
pub fn directives() -> impl Iterator<Item = &'static str> {
    DIRECTIVES.iter().map(|(known, _)| *known).chain(PARTS.iter().concat_map(|(names, _)| names.iter().copied()))
}

impl Reader<'_> {
    pub(super) fn declaration_section(&mut self) {
        while !self.at(Token::Separator) {
            if self.at(Token::End) || self.at_definition() {
                let span = self.current.span;
                self.file.separator = Span::new(span.start, span.start);
                // An included file may hold only declarations.
                if self.at(Token::End) && (self.is_included || !self.file.skipped.is_empty()) {
                    return;
                }
                self.error(span, "expected `%%` before the rules")
                    .help("a grammar is declarations, `%%`, and then rules");
                return;
            }
            let start = self.current.span;
            if !self.eat(Token::Semicolon) && self.declaration().is_err() {
                self.skip_until(start, |reader| {
                    reader.at(Token::PrologueStart)
                        || reader.directive().is_some_and(|name| !CLAUSES.contains(&name.as_str()))
                });
            }
        }
        self.file.separator = self.bump();
    }

    fn tree(&mut self) -> Parsed<Kind> {
        let is_typed = self.at(Token::Identifier) && !self.at_definition();
        if is_typed && self.current_text() != "typed" {
            return self.unexpected("`typed`, or nothing more, after `%tree`");
        }
        if is_typed {
            self.bump();
        }
        Ok(Kind::Flag(Flag::Tree { is_typed }))
    }

    /// The current directive. Old spellings have `_` for `-`.
    pub(super) fn directive(&self) -> Option<String> {
        self.at(Token::Directive).then(|| self.current_text().replace('_', "-"))
    }

    /// On an error at least the directive has been passed.
    pub(super) fn declaration(&mut self) -> Parsed<()> {
        let keyword = self.current.span;
        let kind = if self.at(Token::PrologueStart) {
            let span = self.code("%}")?;
            Kind::Code(Span::new(span.start + 2, span.end - 2))
        } else {
            let Some(name) = self.directive() else { return self.unexpected("a declaration or `%%`") };
            self.bump();
            let Some((_, read_rest)) = DIRECTIVES.iter().find(|(known, _)| *known == name) else {
                return Err(self.unknown_directive(keyword, &name));
            };
            read_rest(self)?
        };
        self.file.declarations.push(Declaration { span: self.since(keyword), keyword, kind });
        Ok(())
    }

    fn unknown_directive(&mut self, span: Span, name: &str) -> Reported {
        match PARTS.iter().find(|(names, _)| names.contains(&name)) {
            Some((_, place)) => self.error(span, format!("`{name}` belongs {place}")),
            None => self.error(span, format!("unknown directive `{name}`")).suggest(name, directives()),
        };
        Reported
    }

    /// Symbols, each read by `entry` under the last `<type>` before it.
    fn list<T>(&mut self, entry: fn(&mut Self, Option<Tag>) -> Parsed<T>) -> Parsed<Vec<T>> {
        let (mut entries, mut tag) = (Vec::new(), None);
        loop {
            if self.at(Token::Less) {
                tag = Some(self.tag()?);
            } else if self.at_name() && !self.at_definition() {
                entries.push(entry(self, tag)?);
            } else if !self.eat(Token::Comma) {
                // goyacc allows a type with no symbols.
                return if entries.is_empty() && tag.is_none() { self.unexpected("a symbol") } else { Ok(entries) };
            }
        }
    }

    fn typed(&mut self, tag: Option<Tag>) -> Parsed<Typed> {
        let name = self.name()?;
        let code = if self.at(Token::Number) { Some(self.number()?) } else { None };
        Ok(Typed { tag, name, code })
    }

    fn precedence(&mut self, associativity: Associativity) -> Parsed<Kind> {
        Ok(Kind::Precedence(associativity, self.list(Self::typed)?))
    }

    fn include(&mut self) -> Parsed<Kind> {
        if !self.at(Token::String) {
            return self.unexpected("a path in `\" \"`");
        }
        match self.name()? {
            Name { span, spelling: Spelling::String { text, .. } } if self.file.separator == Span::default() => {
                Ok(Kind::Include(Word { span, text }))
            }
            Name { span, .. } => self.fail(span, "`%include` belongs before the `%%`"),
        }
    }

    fn describe(&mut self) -> Parsed<Kind> {
        let rule = self.word("the name of a rule")?;
        if !self.at(Token::String) {
            return self.unexpected("a description in `\" \"`");
        }
        Ok(Kind::Describe(rule, self.literal_text()?))
    }

    fn tokens(&mut self) -> Parsed<Kind> {
        self.list(Self::token).map(Kind::Tokens)
    }

    fn token(&mut self, tag: Option<Tag>) -> Parsed<TokenDeclaration> {
        let symbol = self.typed(tag)?;
        let alias = self.alias(&symbol.name)?;
        let mut token = TokenDeclaration {
            symbol,
            alias,
            pattern: None,
            action: None,
            variant: None,
            variant_pattern: None,
            clauses: Clauses::default(),
        };
        loop {
            match self.current.token {
                Token::Slash if token.pattern.is_none() => {
                    // A name there would be one more token, so this is not wrong in itself.
                    token.pattern = Some(self.pattern_without_flags(Severity::Warning(Warning::Other))?);
                }
                Token::OpenBrace if token.action.is_none() => token.action = Some(self.block()?),
                Token::FatArrow if token.variant.is_none() && token.variant_pattern.is_none() => {
                    self.bump();
                    let name = self.word("the name of a variant")?;
                    let goes_on = self.text[self.current.span.start..].starts_with("::")
                        || self.at(Token::OpenParenthesis)
                        || self.text[name.span.start..].starts_with("r#");
                    if goes_on {
                        token.variant_pattern = Some(self.variant_pattern(name.span)?);
                    } else {
                        token.variant = Some(name);
                    }
                }
                _ => {
                    if !self.clause(&mut token.clauses)? {
                        return Ok(token);
                    }
                }
            }
        }
    }

    /// A path that starts at `name`, with any fields in `( )` or `{ }`.
    fn variant_pattern(&mut self, name: Span) -> Parsed<Word> {
        let rest = rust::tokens(self.text, Span::new(name.start, self.text.len())).filter(|token| !token.is_trivia());
        let tokens = rest.take_while(|token| token.text != "%").take(crate::limits::INSTANCE_TEXT).collect_vec();
        let text = |at: usize| tokens.get(at).map_or("", |token| token.text);
        let mut end = 1;
        while text(end) == "::" && tokens.get(end + 1).is_some_and(|next| next.kind == rust::Kind::Identifier) {
            end += 2;
        }
        if matches!(text(end), "(" | "{") {
            end = items::after_group(&tokens, end);
        }
        let pattern = &tokens[..end.min(tokens.len())];
        if tokens.is_empty() || pattern.iter().map(rust::Token::nesting).sum::<isize>() != 0 {
            return self.fail(name, "the pattern of this variant has a bracket that is never closed");
        }
        let span = name.to(pattern[pattern.len() - 1].span);
        self.skip_to(span.end);
        Ok(Word { span, text: rust::one_line(pattern) })
    }

    /// Braces after `=> Name` are an action for a generated lexer, and the fields of a variant of the user's enum.
    /// Which it is may be declared later.
    pub(super) fn settle_variant_braces(&mut self) {
        let declarations = &mut self.file.declarations;
        if !declarations.iter().any(|declaration| matches!(declaration.kind, Kind::Lexer(_) | Kind::TokenType(_))) {
            return;
        }
        for declaration in declarations {
            let Kind::Tokens(tokens) = &mut declaration.kind else { continue };
            for token in tokens {
                if let (Some(name), Some(block)) = (&token.variant, token.action)
                    && super::token::lex(self.text, name.span.end).span.start == block.span.start
                {
                    let span = name.span.to(block.span);
                    let text = rust::one_line(&rust::significant(self.text, span));
                    (token.variant, token.action, token.variant_pattern) = (None, None, Some(Word { span, text }));
                }
            }
        }
    }

    fn language(&mut self) -> Parsed<Kind> {
        self.eat(Token::Equals);
        self.declares_rust |= self.current_text().eq_ignore_ascii_case("\"rust\"");
        self.expect(Token::String, "a string").map(|_| Kind::Ignored)
    }

    fn alias(&mut self, name: &Name) -> Parsed<Option<Name>> {
        let is_alias = match (&name.spelling, self.current.token) {
            (Spelling::String { .. }, _) => false,
            (Spelling::Identifier(_), Token::Character) => self.file.dialect == Dialect::Grm,
            (_, token) => token == Token::String,
        };
        if is_alias {
            return self.name().map(Some);
        }
        if self.current_text() != "_" || self.after(self.current).token != Token::OpenParenthesis {
            return Ok(None);
        }
        let start = self.bump();
        self.bump();
        if !self.at(Token::String) {
            return self.unexpected("a string");
        }
        let spelling = self.name()?.spelling;
        self.expect(Token::CloseParenthesis, "`)`")?;
        Ok(Some(Name { span: self.since(start), spelling }))
    }

    fn define(&mut self) -> Parsed<Kind> {
        let quoted = |reader: &mut Self, span: Span| Word {
            span,
            text: reader.text[span.start + 1..span.end - 1].trim().to_owned(),
        };
        let name = if self.at(Token::String) {
            let span = self.bump();
            quoted(self, span)
        } else {
            self.word("the name of a variable")?
        };
        let value = match self.current.token {
            Token::Identifier | Token::Number => Some(Word { text: self.current_text().to_owned(), span: self.bump() }),
            Token::String => {
                let span = self.bump();
                Some(quoted(self, span))
            }
            Token::OpenBrace => {
                let span = self.block()?.span;
                Some(quoted(self, span))
            }
            _ => None,
        };
        Ok(Kind::Define { name, value })
    }

    fn blocks(&mut self) -> Parsed<Vec<super::Block>> {
        let mut blocks = vec![self.block()?];
        while self.at(Token::OpenBrace) {
            blocks.push(self.block()?);
        }
        Ok(blocks)
    }

    fn qualified_block(&mut self) -> Parsed<Span> {
        self.eat(Token::Identifier);
        Ok(self.block()?.inside())
    }

    fn code_for_symbols(&mut self) -> Parsed<Kind> {
        self.block()?;
        self.list(|reader, _| reader.name()).map(Kind::ForeignCode)
    }

    fn ignored_with_optional_string(&mut self) -> Parsed<Kind> {
        self.eat(Token::String);
        Ok(Kind::Ignored)
    }

    fn ignored_with_string(&mut self) -> Parsed<Kind> {
        self.eat(Token::Equals);
        self.expect(Token::String, "a string").map(|_| Kind::Ignored)
    }
}
