//! The reader's position in the text, and the pieces that both sections are made of.

use super::token::{Lexeme, Token, lex};
use super::tree::{Block, Dialect, File, Language, Name, Number, Sections, Spelling, Tag, Word};
use super::{foreign, literal, rust};
use crate::source::{Diagnostic, Diagnostics, FileId, Source, Span};

/// What the root file's actions are written in. The files that it includes follow it.
pub(super) fn language(source: &Source) -> Language {
    // Code may come before `%language`, and where it ends depends on its language. So each is tried.
    let declares_rust = |language| run(source, FileId::ROOT, language, &mut Diagnostics::default()).declares_rust;
    let is_rust = Dialect::of(source.file_name()) == Dialect::Grm
        || source.text().contains("%language") && (declares_rust(Language::Foreign) || declares_rust(Language::Rust));
    if is_rust { Language::Rust } else { Language::Foreign }
}

/// Reads as much of one file as it can: after an error it goes on at the next declaration or rule.
pub(super) fn read_file(source: &Source, id: FileId, language: Language, diagnostics: &mut Diagnostics) -> File {
    run(source, id, language, diagnostics).file
}

fn run<'a>(source: &'a Source, id: FileId, language: Language, diagnostics: &'a mut Diagnostics) -> Reader<'a> {
    let file = File {
        dialect: Dialect::of(source.file_name()),
        language,
        declarations: Vec::new(),
        separator: Span::default(),
        definitions: Vec::new(),
        epilogue: None,
        skipped: Vec::new(),
        comments: Vec::new(),
        sections: Sections::default(),
        lacks_include: false,
    };
    let Span { start, end } = source.file(id).span;
    let text = &source.text()[..end];
    let is_included = id != FileId::ROOT;
    let mut reader = Reader {
        text,
        current: lex(text, start),
        last_end: start,
        depth: 0,
        declares_rust: false,
        is_included,
        file,
        diagnostics,
    };
    reader.keep_comments();
    reader.declaration_section();
    reader.rule_section();
    reader.settle_variant_braces();
    reader
}

/// Proof that an error was reported.
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

pub(super) struct Reader<'a> {
    /// The source, up to the end of this file.
    pub text: &'a str,
    pub current: Lexeme,
    /// The end of what was read last.
    pub last_end: usize,
    /// How many groups and argument lists are open.
    pub depth: usize,
    /// Whether `%language "rust"` has been read.
    pub declares_rust: bool,
    pub is_included: bool,
    pub file: File,
    pub diagnostics: &'a mut Diagnostics,
}

impl<'a> Reader<'a> {
    pub fn at(&self, token: Token) -> bool {
        self.current.token == token
    }

    pub fn current_text(&self) -> &'a str {
        &self.text[self.current.span.range()]
    }

    pub fn after(&self, lexeme: Lexeme) -> Lexeme {
        lex(self.text, lexeme.span.end)
    }

    /// Goes on after `offset`, and returns what was passed.
    pub fn skip_to(&mut self, offset: usize) -> Span {
        let passed = Span::new(self.current.span.start, offset);
        self.last_end = offset;
        self.current = lex(self.text, offset);
        self.keep_comments();
        passed
    }

    /// Records the comments before the current token. Only they and white space can stand there.
    fn keep_comments(&mut self) {
        let (mut at, end) = (self.last_end, self.current.span.start);
        // A token's text may have been taken for a comment before its context was known.
        while self.file.comments.pop_if(|comment| comment.end > at).is_some() {}
        while let Some(blanks) = self.text[at..end].find(['/', '#']) {
            let start = at + blanks;
            let rest = &self.text[start..end];
            let length = match rest.strip_prefix("/*") {
                Some(inside) => inside.find("*/").map(|length| length + "/**/".len()),
                None => rest.find('\n'),
            };
            at = start + length.unwrap_or(rest.len());
            self.file.comments.push(Span::new(start, at));
        }
    }

    pub fn bump(&mut self) -> Span {
        self.skip_to(self.current.span.end)
    }

    pub fn eat(&mut self, token: Token) -> bool {
        self.at(token).then(|| self.bump()).is_some()
    }

    pub fn since(&self, start: Span) -> Span {
        Span::new(start.start, self.last_end)
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.diagnostics.error(span, message)
    }

    pub fn fail<T>(&mut self, span: Span, message: impl Into<String>) -> Parsed<T> {
        self.error(span, message);
        Err(Reported)
    }

    pub fn unexpected<T>(&mut self, wanted: &str) -> Parsed<T> {
        let (span, text) = (self.current.span, self.current_text());
        let first = text.chars().next().unwrap_or_default();
        let pasted = |name: &str| format!("found {name} (U+{:04X})", u32::from(first));
        match (self.current.token, first) {
            (Token::End, _) => self.error(
                Span::new(self.last_end, self.last_end),
                format!("expected {wanted}, found the end of the file"),
            ),
            (Token::UnclosedComment, _) => self.error(span, "this comment is never closed"),
            (Token::Invalid, '\'' | '"') => {
                self.error(span, format!("this literal has no closing `{first}` on its line"))
            }
            (Token::Invalid, '‘' | '’' | '‚') => {
                self.error(span, pasted("a curly quote")).help("use a straight `'`")
            }
            (Token::Invalid, '“' | '”' | '„') => {
                self.error(span, pasted("a curly quote")).help("use a straight `\"`")
            }
            (Token::Invalid, '\u{a0}' | '\u{202f}') => {
                self.error(span, pasted("a no-break space")).help("use a plain space")
            }
            (Token::Invalid, '\u{200b}' | '\u{feff}') => {
                self.error(span, pasted("a zero-width space")).help("delete it")
            }
            (Token::Invalid, _) if !first.is_ascii_graphic() => {
                self.error(span, format!("expected {wanted}, {}", pasted(&format!("`{first}`"))))
            }
            _ => self.error(span, format!("expected {wanted}, found `{}`", text.chars().take(40).collect::<String>())),
        };
        Err(Reported)
    }

    pub fn expect(&mut self, token: Token, wanted: &str) -> Parsed<Span> {
        if self.at(token) { Ok(self.bump()) } else { self.unexpected(wanted) }
    }

    /// Gives up on what began at `start`, and looks for a place to go on.
    pub fn skip_until(&mut self, start: Span, can_go_on: impl Fn(&Self) -> bool) {
        self.depth = 0;
        while !self.at(Token::Separator) && !self.at(Token::End) && !can_go_on(self) {
            if self.at(Token::OpenBrace) {
                self.block().ok();
            } else {
                self.bump();
            }
        }
        self.file.skipped.push(Span::new(start.start, self.current.span.start));
    }

    pub fn word(&mut self, wanted: &str) -> Parsed<Word> {
        let text = self.current_text().to_owned();
        Ok(Word { span: self.expect(Token::Identifier, wanted)?, text })
    }

    pub fn number(&mut self) -> Parsed<Number> {
        let text = self.current_text();
        let span = self.expect(Token::Number, "a number")?;
        let value = match text.get(..2) {
            Some("0x" | "0X") => i32::from_str_radix(&text[2..], 16),
            _ => text.parse(),
        };
        match value {
            Ok(value) => Ok(Number { span, value: value as usize }),
            Err(_) => self.fail(span, "this number is too large"),
        }
    }

    pub fn at_name(&self) -> bool {
        matches!(self.current.token, Token::Identifier | Token::Character | Token::String)
    }

    pub fn name(&mut self) -> Parsed<Name> {
        if !self.at_name() {
            return self.unexpected("a symbol");
        }
        let (token, written) = (self.current.token, self.current_text());
        let span = self.bump();
        if token == Token::Identifier {
            return Ok(Name { span, spelling: Spelling::Identifier(written.to_owned()) });
        }
        let text = match literal::unescape(&written[1..written.len() - 1]) {
            Ok(text) => text,
            Err(at) => {
                return self
                    .fail(Span::new(span.start + 1 + at.start, span.start + 1 + at.end), "this is not a valid escape");
            }
        };
        if token == Token::String {
            return Ok(Name { span, spelling: Spelling::String { written: written.to_owned(), text } });
        }
        let mut characters = text.chars();
        match (characters.next(), characters.next()) {
            (Some('\0'), None) => {
                self.fail(span, "the null character cannot be a token: its code means the end of the input")
            }
            (Some(only), None) => Ok(Name { span, spelling: Spelling::Character(only) }),
            (None, _) => self.fail(span, "this character literal is empty"),
            _ => {
                self.error(span, "single quotes hold one character")
                    .help(format!("write {}", literal::quote_string(&text)));
                Err(Reported)
            }
        }
    }

    /// Reads from the current token to `closer`, and returns both with the code between them.
    pub fn code(&mut self, closer: &str) -> Parsed<Span> {
        let opener = self.current.span;
        let find_closer = match self.file.language {
            Language::Rust => rust::find_closer,
            Language::Foreign => foreign::find_closer,
        };
        match find_closer(self.text, opener.end, closer) {
            Ok(at) => Ok(self.skip_to(at + closer.len())),
            Err(unclosed) => {
                let diagnostic = self.error(opener, format!("this code has no closing `{closer}`"));
                if let Some(span) = unclosed {
                    diagnostic.related(span, "this runs to the end of the file");
                }
                self.skip_to(self.text.len());
                Err(Reported)
            }
        }
    }

    pub fn block(&mut self) -> Parsed<Block> {
        if self.at(Token::OpenBrace) { Ok(Block { span: self.code("}")? }) } else { self.unexpected("`{`") }
    }

    /// The end of the `<…>` that starts at `start`. Such brackets nest, and may hold `->`.
    pub fn tag_end(&self, start: usize) -> Option<usize> {
        if self.file.language == Language::Rust {
            return rust::angled_end(self.text, start);
        }
        let bytes = self.text.as_bytes();
        let mut depth = 0;
        // The bound keeps a file of unclosed brackets from taking quadratic time.
        (start..bytes.len().min(start + crate::limits::INSTANCE_TEXT)).find_map(|at| {
            match bytes[at] {
                b'<' => depth += 1,
                b'>' if bytes[at - 1] != b'-' => depth -= 1,
                _ => {}
            }
            (depth == 0).then_some(at + 1)
        })
    }

    pub fn tag(&mut self) -> Parsed<Tag> {
        if !self.at(Token::Less) {
            return self.unexpected("a type in `< >`");
        }
        let Some(end) = self.tag_end(self.current.span.start) else {
            let span = self.bump();
            return self.fail(span, "this type has no closing `>`");
        };
        let span = self.skip_to(end);
        Ok(Tag { span, text: Span::new(span.start + 1, span.end - 1) })
    }
}
