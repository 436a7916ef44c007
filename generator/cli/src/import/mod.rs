//! Ports a Bison grammar by editing its text, so that comments and layout stay.

mod edits;
pub mod flex;
mod mergers;
mod tasks;

use edits::Edits;
use flex::{LexerPort, LexerSource};
use grmgen::expand::Overrides;
use grmgen::grammar::{ConflictKind, Grammar, ParserKind};
use grmgen::lr::conflicts::KINDS;
use grmgen::pipeline::{Analysis, Tables};
use grmgen::source::wording::printable;
use grmgen::source::{Diagnostics, Source, Span};
use grmgen::syntax::{
    self, ActionElement, Declaration, DeclarationKind as Kind, Dialect, File, Flag, Language, Name, Spelling,
};

pub struct Port {
    pub text: String,
    /// What is left to do by hand. The text starts with this list too.
    pub tasks: Vec<String>,
}

/// `parser` is a kind that the port is to declare.
pub fn port(source: &Source, analysis: &Analysis, parser: Option<ParserKind>) -> Port {
    port_with(source, analysis, parser, None)
}

/// Whether the grammar says where its tokens come from, so that it cannot take a ported lexer.
pub fn has_lexer(source: &Source) -> bool {
    syntax::read(source, &mut Diagnostics::default()).declarations.iter().any(|declaration| match &declaration.kind {
        Kind::Tokens(tokens) => tokens.iter().any(|token| token.pattern.is_some() || !token.clauses.is_empty()),
        kind => {
            matches!(kind, Kind::Skip(_) | Kind::Invalid(..) | Kind::Layout(_) | Kind::Lexer(_) | Kind::TokenType(_))
        }
    })
}

/// Ports the lexer of the grammar in `source`. The diagnostics are about `input`.
pub fn port_lexer(
    source: &Source,
    analysis: &Analysis,
    input: &LexerSource,
    diagnostics: &mut Diagnostics,
) -> Option<LexerPort> {
    let file = syntax::read(source, &mut Diagnostics::default());
    let token_prefix = file.declarations.iter().find_map(|declaration| match &declaration.kind {
        Kind::Define { name, value } if name.text == "api.token.prefix" => value.as_ref(),
        _ => None,
    });
    flex::port(input, &analysis.grammar, token_prefix.map_or("", |prefix| &prefix.text), diagnostics)
}

/// As [`port`], with a lexer that [`port_lexer`] gave.
pub fn port_with(source: &Source, analysis: &Analysis, parser: Option<ParserKind>, lexer: Option<&LexerPort>) -> Port {
    let file = syntax::read(source, &mut Diagnostics::default());
    if source.files().len() > 1 {
        // The included files need porting too, so the port is one file that holds them all.
        let whole = Source::new(source.path(), &file.flattened(source));
        let overrides = Overrides { parser: Some(analysis.grammar.settings.parser), ..Overrides::default() };
        if let Some(analysis) = grmgen::pipeline::build_tables(&whole, &overrides, &mut Diagnostics::default()) {
            return port_with(&whole, &analysis, parser, lexer);
        }
    }
    let mut porter = Porter { source, file: &file, grammar: &analysis.grammar, edits: Edits::new(source.text()) };
    if let Some(lexer) = lexer {
        porter.edits.insert_lines(porter.place_for_lexer(), &format!("{}\n", lexer.declarations));
    }
    let mut additions = parser.map_or(String::new(), |kind| format!("%parser {kind}\n"));
    let declares_kind = file.declarations.iter().any(|declaration| matches!(declaration.kind, Kind::Parser(_)));
    let mut lacks_kind = porter.is_glr() && parser.is_none() && !declares_kind;
    for declaration in &file.declarations {
        match declaration.kind {
            Kind::Flag(Flag::Glr) if lacks_kind => {
                lacks_kind = false;
                porter.edits.replace(declaration.span, "%parser glr");
            }
            Kind::Parser(_) if parser.is_some() => porter.edits.comment_out(declaration.span),
            _ => porter.declaration(declaration),
        }
    }
    additions += &porter.expectations(analysis);
    if porter.is_glr() && porter.is_foreign() {
        additions += &mergers::port(source, &file, &mut porter.edits);
    }
    if !additions.is_empty() {
        porter.edits.insert_lines(file.separator.start, &format!("{additions}\n"));
    }
    porter.rules();

    let mut tasks = lexer.map_or(Vec::new(), |lexer| lexer.tasks.clone());
    tasks.extend(tasks::list(source, &file, &analysis.grammar, lexer.is_some()));
    let mut text = format!("// Ported from {} by `grmgen import`.\n", printable(source.file_name()));
    if !tasks.is_empty() {
        text += "//\n// Left to port:\n";
        text.extend(tasks.iter().map(|task| format!("// - {task}\n")));
    }
    Port { text: format!("{text}\n{}", porter.edits.apply()), tasks }
}

struct Porter<'a> {
    source: &'a Source,
    file: &'a File,
    grammar: &'a Grammar,
    edits: Edits<'a>,
}

impl Porter<'_> {
    fn is_foreign(&self) -> bool {
        self.file.language == Language::Foreign
    }

    fn is_glr(&self) -> bool {
        self.grammar.settings.parser == ParserKind::Glr
    }

    /// Before the first declaration of tokens, and before the comments that lead up to that.
    fn place_for_lexer(&self) -> usize {
        let names_tokens = |kind: &Kind| matches!(kind, Kind::Tokens(_) | Kind::Precedence(..));
        let first = self.file.declarations.iter().find(|declaration| names_tokens(&declaration.kind));
        let mut place = first.map_or(usize::MAX, |first| first.span.start).min(self.file.separator.start);
        let text = self.source.text();
        for comment in self.file.comments.iter().rev() {
            let leads_up = comment.end <= place && text[comment.end..place].trim().is_empty();
            if leads_up && text[..comment.start].ends_with('\n') {
                place = comment.start;
            }
        }
        place
    }

    fn declaration(&mut self, declaration: &Declaration) {
        let mut tags = Vec::new();
        match &declaration.kind {
            Kind::Tokens(tokens) => {
                tags.extend(tokens.iter().filter_map(|token| token.symbol.tag));
                // In a `.grm` file a character right after a name would be that token's text.
                for pair in tokens.windows(2).filter(|_| self.file.dialect == Dialect::Yacc) {
                    let (first, second) = (&pair[0].symbol, &pair[1].symbol);
                    if matches!(second.name.spelling, Spelling::Character(_)) && pair[0].alias.is_none() {
                        self.edits.insert(first.code.map_or(first.name.span, |code| code.span).end, ",");
                    }
                }
            }
            Kind::Precedence(_, entries) | Kind::Nonterminals(entries) => {
                tags.extend(entries.iter().filter_map(|entry| entry.tag))
            }
            Kind::Types(entries) if self.is_foreign() => {
                self.retire(declaration.span, entries.iter().map(|entry| &entry.name))
            }
            Kind::ForeignCode(names) => self.retire(declaration.span, names.iter()),
            Kind::Code(_) | Kind::Params(_) if self.is_foreign() => self.edits.comment_out(declaration.span),
            Kind::Define { name, .. } if !name.text.starts_with("lr.") && name.text != "parse.trace" => {
                self.edits.comment_out(declaration.span)
            }
            Kind::Ignored | Kind::Flag(Flag::Glr | Flag::Verbose) => self.edits.comment_out(declaration.span),
            _ => {}
        }
        tags.dedup();
        match &declaration.kind {
            _ if !self.is_foreign() => {}
            Kind::Tokens(tokens) if tokens.is_empty() => self.edits.comment_out(declaration.span),
            _ => tags.iter().for_each(|tag| self.edits.comment_out(tag.span)),
        }
    }

    /// Comments out a declaration. A symbol that stands only there is declared in its place.
    fn retire<'n>(&mut self, span: Span, names: impl Iterator<Item = &'n Name>) {
        let grammar = self.grammar;
        let directive = |name: &Name| match name.spelling {
            Spelling::Identifier(_) => grammar
                .nonterminals
                .iter()
                .skip(grammar.useful_nonterminals)
                .any(|useless| useless.span == name.span)
                .then_some("%nterm"),
            _ => grammar.tokens.iter().any(|token| token.span == name.span).then_some("%token"),
        };
        let declared: String =
            names.filter_map(|name| Some(format!("{} {}; ", directive(name)?, self.source.slice(name.span)))).collect();
        self.edits.insert(span.start, &declared);
        self.edits.comment_out(span);
    }

    /// In a `.grm` file conflicts are errors, so the port has to expect those that the original has.
    fn expectations(&mut self, analysis: &Analysis) -> String {
        let Tables::BottomUp(table) = &analysis.tables else { return String::new() };
        let (mut lines, is_glr) = (String::new(), self.is_glr());
        for kind in KINDS.into_iter().filter(|&kind| {
            let expected = self.grammar.settings.expected(kind);
            expected.map_or(!is_glr && table.count(kind) > 0, |expected| expected.count != table.count(kind))
        }) {
            for declaration in self
                .file
                .declarations
                .iter()
                .filter(|declaration| matches!(declaration.kind, Kind::Expect(declared, _) if declared == kind))
            {
                self.edits.comment_out(declaration.span);
            }
            lines += &format!(
                "%expect{} {}\n",
                if kind == ConflictKind::ReduceReduce { "-rr" } else { "" },
                table.count(kind)
            );
        }
        lines
    }

    fn rules(&mut self) {
        for alternative in self.file.definitions.iter().flat_map(|definition| &definition.alternatives) {
            if !self.is_glr() {
                alternative.glr_directives.iter().for_each(|&span| self.edits.comment_out(span));
            }
            for action in alternative.actions().filter(|_| self.file.language == Language::Foreign) {
                self.action(action);
            }
        }
        if let Some(epilogue) = self.file.epilogue.filter(|_| self.is_foreign()) {
            let end = epilogue.start + self.source.slice(epilogue).trim_end().len();
            self.edits.comment_out(Span::new(epilogue.start - "%%".len(), end));
        }
    }

    /// The braces stay: an action in the middle of a rule is part of the automaton.
    fn action(&mut self, action: &ActionElement) {
        let before = Span::new(action.span.start, action.block.span.start);
        if !self.source.slice(before).trim().is_empty() {
            self.edits.comment_out(before);
        }
        self.edits.comment_out_inside(action.block.inside());
    }
}
