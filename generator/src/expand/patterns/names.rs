//! Puts named patterns in where `{NAME}` stands.

use std::rc::Rc;

use super::text::Text;
use super::{edges, flaws};
use crate::base::{CollectVec, SortedMap};
use crate::limits;
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::pattern_text::{Kind, Piece, pieces};
use crate::syntax::{DeclarationKind, File, Pattern, Word};

pub struct NamedPatterns<'a> {
    source: &'a Source,
    definitions: SortedMap<&'a str, (&'a Word, Pattern)>,
    /// `None` for one with a fault, which has been reported.
    expanded: SortedMap<&'a str, Option<Rc<Text>>>,
    /// The chain of names that is being put in.
    open: Vec<&'a str>,
    bytes_put_in: usize,
    /// Whether some declaration could not be read, so that any name may be defined after all.
    is_incomplete: bool,
}

impl<'a> NamedPatterns<'a> {
    /// Checks them all, whether they are used or not.
    pub fn new(source: &'a Source, file: &'a File, diagnostics: &mut Diagnostics) -> Self {
        let (mut definitions, mut in_order) = (SortedMap::default(), Vec::new());
        for declaration in &file.declarations {
            let DeclarationKind::NamedPattern(name, pattern) = &declaration.kind else { continue };
            in_order.push(name);
            let (first, _) = definitions.get_or_insert(name.text.as_str(), (name, *pattern));
            if first.span != name.span {
                diagnostics
                    .error(name.span, format!("there already is a pattern `{}`", name.text))
                    .related(first.span, "the first");
            }
        }
        let is_incomplete =
            file.lacks_include || file.skipped.iter().any(|&span| source.slice(span).starts_with("%pattern"));
        let mut names = Self {
            source,
            definitions,
            expanded: SortedMap::default(),
            open: Vec::new(),
            bytes_put_in: 0,
            is_incomplete,
        };
        for name in in_order {
            names.look_up(&name.text, name.span, diagnostics);
        }
        names
    }

    pub(super) fn pieces(&self, pattern: Pattern) -> Vec<Piece<'a>> {
        pieces(self.source.text(), pattern.inside()).collect_vec()
    }

    /// The pieces as one line, without comments. `None` after an error.
    pub(super) fn expand(&mut self, pieces: &[Piece<'a>], diagnostics: &mut Diagnostics) -> Option<Text> {
        let (mut text, mut is_sound) = (Text::default(), true);
        for piece in pieces {
            match piece.kind {
                Kind::Name => is_sound &= self.put_in(piece, &mut text, diagnostics).is_some(),
                Kind::Comment => {}
                Kind::Blank if piece.text.contains('\n') => text.push(" ", piece.span),
                Kind::Capture => {
                    text.groups_are_borrowed.push(false);
                    // A group's name would clash with itself if the pattern were used twice.
                    text.push(if self.open.is_empty() { piece.text } else { "(" }, piece.span);
                }
                _ => text.push(piece.text, piece.span),
            }
        }
        is_sound.then_some(text)
    }

    fn put_in(&mut self, piece: &Piece<'a>, text: &mut Text, diagnostics: &mut Diagnostics) -> Option<()> {
        let part = self.look_up(&piece.text[1..piece.text.len() - 1], piece.span, diagnostics)?;
        if self.bytes_put_in > limits::NAMED_PATTERN_TEXT {
            return None;
        }
        self.bytes_put_in += part.regex.len();
        if self.bytes_put_in > limits::NAMED_PATTERN_TEXT {
            diagnostics
                .error(piece.span, format!("named patterns grow to more than {} bytes", limits::NAMED_PATTERN_TEXT))
                .note("each use of a name is replaced by its whole pattern");
            return None;
        }
        // Its spaces mean what they do where it is defined.
        text.push(if piece.is_verbose { "(?-x:" } else { "(?:" }, piece.span);
        text.append(&part);
        text.push(")", piece.span);
        Some(())
    }

    fn look_up(&mut self, name: &'a str, span: Span, diagnostics: &mut Diagnostics) -> Option<Rc<Text>> {
        if let Some(known) = self.expanded.get(name) {
            return known.clone();
        }
        let Some(&(_, pattern)) = self.definitions.get(name) else {
            if !self.is_incomplete {
                let known = self.definitions.keys().copied().take(diagnostics.advice_budget());
                diagnostics
                    .error(span, format!("no `%pattern` is named `{name}`"))
                    .suggest(name, known)
                    .note(r"a brace that stands for itself is written `\{`");
            }
            return None;
        };
        if let Some(at) = self.open.iter().position(|&open| open == name) {
            let cycle: Vec<_> = self.open[at..].iter().chain([&name]).map(|name| format!("`{name}`")).collect_vec();
            diagnostics
                .error(span, format!("the pattern `{name}` holds itself"))
                .note(format!("the cycle is {}", cycle.join(" -> ")))
                .help("what nests needs rules, or `%until` with `%nested`");
            return None;
        }
        if self.open.len() > limits::NESTING {
            diagnostics.error(span, format!("named patterns are nested more than {} deep", limits::NESTING));
            return None;
        }
        self.open.push(name);
        let text = self.definition(pattern, diagnostics).map(Rc::new);
        self.open.pop();
        self.expanded.insert(name, text.clone());
        text
    }

    fn definition(&mut self, pattern: Pattern, diagnostics: &mut Diagnostics) -> Option<Text> {
        let pieces = self.pieces(pattern);
        edges::refuse_in_named(&pieces, diagnostics)?;
        let text = self.expand(&pieces, diagnostics)?;
        flaws::check_syntax(&text.regex).map_err(|error| text.report(&error, pattern.span, diagnostics)).ok()?;
        Some(text)
    }
}
