//! Errors and warnings about a grammar.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Span;
use crate::base::{CollectVec, Order, PushAll};

/// The kinds of warning that Bison's `-W` flags tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Warning {
    ShiftReduce,
    ReduceReduce,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning(Warning),
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Note {
    Fact(String),
    Help(String),
}

/// New text in place of a span.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// A line of help as edits, which were tried on a copy of the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub help: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub primary: Label,
    pub related: Vec<Label>,
    pub notes: Vec<Note>,
    pub fixes: Vec<Fix>,
    /// Whether tables can still be built after this error, to look for conflicts.
    is_recoverable: bool,
}

impl Diagnostic {
    /// Marks an error that leaves the rules whole, so that conflicts can still be looked for.
    pub fn recoverable(&mut self) -> &mut Self {
        self.is_recoverable = true;
        self
    }

    /// Sets the text at the main span.
    pub fn label(&mut self, text: impl Into<String>) -> &mut Self {
        self.primary.text = text.into();
        self
    }

    pub fn related(&mut self, span: Span, text: impl Into<String>) -> &mut Self {
        self.related.push(Label { span, text: text.into() });
        self
    }

    pub fn note(&mut self, text: impl Into<String>) -> &mut Self {
        self.notes.push(Note::Fact(text.into()));
        self
    }

    pub fn help(&mut self, text: impl Into<String>) -> &mut Self {
        self.notes.push(Note::Help(text.into()));
        self
    }

    /// Adds help that describes these edits.
    pub fn fix(&mut self, help: impl Into<String>, edits: Vec<Edit>) -> &mut Self {
        let help = help.into();
        self.fixes.push(Fix { help: help.clone(), edits });
        self.help(help)
    }

    /// Offers the candidate that `wrong` is most likely a slip for, if there is one.
    pub fn suggest<'a>(&mut self, wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> &mut Self {
        match super::wording::closest(wrong, candidates) {
            Some(right) => self.help(format!("did you mean `{right}`?")),
            None => self,
        }
    }
}

/// One of a run's [`Diagnostics`], until they are regraded.
#[derive(Clone, Copy, Debug)]
pub struct DiagnosticId(usize);

/// The errors, warnings and notes of a run.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    hurry: Option<Arc<AtomicBool>>,
}

impl Diagnostics {
    /// Once `hurry` is set, messages get no more suggestions, examples or advice, which take most of the time.
    pub fn hurried_by(hurry: Arc<AtomicBool>) -> Self {
        Self { list: Vec::new(), hurry: Some(hurry) }
    }

    pub fn add(&mut self, severity: Severity, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        let primary = Label { span, text: String::new() };
        let index = self.list.len();
        self.list.push(Diagnostic {
            severity,
            message: message.into(),
            primary,
            related: Vec::new(),
            notes: Vec::new(),
            fixes: Vec::new(),
            is_recoverable: false,
        });
        &mut self.list[index]
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.add(Severity::Error, span, message)
    }

    pub fn warning(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.add(Severity::Warning(Warning::Other), span, message)
    }

    /// Names the diagnostic that was added last, so that a later stage can add to it.
    pub fn last_id(&self) -> DiagnosticId {
        DiagnosticId(self.list.len() - 1)
    }

    pub fn get_mut(&mut self, id: DiagnosticId) -> &mut Diagnostic {
        &mut self.list[id.0]
    }

    pub fn append(&mut self, other: Self) {
        self.list.push_all(other.list);
    }

    pub fn has_errors(&self) -> bool {
        self.list.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// Whether some error is not [recoverable](Diagnostic::recoverable).
    pub fn has_fatal_errors(&self) -> bool {
        self.list.iter().any(|diagnostic| diagnostic.severity == Severity::Error && !diagnostic.is_recoverable)
    }

    /// Runs a check whose errors are all [recoverable](Diagnostic::recoverable).
    pub fn recovering<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let first = self.list.len();
        let result = check(self);
        self.list[first..].iter_mut().for_each(|diagnostic| diagnostic.is_recoverable = true);
        result
    }

    /// How many candidates to weigh for a suggestion: none in a hurry, or once more messages would not be shown.
    pub fn advice_budget(&self) -> usize {
        let is_hurried = self.hurry.as_ref().is_some_and(|hurry| hurry.load(Ordering::Relaxed));
        if is_hurried || self.list.len() > crate::limits::DIAGNOSTICS_SHOWN { 0 } else { usize::MAX }
    }

    /// Gives each diagnostic a new severity, or drops it.
    pub fn regrade(&mut self, grade: impl Fn(Severity) -> Option<Severity>) {
        self.list.retain_mut(|diagnostic| grade(diagnostic.severity).map(|new| diagnostic.severity = new).is_some());
    }

    /// In file order. Instances of one parameterised rule repeat a message, which is kept once.
    pub fn sorted(&self) -> Vec<&Diagnostic> {
        let mut sorted = self.list.iter().collect_vec();
        sorted.order_by(|diagnostic| (diagnostic.primary.span.start, diagnostic.severity, &diagnostic.message));
        sorted.dedup();
        sorted
    }
}
