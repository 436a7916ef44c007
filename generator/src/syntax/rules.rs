//! Reads the rule section.

use super::reader::{Parsed, Reader, Reported};
use super::token::{Lexeme, Token, lex};
use super::tree::{
    ActionElement, Alternative, ConflictKind, Definition, Dialect, Element, Language, Repetition, Tag, Term, TermKind,
    Word,
};
use super::{foreign, rust};
use crate::base::PushAll;
use crate::limits;
use crate::source::{Edit, Span};

impl Reader<'_> {
    pub(super) fn rule_section(&mut self) {
        loop {
            let start = self.current.span;
            let read = match self.current.token {
                Token::End => return,
                Token::Separator => {
                    self.file.epilogue = Some(Span::new(self.current.span.end, self.text.len()));
                    return;
                }
                Token::Semicolon => self.expect(Token::Semicolon, "`;`").map(drop),
                _ if self.at_definition() => self.definition(),
                Token::Directive | Token::PrologueStart => self.declaration(),
                Token::Identifier => {
                    self.bump();
                    self.unexpected("`:` after the name of a rule")
                }
                _ => self.unexpected("a rule"),
            };
            if read.is_err() {
                self.skip_until(start, |reader| reader.at(Token::Semicolon) || reader.at_definition());
            }
        }
    }

    /// The `;` after a rule is optional, so a rule also ends at `name<A, B>[binding] :` or `->`.
    pub(super) fn at_definition(&self) -> bool {
        if !self.at(Token::Identifier) {
            return self.at(Token::Directive) && self.current_text() == "%inline";
        }
        let mut next = self.after(self.current);
        for (open, close) in [(Token::Less, Token::Greater), (Token::OpenBracket, Token::CloseBracket)] {
            if next.token == open {
                next = self.after(next);
                while matches!(next.token, Token::Identifier | Token::Comma) {
                    next = self.after(next);
                }
                if next.token != close {
                    return false;
                }
                next = self.after(next);
            }
        }
        matches!(next.token, Token::Colon | Token::Arrow)
    }

    fn definition(&mut self) -> Parsed<()> {
        let start = self.current.span;
        let inline = self.eat(Token::Directive);
        let name = self.word("the name of a rule")?;
        let parameters = self.angled(|reader| reader.word("a parameter"))?;
        let binding = self.binding()?;
        let tag = if self.eat(Token::Arrow) { Some(self.rule_type()?) } else { None };
        let mut opener = self.expect(Token::Colon, "`:`")?;
        let mut alternatives = Vec::new();
        loop {
            let mut alternative = Alternative { span: opener, ..Alternative::default() };
            let start = self.current.span;
            match self.alternative(&mut alternative) {
                Ok(()) => alternatives.push(alternative),
                Err(Reported) => self.skip_until(start, |reader| {
                    reader.at(Token::Semicolon) || reader.at(Token::Bar) || reader.at_definition()
                }),
            }
            while self.eat(Token::Semicolon) {}
            opener = self.current.span;
            if !self.eat(Token::Bar) {
                break;
            }
        }
        self.file.definitions.push(Definition {
            span: self.since(start),
            inline,
            name,
            binding,
            parameters,
            tag,
            alternatives,
        });
        Ok(())
    }

    /// `<a, b>`, or nothing if the current token is not `<`.
    fn angled<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        if self.eat(Token::Less) {
            items.push(item(self)?);
            while self.eat(Token::Comma) {
                items.push(item(self)?);
            }
            self.expect(Token::Greater, "`,` or `>`")?;
        }
        Ok(items)
    }

    fn binding(&mut self) -> Parsed<Option<Word>> {
        if !self.eat(Token::OpenBracket) {
            return Ok(None);
        }
        let word = self.word("a name for the value")?;
        self.expect(Token::CloseBracket, "`]`")?;
        Ok(Some(word))
    }

    /// The Rust type between `->` and `:`.
    fn rule_type(&mut self) -> Parsed<Tag> {
        let arrow = Span::new(self.last_end - 2, self.last_end);
        let (mut depth, mut text) = (rust::TypeDepth::default(), None::<Span>);
        for token in rust::tokens(self.text, Span::new(arrow.end, self.text.len())).filter(|token| !token.is_trivia()) {
            let calls_macro = text.is_some_and(|text| self.text[..text.end].ends_with('!'));
            match (token.text, text) {
                (":", Some(text)) if depth.is_outermost() => {
                    self.skip_to(text.end);
                    return Ok(Tag { span: arrow.to(text), text });
                }
                (":" | ";" | "{", _) if depth.is_outermost() && !calls_macro => break,
                ("|" | "%", _) if !depth.is_in_brackets() => break,
                _ if token.span.end - arrow.end > limits::INSTANCE_TEXT => break,
                _ => depth.pass(&token),
            }
            text = Some(text.unwrap_or(token.span).to(token.span));
        }
        self.fail(arrow, "expected a type and then `:` after this `->`")
    }

    fn alternative(&mut self, alternative: &mut Alternative) -> Parsed<()> {
        let start = self.current.span;
        while !self.at_definition() {
            match self.current.token {
                Token::Bar | Token::Semicolon | Token::Separator | Token::End | Token::PrologueStart => break,
                Token::Directive => {
                    if !self.rule_directive(alternative)? {
                        break;
                    }
                }
                Token::Comma => {
                    let span = self.bump();
                    self.diagnostics.warning(span, "this comma is ignored").help("write `','` for the token");
                }
                // Old yacc wrote `= { … }`.
                Token::Equals if self.after(self.current).token == Token::OpenBrace => {
                    let equals = self.bump();
                    let action = self.action()?;
                    let action = ActionElement { span: self.since(equals), ..action };
                    alternative.elements.push_all(alternative.action.replace(action).map(Element::Action));
                }
                Token::Equals if self.file.dialect == Dialect::Yacc => self.action_without_braces()?,
                Token::OpenBrace | Token::Less | Token::Predicate => {
                    let action = self.action()?;
                    alternative.elements.push_all(alternative.action.replace(action).map(Element::Action));
                }
                _ => {
                    let (term, binding) = (self.term()?, self.binding()?);
                    alternative.elements.push_all(alternative.action.take().map(Element::Action));
                    alternative.elements.push(Element::Term { term, binding });
                }
            }
            alternative.span = self.since(start);
        }
        Ok(())
    }

    /// Reports and passes old yacc's `= statement;`.
    fn action_without_braces(&mut self) -> Parsed<()> {
        let equals = self.current.span;
        let ends_statement = |&at: &usize| matches!(self.text.as_bytes()[at], b';' | b'\n');
        let end = foreign::code_offsets(self.text, equals.end).find(ends_statement);
        let Some(semicolon) = end.filter(|&at| self.text.as_bytes()[at] == b';') else {
            self.error(equals, "an action needs braces").help("write `{ statement; }` for old yacc's `= statement;`");
            return Err(Reported);
        };
        let span = self.skip_to(semicolon + 1);
        let text = format!("{{ {} }}", self.text[equals.end..span.end].trim());
        self.error(span, "an action needs braces").fix(format!("write `{text}`"), vec![Edit { span, text }]);
        Ok(())
    }

    /// Reads a directive that belongs to the rule, or returns false for one that starts a declaration.
    fn rule_directive(&mut self, alternative: &mut Alternative) -> Parsed<bool> {
        let keyword = self.current.span;
        let name = self.directive().unwrap_or_default();
        if !["%prec", "%empty", "%dprec", "%merge", "%as", "%expect", "%expect-rr"].contains(&name.as_str()) {
            return Ok(false);
        }
        self.bump();
        match name.as_str() {
            "%prec" => {
                let token = self.name()?;
                if let Some(first) = alternative.precedence.replace(token) {
                    self.diagnostics
                        .error(keyword, "a rule can have only one `%prec`")
                        .related(first.span, "the first");
                }
            }
            "%as" => {
                if self.at_definition() {
                    return self.fail(keyword, "expected a name for the node after this `%as`");
                }
                if let Some(first) = alternative.label.replace(self.word("a name for the node")?) {
                    self.diagnostics.error(keyword, "a rule can have only one `%as`").related(first.span, "the first");
                }
            }
            "%empty" => alternative.empty = Some(keyword),
            "%dprec" => {
                let rank = self.number()?;
                alternative.glr_directives.push(keyword.to(rank.span));
                alternative.rank = Some(rank);
            }
            "%merge" => {
                let function = self.tag()?;
                alternative.glr_directives.push(keyword.to(function.span));
                alternative.merge = Some(function);
            }
            "%expect" => alternative.expectations.push((ConflictKind::ShiftReduce, self.number()?)),
            _ => alternative.expectations.push((ConflictKind::ReduceReduce, self.number()?)),
        }
        Ok(true)
    }

    fn action(&mut self) -> Parsed<ActionElement> {
        let start = self.current.span;
        let is_predicate = self.eat(Token::Predicate);
        let tag = if self.at(Token::Less) { Some(self.tag()?) } else { None };
        let (block, binding) = (self.block()?, self.binding()?);
        Ok(ActionElement { span: self.since(start), tag, block, binding, is_predicate })
    }

    fn term(&mut self) -> Parsed<Term> {
        let (start, outer_depth) = (self.current.span, self.depth);
        self.nest()?;
        let kind = if self.eat(Token::OpenParenthesis) {
            self.group()?
        } else if self.at(Token::Identifier) && self.opens_arguments(self.after(self.current)) {
            TermKind::Instance(self.word("a name")?, self.angled(Self::term)?)
        } else {
            TermKind::Symbol(self.name()?)
        };
        let mut term = Term { span: self.since(start), kind };
        loop {
            let repetition = match self.current.token {
                Token::Question => Repetition::Optional,
                Token::Star => Repetition::ZeroOrMore,
                Token::Plus => Repetition::OneOrMore,
                _ => break,
            };
            self.nest()?;
            term = Term { span: start.to(self.bump()), kind: TermKind::Repeat(Box::new(term), repetition) };
        }
        self.depth = outer_depth;
        Ok(term)
    }

    fn nest(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return self.fail(self.current.span, format!("this is nested more than {} deep", limits::NESTING));
        }
        Ok(())
    }

    /// Tells `list<X, Sep>` from `symbol <Type>{ … }`, which has a space before and a block after.
    fn opens_arguments(&self, next: Lexeme) -> bool {
        let types_an_action =
            || self.tag_end(next.span.start).is_some_and(|end| lex(self.text, end).token == Token::OpenBrace);
        let touches = next.span.start == self.current.span.end && self.file.language == Language::Rust;
        next.token == Token::Less && (touches || !types_an_action())
    }

    fn group(&mut self) -> Parsed<TermKind> {
        let (mut choices, mut terms) = (Vec::new(), Vec::new());
        loop {
            match self.current.token {
                Token::CloseParenthesis | Token::Bar => {
                    choices.push(std::mem::take(&mut terms));
                    if self.eat(Token::CloseParenthesis) {
                        return Ok(TermKind::Group(choices));
                    }
                    self.bump();
                }
                Token::Directive if self.current_text() == "%empty" => _ = self.bump(),
                Token::OpenBrace | Token::OpenBracket => {
                    self.error(self.current.span, "a group holds no actions and no names for values")
                        .help("give this group a rule of its own; `%inline` keeps the automaton the same");
                    return Err(Reported);
                }
                Token::OpenParenthesis => terms.push(self.term()?),
                _ if self.at_name() && !self.at_definition() => terms.push(self.term()?),
                _ => return self.unexpected("a symbol, `|` or `)`"),
            }
        }
    }
}
