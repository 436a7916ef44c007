//! Writes the lexer's declarations, in the order of the `.l` file and with its comments.

use grmgen::grammar::{Grammar, TokenSet};
use grmgen::source::wording::printable;
use grmgen::source::{Source, Span};
use grmgen::syntax::quote_string;

use super::literals::Literals;
use super::modes::Modes;
use super::pattern::{Case, Pattern, Regex, spell};
use super::pieces::{Piece, Product, Scan};
use super::plan::{Plan, Ported};
use super::syntax::{File, Item};

/// A comment stands beside its declaration if the line is then no longer than this.
const LINE_WIDTH: usize = 120;

pub fn write(source: &Source, file: &File, plan: &Plan, modes: &Modes, grammar: &Grammar) -> String {
    let literals = Literals::choose(plan, grammar);
    let mut writer = Writer { source, grammar, modes, literals, declared: grammar.no_tokens(), text: String::new() };
    let name = printable(source.file_name());
    writer.line(&format!("// The lexer, from {name}.\n%input bytes"));
    if writer.literals.case == Case::Any && !grammar.settings.case_insensitive {
        writer.line("%case-insensitive");
    }
    writer.gap();

    let (mut rules, (last, items)) = (plan.rules.iter(), file.items.split_last().expect("the last section is an item"));
    for item in items {
        match item {
            Item::Rule(_) => writer.rule(rules.next().expect("each rule has a plan")),
            _ => writer.item(item),
        }
    }
    if let Some(default) = &plan.default {
        writer.gap();
        writer.line("// Text that no rule matches.");
        writer.piece(default);
    }
    writer.gap();
    if !plan.missing_tokens.is_empty() {
        writer.line("// TO PORT: no rule returns these tokens. They wait in a mode that nothing enters.");
    }
    for &token in &plan.missing_tokens {
        let name = grammar.tokens[token].written();
        let pattern = spell(&Pattern::plain(Regex::text(name.as_bytes(), Case::Exact)));
        writer.line(&format!("%token {name} {pattern} %in {}", modes.unported));
    }
    writer.gap();
    writer.item(last);
    writer.gap();
    writer.line(&format!("// The end of {name}."));
    writer.text
}

struct Writer<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    modes: &'a Modes,
    literals: Literals,
    declared: TokenSet,
    text: String,
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        self.text.extend([line.trim_end(), "\n"]);
    }

    fn gap(&mut self) {
        if !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// The lines of a part of the file, less the indentation that they share.
    fn lines(&self, span: Span) -> Vec<String> {
        let mut lines: Vec<_> = self.source.slice(span).trim_end().lines().collect();
        let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let later = lines.iter().skip(1).filter(|line| !line.trim().is_empty());
        let shared = later.map(|line| indentation(line)).min().unwrap_or(0);
        for (index, line) in lines.iter_mut().enumerate() {
            *line = &line[if index == 0 { indentation(line) } else { indentation(line).min(shared) }..];
        }
        lines.into_iter().skip_while(|line| line.is_empty()).map(str::to_owned).collect()
    }

    fn comment_out(&mut self, span: Span, margin: &str) {
        self.lines(span).iter().for_each(|line| self.line(&format!("{margin}// {line}")));
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Gap => self.gap(),
            Item::Comment(span) => {
                for (index, line) in self.lines(*span).iter().enumerate() {
                    let margin = if index == 0 {
                        ""
                    } else if line.starts_with('*') {
                        " "
                    } else {
                        "   "
                    };
                    self.line(&format!("{margin}{line}"));
                }
            }
            Item::Definition { pattern: Some(named), .. } => {
                self.line(&format!("%pattern {} {}", named.name, spell(&Pattern::plain(named.regex.clone()))))
            }
            Item::Code(span) | Item::Directive(span) | Item::Definition { span, .. } => self.comment_out(*span, ""),
            Item::Rule(rule) => self.comment_out(rule.span, ""),
        }
    }

    fn rule(&mut self, ported: &Ported) {
        let (rule, doubts) = (ported.rule, ported.doubts());
        if !doubts.is_empty() {
            let place = format!("{}:{}", self.source.file_name(), self.source.line(rule.span.start));
            self.line(&printable(&format!("// TO PORT ({place}): this rule {}.", doubts.join("; it "))));
        }
        if ported.pieces.is_empty() {
            if rule.pattern.is_some() {
                self.line("// This rule can never win:");
            }
            self.comment_out(rule.span, "");
        }
        ported.pieces.iter().for_each(|piece| self.piece(piece));

        let code = self.source.slice(rule.action);
        let has_comment = code.contains("/*") || code.contains("//");
        let says_more = ported.effect.has_other_code || has_comment || !doubts.is_empty() || ported.pieces.is_empty();
        if says_more && !rule.shares_action {
            self.action(rule.action);
        }
    }

    fn action(&mut self, mut span: Span) {
        let code = self.source.slice(span).trim_end();
        if code.starts_with('{') && code.ends_with('}') {
            span = Span::new(span.start + 1, span.start + code.len() - 1);
        }
        let width = self.text.lines().next_back().map_or(0, str::len);
        match &self.lines(span)[..] {
            [line] if width + line.len() < LINE_WIDTH => {
                self.text.pop();
                let is_comment = line.starts_with("/*") && line[2..].find("*/").is_some_and(|at| at + 4 == line.len());
                self.line(&format!("  {}{line}", if is_comment { "" } else { "// " }));
            }
            _ => self.comment_out(span, "    "),
        }
    }

    fn piece(&mut self, piece: &Piece) {
        let mut clauses = self.modes.clauses(piece);
        let declaration = match &piece.product {
            Product::Skip => format!("%skip {}", spell(&piece.pattern)),
            Product::Invalid(message) => format!("%invalid {} {}", spell(&piece.pattern), quote_string(message)),
            Product::Token(token) => {
                let (name, is_repeated) = (self.grammar.tokens[*token].written(), self.declared.contains(*token));
                self.declared.insert(*token);
                match self.literals.declared.get(token) {
                    None => format!("%token {name} {}", spell(&piece.pattern)),
                    // Without a clause, a literal's second declaration adds no rule.
                    Some(literal) if is_repeated && clauses.is_empty() => format!("%token {literal} %in initial"),
                    Some(literal) => format!("%token {literal}"),
                }
            }
        };
        clauses += match piece.scan {
            None => "",
            Some(Scan::GiveAllBack) => " %scan { scan.set_length(0) }",
            Some(Scan::TakeTheRest) => " %scan { scan.extend(scan.rest().len()) }",
        };
        self.line(&format!("{declaration}{clauses}{}", if piece.is_guess { "  // a guess" } else { "" }));
    }
}
