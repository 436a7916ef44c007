//! Tells whether a kind of parser that sees further than one token takes a whole grammar.

use crate::analysis::{Analysis, Tables};
use crate::base::CollectVec;
use crate::lr::compact::keeps_conflicts;
use crate::lr::examples::Finder;
use crate::source::Diagnostics;
use crate::{ll, lr};

/// A quick guess. LL(k) tables are dearest to build where they fail, so they are tried only after it.
pub fn may_yield_to_lookahead(analysis: &Analysis, most_tokens: usize) -> bool {
    let (Analysis { grammar, sets, tables }, counts) = (analysis, &mut Diagnostics::default());
    match tables {
        Tables::BottomUp(table) => {
            lr::explain::yield_to_lookahead(grammar, table, &lr::conflicts::unexpected(grammar, table, counts))
        }
        Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table))) => {
            let open = ll::conflicts::unexpected(grammar, table, &ll::Verdicts::new(grammar, sets), counts);
            let open = open.into_iter().map(|(conflict, _)| conflict).collect_vec();
            // Factoring, which this table may lack, can save a token.
            ll::lookahead::needed(grammar, table, &open, most_tokens + 1).is_ok()
        }
        Tables::TopDown(Err(_)) => false,
    }
}

/// GLR takes any conflict, but would turn an ambiguity into an error for the parser's users.
pub fn works(analysis: &Analysis) -> bool {
    let (Analysis { grammar, sets, .. }, faults) = (analysis, &mut Diagnostics::default());
    analysis.check_runnable(faults);
    let splitting = analysis.bottom_up().filter(|table| keeps_conflicts(grammar, table));
    !faults.has_errors()
        && analysis.objections().is_empty()
        && splitting.is_none_or(|table| {
            Finder::new(grammar, sets, table).ambiguities(table.conflicts.iter().collect_vec()).next().is_none()
        })
}
