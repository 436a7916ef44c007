//! Arranges declarations and rules.

use grmgen::source::Edit;

use super::actions::{self, Columns, Row, SYMBOL_COLUMN};
use super::joints::{Joint, Phrase};
use super::landmarks::{Kind, Part};
use super::tokens::Token;
use super::writer::{Blank, LINE_WIDTH, Writer};

const INDENT: usize = 4;

/// The changes to the white space of `text`, in order.
pub fn edits(text: &str, tokens: &[Token]) -> Vec<Edit> {
    let mut writer = Writer::new(text);
    let mut last_stands_apart = false;
    for tokens in tokens.chunk_by(|_, next| !next.opens_item()) {
        let first = &tokens[0];
        let item = Phrase { tokens, is_in_rule: first.opens == Some(Part::Rule) };
        let is_tall_rule = item.is_in_rule && !stays_on_one_line(text, &writer, item);
        writer.comments(first, 0, if last_stands_apart || is_tall_rule { Blank::Always } else { Blank::AsWritten });
        writer.on_new_line(first, 0);
        match first.opens {
            _ if is_tall_rule => tall_rule(&mut writer, tokens),
            Some(Part::Rule) => one_line(&mut writer, item),
            _ => declaration(&mut writer, item),
        }
        last_stands_apart = is_tall_rule || first.opens == Some(Part::Section);
    }
    writer.finish()
}

/// Line breaks are kept, since they group the names of a long list.
fn declaration(writer: &mut Writer, declaration: Phrase) {
    for (index, token) in declaration.tokens.iter().enumerate().skip(1) {
        writer.comments(token, INDENT, Blank::AsWritten);
        match writer.started_line(token.start) {
            true if token.has_line_break() => writer.indented(token, writer.old_prefix(token.start)),
            true => writer.on_new_line(token, INDENT),
            false => declaration.fill(writer, index, INDENT),
        }
    }
}

/// Whether the rule was written on one line, fits there, and has no actions to align.
fn stays_on_one_line(text: &str, writer: &Writer, rule: Phrase) -> bool {
    let (first, last) = (&rule.tokens[0], &rule.tokens[rule.tokens.len() - 1]);
    let actions = rule.tokens.iter().filter(|token| token.opens == Some(Part::FinalAction)).count();
    actions <= 1 && !text[first.start..last.end()].contains('\n') && {
        let mut trial = writer.trial(first, 0);
        one_line(&mut trial, rule);
        trial.column() <= LINE_WIDTH
    }
}

/// As the functions below, this goes on after the first token.
fn one_line(writer: &mut Writer, rule: Phrase) {
    for (index, token) in rule.tokens.iter().enumerate().skip(1) {
        writer.comments(token, INDENT, Blank::Never);
        writer.after_spaces(token, usize::from(rule.joint(index) != Joint::Tight || !token.comments.is_empty()));
    }
}

fn tall_rule(writer: &mut Writer, tokens: &[Token]) {
    let starts_line = |before: &Token, token: &Token| match token.opens {
        Some(Part::RuleEnd) => before.opens != token.opens,
        opens => opens == Some(Part::Alternative),
    };
    let lines: Vec<_> = tokens.chunk_by(|before, token| !starts_line(before, token)).map(Line::new).collect();
    let rows: Vec<_> = lines.iter().filter_map(|line| line.measure(writer)).collect();
    let columns = Columns::choose(&rows, tokens);
    let mut rows = rows.iter();
    for (index, line) in lines.iter().enumerate() {
        let first = &line.phrase.tokens[0];
        if index > 0 {
            // Empty lines may group alternatives.
            let may_group = first.text == "|" || (index > 1 && !first.comments.is_empty());
            writer.comments(first, INDENT, if may_group { Blank::AsWritten } else { Blank::Never });
            writer.on_new_line(first, INDENT);
        }
        line.write_symbols(writer);
        if let Some(action) = line.action
            && let Some(row) = rows.next()
        {
            columns.write(writer, &line.phrase.tokens[action], row);
            line.write(writer, action + 1..line.phrase.tokens.len());
        }
    }
}

/// The head of a rule, an alternative, or a `;`.
struct Line<'a> {
    phrase: Phrase<'a>,
    /// The index of the final action, if that is aligned with others.
    action: Option<usize>,
}

impl<'a> Line<'a> {
    fn new(tokens: &'a [Token<'a>]) -> Self {
        let phrase = Phrase { tokens, is_in_rule: true };
        let action = tokens.iter().position(|token| token.opens == Some(Part::FinalAction));
        let is_aligned = |&at: &usize| phrase.joint(at) != Joint::Tight && actions::long_block(&tokens[at..]).is_none();
        Self { phrase, action: action.filter(is_aligned) }
    }

    fn measure(&self, writer: &Writer) -> Option<Row> {
        let (action, tokens) = (self.action?, self.phrase.tokens);
        let mut trial = writer.trial(&tokens[0], INDENT);
        self.write_symbols(&mut trial);
        Some(Row {
            symbols_end: (!trial.must_break()).then_some(trial.column()),
            action_width: self.phrase.reach(action, Joint::Loose { level: 0 }),
            is_lone_literal: action == 2 && tokens[1].kind == Kind::Literal,
        })
    }

    /// All that comes before an aligned action, with the comments.
    fn write_symbols(&self, writer: &mut Writer) {
        self.write(writer, 1..self.action.unwrap_or(self.phrase.tokens.len()));
        if let Some(action) = self.action {
            writer.comments(&self.phrase.tokens[action], SYMBOL_COLUMN, Blank::Never);
        }
    }

    fn write(&self, writer: &mut Writer, indices: std::ops::Range<usize>) {
        let tokens = self.phrase.tokens;
        let mut is_after_long_action = false;
        for index in indices {
            let (token, joint) = (&tokens[index], self.phrase.joint(index));
            // A `|` of a group must not look like that of an alternative.
            let margin = SYMBOL_COLUMN + if token.depth > 0 { INDENT } else { 0 };
            writer.comments(token, margin, Blank::Never);
            let is_movable_action = token.opens_action() && joint != Joint::Tight;
            let is_loose = matches!(joint, Joint::Loose { .. });
            match is_movable_action.then(|| actions::long_block(&tokens[index..])).flatten() {
                Some(block) => actions::write_long(writer, token, block),
                None if is_after_long_action && is_loose => writer.on_new_line(token, margin),
                None => self.phrase.fill(writer, index, margin),
            }
            is_after_long_action = token.has_line_break() || (is_after_long_action && !is_loose);
        }
    }
}
