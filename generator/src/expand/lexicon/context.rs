//! Checks `%layout` and `%contextual`.

use crate::base::{CollectVec, ConcatMap, SortedMap};
use crate::expand::symbols::Symbols;
use crate::grammar::{Grammar, Layout, Token, TokenId};
use crate::source::{Diagnostics, Source};
use crate::syntax::{DeclarationKind as Kind, File, Name, Spelling};

fn has_text(token: &Token) -> bool {
    token.is_literal || token.has_pattern
}

pub fn layout(
    source: &Source,
    file: &File,
    symbols: &Symbols,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<Layout> {
    let mut declared = file.declarations.iter().filter_map(|declaration| match &declaration.kind {
        Kind::Layout(layout) => Some((declaration.keyword, layout)),
        _ => None,
    });
    let (keyword, layout) = declared.next()?;
    if let Some((second, _)) = declared.next() {
        diagnostics.error(second, "a grammar has one `%layout`").related(keyword, "the first");
    }
    let mut roles = SortedMap::default();
    let mut find = |name: &Name, role: Role| {
        let id = symbols.require_token(source, name, diagnostics)?;
        let (token, written) = (&grammar.tokens[id], source.slice(name.span));
        let is_plain = token.action.is_none() && token.value_type().is_none();
        match roles.insert(id, (role, name.span)) {
            _ if id <= TokenId::UNDEFINED => diagnostics.error(name.span, format!("`{written}` is reserved")),
            // Several brackets may be closed by one token, as `(` and `$(` are.
            Some((earlier, first)) if earlier != role || role == Role::Made => diagnostics
                .error(name.span, format!("`{written}` already has another part in `%layout`"))
                .related(first, "this one"),
            _ if role == Role::Made && (!is_plain || !matches!(name.spelling, Spelling::Identifier(_))) => diagnostics
                .error(name.span, format!("`%layout` makes `{written}`, so it cannot have text or a type"))
                .help("give it a name that has no `%token`, such as `INDENT`"),
            _ if role != Role::Made && !has_text(token) => {
                let error = diagnostics.error(name.span, format!("`{written}` needs a pattern"));
                if role == Role::Newline { error.help(format!(r"write `%token {written} /\r?\n/`")) } else { error }
            }
            _ => return Some(id),
        };
        None
    };
    let newline = find(&layout.newline, Role::Newline);
    let (indent, dedent) = (find(&layout.indent, Role::Made), find(&layout.dedent, Role::Made));
    let brackets =
        layout.brackets.iter().filter_map(|(open, close)| find(open, Role::Open).zip(find(close, Role::Close)));
    Some(Layout { brackets: brackets.collect_vec(), newline: newline?, indent: indent?, dedent: dedent? })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Newline,
    Made,
    Open,
    Close,
}

/// The layout must be set.
pub fn contextual(
    source: &Source,
    file: &File,
    symbols: &Symbols,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Vec<TokenId> {
    let (mut chosen, mut of_layout) = (grammar.no_tokens(), grammar.no_tokens());
    of_layout.extend(grammar.lexicon.layout.iter().concat_map(Layout::tokens));
    for declaration in &file.declarations {
        let Kind::Contextual(names) = &declaration.kind else { continue };
        if names.is_empty() {
            chosen.extend(grammar.lexicon.rules.iter().filter_map(|rule| rule.token));
        }
        for name in names {
            let Some(id) = symbols.require_token(source, name, diagnostics) else { continue };
            let written = source.slice(name.span);
            if of_layout.contains(id) {
                diagnostics
                    .error(name.span, format!("`{written}` is a token of `%layout`, so it cannot be contextual"))
                    .note("lines and brackets are counted whatever the parser expects");
            } else if id <= TokenId::UNDEFINED {
                diagnostics.error(name.span, format!("`{written}` is reserved, and is never lexed"));
            } else {
                chosen.insert(id);
            }
        }
    }
    chosen.subtract(&of_layout);
    chosen.iter().collect_vec()
}
