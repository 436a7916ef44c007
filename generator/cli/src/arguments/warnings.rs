//! What `-W` makes of each kind of warning.

use anyhow::{Result, bail};
use grmgen::source::{Severity, Warning};

const ALL: [Warning; 3] = [Warning::ShiftReduce, Warning::ReduceReduce, Warning::Other];

/// Conflicts always come with examples, and the other empty categories are about Bison's own conventions.
const CATEGORIES: [(&str, &[Warning]); 14] = [
    ("all", &ALL),
    ("everything", &ALL),
    ("none", &ALL),
    ("conflicts-sr", &[Warning::ShiftReduce]),
    ("conflicts-rr", &[Warning::ReduceReduce]),
    ("other", &[Warning::Other]),
    ("counterexamples", &[]),
    ("cex", &[]),
    ("dangling-alias", &[]),
    ("deprecated", &[]),
    ("empty-rule", &[]),
    ("midrule-values", &[]),
    ("precedence", &[]),
    ("yacc", &[]),
];

/// As in Bison, `error=CATEGORY` and `no-error=CATEGORY` outrank a bare `error` or `no-error`, in any order.
pub struct WarningPolicy {
    settings: [Setting; ALL.len()],
    are_errors: bool,
}

struct Setting {
    kind: Warning,
    is_shown: bool,
    is_error: Option<bool>,
}

impl WarningPolicy {
    pub fn new(words: &[String]) -> Result<Self> {
        let settings = ALL.map(|kind| Setting { kind, is_shown: true, is_error: None });
        let mut policy = Self { settings, are_errors: false };
        for word in words.iter().filter(|word| !word.is_empty()) {
            let (is_on, word) = word.strip_prefix("no-").map_or((true, word.as_str()), |rest| (false, rest));
            if word == "error" {
                policy.are_errors = is_on;
                continue;
            }
            let error_category = word.strip_prefix("error=");
            let (name, kinds) = category(error_category.unwrap_or(word))?;
            let is_on = is_on != (name == "none");
            for setting in policy.settings.iter_mut().filter(|setting| kinds.contains(&setting.kind)) {
                if error_category.is_some() {
                    setting.is_error = Some(is_on);
                    setting.is_shown |= is_on;
                } else {
                    setting.is_shown = is_on;
                }
            }
        }
        Ok(policy)
    }

    /// `None` if the diagnostic is hidden.
    pub fn grade(&self, severity: Severity) -> Option<Severity> {
        match self.settings.iter().find(|setting| severity == Severity::Warning(setting.kind)) {
            Some(setting) if !setting.is_shown => None,
            Some(setting) if setting.is_error.unwrap_or(self.are_errors) => Some(Severity::Error),
            _ => Some(severity),
        }
    }
}

/// A name may be cut short, if no other starts alike.
fn category(start: &str) -> Result<(&'static str, &'static [Warning])> {
    let mut matching = CATEGORIES.into_iter().filter(|(name, _)| name.starts_with(start));
    match (matching.next(), matching.next()) {
        (Some(only), None) => Ok(only),
        _ => bail!("unknown warning category `{start}`; grmgen's are `conflicts-sr`, `conflicts-rr` and `other`"),
    }
}
