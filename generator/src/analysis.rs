//! A grammar together with its tables.

use crate::base::CollectVec;
use crate::grammar::{Grammar, ParserKind, RuleId, Sets, TokenId};
use crate::source::Diagnostics;
use crate::{limits, ll, lr};

/// A grammar, and what a kind of parser makes of it. It may have conflicts.
pub struct Analysis {
    pub grammar: Grammar,
    pub sets: Sets,
    pub tables: Tables,
}

pub enum Tables {
    BottomUp(lr::Table),
    TopDown(Result<ll::Table, ll::Failure>),
}

/// What keeps a grammar from being accepted.
#[derive(Default)]
pub struct Objections {
    /// The token of each conflict that the grammar does not expect, and the rules that it is about.
    pub conflicts: Vec<(TokenId, Vec<RuleId>)>,
    /// Whether a count of `%expect` is wrong, or there are no tables at all.
    pub has_others: bool,
}

impl Objections {
    pub fn is_empty(&self) -> bool {
        self.conflicts.is_empty() && !self.has_others
    }
}

impl Analysis {
    /// `None` if the tables would be too large.
    pub fn new(grammar: Grammar, kind: ParserKind, diagnostics: &mut Diagnostics) -> Option<Self> {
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
        let tables = if kind.is_top_down() {
            let (verdicts, most_tokens) = (ll::Verdicts::new(&grammar, &sets), grammar.settings.most_lookahead(kind));
            Tables::TopDown(ll::construct_with_lookahead(
                &grammar,
                &sets,
                &verdicts,
                usize::MAX,
                most_tokens,
                ll::Wanted::Obstacles,
            ))
        } else {
            let automaton = lr::construct(&grammar, &sets, kind).map_err(|_| refuse()).ok()?;
            Tables::BottomUp(lr::Table::resolve(&grammar, automaton))
        };
        Some(Self { grammar, sets, tables })
    }

    pub fn bottom_up(&self) -> Option<&lr::Table> {
        if let Tables::BottomUp(table) = &self.tables { Some(table) } else { None }
    }

    pub fn top_down(&self) -> Option<&ll::Table> {
        if let Tables::TopDown(Ok(table)) = &self.tables { Some(table) } else { None }
    }

    pub fn objections(&self) -> Objections {
        let (grammar, counts) = (&self.grammar, &mut Diagnostics::default());
        let conflicts = match &self.tables {
            Tables::BottomUp(table) => (lr::conflicts::unexpected(grammar, table, counts).into_iter())
                .map(|(conflict, _)| (conflict.token, conflict.rules.clone()))
                .collect_vec(),
            Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table))) => {
                (ll::conflicts::unexpected(grammar, table, &ll::Verdicts::new(grammar, &self.sets), counts).into_iter())
                    .map(|(conflict, _)| (conflict.token, ll::conflicts::rules_involved(table, conflict)))
                    .collect_vec()
            }
            Tables::TopDown(Err(_)) => return Objections { conflicts: Vec::new(), has_others: true },
        };
        Objections { conflicts, has_others: counts.has_errors() }
    }
}
