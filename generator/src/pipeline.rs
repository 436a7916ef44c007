//! From a grammar's text to a parser's. Nothing here or below does I/O.

use std::collections::HashSet;

use crate::emit::{self, Templates};
use crate::expand::{self, Overrides};
use crate::grammar::{Control, Grammar, Origin, ParserKind, Piece, Recovery, RuleId, Sets};
use crate::source::{Diagnostics, Severity, Source, Span};
use crate::{limits, ll, lr, syntax};

/// The whole pipeline. There is code only if `diagnostics` got no error.
///
/// # Errors
/// If a template fails.
pub fn generate(
    source: &Source,
    overrides: &Overrides,
    templates: &Templates,
    diagnostics: &mut Diagnostics,
) -> Result<Option<String>, String> {
    let Some(analysis) = analyse(source, overrides, diagnostics) else { return Ok(None) };
    render(source, &analysis, templates, diagnostics)
}

/// A grammar, and what its kind of parser makes of it. It may have conflicts.
pub struct Analysis {
    pub grammar: Grammar,
    pub sets: Sets,
    pub tables: Tables,
}

pub enum Tables {
    BottomUp(lr::Table),
    TopDown(Result<ll::Table, ll::Failure>),
}

/// The first half of [`generate`]: read, expand, build the tables and report on them.
pub fn analyse(source: &Source, overrides: &Overrides, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    let analysis = analyse_quietly(source, overrides, diagnostics)?;
    analysis.report(&|| suits(source, overrides, ParserKind::Lalr), diagnostics);
    Some(analysis)
}

/// [`analyse`], and what would keep the parser from working too.
pub fn analyse_for_running(source: &Source, overrides: &Overrides, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    analyse(source, overrides, diagnostics).inspect(|analysis| analysis.check_runnable(diagnostics))
}

/// Whether the grammar has only the conflicts that it expects, under that kind of parser.
pub fn suits(source: &Source, overrides: &Overrides, kind: ParserKind) -> bool {
    let overrides = Overrides { parser: Some(kind), ..overrides.clone() };
    analyse_quietly(source, &overrides, &mut Diagnostics::default())
        .is_some_and(|analysis| analysis.trouble_size() == 0)
}

/// [`analyse`] with no word on conflicts.
pub fn analyse_quietly(source: &Source, overrides: &Overrides, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    if source.text().len() > limits::FILE_BYTES {
        diagnostics.error(Span::default(), format!("this file is larger than {} MiB", limits::FILE_BYTES >> 20));
        return None;
    }
    let file = syntax::read(source, diagnostics);
    let draft = expand::expand(source, &file, overrides, diagnostics)?;
    let first = Analysis::of(draft.finish(&HashSet::new(), diagnostics)?, diagnostics)?;
    Some(inline_helpers_in_conflicts(&draft, first))
}

/// The second half of [`generate`].
///
/// # Errors
/// If a template fails.
pub fn render(
    source: &Source,
    analysis: &Analysis,
    templates: &Templates,
    diagnostics: &mut Diagnostics,
) -> Result<Option<String>, String> {
    analysis.check_runnable(diagnostics);
    let tables = match &analysis.tables {
        _ if diagnostics.has_errors() => return Ok(None),
        Tables::BottomUp(table) => emit::Tables::BottomUp(table),
        Tables::TopDown(Ok(table)) => emit::Tables::TopDown(table),
        Tables::TopDown(Err(_)) => return Ok(None),
    };
    if analysis.grammar.settings.language == syntax::Language::Foreign {
        diagnostics
            .add(
                Severity::Note,
                analysis.grammar.settings.span,
                "the parser has no actions, as this grammar's are not Rust",
            )
            .help("`grmgen import` starts a port; if they are Rust, add `%language \"rust\"`");
    }
    templates.render(emit::view(source, &analysis.grammar, &analysis.sets, tables)).map(Some)
}

/// A helper for `x?` or `x*` has to be reduced early, which can make a conflict that the same rule
/// written out would not have. Such helpers are substituted, if that leaves fewer conflicts.
fn inline_helpers_in_conflicts(draft: &expand::Draft, first: Analysis) -> Analysis {
    const MOST_ATTEMPTS: usize = 8;
    let mut helpers = HashSet::new();
    let mut trouble = first.trouble();
    let mut best = (trouble.size, first);
    for _ in 0..MOST_ATTEMPTS {
        if trouble.size == 0 || trouble.helpers.is_subset(&helpers) {
            break;
        }
        helpers.extend(trouble.helpers);
        let ignored = &mut Diagnostics::default();
        let Some(next) = draft.finish(&helpers, ignored).and_then(|grammar| Analysis::of(grammar, ignored)) else {
            break;
        };
        trouble = next.trouble();
        if trouble.size < best.0 {
            best = (trouble.size, next);
        }
    }
    best.1
}

/// How far a grammar is from being accepted, and the helpers that have a part in it.
struct Trouble {
    size: usize,
    helpers: HashSet<String>,
}

impl Analysis {
    pub fn top_down(&self) -> Option<&ll::Table> {
        if let Tables::TopDown(Ok(table)) = &self.tables { Some(table) } else { None }
    }

    fn of(grammar: Grammar, diagnostics: &mut Diagnostics) -> Option<Self> {
        let mut refuse = || {
            diagnostics.error(grammar.settings.span, "this grammar's automaton is too large").note(format!(
                "the limits are {} states and {} items",
                limits::STATES,
                limits::AUTOMATON_SIZE
            ));
        };
        if !limits::sets_fit(grammar.useful_nonterminals, grammar.tokens.len()) {
            refuse();
            return None;
        }
        let sets = Sets::of(&grammar);
        let tables = if grammar.settings.parser.is_top_down() {
            Tables::TopDown(ll::construct(&grammar, &sets, &ll::Verdicts::new(&grammar, &sets)))
        } else {
            let automaton = lr::construct(&grammar, &sets, grammar.settings.parser).map_err(|_| refuse()).ok()?;
            Tables::BottomUp(lr::Table::resolve(&grammar, automaton))
        };
        Some(Self { grammar, sets, tables })
    }

    fn trouble(&self) -> Trouble {
        let (grammar, counts) = (&self.grammar, &mut Diagnostics::default());
        if grammar.nonterminals.iter().all(|nonterminal| nonterminal.origin != Origin::Helper) {
            return Trouble { size: self.trouble_size(), helpers: HashSet::new() };
        }
        let rules: Vec<RuleId> = match &self.tables {
            Tables::BottomUp(table) => (lr::conflicts::unexpected(grammar, table, counts).into_iter())
                .flat_map(|(conflict, _)| {
                    [conflict.rules.clone(), lr::conflicts::shifting_rules(grammar, table, conflict)].concat()
                })
                .collect(),
            Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table))) => {
                table.conflicts.iter().flat_map(|conflict| ll::conflicts::rules_involved(table, conflict)).collect()
            }
            Tables::TopDown(Err(ll::Failure::Recursion(members))) => {
                members.iter().flat_map(|&id| grammar.nonterminals[id].rules.clone()).collect()
            }
            Tables::TopDown(Err(ll::Failure::TooLarge)) => Vec::new(),
        };
        let mentioned = |rule: RuleId| {
            grammar.rules[rule].rhs.iter().filter_map(|symbol| symbol.nonterminal()).chain([grammar.rules[rule].lhs])
        };
        let helpers = rules
            .into_iter()
            .flat_map(mentioned)
            .map(|id| &grammar.nonterminals[id])
            .filter(|nonterminal| nonterminal.origin == Origin::Helper);
        Trouble { size: self.trouble_size(), helpers: helpers.map(|helper| helper.name.clone()).collect() }
    }

    fn trouble_size(&self) -> usize {
        let (grammar, counts) = (&self.grammar, &mut Diagnostics::default());
        let unexpected = match &self.tables {
            Tables::BottomUp(table) => lr::conflicts::unexpected(grammar, table, counts).len(),
            Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table))) => {
                ll::conflicts::unexpected(grammar, table, &ll::Verdicts::new(grammar, &self.sets), counts).len()
            }
            Tables::TopDown(Err(_)) => return usize::MAX,
        };
        unexpected + usize::from(counts.has_errors())
    }

    /// Reports the conflicts that the grammar does not expect.
    fn report(&self, suits_lalr: &dyn Fn() -> bool, diagnostics: &mut Diagnostics) {
        let grammar = &self.grammar;
        match &self.tables {
            Tables::BottomUp(table) => {
                let conflicts = lr::conflicts::unexpected(grammar, table, diagnostics);
                lr::explain::report(grammar, &self.sets, table, &conflicts, diagnostics);
            }
            Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table))) => {
                let conflicts =
                    ll::conflicts::unexpected(grammar, table, &ll::Verdicts::new(grammar, &self.sets), diagnostics);
                ll::conflicts::report(grammar, table, &conflicts, suits_lalr, diagnostics);
            }
            Tables::TopDown(Err(failure)) => {
                ll::conflicts::report_failure(grammar, &self.sets, failure, suits_lalr, diagnostics)
            }
        }
    }

    /// Reports what would keep a parser with these tables from working.
    pub fn check_runnable(&self, diagnostics: &mut Diagnostics) {
        let grammar = &self.grammar;
        for (span, piece) in grammar.actions.iter().flat_map(|action| &action.pieces) {
            if *piece == Piece::Control(Control::ClearLookahead) && grammar.recovery() != Recovery::Rules {
                diagnostics.error(*span, "`yyclearin` is only for grammars that recover by `error` rules");
            }
        }
        match &self.tables {
            Tables::BottomUp(table) => lr::termination::check(grammar, &self.sets, table, diagnostics),
            Tables::TopDown(_) => ll::check_features(grammar, diagnostics),
        }
    }
}
