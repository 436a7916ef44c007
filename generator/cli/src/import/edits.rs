//! Changes to a text, mostly ways to turn a part of it into a comment.

use grmgen::source::Span;

pub struct Edits<'a> {
    text: &'a str,
    /// They do not overlap.
    replacements: Vec<(Span, String)>,
}

impl<'a> Edits<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, replacements: Vec::new() }
    }

    pub fn insert(&mut self, at: usize, text: &str) {
        self.replacements.push((Span::new(at, at), text.to_owned()));
    }

    pub fn replace(&mut self, span: Span, text: &str) {
        self.replacements.push((span, text.to_owned()));
    }

    pub fn insert_lines(&mut self, at: usize, lines: &str) {
        let is_line_start = at == 0 || self.text[..at].ends_with('\n');
        self.insert(at, &format!("{}{lines}", if is_line_start { "" } else { "\n" }));
    }

    fn indentation(&self, at: usize) -> &'a str {
        let line = &self.text[self.text[..at].rfind('\n').map_or(0, |newline| newline + 1)..at];
        &line[..line.len() - line.trim_start().len()]
    }

    /// Line comments where the part ends its line, and a block comment where more follows.
    pub fn comment_out(&mut self, span: Span) {
        let part = &self.text[span.range()];
        let ends_line = self.text[span.end..].split('\n').next().is_none_or(|rest| rest.trim().is_empty());
        let comment = match block_comment(part) {
            Some(block) if !ends_line || part.starts_with('<') => block,
            _ if ends_line => line_comments(part),
            _ => format!("{}\n{}", line_comments(part), self.indentation(span.start)),
        };
        self.replacements.push((span, comment));
    }

    /// For what stands between an action's braces.
    pub fn comment_out_inside(&mut self, span: Span) {
        let part = &self.text[span.range()];
        let code = part.trim();
        if code.is_empty() {
            return;
        }
        let (before, after) = (&part[..part.len() - part.trim_start().len()], &part[part.trim_end().len()..]);
        let or = |space: &'a str, otherwise: String| if space.contains('\n') { space.to_owned() } else { otherwise };
        let comment = match block_comment(code).filter(|_| !part.contains('\n')) {
            Some(block) => format!(" {block} "),
            None => format!(
                "{}{}{}",
                or(before, " ".to_owned()),
                line_comments(code),
                or(after, format!("\n{}", self.indentation(span.start)))
            ),
        };
        self.replacements.push((span, comment));
    }

    pub fn apply(mut self) -> String {
        self.replacements.sort_by_key(|&(span, _)| span);
        let (mut result, mut copied_to) = (String::new(), 0);
        for (span, replacement) in &self.replacements {
            result.extend([&self.text[copied_to..span.start], replacement]);
            copied_to = span.end;
        }
        result + &self.text[copied_to..]
    }
}

/// `None` if the text has comment marks of its own, which nest in Rust and do not in a grammar.
fn block_comment(text: &str) -> Option<String> {
    (!text.contains("/*") && !text.contains("*/")).then(|| format!("/* {} */", text.trim()))
}

/// The marks of the later lines stand in one column, after the indentation that those share.
fn line_comments(text: &str) -> String {
    let mut lines = text.split('\n');
    let first = lines.next().unwrap_or_default();
    let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = lines.clone().filter(|line| !line.trim().is_empty()).map(indentation).min().unwrap_or(0);
    let later = lines
        .map(|line| line.split_at(shared.min(indentation(line))))
        .map(|(margin, rest)| format!("\n{margin}// {rest}").trim_end().to_owned());
    format!("// {first}{}", later.collect::<String>())
}
