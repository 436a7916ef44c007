//! Top-down analysis.
//!
//! Each rule ends in a *marker* that runs its action. Rewriting keeps the strings of tokens and
//! markers that the grammar derives, so actions run in the order, and on the values, that they
//! would under a bottom-up parser.

pub mod conflicts;
mod contexts;
mod decision;
mod explain;
mod factor;
mod failure;
mod form;
mod left_recursion;
pub(crate) mod lookahead;
pub mod program;
mod table;
mod threads;
mod verdicts;

pub use decision::Decision;
pub use explain::Explainer;
pub use failure::Failure;
pub use form::{Form, Item, Procedure, ProcedureId, Role};
pub use lookahead::Wanted;
pub use table::{Choices, Conflict, Table};
pub use verdicts::Verdicts;

use crate::base::BitSet;
use crate::grammar::{Control, Grammar, Piece, Recovery, Sets, Symbol, TokenId};
use crate::source::Diagnostics;

/// The table has no conflicts but for those that a shift wins.
pub fn construct(grammar: &Grammar, sets: &Sets, verdicts: &Verdicts) -> Result<Table, Failure> {
    construct_within(grammar, sets, verdicts, usize::MAX)
}

/// The same, but the grammar counts as too large if factoring takes more than these steps.
pub fn construct_within(
    grammar: &Grammar,
    sets: &Sets,
    verdicts: &Verdicts,
    most_steps: usize,
) -> Result<Table, Failure> {
    construct_with_lookahead(grammar, sets, verdicts, most_steps, 1, Wanted::Obstacles)
}

/// The same, where a choice that rewriting leaves unclear may look at that many tokens.
pub fn construct_with_lookahead(
    grammar: &Grammar,
    sets: &Sets,
    verdicts: &Verdicts,
    most_steps: usize,
    most_tokens: usize,
    wanted: Wanted,
) -> Result<Table, Failure> {
    let deepen =
        |table| if most_tokens > 1 { look_further(grammar, verdicts, table, most_tokens, wanted) } else { table };
    let mut form = left_recursion::remove(grammar, sets, verdicts)?;
    factor::common_prefixes(grammar, &mut form);
    let plain = Table::new(grammar, sets, verdicts, form.pruned().with_own_origins());
    if plain.unclear().next().is_none() {
        return Ok(deepen(plain));
    }
    let count = plain.form.procedures.len();
    let factor_all_but = |left_alone: &BitSet<ProcedureId>| {
        let mut form = plain.form.clone();
        factor::through_nonterminals(grammar, &mut form, most_steps, left_alone)?;
        Ok(Table::new(grammar, sets, verdicts, form.pruned()))
    };
    let unclear_origins =
        |table: &Table| BitSet::of(count, table.unclear().map(|it| table.form.procedures[it.procedure].origin));
    let factored = factor_all_but(&BitSet::new(count))?;
    let uncured = unclear_origins(&factored);
    if uncured.is_empty() {
        return Ok(deepen(factored));
    }
    // Factoring that fails leaves a large form. So lookahead is first tried with only the factoring that helps.
    if most_tokens > 1 && plain.unclear().any(|conflict| !uncured.contains(conflict.procedure)) {
        let partly = deepen(factor_all_but(&uncured)?);
        if partly.unclear().next().is_none() {
            return Ok(partly);
        }
    }
    let mut plain = deepen(plain);
    if plain.unclear().next().is_none() {
        return Ok(plain);
    }
    let factored = deepen(factored);
    let unclear = unclear_origins(&factored);
    if unclear.is_empty() {
        return Ok(factored);
    }
    if plain.unclear().any(|conflict| unclear.contains(conflict.procedure)) {
        plain.conflicts.retain(|conflict| conflict.shift_wins || unclear.contains(conflict.procedure));
    }
    Err(Failure::Conflicts(plain))
}

/// Lookahead leaves alone the conflicts that the grammar expects, so that the token still wins them.
fn look_further(grammar: &Grammar, verdicts: &Verdicts, table: Table, most_tokens: usize, wanted: Wanted) -> Table {
    let counts = &mut Diagnostics::default();
    let unexpected = conflicts::unexpected(grammar, &table, verdicts, counts);
    if unexpected.is_empty() {
        return table;
    }
    let opens_shifts = unexpected.iter().any(|(conflict, _)| conflict.shift_wins);
    let is_open = |conflict: &Conflict| {
        !conflict.shift_wins || opens_shifts && conflict.rules.iter().any(|&rule| conflicts::is_counted(grammar, rule))
    };
    lookahead::deepen(grammar, &table, most_tokens, &is_open, wanted)
}

/// Reports what only a bottom-up parser can do.
pub fn check_features(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let first_use = |token: TokenId| {
        let mut written = grammar.rule_ids().filter(|&rule| !grammar.is_accept_rule(rule));
        written
            .find(|&rule| grammar.rules[rule].rhs.contains(&Symbol::Token(token)))
            .map(|rule| grammar.production(rule).span)
    };
    if grammar.recovery() == Recovery::Rules {
        let span = first_use(TokenId::ERROR).unwrap_or(grammar.settings.span);
        let error = diagnostics.error(span, "recovery by `error` rules needs a bottom-up parser");
        // With `yyclearin`, another recovery would only bring another error.
        if !grammar.actions.iter().any(|action| action.has(Piece::Control(Control::ClearLookahead))) {
            error.help(match grammar.settings.recovery {
                Some(_) => "`%recovery repair` in place of `%recovery rules` leaves these rules unused",
                None => "`%recovery repair` leaves these rules unused",
            });
        }
    }
    if let Some(span) = first_use(TokenId::END) {
        diagnostics
            .error(span, "only a bottom-up parser can have the end of the input in a rule")
            .help("leave it out: a start symbol always runs to the end");
    }
}
