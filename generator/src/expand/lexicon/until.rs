//! Checks `%until` and `%nested`.

use crate::expand::patterns::Groups;
use crate::grammar::{CloserPart, LexRule, Until};
use crate::source::Diagnostics;
use crate::source::wording::count;
use crate::syntax::{Clauses, UntilPart};

pub fn read(clauses: &Clauses, rule: &LexRule, groups: &Groups, diagnostics: &mut Diagnostics) -> Option<Until> {
    let Some(until) = &clauses.until else {
        diagnostics
            .error(clauses.nested?, "`%nested` needs an `%until`")
            .help(r#"say what closes the token, as in `%until "*/" %nested`"#);
        return None;
    };
    if rule.follower.is_some() {
        diagnostics
            .error(until.span, "`%until` cannot follow a pattern that looks ahead")
            .related(rule.span, "this one")
            .help("make what follows a part of the opening");
        return None;
    }
    let (mut closer, mut has_text) = (Vec::new(), false);
    for part in &until.parts {
        match part {
            UntilPart::Text(word) if word.text.is_empty() => {}
            UntilPart::Text(word) => {
                has_text = true;
                closer.push(CloserPart::Text(word.text.clone().into_bytes()));
            }
            UntilPart::Group(number) => {
                let Some(group) = number.value.checked_sub(1).and_then(|index| groups.get(index)) else {
                    diagnostics
                        .error(number.span, format!("there is no group `${}`", number.value))
                        .related(rule.span, format!("this has {}", count(groups.len(), "group")))
                        .note("groups in `( )` are numbered from 1, and those in `(?: )` do not count");
                    return None;
                };
                has_text |= group.is_never_empty;
                closer.push(CloserPart::Group(group.number));
            }
        }
    }
    if !has_text {
        diagnostics
            .error(
                until.span,
                if closer.is_empty() { "the closing text is empty" } else { "the closing text can be empty" },
            )
            .note("the token would then end with its opening");
        return None;
    }
    Some(Until { closer, is_nested: clauses.nested.is_some() })
}
