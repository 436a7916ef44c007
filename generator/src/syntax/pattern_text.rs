//! Cuts a pattern's text into the pieces that matter before the regex crate sees it.
//!
//! `^{WORD}[{^](?!x)` is a `Start`, a `Name`, plain text for the class, a `LookAhead`, a plain `x` and a `Close`.

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Plain,
    /// White space under `(?x)`.
    Blank,
    /// From `#` to the end of the line, under `(?x)`.
    Comment,
    /// `{NAME}`.
    Name,
    /// `(?i)`.
    Flags,
    /// `(?:` or `(?i:`.
    Group,
    /// `(` or `(?<name>`.
    Capture,
    /// `(?=` or `(?!`.
    LookAhead,
    /// `(?<=` or `(?<!`.
    LookBehind,
    Close,
    Bar,
    /// `^` or `\A`.
    Start,
    /// `$` or `\z`.
    End,
    /// `\b` and the like.
    Boundary,
    /// One that is neither escaped nor in a class.
    Slash,
}

#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    /// How many groups are around it. A group's own parentheses are outside it.
    pub depth: usize,
    /// Whether `(?x)` holds there.
    pub is_verbose: bool,
}

impl Piece<'_> {
    pub fn is_trivia(&self) -> bool {
        matches!(self.kind, Kind::Blank | Kind::Comment)
    }
}

/// Where the scan is in the innermost class. A `]` that comes first is a member.
#[derive(Clone, Copy, PartialEq, Eq)]
enum InClass {
    AfterBracket,
    AfterCaret,
    AmongMembers,
}

struct Scanner {
    is_verbose: bool,
    /// For each open group: whether `(?x)` holds after it.
    groups: Vec<bool>,
    classes: usize,
    in_class: InClass,
}

/// Any text has pieces: faults are left to the regex crate.
pub fn pieces(text: &str, span: Span) -> impl Iterator<Item = Piece<'_>> {
    let mut scanner = Scanner { is_verbose: false, groups: Vec::new(), classes: 0, in_class: InClass::AmongMembers };
    let mut start = span.start;
    std::iter::from_fn(move || {
        let (depth, is_verbose) = (scanner.groups.len(), scanner.is_verbose);
        let (kind, length) = scanner.next(&text[start..span.end])?;
        let span = Span::new(start, start + length);
        start = span.end;
        Some(Piece { kind, text: &text[span.range()], span, depth: depth.min(scanner.groups.len()), is_verbose })
    })
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|next| !belongs(next)).unwrap_or(text.len())
}

/// The length of the `{NAME}` that `text` starts with.
fn name_length(text: &str) -> Option<usize> {
    let name =
        text.strip_prefix('{').filter(|name| name.starts_with(|first: char| first.is_alphabetic() || first == '_'))?;
    let length = run(name, |next| next.is_alphanumeric() || "_-.".contains(next));
    name[length..].starts_with('}').then_some(length + "{}".len())
}

impl Scanner {
    fn next(&mut self, rest: &str) -> Option<(Kind, usize)> {
        let first = rest.chars().next()?;
        Some(match first {
            '#' if self.is_verbose => (Kind::Comment, run(rest, |next| next != '\n')),
            _ if self.is_verbose && first.is_whitespace() => (Kind::Blank, run(rest, char::is_whitespace)),
            '\\' => self.escape(rest),
            _ if first == '[' || self.classes > 0 => {
                self.pass_in_class(first);
                (Kind::Plain, first.len_utf8())
            }
            '(' => self.open(rest),
            ')' => {
                self.is_verbose = self.groups.pop().unwrap_or(self.is_verbose);
                (Kind::Close, 1)
            }
            '|' => (Kind::Bar, 1),
            '^' => (Kind::Start, 1),
            '$' => (Kind::End, 1),
            '/' => (Kind::Slash, 1),
            _ => name_length(rest).map_or((Kind::Plain, first.len_utf8()), |length| (Kind::Name, length)),
        })
    }

    fn pass_in_class(&mut self, character: char) {
        let before = std::mem::replace(&mut self.in_class, InClass::AmongMembers);
        match (character, before) {
            ('[', _) => (self.classes, self.in_class) = (self.classes + 1, InClass::AfterBracket),
            ('^', InClass::AfterBracket) => self.in_class = InClass::AfterCaret,
            (']', InClass::AmongMembers) => self.classes -= 1,
            _ => {}
        }
    }

    fn escape(&mut self, rest: &str) -> (Kind, usize) {
        self.in_class = InClass::AmongMembers;
        let Some(letter) = rest[1..].chars().next() else { return (Kind::Plain, 1) };
        let mut length = 1 + letter.len_utf8();
        if "pPxuUb".contains(letter) {
            let blanks = if self.is_verbose { run(&rest[length..], |next| next == ' ') } else { 0 };
            length += name_length(&rest[length + blanks..]).map_or(0, |name| blanks + name);
        }
        let kind = match letter {
            _ if self.classes > 0 => Kind::Plain,
            'A' => Kind::Start,
            'z' => Kind::End,
            'b' | 'B' | '<' | '>' => Kind::Boundary,
            _ => Kind::Plain,
        };
        (kind, length)
    }

    fn open(&mut self, rest: &str) -> (Kind, usize) {
        let outside = self.is_verbose;
        let blanks = if outside { run(&rest[1..], char::is_whitespace) } else { 0 };
        let (kind, length) = match rest[1 + blanks..].strip_prefix('?') {
            None => (Kind::Capture, 1),
            Some(after) => {
                let (kind, length) = self.special_group(after);
                (kind, "(?".len() + blanks + length)
            }
        };
        if kind != Kind::Flags {
            self.groups.push(outside);
        }
        (kind, length)
    }

    /// What `(?` starts, and how much of the text `after` it belongs to that.
    fn special_group(&mut self, after: &str) -> (Kind, usize) {
        if after.starts_with(['=', '!']) {
            return (Kind::LookAhead, 1);
        }
        if after.starts_with("<=") || after.starts_with("<!") {
            return (Kind::LookBehind, 2);
        }
        if let Some(name) = after.strip_prefix("P<").or(after.strip_prefix('<')) {
            let end = after.len() - name.len() + run(name, |next| next.is_alphanumeric() || "_.[]".contains(next));
            return if after[end..].starts_with('>') { (Kind::Capture, end + 1) } else { (Kind::Group, 0) };
        }
        let (flags, end) = after.split_at(run(after, |next| next.is_ascii_alphabetic() || next == '-'));
        if let Some(at) = flags.find('x') {
            self.is_verbose = !flags[..at].contains('-');
        }
        let kind = if end.starts_with(')') { Kind::Flags } else { Kind::Group };
        (kind, flags.len() + usize::from(end.starts_with([')', ':'])))
    }
}
