//! The precedence declarations that might settle a choice between a shift and a reduction.

use super::edits::Editor;
use crate::base::{CollectVec, PushAll};
use crate::grammar::{ConflictKind, Grammar, TokenId};
use crate::lr::conflicts::Cause;
use crate::source::Edit;
use crate::syntax::identifiers::Namespace;

/// A line of help, and the change that it describes.
type Proposal = (String, Vec<Edit>);

/// Usually two: one that would shift, and one that would reduce.
pub fn proposals(editor: &Editor, grammar: &Grammar, cause: &Cause) -> Vec<Proposal> {
    let Some(&first) = cause.ended.first().filter(|_| cause.kind == ConflictKind::ShiftReduce) else {
        return Vec::new();
    };
    let rule = &grammar.rules[first];
    let is_operator = rule.rhs.len() > 1 && rule.rhs[0].nonterminal() == Some(rule.lhs);
    let ranker = Ranker { editor, grammar, keyword: if is_operator { "%left" } else { "%precedence" } };
    let mut own: Vec<_> = Vec::new();
    for found in cause.ended.iter().map(|&rule| grammar.rules[rule].precedence) {
        own.push_all((!own.contains(&found)).then_some(found));
    }
    let unranked = ranker.unranked(&cause.tokens);
    match own.iter().copied().collect::<Option<Vec<_>>>() {
        Some(own) if ranker.unranked(&own) == own && own.iter().any(|token| unranked.contains(token)) => {
            let others = own.iter().filter(|token| !unranked.contains(token));
            ranker.one_line(&others.chain(&unranked).copied().collect_vec(), unranked != cause.tokens)
        }
        Some(own) if ranker.unranked(&own) == own => ranker.new_level(&ranker.line(ranker.keyword, &own), cause),
        Some(own) if own.len() == 1 => ranker.beside(own[0], &unranked),
        _ => {
            let mut names = Namespace::default();
            let written = grammar.tokens.iter().filter_map(|token| token.identifier.as_ref());
            written
                .chain(grammar.nonterminals.iter().map(|found| &found.name))
                .for_each(|name| _ = names.claim(name.clone()));
            let name = names.claim("RULE".to_owned());
            let place = grammar.production(first).span;
            let mut line = editor.source.line(place.start).to_string();
            if editor.source.files().len() > 1 {
                line += &format!(" of `{}`", editor.source.file_at(place.start).name);
            }
            let Some(edit) = editor.rank(place, &name) else { return Vec::new() };
            let with_prec = |(help, edits): Proposal| {
                (
                    format!("with `%prec {name}` in the rule on line {line}, {help}"),
                    [edits, vec![edit.clone()]].concat(),
                )
            };
            ranker.new_level(&format!("%precedence {name}"), cause).into_iter().map(with_prec).collect_vec()
        }
    }
}

struct Ranker<'a> {
    editor: &'a Editor<'a>,
    grammar: &'a Grammar,
    /// For new lines: operators need an associativity, and other tokens are better without.
    keyword: &'static str,
}

#[derive(Clone, Copy)]
enum Level {
    Lowest,
    Highest,
}

impl Ranker<'_> {
    fn unranked(&self, tokens: &[TokenId]) -> Vec<TokenId> {
        tokens.iter().copied().filter(|&token| self.grammar.tokens[token].precedence.is_none()).collect_vec()
    }

    fn line(&self, keyword: &str, tokens: &[TokenId]) -> String {
        tokens
            .iter()
            .fold(keyword.to_owned(), |line, &token| format!("{line} {}", self.grammar.tokens[token].written()))
    }

    /// Adds lines. If their place among the old ones matters, also gives words for it.
    fn add(&self, lines: &str, level: Level, matters: bool) -> (&'static str, Vec<Edit>) {
        let old = self.editor.precedence_lines();
        match (level, old.first().zip(old.last())) {
            (_, None) => ("", vec![self.editor.declare(lines)]),
            (Level::Lowest, Some((first, _))) if matters => {
                (", before the other precedence lines,", vec![self.editor.before(first, lines)])
            }
            (_, Some((_, last))) => {
                (if matters { ", after the other precedence lines," } else { "" }, vec![self.editor.after(last, lines)])
            }
        }
    }

    /// The rule's own token is among those that compete with it, so associativity decides.
    fn one_line(&self, tokens: &[TokenId], place_matters: bool) -> Vec<Proposal> {
        let propose = |(keyword, level, effect): (&str, Level, &str)| {
            let line = self.line(keyword, tokens);
            let (place, edits) = self.add(&line, level, place_matters);
            (format!("`{line}`{place} would {effect}"), edits)
        };
        [("%left", Level::Highest, "reduce"), ("%right", Level::Lowest, "shift")].map(propose).into()
    }

    /// The rule gets the level that `own` declares, and so do the tokens that have none yet.
    fn new_level(&self, own: &str, cause: &Cause) -> Vec<Proposal> {
        let unranked = self.unranked(&cause.tokens);
        let theirs = self.line(self.keyword, &unranked);
        let propose = |(lower, higher, level, effect): (&str, &str, Level, &str)| {
            let (lines, words) = match unranked[..] {
                [] => (own.to_owned(), format!("`{own}`")),
                _ => (format!("{lower}\n{higher}"), format!("`{lower}` on a line before `{higher}`")),
            };
            let (place, edits) = self.add(&lines, level, unranked != cause.tokens);
            (format!("{words}{place} would {effect}"), edits)
        };
        [(own, &*theirs, Level::Lowest, "shift"), (&*theirs, own, Level::Highest, "reduce")].map(propose).into()
    }

    /// The rule has a precedence. Either the tokens have none, or they share its `%precedence` line.
    fn beside(&self, own: TokenId, unranked: &[TokenId]) -> Vec<Proposal> {
        let token = &self.grammar.tokens[own];
        let Some(level) = token.precedence.map(|precedence| precedence.level as usize) else { return Vec::new() };
        let (declaration, name) = (self.editor.precedence_lines()[level - 1], token.written());
        if unranked.is_empty() {
            let propose = |(keyword, effect): (&str, &str)| {
                let edit = Edit { span: declaration.keyword, text: keyword.to_owned() };
                (format!("`{keyword}` in place of `%precedence`, on the line of {name}, would {effect}"), vec![edit])
            };
            return [("%left", "reduce"), ("%right", "shift")].map(propose).into();
        }
        let line = self.line(self.keyword, unranked);
        vec![
            (
                format!("`{line}` on a line after that of {name} would shift"),
                vec![self.editor.after(declaration, &line)],
            ),
            (
                format!("`{line}` on a line before that of {name} would reduce"),
                vec![self.editor.before(declaration, &line)],
            ),
        ]
    }
}
