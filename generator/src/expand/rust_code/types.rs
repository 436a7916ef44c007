//! Writes out the lifetimes that a path such as `Cow<str>` hides, and refuses types that no parser can keep.

use crate::base::{CollectVec, ConcatMap, HashMap, HashSet, PushAll};
use crate::grammar::{Action, Grammar, Piece, TokenSource, Type};
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::items::{self, Import, Item};
use crate::syntax::rust::{self, Kind};
use crate::syntax::{DeclarationKind, File};

/// Types of the standard library that have one lifetime parameter, by module.
const BORROWING: [(&str, &[&str]); 9] = [
    ("borrow", &["Cow"]),
    ("cell", &["Ref", "RefMut"]),
    ("fmt", &["Arguments", "Formatter"]),
    ("io", &["IoSlice", "StderrLock", "StdinLock", "StdoutLock"]),
    ("path", &["Component", "Components", "Display", "Iter"]),
    ("slice", &["Chunks", "ChunksExact", "Iter", "IterMut", "Windows"]),
    ("str", &["Bytes", "CharIndices", "Chars", "Lines", "Split", "SplitAsciiWhitespace", "SplitN", "SplitWhitespace"]),
    ("sync", &["MutexGuard", "RwLockReadGuard", "RwLockWriteGuard"]),
    ("vec", &["Drain"]),
];

/// What the prologue and epilogue tell of the names in types.
struct Scope<'a> {
    lifetime_counts: HashMap<&'a str, usize>,
    imports: Vec<Import<'a>>,
}

impl Scope<'_> {
    /// How many lifetimes the type at `path` takes, or 0 if that is not known.
    fn lifetime_count(&self, path: &[&str]) -> usize {
        let is_borrowing = |path: &[&str]| match path {
            [.., module, name] if items::is_standard(path) => {
                BORROWING.iter().any(|(known, names)| known == module && names.contains(name))
            }
            _ => false,
        };
        if let [name] | ["self", name] = path
            && let Some(&count) = self.lifetime_counts.get(name)
        {
            return count;
        }
        let mut globs = self.imports.iter().filter(|import| import.name.is_none());
        usize::from(match self.imports.iter().find(|import| import.name == Some(path[0])) {
            Some(import) => is_borrowing(&[&import.path, &path[1..]].concat()),
            None => {
                path == ["Cow"] || is_borrowing(path) || globs.any(|glob| is_borrowing(&[&glob.path, path].concat()))
            }
        })
    }

    fn reveal(&self, ty: &Type) -> Type {
        ty.reveal_lifetimes(&|path| self.lifetime_count(path))
    }
}

pub fn complete(source: &Source, file: &File, items: &[Item], grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let types = items.iter().filter(|item| !matches!(item.keyword(), Some("fn" | "macro_rules")));
    let declared = types.filter_map(|item| Some((item.name()?, item.lifetime_count())));
    let generics = grammar.settings.generics.iter().map(|generic| generic.name.clone()).collect_vec();
    let scope = Scope {
        lifetime_counts: declared.chain(generics.iter().map(|name| (name.as_str(), 0))).collect(),
        imports: items.iter().concat_map(Item::imports).collect_vec(),
    };

    let mut values: Vec<&mut Type> = grammar.tokens.iter_mut().filter_map(|token| token.ty.as_mut()).collect_vec();
    values.push_all(grammar.nonterminals.iter_mut().filter_map(|nonterminal| nonterminal.ty.as_mut()));
    values.push_all(grammar.productions.iter_mut().filter_map(|production| production.ty.as_mut()));
    for action in grammar.actions.iter_mut() {
        values.push_all(action.inputs.iter_mut().filter_map(|(.., ty)| ty.as_mut()).chain(&mut action.ty));
    }
    if let TokenSource::OwnLexer(ty) | TokenSource::OwnEnum(ty) = &mut grammar.lexicon.source {
        values.push(ty);
    }
    values.push_all(grammar.settings.generics.iter_mut().map(|generic| &mut generic.bounds));
    let mut revealed = HashMap::new();
    for ty in values {
        let reveal = |ty: &Type| scope.reveal(ty).name_lifetimes(|| "'input".to_owned());
        *ty = revealed.entry(ty.clone()).or_insert_with_key(reveal).clone();
    }
    for param in &mut grammar.settings.params {
        (param.ty, param.public_ty) = (scope.reveal(&param.ty), scope.reveal(&param.public_ty).name_impl_lifetimes());
    }

    for declaration in &file.declarations {
        let DeclarationKind::ErrorType(tag) = declaration.kind else { continue };
        let written = scope.reveal(&Type::new(source.slice(tag.text)));
        let [lasting, borrowing] = ["'static", "'input"].map(|name| written.name_lifetimes(|| name.to_owned()));
        let borrowed = || grammar.actions.iter().find_map(|action| input_in_error(source, action));
        if let Some(span) = (lasting != borrowing && lasting.lifetimes().is_empty()).then(borrowed).flatten() {
            diagnostics
                .error(tag.span, format!("this error type means `{lasting}`, which cannot hold a part of the input"))
                .related(span, "this borrows from the input")
                .help(format!("write `%error-type <{borrowing}>`"));
        }
        check_is_concrete(&lasting, tag.span, diagnostics);
        grammar.settings.error_type = Some(lasting);
    }
    check_kept_values(grammar, diagnostics);
}

/// A value that borrows from the input, and is raised in an error as it is: `return Err(Fault::Word($1))`.
fn input_in_error(source: &Source, action: &Action) -> Option<Span> {
    let borrows = |piece: Piece| match piece {
        Piece::Value(position) => (action.inputs.iter())
            .any(|(at, _, ty)| *at == position && ty.as_ref().is_some_and(|ty| ty.lifetimes().contains(&"'input"))),
        _ => piece == Piece::Text,
    };
    let tokens = rust::significant(source.text(), action.span);
    let text = |at: usize| tokens.get(at).map_or("", |token| token.text);
    let index_of = |offset: usize| tokens.partition_point(|token| token.span.start < offset);
    // Anything but a constructor may make something else of the value.
    let computes = |at: usize| {
        let is_called = text(at + 1) == "(" && !text(at).starts_with(char::is_uppercase);
        matches!(text(at), "!" | "if" | "match" | "=") || tokens[at].kind == Kind::Identifier && is_called
    };
    let mut at = 1;
    while at < tokens.len() {
        let (start, is_error) = (at, matches!(text(at), "Err" | "ok_or") && text(at + 1) == "(");
        at = if is_error { items::after_group(&tokens, at + 1) } else { at + 1 };
        let is_raised = text(at) == "?" || text(start - 1) == "return" && text(at) != ".";
        if is_error && is_raised && !(start + 1..at).any(computes) {
            let is_whole = |span: Span| matches!(text(index_of(span.end)), ")" | "," | "}");
            let mut inside = action.pieces.iter().filter(|(span, _)| (start..at).contains(&index_of(span.start)));
            if let Some(&(span, _)) = inside.find(|&&(span, piece)| borrows(piece) && is_whole(span)) {
                return Some(span);
            }
        }
    }
    None
}

/// Only a value that nothing reads is never given a variable or a stack, and so may have any type.
fn check_kept_values(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let read = grammar.actions.iter().concat_map(|action| &action.inputs).filter_map(|(.., ty)| ty.as_ref());
    let results = grammar.entries.iter().filter_map(|entry| grammar.nonterminals[entry.symbol].ty.as_ref());
    let mut kept: HashSet<&Type> = read.chain(results).collect();
    for token in grammar.tokens.iter() {
        token.ty.iter().for_each(|ty| check_is_concrete(ty, token.span, diagnostics));
    }
    for nonterminal in grammar.nonterminals.iter().skip(1) {
        if let Some(ty) = nonterminal.ty.as_ref().filter(|ty| kept.remove(ty)) {
            check_is_concrete(ty, nonterminal.span, diagnostics);
        }
    }
}

fn check_is_concrete(ty: &Type, span: Span, diagnostics: &mut Diagnostics) {
    let help = match rust::type_tokens(ty.as_str()).iter().find(|token| matches!(token.text, "impl" | "_")) {
        Some(token) if token.text == "impl" => "write `Box<dyn Trait>`, or a type parameter of `%generics`",
        Some(_) => "write the type out in place of `_`",
        None => return,
    };
    diagnostics.error(span, format!("a parser cannot keep a value of the type `{}`", ty.plain())).help(help);
}
