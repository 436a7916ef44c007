//! The lifetimes and type parameters that each generated item declares.

use tera::Value;

use super::Emitter;
use super::interface::distinct;
use super::record::record;
use crate::base::{CollectVec, ConcatMap, PushAll};
use crate::grammar::{ActionId, Generic, GenericKind, Outlives, Symbol, Type};
use crate::syntax::rust;

/// The generic parameters of one item.
#[derive(Clone)]
pub struct Scope<'a> {
    pub lifetimes: Vec<String>,
    /// Type and const parameters, in the order of their declaration.
    pub types: Vec<&'a Generic>,
    declared: &'a [Generic],
}

fn angled(parts: impl Iterator<Item = String>) -> String {
    let parts: Vec<_> = parts.collect_vec();
    if parts.is_empty() { String::new() } else { format!("<{}>", parts.join(", ")) }
}

impl Scope<'_> {
    fn names(&self) -> impl Iterator<Item = &str> {
        self.lifetimes.iter().chain(self.types.iter().map(|generic| &generic.name)).map(String::as_str)
    }

    /// `<'input, B>`, or nothing.
    pub fn arguments(&self) -> String {
        angled(self.names().map(str::to_owned))
    }

    /// `'input` and `B: Builder`. Each that can have bounds also gets `more`.
    fn declarations(&self, more: Option<&str>) -> impl Iterator<Item = String> {
        self.names().map(move |name| {
            let generic = self.declared.iter().find(|generic| generic.name == name);
            let bounds = generic.map(|generic| generic.bounds.as_str()).filter(|bounds| !bounds.is_empty());
            match (generic.map(|generic| generic.kind), more.into_iter().chain(bounds).collect_vec()) {
                (Some(GenericKind::Const), _) => format!("const {name}: {}", bounds.unwrap_or_default()),
                (_, bounds) if bounds.is_empty() => name.to_owned(),
                (_, bounds) => format!("{name}: {}", bounds.join(" + ")),
            }
        })
    }

    /// `<'input, B: Builder>`, or nothing.
    pub fn parameters(&self) -> String {
        angled(self.declarations(None))
    }

    /// `::<B>`, or nothing. Lifetimes are inferred.
    pub fn turbofish(&self) -> String {
        turbofish(self.types.iter().map(|generic| generic.name.clone()))
    }

    /// The same for a place where an `impl Trait` has no name.
    pub fn inferring_turbofish(&self) -> String {
        let name =
            |generic: &&Generic| if generic.kind == GenericKind::Anonymous { "_" } else { &generic.name }.to_owned();
        turbofish(self.types.iter().map(name))
    }

    /// Whether templates that know only of lifetimes without bounds would write it wrongly.
    pub fn is_generic(&self) -> bool {
        !self.types.is_empty() || self.parameters() != self.arguments()
    }

    /// The parts of a tuple that uses every parameter.
    pub fn markers(&self) -> String {
        let types = self.types.iter().filter(|generic| generic.kind != GenericKind::Const);
        let types = types.map(|generic| format!("__rt::PhantomData<{}>, ", generic.name));
        self.lifetimes.iter().map(|lifetime| format!("&{lifetime} (), ")).chain(types).collect()
    }

    fn view(&self) -> Value {
        record! { parameters: self.parameters(), arguments: self.arguments(), turbofish: self.turbofish() }
    }
}

fn turbofish(arguments: impl Iterator<Item = String>) -> String {
    Some(angled(arguments)).filter(|list| !list.is_empty()).map_or(String::new(), |list| format!("::{list}"))
}

fn where_clause(bounds: &[Outlives]) -> String {
    let bounds: Vec<_> = bounds.iter().map(|Outlives { long, short }| format!("{long}: {short}")).collect_vec();
    if bounds.is_empty() { String::new() } else { format!(" where {}", bounds.join(", ")) }
}

impl<'a> Emitter<'a> {
    /// The parameters that `types` name themselves.
    pub(super) fn named_in(&self, types: &[Type]) -> Scope<'a> {
        let declared = &self.grammar.settings.generics[..];
        let is_named = |generic: &&Generic| types.iter().any(|ty| ty.mentions(&generic.name));
        Scope {
            lifetimes: distinct(types.iter().concat_map(Type::lifetimes)).into_iter().map(str::to_owned).collect_vec(),
            types: declared.iter().filter(is_named).collect_vec(),
            declared,
        }
    }

    /// Those, and the ones that their bounds name.
    pub(super) fn scope_of(&self, mut types: Vec<Type>) -> Scope<'a> {
        loop {
            let (scope, known) = (self.named_in(&types), types.len());
            for generic in scope.declared.iter().filter(|generic| scope.names().any(|name| name == generic.name)) {
                if !types.contains(&generic.bounds) {
                    types.push(generic.bounds.clone());
                }
            }
            if types.len() == known {
                return scope;
            }
        }
    }

    /// Every parameter, but for the lifetimes that `%param`s leave out.
    pub(super) fn grammar_scope(&self) -> Scope<'a> {
        let declared = &self.grammar.settings.generics[..];
        Scope {
            lifetimes: self.lifetimes().into_iter().map(str::to_owned).collect_vec(),
            types: declared.iter().filter(|generic| generic.kind != GenericKind::Lifetime).collect_vec(),
            declared,
        }
    }

    pub(super) fn engine_scope(&self) -> Scope<'a> {
        let (params, mut scope) = (self.named_params(), self.grammar_scope());
        let lifetimes = (self.lifetimes().into_iter())
            .chain(params.iter().concat_map(|(_, ty)| ty.lifetimes()))
            .chain(self.grammar.settings.debug.then_some("'__trace"));
        scope.lifetimes = distinct(lifetimes).into_iter().map(str::to_owned).collect_vec();
        scope
    }

    pub(super) fn error_scope(&self) -> Scope<'a> {
        self.scope_of(self.grammar.settings.error_type.iter().cloned().collect_vec())
    }

    /// The type of `$text`.
    pub(super) fn text_type(&self) -> Type {
        self.grammar.lexicon.encoding.text_type()
    }

    /// The types that these actions of the lexer can name.
    pub(super) fn types_in(&self, actions: &[ActionId]) -> Vec<Type> {
        let (grammar, params) = (self.grammar, self.named_params());
        let mut types: Vec<_> =
            self.params_named_by(actions).into_iter().map(|param| params[param].1.clone()).collect_vec();
        types.push_all(grammar.settings.error_type.iter().cloned().chain([self.text_type()]));
        for token in actions.iter().concat_map(|&action| rust::tokens(self.source.text(), grammar.actions[action].span))
        {
            if grammar.settings.generics.iter().any(|generic| generic.name == token.text) {
                types.push(Type::new(token.text));
            }
        }
        types
    }

    /// The `%param`s that these actions name, by position.
    pub(super) fn params_named_by(&self, actions: &[ActionId]) -> Vec<usize> {
        let grammar = self.grammar;
        (0..grammar.settings.params.len())
            .filter(|param| actions.iter().any(|&action| grammar.actions[action].params.contains(param)))
            .collect_vec()
    }

    /// The fields of `%lexer-state`, which read like a list of types.
    pub(super) fn state_fields(&self) -> Type {
        Type::of_value(self.grammar.lexicon.state.map_or("", |span| self.source.slice(span)))
    }

    /// What `%scan` code can name, if there is any.
    pub(super) fn types_in_scans(&self) -> Vec<Type> {
        let scans: Vec<_> = self.grammar.lexicon.rules.iter().filter_map(|rule| rule.scan).collect_vec();
        if scans.is_empty() { Vec::new() } else { [self.types_in(&scans), vec![self.state_fields()]].concat() }
    }

    /// All that `tokenize` runs.
    fn lexer_actions(&self) -> Vec<ActionId> {
        let of_rules = self.grammar.lexicon.rules.iter().concat_map(|rule| rule.action.into_iter().chain(rule.scan));
        self.grammar.tokens.iter().filter_map(|token| token.action).chain(of_rules).collect_vec()
    }

    /// That of `tokenize`, which has only what tokens and their actions name, so that a caller need give no more.
    fn lexer_scope(&self) -> Scope<'a> {
        let of_tokens = self.grammar.tokens.iter().filter_map(|token| token.ty.clone());
        self.scope_of(of_tokens.chain(self.types_in(&self.lexer_actions())).chain(self.types_in_scans()).collect_vec())
    }

    /// With type parameters, token actions are not the engine's: `tokenize` could not name its type.
    pub(super) fn token_action_scope(&self) -> Option<Scope<'a>> {
        self.grammar.settings.generics.first().map(|_| self.lexer_scope())
    }

    /// What references in `types` need, such as `'input: 'a` for `&'a [&'input str]`.
    fn outlives<'t>(&self, types: impl Iterator<Item = &'t Type>) -> Vec<Outlives> {
        let generics = &self.grammar.settings.generics;
        let is_type = |name: &str| generics.iter().any(|known| known.name == name && known.kind != GenericKind::Const);
        let mut found = Vec::new();
        for bound in types.filter(|ty| ty.as_str().contains('&')).concat_map(|ty| ty.outlives(&is_type)) {
            if !found.contains(&bound) {
                found.push(bound);
            }
        }
        found
    }

    /// What the grammar's values need.
    pub(super) fn value_bounds(&self) -> Vec<Outlives> {
        let of_actions = self.grammar.actions.iter().filter_map(|action| action.ty.as_ref());
        self.outlives(self.storage.stacks.iter().map(|stack| &stack.ty).chain(of_actions))
    }

    /// The `where` clause of the parse methods: what their signatures do not imply.
    fn method_bounds(&self) -> String {
        let grammar = self.grammar;
        let by_params = self.outlives(grammar.settings.params.iter().map(|param| &param.ty));
        let by_results: Vec<_> = (grammar.entries.iter())
            .map(|entry| self.outlives(grammar.value_type(Symbol::Nonterminal(entry.symbol)).iter()))
            .collect_vec();
        let mut bounds = self.value_bounds();
        bounds.retain(|bound| !by_params.contains(bound) && !by_results.iter().all(|implied| implied.contains(bound)));
        where_clause(&bounds)
    }

    /// The parameters and bounds of `parse_tree_tokens`, which names only tokens and errors.
    fn for_tree_of_tokens(&self) -> Value {
        let (mut types, grammar) = (self.token_types(), self.grammar);
        let bounds = self.outlives(types.iter());
        types.push_all(self.own_token_type().into_iter().chain(&grammar.settings.error_type).cloned());
        types.push(self.text_type());
        record! { parameters: self.scope_of(types).parameters(), bounds: where_clause(&bounds) }
    }

    /// That of what reads text and runs no action.
    pub(super) fn text_scope(&self) -> Scope<'a> {
        let types = self.own_token_type().into_iter().chain(&self.grammar.settings.error_type);
        let named = self.scope_of(types.cloned().chain(self.types_in_scans()).collect_vec());
        let lifetimes = distinct(self.lifetimes().into_iter().chain(named.lifetimes.iter().map(String::as_str)));
        Scope { lifetimes: lifetimes.into_iter().map(str::to_owned).collect_vec(), ..named }
    }

    pub(super) fn generics(&self) -> Value {
        let (engine, mut methods) = (self.engine_scope(), self.grammar_scope());
        methods.types.retain(|generic| generic.kind != GenericKind::Anonymous);
        let params = self.named_params();
        let lexer_params = self.params_named_by(&self.lexer_actions()).into_iter().map(|position| {
            let ((param, ty), is_shared) = (&params[position], self.grammar.shares_param(position));
            let pattern = format!("{}{}", if param.is_lent && !is_shared { "mut " } else { "" }, param.name);
            record! { pattern: pattern, type: ty.as_str(), is_shared: is_shared }
        });
        let (token, fields) = (self.token_scope(), self.named_in(&self.token_types()));
        let has_spare_parameters = self.own_token_type().is_none() && token.arguments() != fields.arguments();
        record! {
            engine: engine.parameters(),
            new_engine: engine.inferring_turbofish(),
            methods: methods.view(),
            bounds: self.method_bounds(),
            push: engine.declarations(Some("'__push")).collect_vec(),
            text: self.text_scope().view(),
            tree_of_tokens: self.for_tree_of_tokens(),
            error: self.error_scope().parameters(),
            token: token.parameters(),
            token_marker: has_spare_parameters.then(|| format!("({})", token.markers().trim_end())),
            tokenize: self.lexer_scope().view(),
            tokenize_params: lexer_params.collect_vec(),
            token_actions: self.token_action_scope().map(|scope| scope.parameters()),
        }
    }
}
