//! What `grmgen check` finds, in two passes: where the faults are, and then how they come about and what cures them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use grmgen::expand::Overrides;
use grmgen::lr::compact::keeps_conflicts;
use grmgen::pipeline::{self, Analysis};
use grmgen::source::{Diagnostic, Diagnostics, Source, Span};

use super::{half_typed, panics};
use crate::report::ambiguities;

pub struct Findings {
    /// In file order.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the examples and the advice are there.
    pub is_complete: bool,
}

impl Findings {
    fn new(diagnostics: &Diagnostics, is_complete: bool) -> Self {
        Self { diagnostics: diagnostics.sorted().into_iter().cloned().collect(), is_complete }
    }

    pub fn of_failure(reason: &str) -> Self {
        let mut diagnostics = Diagnostics::default();
        diagnostics.error(Span::default(), "this grammar could not be checked").note(reason);
        Self::new(&diagnostics, true)
    }
}

/// Tells the findings of each pass. The last are complete, unless `is_outdated` gets set, which cuts the work short.
pub fn run(source: &Source, is_outdated: &Arc<AtomicBool>, tell: &dyn Fn(Findings)) {
    surviving(tell, || {
        let (analysis, diagnostics) = pass(source, &Arc::new(AtomicBool::new(true)));
        let splits = analysis.is_some_and(|it| it.bottom_up().is_some_and(|table| keeps_conflicts(&it.grammar, table)));
        let is_complete = diagnostics.sorted().is_empty() && !splits;
        tell(Findings::new(&diagnostics, is_complete));
        if is_complete || is_outdated.load(Ordering::Relaxed) {
            return;
        }
        let (analysis, mut diagnostics) = pass(source, is_outdated);
        if let Some(analysis) = analysis.filter(|_| !diagnostics.has_errors() && !is_outdated.load(Ordering::Relaxed)) {
            ambiguities::warn(&analysis, &mut diagnostics);
        }
        if !is_outdated.load(Ordering::Relaxed) {
            tell(Findings::new(&diagnostics, true));
        }
    });
}

fn surviving(tell: &dyn Fn(Findings), work: impl FnOnce()) {
    if let Err(reason) = panics::caught(work) {
        tell(Findings::of_failure(&reason));
    }
}

fn pass(source: &Source, hurry: &Arc<AtomicBool>) -> (Option<Analysis>, Diagnostics) {
    let mut diagnostics = Diagnostics::hurried_by(hurry.clone());
    let analysis = pipeline::analyse(source, &Overrides::default(), &mut diagnostics);
    match &analysis {
        Some(analysis) => analysis.check_runnable(&mut diagnostics),
        None if diagnostics.has_fatal_errors() => half_typed::add_conflicts(source, hurry, &mut diagnostics),
        None => {}
    }
    (analysis, diagnostics)
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use grmgen::source::Note;

    use super::*;

    #[test]
    fn a_panic_becomes_the_last_findings() {
        let told = RefCell::new(Vec::new());
        surviving(&|findings| told.borrow_mut().push(findings), || panic!("state {} is lost", 7));
        let [Findings { diagnostics, is_complete: true }] = &told.borrow()[..] else { panic!("one complete pass") };
        assert_eq!(diagnostics[0].notes, [Note::Fact("this is a bug in grmgen: state 7 is lost".to_owned())]);
    }

    #[test]
    fn an_outdated_check_has_no_second_pass() {
        let source = Source::new("sum.grm", "%% e : e '+' e | 'x' ;");
        for (is_outdated, fixes) in [(false, &[false, true][..]), (true, &[false])] {
            let told = RefCell::new(Vec::new());
            let tell = |findings: Findings| told.borrow_mut().push(!findings.diagnostics[0].fixes.is_empty());
            run(&source, &Arc::new(AtomicBool::new(is_outdated)), &tell);
            assert_eq!(*told.borrow(), fixes);
        }
    }
}
