//! Checks `%dprec` and `%merge`.

use crate::base::CollectVec;
use crate::grammar::{Language, ParserKind, Settings};
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::{Alternative, Definition, rust};

pub fn check(
    source: &Source,
    settings: &Settings,
    definition: &Definition,
    alternative: &Alternative,
    diagnostics: &mut Diagnostics,
) {
    let directives = &alternative.glr_directives;
    if settings.parser != ParserKind::Glr {
        for &span in directives {
            diagnostics
                .warning(span, format!("`{}` is ignored, as it needs `%parser glr`", source.slice(span)))
                .note("at a conflict the parser shifts, or reduces by the earlier rule");
        }
        return;
    }
    for keyword in ["%dprec", "%merge"] {
        let mut given = directives.iter().copied().filter(|&span| source.slice(span).starts_with(keyword));
        let Some(first) = given.next() else { continue };
        if let Some(second) = given.next() {
            diagnostics.error(second, format!("a rule can have only one `{keyword}`")).related(first, "the first");
        }
        if definition.inline {
            diagnostics
                .error(first, format!("an `%inline` rule cannot have `{keyword}`"))
                .note("the parser never reduces such a rule by itself")
                .help("take `%inline` away, or move this to the rule that uses it");
        }
    }
    if let Some(rank) = alternative.rank.filter(|rank| rank.value == 0 || u32::try_from(rank.value).is_err()) {
        diagnostics.error(rank.span, format!("`%dprec` takes a number from 1 to {}", u32::MAX));
    }
    if let Some(tag) = alternative.merge.filter(|tag| settings.language == Language::Rust && !is_path(source, tag.text))
    {
        diagnostics
            .error(tag.span, "`%merge` takes the path of a Rust function")
            .help("write one such as `<either>` or `<Expr::either>`, which makes one value of two");
    }
}

/// Names with `::` between them. What stands in angle brackets is left to the compiler.
fn is_path(source: &Source, span: Span) -> bool {
    let (mut depth, mut outline) = (0, String::new());
    for token in rust::significant(source.text(), span) {
        let is_name = token.kind == rust::Kind::Identifier
            && (!rust::is_keyword(token.text) || ["crate", "self", "super"].contains(&token.text));
        if depth == 0 {
            outline += if is_name { " " } else { token.text };
        }
        depth += token.type_nesting();
    }
    let parts: Vec<_> = outline.strip_prefix("::").unwrap_or(&outline).split("::").collect_vec();
    parts.contains(&" ") && parts.iter().all(|part| [" ", "<"].contains(part))
}
