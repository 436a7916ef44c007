//! The core grammar: plain rules over numbered symbols, and the sets that follow from them.

mod lexicon;
mod parts;
mod semantics;
mod sets;
mod settings;
mod shortest;
mod symbol;
mod value_type;

pub use lexicon::{
    Anchor, CloserPart, Encoding, Follower, Layout, LexRule, Lexicon, Matcher, ModeId, TokenSource, Until,
};
pub use parts::{Child, Member, Outline, Part, ProductionId, TreeSetting};
pub use semantics::{Action, ActionId, Build, Control, Operand, Piece, Production, Recipe, Slots};
pub use sets::Sets;
pub use settings::{DefaultReductions, Expectation, Generic, GenericKind, Param, ParserKind, Recovery, Settings};
pub use shortest::Shortest;
pub use symbol::{NonterminalId, Origin, RuleId, Symbol, TokenId, TokenSet};
pub use value_type::{Outlives, Type};

use crate::base::{BitSet, CollectVec, ConcatMap, HashSet, Index, IndexVec, PushAll};
use crate::source::Span;
use crate::syntax::VariantPattern;
pub use crate::syntax::{Associativity, ConflictKind, Dialect, Language};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// From 1; a higher level binds tighter.
    pub level: u32,
    pub associativity: Associativity,
}

#[derive(Clone, Debug, Default)]
pub struct Token {
    /// As Bison prints it: `'+'`, the alias in quotes, or the identifier.
    pub name: String,
    pub identifier: Option<String>,
    /// Its name in messages, if a string or character gives it one.
    pub label: Option<String>,
    /// Whether it always is the text `label`.
    pub is_literal: bool,
    /// Whether it only selects a start symbol, and is never input.
    pub is_selector: bool,
    pub span: Span,
    /// Bison's token code, for reports.
    pub code: usize,
    /// The `<tag>` as written, in any language.
    pub tag: Option<String>,
    /// A declared type. See [`Token::value_type`].
    pub ty: Option<Type>,
    pub has_pattern: bool,
    /// That of its text.
    pub encoding: Encoding,
    pub precedence: Option<Precedence>,
    /// Makes the value from the text.
    pub action: Option<ActionId>,
    /// Makes the value when a repair inserts the token.
    pub insertion: Option<ActionId>,
    /// What follows `=>`: the name of a variant, or a pattern.
    pub variant: Option<(String, Span)>,
}

impl Token {
    /// Without a declared type, a token that has text has that as its value.
    pub fn value_type(&self) -> Option<Type> {
        match &self.ty {
            Some(ty) => (!ty.is_unit()).then(|| ty.clone()),
            None => (self.is_literal || self.has_pattern).then(|| self.encoding.text_type()),
        }
    }

    /// Whether its text can serve as its value.
    pub fn has_text_type(&self) -> bool {
        self.value_type() == Some(self.encoding.text_type())
    }

    /// What follows its `=>`, if that is more than a name.
    pub fn variant_pattern(&self) -> Option<&str> {
        self.variant.as_ref().map(|(text, _)| text.as_str()).filter(|text| !VariantPattern::new(text).is_name())
    }

    /// How a rule can name it.
    pub fn written(&self) -> &str {
        self.identifier.as_ref().unwrap_or(&self.name)
    }

    /// The text of a literal, if its value can be made from that.
    pub fn known_text(&self) -> Option<&str> {
        self.label.as_deref().filter(|_| self.is_literal && (self.action.is_some() || self.has_text_type()))
    }

    /// Its name in messages to the parser's user.
    pub fn display_name(&self) -> String {
        let name = crate::source::wording::printable(self.label.as_ref().unwrap_or(&self.name));
        match name.as_str() {
            "$end" => "end of input".to_owned(),
            _ if self.is_literal => format!("`{name}`"),
            _ => name,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    pub name: String,
    /// Its definition, or the first use of a helper.
    pub span: Span,
    pub origin: Origin,
    pub tag: Option<String>,
    /// `None` for `()`.
    pub ty: Option<Type>,
    /// Only the useful ones.
    pub rules: Vec<RuleId>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
    /// Where each symbol is written. For one inside an EBNF form, that whole form.
    pub spans: Vec<Span>,
    /// The token whose precedence the rule has.
    pub precedence: Option<TokenId>,
    /// Whether `precedence` comes from `%prec`.
    pub has_explicit_precedence: bool,
    /// For a mid-rule action: the symbols before it in its host, as far back as it looks.
    pub context: Vec<Symbol>,
    pub recipe: Recipe,
    /// Its place in file order, from 1. `RuleId`s put useless rules last.
    pub number: usize,
}

/// A start symbol.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub symbol: NonterminalId,
    /// With several start symbols: the token that picks this one in state 0.
    pub selector: Option<TokenId>,
}

/// Rules `0..entries.len()` are those of `$accept`, which is nonterminal 0. Useless nonterminals
/// and rules come last, and only reports look at them.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub tokens: IndexVec<TokenId, Token>,
    pub nonterminals: IndexVec<NonterminalId, Nonterminal>,
    pub rules: IndexVec<RuleId, Rule>,
    pub useful_nonterminals: usize,
    pub useful_rules: usize,
    pub entries: Vec<Entry>,
    pub productions: IndexVec<ProductionId, Production>,
    pub actions: IndexVec<ActionId, Action>,
    pub lexicon: Lexicon,
    pub settings: Settings,
    /// Each `%describe`: the name of a rule, and what messages call it.
    pub descriptions: Vec<(String, String)>,
    /// What syntax errors know of it, as the runtime reads that.
    pub guide: Vec<u8>,
}

impl NonterminalId {
    pub const ACCEPT: Self = Self(0);
}

impl Grammar {
    /// What syntax errors call each token. Those of `%layout` read as plain words, unless they have a label.
    pub fn display_names(&self) -> Vec<String> {
        let mut names: Vec<_> = self.tokens.iter().map(Token::display_name).collect_vec();
        if let Some(Layout { newline, indent, dedent, .. }) = self.lexicon.layout {
            for (id, name) in [(newline, "end of line"), (indent, "indent"), (dedent, "dedent")] {
                if self.tokens[id].label.is_none() || self.tokens[id].is_literal {
                    name.clone_into(&mut names[id.index()]);
                }
            }
        }
        names
    }

    /// Whether both the lexer's code and the parser's actions can change the `%param` at that position.
    pub fn shares_param(&self, position: usize) -> bool {
        let param = &self.settings.params[position];
        let mut code = self.lexicon.rules.iter().concat_map(LexRule::code);
        param.is_mutable() && code.any(|action| self.actions[action].params.contains(&position))
    }

    /// Whether recovery may try a plain parse first, and start over after an error, as nobody can tell. Recovery by
    /// rules would gain nothing by it.
    pub fn can_parse_twice(&self) -> bool {
        let settings = &self.settings;
        let merges = self.productions.iter().any(|production| production.merge.is_some());
        let runs_no_code = self.actions.is_empty() && settings.params.is_empty() && !merges;
        (runs_no_code || settings.pure_actions.is_some())
            && self.lexicon.source == TokenSource::Patterns
            && !settings.debug
            && self.recovery() != Recovery::Rules
    }

    /// The useful rules.
    pub fn rule_ids(&self) -> impl DoubleEndedIterator<Item = RuleId> + Clone + use<> {
        (0..self.useful_rules).map(RuleId::new)
    }

    /// The useful nonterminals.
    pub fn nonterminal_ids(&self) -> impl DoubleEndedIterator<Item = NonterminalId> + Clone + use<> {
        (0..self.useful_nonterminals).map(NonterminalId::new)
    }

    /// The actions that make tokens' values from their text.
    pub fn token_actions(&self) -> impl Iterator<Item = ActionId> + Clone {
        let of_patterns = self.lexicon.rules.iter().filter_map(|rule| rule.token.and(rule.action));
        self.tokens.iter().filter_map(|token| token.action).chain(of_patterns)
    }

    /// How many symbols its useful rules have, with their left-hand sides.
    pub fn size(&self) -> usize {
        self.rule_ids().map(|rule| 1 + self.rules[rule].rhs.len()).sum()
    }

    pub fn no_tokens(&self) -> TokenSet {
        BitSet::new(self.tokens.len())
    }

    pub fn is_accept_rule(&self, rule: RuleId) -> bool {
        rule.index() < self.entries.len()
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    /// The names of `symbols`, with spaces between them.
    pub fn names(&self, symbols: &[Symbol]) -> String {
        symbols.iter().map(|&symbol| self.name(symbol)).collect_vec().join(" ")
    }

    /// The rule or EBNF form that a nonterminal was made for, as the user wrote it.
    pub fn written_name(&self, id: NonterminalId) -> &str {
        let nonterminal = &self.nonterminals[id];
        match (nonterminal.origin, nonterminal.rules.first()) {
            (Origin::Helper | Origin::Suffix, Some(&rule)) => &self.production(rule).head,
            _ => &nonterminal.name,
        }
    }

    /// A symbol in a message. `None` for those that only the automaton has.
    pub fn shown_name(&self, symbol: Symbol) -> Option<&str> {
        match symbol {
            Symbol::Token(token) => {
                Some(&self.tokens[token]).filter(|token| !token.is_selector).map(|token| &*token.name)
            }
            Symbol::Nonterminal(id) => match self.nonterminals[id].origin {
                Origin::Accept => None,
                Origin::MidRule => Some("{…}"),
                Origin::Suffix => Some("…"),
                _ => Some(self.written_name(id)),
            },
        }
    }

    /// [`Self::shown_name`] of each, with spaces between them.
    pub fn shown_names(&self, symbols: &[Symbol]) -> String {
        symbols.iter().filter_map(|&symbol| self.shown_name(symbol)).collect_vec().join(" ")
    }

    /// One way to write a production out, with `ε` for each part that it leaves out: `s: ε 'b'`.
    pub fn variant_text(&self, id: RuleId) -> String {
        fn add_words<'a>(recipe: &Recipe, names: &mut dyn Iterator<Item = &'a str>, words: &mut Vec<&'a str>) {
            words.push_all(recipe.operands.is_empty().then_some("ε"));
            for operand in &recipe.operands {
                match operand {
                    Operand::Symbol | Operand::Suffix => words.push_all(names.next()),
                    Operand::Inlined(inner) => add_words(inner, names, words),
                    Operand::Carried(_) => {}
                }
            }
        }
        let rule = &self.rules[id];
        let mut words = Vec::from_iter((self.production(id).origin == Origin::Suffix).then_some("…"));
        add_words(&rule.recipe, &mut rule.rhs.iter().filter_map(|&symbol| self.shown_name(symbol)), &mut words);
        format!("{}: {}", self.written_name(rule.lhs), words.join(" "))
    }

    /// How many of the alternatives that the user wrote are of use.
    pub fn written_rule_count(&self) -> usize {
        let mut spans = HashSet::new();
        let mut recipes: Vec<_> = self.rule_ids().map(|rule| &self.rules[rule].recipe).collect_vec();
        while let Some(recipe) = recipes.pop() {
            spans.extend(
                Some(&self.productions[recipe.production]).filter(|found| found.is_visible()).map(|found| found.span),
            );
            recipes.push_all(recipe.operands.iter().filter_map(|operand| match operand {
                Operand::Inlined(inner) => Some(inner),
                _ => None,
            }));
        }
        spans.len()
    }

    pub fn value_type(&self, symbol: Symbol) -> Option<Type> {
        match symbol {
            Symbol::Token(token) => self.tokens[token].value_type(),
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].ty.clone(),
        }
    }

    /// The alternative that a rule was made from.
    pub fn production(&self, rule: RuleId) -> &Production {
        &self.productions[self.rules[rule].recipe.production]
    }

    /// `lhs: a b`, after inlining.
    pub fn rule_text(&self, rule: RuleId) -> String {
        let Rule { lhs, rhs, .. } = &self.rules[rule];
        let body = if rhs.is_empty() { "%empty".to_owned() } else { self.names(rhs) };
        format!("{}: {body}", self.nonterminals[*lhs].name)
    }

    pub fn rule_precedence(&self, rule: RuleId) -> Option<Precedence> {
        self.tokens[self.rules[rule].precedence?].precedence
    }

    /// The tokens in the right-hand sides of useful rules, those of `$accept` aside.
    pub fn used_tokens(&self) -> TokenSet {
        let rules = &self.rules.as_slice()[self.entries.len()..self.useful_rules];
        BitSet::of(self.tokens.len(), rules.iter().concat_map(|rule| &rule.rhs).filter_map(|symbol| symbol.token()))
    }

    /// How `parse_recovering` goes on after an error.
    pub fn recovery(&self) -> Recovery {
        let by_default =
            || if self.used_tokens().contains(TokenId::ERROR) { Recovery::Rules } else { Recovery::Repair };
        self.settings.recovery.unwrap_or_else(by_default)
    }
}
