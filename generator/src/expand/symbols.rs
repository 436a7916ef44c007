//! Decides what each name stands for, and numbers the tokens as Bison does.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::base::{Index, IndexVec, Order};
use crate::grammar::{Language, Precedence, Token, TokenId, Type};
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::{
    DeclarationKind as Kind, Definition, Element, File, Name, Number, Spelling, Tag, Term, TermKind, TokenDeclaration,
    Typed, quote_character, rust,
};

pub struct Symbols<'a> {
    pub tokens: IndexVec<TokenId, Token>,
    /// By every spelling. An undefined name counts as a token, so that checking can go on.
    by_key: BTreeMap<String, TokenId>,
    pub rules: BTreeMap<&'a str, RuleName<'a>>,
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
}

/// The spelling that identifies a symbol.
fn key(name: &Name) -> String {
    match &name.spelling {
        Spelling::Identifier(text) | Spelling::String { written: text, .. } => text.clone(),
        Spelling::Character(character) => quote_character(*character),
    }
}

#[derive(Default)]
struct Slot {
    token: Token,
    /// Tokens are numbered by where their `%token` is, or else their first mention.
    position: Option<usize>,
    is_declared: bool,
    alias_position: Option<usize>,
    character: Option<char>,
    explicit_code: Option<Number>,
    tag: Option<Tag>,
    precedence_span: Option<Span>,
    has_action: bool,
}

struct Collector<'a> {
    source: &'a Source,
    file: &'a File,
    slots: IndexVec<TokenId, Slot>,
    by_key: BTreeMap<String, TokenId>,
    diagnostics: &'a mut Diagnostics,
}

pub fn collect<'a>(source: &Source, file: &'a File, diagnostics: &mut Diagnostics) -> Symbols<'a> {
    let mut collector = Collector { source, file, slots: IndexVec::default(), by_key: BTreeMap::new(), diagnostics };
    for (name, spellings) in [("$end", &["YYEOF"][..]), ("error", &["error", "YYerror"]), ("$undefined", &["YYUNDEF"])]
    {
        let id = collector
            .slots
            .push(Slot { token: Token { name: name.to_owned(), ..Token::default() }, ..Slot::default() });
        collector.by_key.extend(spellings.iter().map(|&spelling| (spelling.to_owned(), id)));
    }
    // Aliases first: a string may be used before the `%token` that ties it to a name.
    for token in token_declarations(file) {
        collector.declare_token(token);
    }
    collector.declare_precedences();
    let mut rules = collector.rule_names(file);
    collector.mention_in_rules(&rules);
    collector.apply_types(file, &mut rules);
    let (tokens, by_key) = collector.finish();
    Symbols { tokens, by_key, rules }
}

pub fn token_declarations(file: &File) -> impl Iterator<Item = &TokenDeclaration> {
    file.declarations.iter().flat_map(|declaration| match &declaration.kind {
        Kind::Tokens(tokens) => tokens.as_slice(),
        _ => &[],
    })
}

/// Calls `visit` with each plain symbol in `term`.
fn each_name<'a>(term: &'a Term, visit: &mut impl FnMut(&'a Name)) {
    match &term.kind {
        TermKind::Symbol(name) => visit(name),
        TermKind::Instance(_, arguments) => arguments.iter().for_each(|term| each_name(term, visit)),
        TermKind::Repeat(inner, _) => each_name(inner, visit),
        TermKind::Group(choices) => choices.iter().flatten().for_each(|term| each_name(term, visit)),
    }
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
        let earliest = |known: Option<usize>| Some(known.unwrap_or(usize::MAX).min(name.span.start));
        if matches!(name.spelling, Spelling::String { .. }) {
            slot.alias_position = earliest(slot.alias_position);
        } else if !slot.is_declared {
            slot.position = earliest(slot.position);
        }
        id
    }

    fn declare_token(&mut self, declaration: &TokenDeclaration) {
        let id = self.declare(&declaration.symbol);
        let slot = &mut self.slots[id];
        slot.is_declared = true;
        slot.has_action |= declaration.action.is_some();
        slot.token.has_pattern |= declaration.pattern.is_some();
        if let Some(variant) = &declaration.variant {
            slot.token.variant = Some((variant.text.clone(), variant.span));
        }
        let Some(alias) = &declaration.alias else { return };
        let alias_key = key(alias);
        let owner = self.by_key.get(&alias_key).copied();
        // One text may be different tokens in different lexer modes.
        let has_modes = |slot: &Slot| !declaration.modes.is_empty() && slot.token.label.is_none();
        let text = match &alias.spelling {
            Spelling::Character(character) => character.to_string(),
            Spelling::String { text, .. } | Spelling::Identifier(text) => text.clone(),
        };
        if owner.is_some_and(|owner| owner != id) {
            if has_modes(slot) || declaration.pattern.is_some() {
                slot.token.label = Some(text);
            } else {
                self.diagnostics.warning(alias.span, format!("{alias_key} already names another token"));
            }
        } else if owner.is_none() && slot.token.label.is_some() && slot.alias_position.is_some() {
            self.diagnostics.warning(alias.span, format!("this token is already named {}", slot.token.name));
            self.mention(alias);
        } else {
            slot.token.name.clone_from(&alias_key);
            slot.token.label.get_or_insert(text);
            self.by_key.insert(alias_key, id);
            self.mention(alias);
        }
    }

    fn declare(&mut self, typed: &Typed) -> TokenId {
        if let (Some(Number { value: 0, .. }), Spelling::Identifier(name)) = (typed.code, &typed.name.spelling)
            && !self.by_key.contains_key(name)
        {
            self.by_key.insert(name.clone(), TokenId::END);
            let end = &mut self.slots[TokenId::END].token;
            (end.name, end.identifier, end.span) = (name.clone(), Some(name.clone()), typed.name.span);
        }
        let id = self.mention(&typed.name);
        let mut tag = self.slots[id].tag;
        self.set_tag(&mut tag, typed.tag);
        let slot = &mut self.slots[id];
        slot.tag = tag;
        match (slot.explicit_code, typed.code) {
            (Some(first), Some(second)) if first.value != second.value => {
                self.diagnostics
                    .error(second.span, "this token already has another code")
                    .related(first.span, "the first");
            }
            (first, second) => slot.explicit_code = first.or(second),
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

    fn declare_precedences(&mut self) {
        let mut level = 0;
        for declaration in &self.file.declarations {
            let Kind::Precedence(associativity, entries) = &declaration.kind else { continue };
            level += 1;
            for entry in entries {
                let id = self.declare(entry);
                let slot = &mut self.slots[id];
                slot.token.precedence = Some(Precedence { level, associativity: *associativity });
                if let Some(first) = slot.precedence_span.replace(entry.name.span) {
                    self.diagnostics
                        .error(entry.name.span, format!("{} already has a precedence", slot.token.name))
                        .related(first, "given here");
                }
            }
        }
    }

    fn rule_names<'a>(&mut self, file: &'a File) -> BTreeMap<&'a str, RuleName<'a>> {
        let mut named: Vec<(Span, &str, Option<Tag>, Option<&Definition>)> = file
            .definitions
            .iter()
            .map(|definition| (definition.name.span, definition.name.text.as_str(), definition.tag, Some(definition)))
            .collect();
        for declaration in &file.declarations {
            let Kind::Nonterminals(entries) = &declaration.kind else { continue };
            for Typed { tag, name, .. } in entries {
                match &name.spelling {
                    Spelling::Identifier(text) => named.push((name.span, text, *tag, None)),
                    _ => _ = self.diagnostics.error(name.span, "a literal is a token, and cannot be a nonterminal"),
                }
            }
        }

        let mut rules = BTreeMap::new();
        for (span, name, tag, definition) in named {
            if let Some(&token) = self.by_key.get(name) {
                let error = self.diagnostics.error(span, format!("`{name}` is a token, so it cannot have rules"));
                match self.slots[token].token.span {
                    declared if declared == Span::default() => error.note("this name is reserved"),
                    declared => error.related(declared, "declared here"),
                };
            }
            let rule = rules.entry(name).or_insert(RuleName { definitions: Vec::new(), tag: None, span });
            self.set_tag(&mut rule.tag, tag);
            if let (Some(first), Some(second)) = (rule.definitions.first(), definition)
                && !first.parameters.iter().map(|word| &word.text).eq(second.parameters.iter().map(|word| &word.text))
            {
                self.diagnostics
                    .error(span, format!("`{name}` has other parameters here"))
                    .related(first.name.span, "its first definition");
            } else {
                rule.definitions.extend(definition);
            }
        }
        rules
    }

    fn mention_in_rules(&mut self, rules: &BTreeMap<&str, RuleName>) {
        for declaration in &self.file.declarations {
            let Kind::ForeignCode(names) = &declaration.kind else { continue };
            for literal in names.iter().filter(|name| !matches!(name.spelling, Spelling::Identifier(_))) {
                self.mention(literal);
            }
        }
        // A `%prec` makes its name a token, wherever else the name stands.
        let ranked_by = self.file.definitions.iter().flat_map(|definition| {
            let names = definition.alternatives.iter().filter_map(|alternative| alternative.precedence.as_ref());
            names.filter(|name| definition.parameters.iter().all(|parameter| parameter.text != key(name)))
        });
        for name in ranked_by {
            let key = key(name);
            if rules.contains_key(key.as_str()) {
                self.diagnostics.error(name.span, format!("`%prec` takes a token, and `{key}` is a rule"));
                continue;
            }
            if matches!(name.spelling, Spelling::Identifier(_)) && !self.by_key.contains_key(&key) {
                let ranked = self.slots.iter().filter(|slot| slot.token.precedence.is_some());
                self.diagnostics
                    .warning(name.span, format!("`{key}` is not declared, so this rule has no precedence"))
                    .suggest(&key, ranked.filter_map(|slot| slot.token.identifier.as_deref()));
            }
            self.mention(name);
        }

        let unread: HashSet<&str> = (self.file.skipped.iter())
            .flat_map(|&span| {
                self.source.slice(span).split(|character| !rust::is_word_character(character) && character != '-')
            })
            .collect();
        let mut undefined = HashSet::new();
        for definition in &self.file.definitions {
            let mut visit = |name: &Name| {
                if let Spelling::Identifier(text) = &name.spelling {
                    if rules.contains_key(text.as_str())
                        || definition.parameters.iter().any(|parameter| parameter.text == *text)
                    {
                        return;
                    }
                    if !self.by_key.contains_key(text) && !unread.contains(text.as_str()) {
                        let known = self.by_key.keys().filter(|key| !undefined.contains(*key)).map(String::as_str);
                        let candidates = known.chain(rules.keys().copied()).filter(|key| !key.starts_with(['\'', '"']));
                        let candidates = candidates.take(self.diagnostics.advice_budget());
                        self.diagnostics
                            .error(name.span, format!("`{text}` is not defined"))
                            .label("neither a token nor a rule")
                            .suggest(text, candidates);
                        undefined.insert(text.clone());
                    }
                }
                self.mention(name);
            };
            for element in definition.alternatives.iter().flat_map(|alternative| &alternative.elements) {
                if let Element::Term { term, .. } = element {
                    each_name(term, &mut visit);
                }
            }
        }
    }

    fn apply_types<'a>(&mut self, file: &'a File, rules: &mut BTreeMap<&'a str, RuleName<'a>>) {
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

    fn finish(mut self) -> (IndexVec<TokenId, Token>, BTreeMap<String, TokenId>) {
        const RESERVED: usize = 3;
        let mut order: Vec<TokenId> = self.slots.ids().collect();
        order[RESERVED..]
            .order_by(|&id| self.slots[id].position.into_iter().chain(self.slots[id].alias_position).min());
        self.assign_codes(&order);

        let mut numbers = IndexVec::filled(TokenId::END, order.len());
        let mut tokens = IndexVec::default();
        for id in order {
            let Slot { mut token, tag, has_action, .. } = std::mem::take(&mut self.slots[id]);
            let tag = tag.map(|tag| self.source.slice(tag.text));
            token.tag = tag.map(str::to_owned);
            token.ty =
                tag.filter(|_| self.file.language == Language::Rust && id.index() >= RESERVED).map(Type::of_value);
            // In `%token <i64> NUM "number"` the string can only be a description.
            let needs_more_than_text =
                tag.is_some() && !has_action && token.ty.as_ref().is_none_or(|ty| !ty.is_unit() && *ty != Type::text());
            token.is_literal = id.index() >= RESERVED
                && token.label.as_ref().is_some_and(|text| !text.is_empty())
                && !token.has_pattern
                && !(token.identifier.is_some() && needs_more_than_text);
            numbers[id] = tokens.push(token);
        }
        self.by_key.values_mut().for_each(|id| *id = numbers[*id]);
        (tokens, self.by_key)
    }

    /// Codes appear only in reports, but a clash is an error as it is in Bison.
    fn assign_codes(&mut self, order: &[TokenId]) {
        const ERROR_CODE: usize = 256;
        let mut owners = HashMap::from([(0, TokenId::END)]);
        for &id in &order[1..] {
            let slot = &self.slots[id];
            let from_character = slot.character.map(|character| character as usize).filter(|&code| code < ERROR_CODE);
            let Some(code) = slot.explicit_code.map(|number| number.value).or(from_character) else { continue };
            if let Some(owner) = owners.insert(code, id) {
                let span = slot.explicit_code.map_or(slot.token.span, |number| number.span);
                self.diagnostics.error(span, format!("{} already has the code {code}", self.slots[owner].token.name));
            }
            self.slots[id].token.code = code;
        }
        let mut last = owners.keys().max().map_or(0, |&code| code).max(ERROR_CODE);
        for &id in &order[1..] {
            let code = &mut self.slots[id].token.code;
            if *code == 0 && id == TokenId::ERROR && !owners.contains_key(&ERROR_CODE) {
                *code = ERROR_CODE;
            } else if *code == 0 {
                last += 1;
                *code = last;
            }
        }
    }
}
