//! Reports conflicts, with their explanations and advice.

use crate::advice::Advisor;
use crate::analysis::{Analysis, Tables};
use crate::source::{Diagnostics, Source};
use crate::{ll, lr};

/// Reports the conflicts that the grammar does not expect.
pub fn report(source: &Source, analysis: &Analysis, advisor: &mut Advisor, diagnostics: &mut Diagnostics) {
    let Analysis { grammar, sets, tables } = analysis;
    match tables {
        Tables::BottomUp(table) => {
            let conflicts = lr::conflicts::unexpected(grammar, table, diagnostics);
            let advise = &mut |cause: &_, diagnostic: &mut _| advisor.advise(cause, diagnostic);
            lr::explain::report(source, grammar, sets, table, &conflicts, advise, diagnostics);
        }
        Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table))) => {
            let conflicts = ll::conflicts::unexpected(grammar, table, &ll::Verdicts::new(grammar, sets), diagnostics);
            let advise = &mut |cause: &_, diagnostic: &mut _| {
                advisor.advise(cause, diagnostic);
                advisor.compare_with_lalr(diagnostic);
            };
            ll::conflicts::report(source, grammar, table, &conflicts, advise, diagnostics);
        }
        Tables::TopDown(Err(failure)) => {
            let (diagnostic, empty_prefix) = ll::conflicts::report_failure(grammar, sets, failure, diagnostics);
            advisor.advise_on_prefix(empty_prefix, diagnostic);
            advisor.compare_with_lalr(diagnostic);
        }
    }
}
