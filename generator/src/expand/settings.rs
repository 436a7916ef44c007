//! Collects the declarations that concern the grammar as a whole.

use crate::base::{Order, SortedMap};
use crate::grammar::{
    ConflictKind, DefaultReductions, Expectation, Generic, GenericKind, Language, Param, ParserKind, Recovery,
    Settings, TreeSetting, Type,
};
use crate::limits;
use crate::source::wording::list;
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::{Block, DeclarationKind as Kind, Dialect, File, Flag, Tag, Word, rust};

/// Choices made outside the grammar.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub parser: Option<ParserKind>,
    pub lookahead: Option<usize>,
    pub defines: Vec<Define>,
    pub debug: bool,
    pub no_lines: bool,
}

/// Bison's `-D name=value`, or `-F`, which wins over the file.
#[derive(Clone, Debug)]
pub struct Define {
    pub name: String,
    pub value: String,
    pub is_forced: bool,
}

struct Collector<'a> {
    source: &'a Source,
    settings: Settings,
    /// The value of each `%define` and of each directive that may stand only once.
    given: SortedMap<String, Word>,
    /// Where `%glr-parser` stands.
    glr_keyword: Option<Span>,
    diagnostics: &'a mut Diagnostics,
}

pub fn collect(source: &Source, file: &File, overrides: &Overrides, diagnostics: &mut Diagnostics) -> Settings {
    let is_rust = file.language == Language::Rust;
    let settings = Settings {
        dialect: file.dialect,
        language: file.language,
        parser: ParserKind::default(),
        lookahead: None,
        lr_type: ParserKind::default(),
        recovery: None,
        pure_actions: None,
        default_reductions: DefaultReductions::Most,
        keep_unreachable_states: false,
        default_precedence: true,
        expected_shift_reduce: None,
        expected_reduce_reduce: None,
        glr: false,
        case_insensitive: false,
        debug: overrides.debug,
        no_lines: overrides.no_lines,
        tree: None,
        verbose: false,
        params: Vec::new(),
        generics: Vec::new(),
        assigns_spans: false,
        error_type: None,
        prologue: Vec::new(),
        epilogue: file.epilogue.filter(|_| is_rust),
        span: file.separator,
    };
    let mut collector = Collector { source, settings, given: SortedMap::default(), glr_keyword: None, diagnostics };
    for declaration in &file.declarations {
        collector.declare(&declaration.kind, declaration.span, declaration.keyword);
    }
    for Define { name, value, is_forced } in &overrides.defines {
        if *is_forced {
            collector.given.remove(&current_name(name));
        }
        collector.give(&current_name(name), Word { span: file.separator, text: value.clone() });
    }
    collector.settings.generics.order_by(|generic| generic.kind == GenericKind::Anonymous);
    collector.interpret(overrides.parser);
    collector.settings.lookahead = overrides.lookahead.or(collector.settings.lookahead);
    collector.settings
}

/// Bison still takes the older names of its variables.
fn current_name(variable: &str) -> String {
    let name = variable.replace('_', "-");
    match name.as_str() {
        "lr.default-reductions" => "lr.default-reduction".to_owned(),
        "lr.keep-unreachable-states" => "lr.keep-unreachable-state".to_owned(),
        _ => name,
    }
}

impl Collector<'_> {
    fn declare(&mut self, kind: &Kind, span: Span, keyword: Span) {
        let settings = &mut self.settings;
        let is_rust = settings.language == Language::Rust;
        match kind {
            Kind::Code(code) if is_rust => settings.prologue.push(*code),
            Kind::Params(blocks) if is_rust => blocks.iter().for_each(|&block| self.params(block)),
            Kind::Generics(tag) if is_rust => self.generics(*tag),
            Kind::ForeignCode(_) if is_rust => {
                let directive = self.source.slice(keyword);
                let instead = match directive {
                    "%union" => "write Rust types in `< >`, or as `rule -> Type :`",
                    "%destructor" => "values are dropped as everywhere in Rust",
                    "%printer" => "with `%debug`, `.trace(…)` reports each step",
                    _ => "pass state in with `%param`",
                };
                self.diagnostics.warning(keyword, format!("`{directive}` has no effect in Rust")).help(instead);
            }
            Kind::ErrorType(tag) if is_rust => {
                let ty = Type::new(self.source.slice(tag.text));
                self.give("%error-type", Word { span: tag.span, text: ty.to_string() });
            }
            Kind::Expect(kind, count) => {
                let expectation = Some(Expectation { count: *count, span });
                match kind {
                    ConflictKind::ShiftReduce => settings.expected_shift_reduce = expectation,
                    ConflictKind::ReduceReduce => settings.expected_reduce_reduce = expectation,
                }
            }
            Kind::Define { name, value } => {
                let value = value.clone().unwrap_or(Word { span: name.span, text: String::new() });
                self.give(&current_name(&name.text), value);
            }
            Kind::Parser(word) => self.give("%parser", word.clone()),
            Kind::Lookahead(number) if (1..=limits::LOOKAHEAD).contains(&number.value) => {
                settings.lookahead = Some(number.value);
                self.give("%lookahead", Word { span: number.span, text: number.value.to_string() });
            }
            Kind::Lookahead(number) => {
                self.diagnostics
                    .error(number.span, format!("`%lookahead` takes a number from 1 to {}", limits::LOOKAHEAD));
            }
            Kind::Recovery(word) => self.give("%recovery", word.clone()),
            Kind::Flag(Flag::CaseInsensitive) => settings.case_insensitive = true,
            Kind::Flag(Flag::Debug) => settings.debug = true,
            Kind::Flag(Flag::DefaultPrecedence(on)) => settings.default_precedence = *on,
            Kind::Flag(Flag::Tree { is_typed }) => {
                let is_typed = *is_typed || settings.tree.is_some_and(|earlier| earlier.is_typed);
                settings.tree = Some(TreeSetting { span: keyword, is_typed });
            }
            Kind::Flag(Flag::Verbose) => settings.verbose = true,
            Kind::Flag(Flag::Glr) => {
                settings.glr = true;
                self.glr_keyword = Some(keyword);
            }
            _ => {}
        }
    }

    fn give(&mut self, name: &str, value: Word) {
        match self.given.get(name) {
            Some(first) if first.text != value.text => {
                self.diagnostics
                    .error(value.span, format!("`{name}` is given two values, `{}` and `{}`", first.text, value.text))
                    .related(first.span, "the first");
            }
            _ => _ = self.given.insert(name.to_owned(), value),
        }
    }

    fn choice<T: Copy>(&mut self, name: &str, choices: &[(&str, T)]) -> Option<T> {
        let value = self.given.remove(name)?;
        let chosen = choices.iter().find(|(word, _)| *word == value.text).map(|&(_, chosen)| chosen);
        if chosen.is_none() {
            let words = choices.iter().filter(|(word, _)| !word.is_empty()).map(|(word, _)| format!("`{word}`"));
            self.diagnostics.error(value.span, format!("`{name}` takes {}, not `{}`", list(words, "or"), value.text));
        }
        chosen
    }

    fn interpret(&mut self, forced_parser: Option<ParserKind>) {
        const BOOLEAN: [(&str, bool); 3] = [("", true), ("true", true), ("false", false)];
        let declared = self.choice("%parser", &ParserKind::ALL.map(|kind| (kind.keyword(), kind)));
        let defined = self.choice(
            "lr.type",
            &[("lalr", ParserKind::Lalr), ("ielr", ParserKind::Ielr), ("canonical-lr", ParserKind::Lr1)],
        );
        // With Rust actions, `%glr-parser` has always given a deterministic parser, and stored grammars rely on that.
        let implied = (self.settings.glr && self.settings.language == Language::Foreign).then_some(ParserKind::Glr);
        let parser = forced_parser.or(declared).or(implied).or(defined).unwrap_or_default();
        (self.settings.parser, self.settings.lr_type) = (parser, defined.unwrap_or_default());
        if let Some(keyword) = self.glr_keyword.filter(|_| parser != ParserKind::Glr) {
            let directive = self.source.slice(keyword);
            self.diagnostics
                .warning(keyword, format!("`{directive}` is ignored; `%parser glr` gives a GLR parser"))
                .note("the parser takes one way at each conflict, so it may refuse input that Bison's accepts");
        }
        let is_canonical = self.settings.table_kind() == ParserKind::Lr1;
        let by_default = if is_canonical { DefaultReductions::Accepting } else { DefaultReductions::Most };
        let default_reductions = [
            ("most", DefaultReductions::Most),
            ("all", DefaultReductions::Most),
            ("consistent", DefaultReductions::Consistent),
            ("accepting", DefaultReductions::Accepting),
        ];
        // With another kind from outside, the grammar is only being tried under it.
        let looks_further = forced_parser.is_some() || matches!(parser, ParserKind::Llk | ParserKind::Descent);
        if let Some(value) = self.given.get("%lookahead").filter(|_| !looks_further) {
            self.diagnostics
                .warning(value.span, format!("`%lookahead` has no effect under `{parser}`"))
                .help("it is for `%parser llk` and `%parser descent`");
        }
        self.settings.default_reductions =
            self.choice("lr.default-reduction", &default_reductions).unwrap_or(by_default);
        self.settings.keep_unreachable_states = self.choice("lr.keep-unreachable-state", &BOOLEAN).unwrap_or(false);
        self.settings.debug |= self.choice("parse.trace", &BOOLEAN).unwrap_or(false);
        let declared_pure = self.given.get("actions.pure").map(|value| value.span);
        self.settings.pure_actions = declared_pure.filter(|_| self.choice("actions.pure", &BOOLEAN) == Some(true));
        self.settings.recovery = self.choice(
            "%recovery",
            &[("repair", Recovery::Repair), ("panic", Recovery::Panic), ("rules", Recovery::Rules)],
        );

        // Other variables concern Bison's output, but a slip in one of these would change the automaton unnoticed.
        for (name, value) in self.given.iter().filter(|(name, _)| name.starts_with("lr.")) {
            let known = ["lr.type", "lr.default-reduction", "lr.keep-unreachable-state"];
            let message = format!("unknown variable `{name}`");
            match self.settings.dialect {
                Dialect::Grm => self.diagnostics.error(value.span, message),
                Dialect::Yacc => self.diagnostics.warning(value.span, message),
            }
            .suggest(name, known);
        }
        for (name, value) in self.given.iter().filter(|(name, _)| name.starts_with("actions.")) {
            self.diagnostics.warning(value.span, format!("unknown variable `{name}`")).suggest(name, ["actions.pure"]);
        }
        if let Some(value) = self.given.get("api.value.type").filter(|_| self.settings.dialect == Dialect::Grm) {
            self.diagnostics
                .warning(value.span, "`api.value.type` is ignored")
                .help("give each rule its type, as in `expr -> f64 : …`");
        }
    }

    /// One block may hold several, with commas between them.
    fn params(&mut self, block: Block) {
        /// What generated code binds beside the parameters.
        const RESERVED: [&str; 5] = ["__at", "__control", "__input", "__kind", "__text"];
        let text = self.source.text();
        let tokens = rust::significant(text, block.inside());
        for part in rust::split_at_commas(&tokens).into_iter().chain(tokens.is_empty().then_some(&[][..])) {
            match part {
                [name, ..] if RESERVED.contains(&name.text) => {
                    self.diagnostics.error(name.span, "names that start with `__` belong to the generator");
                }
                [name, colon, .., last]
                    if name.kind == rust::Kind::Identifier && !rust::is_keyword(name.text) && colon.text == ":" =>
                {
                    if self.settings.params.iter().any(|param| rust::unraw(&param.name) == rust::unraw(name.text)) {
                        self.diagnostics.error(name.span, format!("there already is a parameter `{}`", name.text));
                    }
                    self.param(name.text, name.span, Type::new(&text[colon.span.end..last.span.end]));
                }
                _ => _ = self.diagnostics.error(block.span, "expected a parameter such as `{ name: Type }`"),
            }
        }
    }

    fn param(&mut self, name: &str, span: Span, public_ty: Type) {
        let generics = &mut self.settings.generics;
        let ty = public_ty.replace_impls(&mut |bounds| {
            let name = format!("__Impl{}", generics.len());
            generics.push(Generic { name: name.clone(), kind: GenericKind::Anonymous, bounds });
            name
        });
        let has_bound = |bounds: &Type, name: &str| {
            let mut depth = rust::TypeDepth::default();
            rust::all_tokens(bounds.as_str()).any(|token| {
                depth.pass(&token);
                depth.is_outermost() && token.text == name
            })
        };
        let is_lent = generics.last().is_some_and(|Generic { name, kind, bounds }| {
            let is_cloned = (has_bound(bounds, "Clone") || has_bound(bounds, "Copy")) && !has_bound(bounds, "FnMut");
            *kind == GenericKind::Anonymous && name == ty.as_str() && !is_cloned
        });
        self.settings.params.push(Param { name: name.to_owned(), span, ty, public_ty, is_lent });
    }

    fn generics(&mut self, tag: Tag) {
        let tokens = rust::significant(self.source.text(), tag.text);
        for part in rust::split_at_commas(&tokens) {
            let span = part[0].span.to(part[part.len() - 1].span);
            let (kind, rest) = match part {
                [keyword, rest @ ..] if keyword.text == "const" && rest.len() > 2 => (GenericKind::Const, rest),
                [name, ..] if name.kind == rust::Kind::Lifetime => (GenericKind::Lifetime, part),
                _ => (GenericKind::Type, part),
            };
            let name = rest[0].text;
            let is_name = match kind {
                GenericKind::Lifetime => !matches!(name, "'static" | "'_"),
                _ => rest[0].kind == rust::Kind::Identifier && !rust::is_keyword(name),
            };
            let mut depth = rust::TypeDepth::default();
            let has_default = rest.iter().any(|token| {
                depth.pass(token);
                depth.is_outermost() && token.text == "="
            });
            if has_default {
                self.diagnostics.error(span, "a parameter of the parse methods cannot have a default");
            } else if !is_name || rest.get(1).is_some_and(|colon| colon.text != ":") {
                self.diagnostics.error(span, "expected a generic parameter such as `B: Builder`");
            } else if self.settings.generics.iter().any(|generic| generic.name == name) {
                self.diagnostics.error(rest[0].span, format!("there already is a generic parameter `{name}`"));
            } else {
                let bounds = Type::of_value(&rust::one_line(rest.get(2..).unwrap_or_default()));
                self.settings.generics.push(Generic { name: name.to_owned(), kind, bounds });
            }
        }
    }
}
