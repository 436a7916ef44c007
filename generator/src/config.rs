//! The options of a run.

use std::path::PathBuf;

use crate::emit::Templates;
use crate::error::{Error, Result};
use crate::expand::Overrides;
use crate::grammar::ParserKind;
use crate::source::{self, Diagnostics, Source, Style};
use crate::{files, pipeline};

/// What to generate, and how.
///
/// ```no_run
/// grmgen::Config::new()
///     .grammar("grammars/query.grm")
///     .parser(grmgen::ParserKind::Ielr)
///     .templates("templates")
///     .process()?;
/// # grmgen::Result::Ok(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Config {
    pub(crate) grammars: Vec<PathBuf>,
    pub(crate) source_dirs: Vec<PathBuf>,
    pub(crate) out_dir: Option<PathBuf>,
    pub(crate) templates: Option<PathBuf>,
    parser: Option<ParserKind>,
    no_lines: bool,
}

/// A parser's source code.
#[derive(Clone, Debug)]
pub struct Generated {
    code: String,
    warnings: String,
}

impl Generated {
    /// The items of a Rust module.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The grammar's warnings, as the command line prints them. Empty if there are none.
    pub fn warnings(&self) -> &str {
        &self.warnings
    }
}

impl Config {
    /// The options of [`process_root`](crate::process_root).
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a `.grm` or `.y` file, whose parser gets its name with `.rs`. Then `src` is not searched.
    pub fn grammar(mut self, path: impl Into<PathBuf>) -> Self {
        self.grammars.push(path.into());
        self
    }

    /// Adds every `.grm` file below a folder, in place of those below `src`.
    pub fn source_dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.source_dirs.push(path.into());
        self
    }

    /// Writes parsers to this folder, in place of `OUT_DIR`.
    pub fn out_dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(path.into());
        self
    }

    /// Generates this kind of parser, whatever the grammars say.
    pub fn parser(mut self, kind: ParserKind) -> Self {
        self.parser = Some(kind);
        self
    }

    /// Uses the `.tera` files in this folder in place of the built-in templates of the same names.
    pub fn templates(mut self, folder: impl Into<PathBuf>) -> Self {
        self.templates = Some(folder.into());
        self
    }

    /// Whether lines of generated code end in their place in the grammar, such as `// calc.grm:12`. By default
    /// they do, so that rustc's errors show it. Without them, a parser that is checked in has smaller diffs.
    pub fn line_comments(mut self, are_written: bool) -> Self {
        self.no_lines = !are_written;
        self
    }

    /// Generates one parser from text. It reads no file but for a folder of templates, and writes none.
    /// `file_name` appears in messages and comments, and its extension tells `.y` from `.grm`.
    /// An `%include` is an error here; use [`Config::process`] for such a grammar.
    ///
    /// # Errors
    /// Every fault of the grammar.
    pub fn generate(&self, file_name: &str, grammar: &str) -> Result<Generated> {
        self.generate_from(&Source::new(file_name, grammar), &self.read_templates()?)
    }

    pub(crate) fn read_templates(&self) -> Result<Templates> {
        self.templates.as_deref().map_or(Ok(Templates::default()), files::read_templates)
    }

    pub(crate) fn generate_from(&self, source: &Source, templates: &Templates) -> Result<Generated> {
        let overrides = Overrides { parser: self.parser, no_lines: self.no_lines, ..Overrides::default() };
        let mut diagnostics = Diagnostics::default();
        let code = pipeline::generate(source, &overrides, templates, &mut diagnostics);
        let report = source::render(&diagnostics, source, Style::Plain);
        let failure = format!("cannot generate a parser from `{}`", source::wording::printable(source.path()));
        match code {
            Ok(Some(code)) => Ok(Generated { code, warnings: report }),
            Ok(None) => Err(Error::new(format!("{failure}\n\n{report}"))),
            Err(template_error) => Err(Error::new(format!("{failure}\n\n{template_error}\n\n"))),
        }
    }
}
