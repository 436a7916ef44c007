//! Analyses the Rust that belongs to tokens: actions, `%insert`, `%scan` and `%lexer-state`.

use crate::base::SortedMap;
use crate::expand::actions::{self, Place, Purpose};
use crate::expand::symbols::{Symbols, first_scan, token_declarations};
use crate::grammar::{ActionId, Encoding, Grammar, Language, TokenId, TokenSource, Type};
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::{Block, DeclarationKind as Kind, File, Name, rust};

/// The actions that belong to one lexer rule and not to a token, by their blocks.
#[derive(Default)]
pub struct RuleActions(SortedMap<Span, ActionId>);

impl RuleActions {
    pub fn of(&self, block: Option<Block>) -> Option<ActionId> {
        self.0.get(&block?.span).copied()
    }
}

struct Analyser<'a> {
    source: &'a Source,
    grammar: &'a mut Grammar,
    of_rules: RuleActions,
    diagnostics: &'a mut Diagnostics,
}

pub fn attach(
    source: &Source,
    file: &File,
    symbols: &Symbols,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> RuleActions {
    let has_lexer = grammar.lexicon.source == TokenSource::Patterns;
    let mut analyser = Analyser { source, grammar, of_rules: RuleActions::default(), diagnostics };
    if file.language == Language::Rust {
        if has_lexer {
            analyser.tokens(file, symbols);
            analyser.skips(file);
            analyser.state(file);
        }
        analyser.insertions(file, symbols);
    }
    let of_rules = analyser.of_rules;
    if has_lexer {
        require_actions(grammar, diagnostics);
    }
    of_rules
}

impl Analyser<'_> {
    /// `subject` is what the block is for: as it is written, and as a part of a Rust name.
    fn analyse(&mut self, block: Block, directive: &str, subject: (&str, &str), ty: Option<Type>) -> ActionId {
        let place = if directive == "insert" { Place::Insertion } else { Place::Token };
        let title = format!("%{directive} {}", subject.0).trim_end().to_owned();
        let purpose = Purpose { owner: format!("{directive}_{}", subject.1), title, ty };
        let params = &self.grammar.settings.params;
        let action = actions::analyse(self.source, block, &place, purpose, params, self.diagnostics);
        self.grammar.actions.push(action)
    }

    fn analyse_for_token(&mut self, block: Block, directive: &str, name: &Name, id: TokenId) -> ActionId {
        let token = &self.grammar.tokens[id];
        let ty = token.value_type().filter(|_| directive != "scan");
        let owner = token.identifier.clone().unwrap_or("literal".to_owned());
        self.analyse(block, directive, (self.source.slice(name.span), &owner), ty)
    }

    fn report_second(&mut self, name: &Name, block: Block, first: ActionId) {
        self.diagnostics
            .error(block.span, format!("`{}` already has such an action", self.source.slice(name.span)))
            .related(self.grammar.actions[first].span, "the first");
    }

    fn tokens(&mut self, file: &File, symbols: &Symbols) {
        for declaration in token_declarations(file) {
            let name = &declaration.symbol.name;
            let Some(id) = symbols.token(name) else { continue };
            if let Some(block) = declaration.action {
                let action = self.analyse_for_token(block, "token", name, id);
                let token = &mut self.grammar.tokens[id];
                let is_rule = declaration.pattern.is_some() || token.is_literal && !declaration.clauses.is_empty();
                match token.action {
                    None => token.action = Some(action),
                    Some(_) if is_rule => _ = self.of_rules.0.insert(block.span, action),
                    Some(first) => self.report_second(name, block, first),
                }
            }
            if let Some(block) = declaration.clauses.scan {
                let action = self.analyse_for_token(block, "scan", name, id);
                self.of_rules.0.insert(block.span, action);
            }
        }
    }

    fn skips(&mut self, file: &File) {
        for declaration in &file.declarations {
            let Kind::Skip(skip) = &declaration.kind else { continue };
            let subject = skip.name.as_ref().map_or(("", "text"), |name| (&name.text, &name.text));
            for (directive, block) in [("skip", skip.action), ("scan", skip.clauses.scan)] {
                let Some(block) = block else { continue };
                let action = self.analyse(block, directive, subject, None);
                self.of_rules.0.insert(block.span, action);
            }
        }
    }

    fn insertions(&mut self, file: &File, symbols: &Symbols) {
        for declaration in &file.declarations {
            let Kind::Insert(name, block) = &declaration.kind else { continue };
            let Some(id) = symbols.require_token(self.source, name, self.diagnostics) else { continue };
            let action = self.analyse_for_token(*block, "insert", name, id);
            if let Some(first) = self.grammar.tokens[id].insertion.replace(action) {
                self.report_second(name, *block, first);
            }
        }
    }

    fn state(&mut self, file: &File) {
        let scan = first_scan(file);
        if let Some(span) = scan
            && self.grammar.settings.params.iter().any(|param| rust::unraw(&param.name) == "scan")
        {
            self.diagnostics
                .error(span, "`%scan` code has a variable `scan`, which is also the name of a `%param`")
                .help("rename the parameter");
        }
        for declaration in &file.declarations {
            let Kind::LexerState(block) = declaration.kind else { continue };
            if let Some(first) = self.grammar.lexicon.state.replace(block.inside()) {
                self.diagnostics
                    .error(declaration.keyword, "a grammar has one `%lexer-state`")
                    .related(first, "the first");
            } else if scan.is_none() && file.skipped.is_empty() {
                self.diagnostics.warning(declaration.keyword, "no `%scan` code uses this state");
            }
        }
    }
}

fn require_actions(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    for token in grammar.tokens.iter().filter(|token| token.action.is_none() && (token.is_literal || token.has_pattern))
    {
        if let Some(ty) = token.value_type().filter(|_| !token.has_text_type()) {
            let text = if token.encoding == Encoding::Bytes { "str::from_utf8($text)?" } else { "$text" };
            diagnostics
                .error(token.span, format!("this token needs an action that turns its text into a `{ty}`"))
                .help(format!("add one after the pattern, such as `{{ {text}.parse()? }}`"));
        }
    }
}
