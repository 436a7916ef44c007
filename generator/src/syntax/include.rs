//! Joins the trees of a grammar's files into one, as `%include` asks.

use super::reader;
use super::tree::{Declaration, DeclarationKind, File, Language, Word};
use crate::base::{CollectVec, HashSet, Order, PushAll};
use crate::limits;
use crate::source::{Diagnostics, FileId, Source, Span};

/// The tree of the root file, with the declarations and rules of all that it includes.
pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> File {
    let language = reader::language(source);
    let mut joiner = Joiner { source, language, open: Vec::new(), seen: HashSet::new(), diagnostics };
    let mut file = joiner.read(FileId::ROOT);
    file.comments.order();
    file
}

struct Joiner<'a> {
    source: &'a Source,
    language: Language,
    /// The chain of includes that leads to the file being read.
    open: Vec<FileId>,
    seen: HashSet<FileId>,
    diagnostics: &'a mut Diagnostics,
}

impl Joiner<'_> {
    fn read(&mut self, id: FileId) -> File {
        self.open.push(id);
        self.seen.insert(id);
        let mut file = reader::read_file(self.source, id, self.language, self.diagnostics);
        let Span { mut start, end } = self.source.file(id).span;
        let rules_end = file.epilogue.map_or(end, |epilogue| epilogue.start - "%%".len());
        file.sections.rules.push(Span::new(file.separator.end, rules_end));
        file.sections.epilogues.push_all(file.epilogue);
        for declaration in std::mem::take(&mut file.declarations) {
            let mut included = None;
            if let DeclarationKind::Include(path) = &declaration.kind {
                file.sections.declarations.push(Span::new(start, declaration.span.start));
                start = declaration.span.end;
                match self.target(id, path) {
                    Some(target) => included = (!self.seen.contains(&target)).then(|| self.read(target)),
                    None => file.lacks_include = true,
                }
            }
            file.declarations.push(declaration);
            if let Some(included) = included {
                file.absorb(included);
            }
        }
        file.sections.declarations.push(Span::new(start, file.separator.start));
        file.sections.declarations.retain(|&piece| !self.source.slice(piece).trim().is_empty());
        self.open.pop();
        file
    }

    /// The file that `path` names, or `None` after an error.
    fn target(&mut self, from: FileId, path: &Word) -> Option<FileId> {
        match self.source.file(from).includes.get(&path.text) {
            None => self
                .diagnostics
                .error(path.span, "a grammar that is given as text cannot include files")
                .help("generate it from its file, with `Config::grammar` and `Config::process`"),
            Some(Err(reason)) => self.diagnostics.error(path.span, reason),
            Some(Ok(target)) if self.open.contains(target) => {
                let cycle = self.open.iter().skip_while(|&id| id != target).chain([target]);
                let names = cycle.map(|&id| format!("`{}`", self.source.file(id).name)).collect_vec();
                self.diagnostics
                    .error(path.span, format!("{} includes itself", names[0]))
                    .note(format!("the cycle is {}", names.join(" -> ")))
            }
            Some(Ok(_)) if self.open.len() > limits::NESTING => {
                self.diagnostics.error(path.span, format!("includes are nested more than {} deep", limits::NESTING))
            }
            Some(Ok(target)) => return Some(*target),
        };
        None
    }
}

impl File {
    fn absorb(&mut self, included: Self) {
        self.declarations.push_all(included.declarations);
        // The order of Rust's items does not matter, so an included epilogue is one more block of code.
        self.declarations.push_all(included.epilogue.map(|span| Declaration {
            span,
            keyword: Span::new(span.start - "%%".len(), span.start),
            kind: DeclarationKind::Code(span),
        }));
        self.definitions.push_all(included.definitions);
        self.skipped.push_all(included.skipped);
        self.comments.push_all(included.comments);
        self.sections.declarations.push_all(included.sections.declarations);
        self.sections.rules.push_all(included.sections.rules);
        self.sections.epilogues.push_all(included.sections.epilogues);
        self.lacks_include |= included.lacks_include;
    }

    /// A key that sorts offsets as they would stand if the grammar were one file.
    pub fn reading_order(&self, offset: usize) -> (usize, usize) {
        let mut pieces = self.sections.declarations.iter().chain(&self.sections.rules);
        (pieces.position(|piece| piece.range().contains(&offset)).unwrap_or(usize::MAX), offset)
    }

    /// The text of the same grammar as one file.
    pub fn flattened(&self, source: &Source) -> String {
        let join = |pieces: &[Span]| pieces.iter().map(|&piece| source.slice(piece)).collect_vec().join("\n");
        let text = format!("{}%%{}", join(&self.sections.declarations), join(&self.sections.rules));
        if self.sections.epilogues.is_empty() { text } else { format!("{text}\n%%{}", join(&self.sections.epilogues)) }
    }
}
