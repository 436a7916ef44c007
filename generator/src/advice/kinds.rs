//! Tells whether a kind of parser that sees further than one token takes a whole grammar.

use crate::analysis::Analysis;
use crate::base::CollectVec;
use crate::lr::compact::keeps_conflicts;
use crate::lr::examples::Finder;
use crate::source::Diagnostics;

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
