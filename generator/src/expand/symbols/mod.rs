//! Decides what each name stands for.

mod numbering;
mod tokens;
mod uses;

use crate::base::{CollectVec, ConcatMap, IndexVec, PushAll, SortedMap};
use crate::grammar::{Token, TokenId, Type};
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::{
    DeclarationKind as Kind, Definition, File, Name, Number, Spelling, Tag, TokenDeclaration, Typed, quote_character,
};

pub struct Symbols<'a> {
    pub tokens: IndexVec<TokenId, Token>,
    /// By every spelling. An undefined name counts as a token, so that checking can go on.
    by_key: SortedMap<String, TokenId>,
    pub rules: SortedMap<&'a str, RuleName<'a>>,
    /// The tokens that stand in for undefined names.
    pub stand_ins: Vec<TokenId>,
}

/// Everything said about a name that has rules, or is declared with `%nterm`.
pub struct RuleName<'a> {
    pub definitions: Vec<&'a Definition>,
    pub tag: Option<Tag>,
    /// Its first definition, or else its declaration.
    pub span: Span,
}

impl Symbols<'_> {
    pub fn token(&self, name: &Name) -> Option<TokenId> {
        self.by_key.get(&key(name)).copied()
    }

    pub fn token_named(&self, identifier: &str) -> Option<TokenId> {
        self.by_key.get(identifier).copied()
    }

    /// As [`Self::token`], with an error if there is none.
    pub fn require_token(&self, source: &Source, name: &Name, diagnostics: &mut Diagnostics) -> Option<TokenId> {
        let token = self.token(name);
        if token.is_none() {
            let written = source.slice(name.span);
            let names = self.tokens.iter().filter_map(|token| token.identifier.as_deref());
            let names = names.take(diagnostics.advice_budget());
            diagnostics.error(name.span, format!("`{written}` is not a token")).suggest(written, names);
        }
        token
    }
}

/// The spelling that identifies a symbol.
fn key(name: &Name) -> String {
    match &name.spelling {
        Spelling::Identifier(text) | Spelling::String { written: text, .. } => text.clone(),
        Spelling::Character(character) => quote_character(*character),
    }
}

/// What is known of a token before it has its final number.
#[derive(Default)]
struct Slot {
    token: Token,
    /// Tokens are numbered by where their `%token` is, or else their first mention.
    position: Option<(usize, usize)>,
    is_declared: bool,
    alias_position: Option<(usize, usize)>,
    character: Option<char>,
    explicit_code: Option<Number>,
    tag: Option<Tag>,
    precedence_span: Option<Span>,
    has_action: bool,
    /// Whether `%layout` makes it.
    is_made: bool,
}

struct Collector<'a> {
    source: &'a Source,
    file: &'a File,
    slots: IndexVec<TokenId, Slot>,
    by_key: SortedMap<String, TokenId>,
    diagnostics: &'a mut Diagnostics,
}

pub fn collect<'a>(source: &Source, file: &'a File, diagnostics: &mut Diagnostics) -> Symbols<'a> {
    let mut collector =
        Collector { source, file, slots: IndexVec::default(), by_key: SortedMap::default(), diagnostics };
    for (name, spellings) in [("$end", &["YYEOF"][..]), ("error", &["error", "YYerror"]), ("$undefined", &["YYUNDEF"])]
    {
        let id = collector
            .slots
            .push(Slot { token: Token { name: name.to_owned(), ..Token::default() }, ..Slot::default() });
        spellings.iter().for_each(|&spelling| _ = collector.by_key.insert(spelling.to_owned(), id));
    }
    // Aliases first: a string may be used before the `%token` that ties it to a name.
    for token in token_declarations(file) {
        collector.declare_token(token);
    }
    for declaration in &file.declarations {
        if let Kind::Layout(layout) = &declaration.kind {
            collector.declare_layout(layout);
        }
    }
    collector.declare_precedences();
    let mut rules = collector.rule_names(file);
    let undefined = collector.mention_in_rules(&rules);
    collector.apply_types(file, &mut rules);
    let (tokens, by_key) = collector.finish();
    let stand_ins = undefined.iter().filter_map(|name| by_key.get(name).copied()).collect_vec();
    Symbols { tokens, by_key, rules, stand_ins }
}

pub fn token_declarations(file: &File) -> impl Iterator<Item = &TokenDeclaration> {
    file.declarations.iter().concat_map(|declaration| match &declaration.kind {
        Kind::Tokens(tokens) => tokens.as_slice(),
        _ => &[],
    })
}

/// The first `%scan` block.
pub fn first_scan(file: &File) -> Option<Span> {
    file.declarations.iter().find_map(|declaration| match &declaration.kind {
        Kind::Tokens(tokens) => tokens.iter().find_map(|token| Some(token.clauses.scan?.span)),
        Kind::Skip(skip) => Some(skip.clauses.scan?.span),
        _ => None,
    })
}

impl Collector<'_> {
    /// The token of that name, which is made if it is new.
    fn mention(&mut self, name: &Name) -> TokenId {
        let key = key(name);
        let id = self.by_key.get(&key).copied().unwrap_or_else(|| {
            let mut slot =
                Slot { token: Token { name: key.clone(), span: name.span, ..Token::default() }, ..Slot::default() };
            match &name.spelling {
                Spelling::Identifier(text) => slot.token.identifier = Some(text.clone()),
                Spelling::String { text, .. } => slot.token.label = Some(text.clone()),
                Spelling::Character(character) => {
                    slot.character = Some(*character);
                    slot.token.label = Some(character.to_string());
                    if !character.is_ascii() && self.source.slice(name.span).is_ascii() && u32::from(*character) < 256 {
                        slot.token.name = format!("'\\{:03o}'", u32::from(*character));
                    }
                }
            }
            let id = self.slots.push(slot);
            self.by_key.insert(key, id);
            id
        });
        let slot = &mut self.slots[id];
        let here = self.file.reading_order(name.span.start);
        let earliest = |known: Option<_>| Some(known.unwrap_or(here).min(here));
        if matches!(name.spelling, Spelling::String { .. }) {
            slot.alias_position = earliest(slot.alias_position);
        } else if !slot.is_declared {
            slot.position = earliest(slot.position);
        }
        id
    }

    fn set_tag(&mut self, known: &mut Option<Tag>, new: Option<Tag>) {
        let text = |tag: Tag| Type::new(self.source.slice(tag.text));
        match (*known, new) {
            (Some(first), Some(second)) if text(first) != text(second) => {
                self.diagnostics
                    .error(second.span, "this symbol already has another type")
                    .related(first.span, "the first");
            }
            (first, second) => *known = first.or(second),
        }
    }

    fn rule_names<'a>(&mut self, file: &'a File) -> SortedMap<&'a str, RuleName<'a>> {
        let mut named: Vec<(Span, &str, Option<Tag>, Option<&Definition>)> = file
            .definitions
            .iter()
            .map(|definition| (definition.name.span, definition.name.text.as_str(), definition.tag, Some(definition)))
            .collect_vec();
        for declaration in &file.declarations {
            let Kind::Nonterminals(entries) = &declaration.kind else { continue };
            for Typed { tag, name, .. } in entries {
                match &name.spelling {
                    Spelling::Identifier(text) => named.push((name.span, text, *tag, None)),
                    _ => _ = self.diagnostics.error(name.span, "a literal is a token, and cannot be a nonterminal"),
                }
            }
        }

        let mut rules = SortedMap::default();
        for (span, name, tag, definition) in named {
            if let Some(&token) = self.by_key.get(name) {
                let error = self.diagnostics.error(span, format!("`{name}` is a token, so it cannot have rules"));
                match self.slots[token].token.span {
                    declared if declared == Span::default() => error.note("this name is reserved"),
                    declared => error.related(declared, "declared here"),
                };
            }
            let rule = rules.get_or_insert(name, RuleName { definitions: Vec::new(), tag: None, span });
            self.set_tag(&mut rule.tag, tag);
            if let (Some(first), Some(second)) = (rule.definitions.first(), definition)
                && !first.parameters.iter().map(|word| &word.text).eq(second.parameters.iter().map(|word| &word.text))
            {
                self.diagnostics
                    .error(span, format!("`{name}` has other parameters here"))
                    .related(first.name.span, "its first definition");
            } else {
                rule.definitions.push_all(definition);
            }
        }
        rules
    }

    fn apply_types<'a>(&mut self, file: &'a File, rules: &mut SortedMap<&'a str, RuleName<'a>>) {
        for declaration in &file.declarations {
            let Kind::Types(entries) = &declaration.kind else { continue };
            for entry in entries {
                let key = key(&entry.name);
                if let Some(rule) = rules.get_mut(key.as_str()) {
                    self.set_tag(&mut rule.tag, entry.tag);
                } else if self.by_key.contains_key(&key) || !matches!(entry.name.spelling, Spelling::Identifier(_)) {
                    self.declare(entry);
                } else if let Spelling::Identifier(name) = &entry.name.spelling {
                    rules.insert(name, RuleName { definitions: Vec::new(), tag: entry.tag, span: entry.name.span });
                }
            }
        }
    }
}
