//! Parses on after errors, as the generated parser does.

use grmgen::analysis::Analysis;
use grmgen::grammar::Recovery;
use grmgen_runtime::v1::{self as rt, Error};

use super::lexer::{Lexer, with_input};
use super::recorder::Recorder;
use super::tables::{self, Loaded};
use super::text::Text;
use super::trees::{self, Tree};

/// A tree needs every reduction, but the generated parser leaves out those that run no code. Recovery looks at
/// the stack, so it can go another way without them. The errors therefore come from a run of their own.
pub struct RecoveringParser<'a> {
    analysis: &'a Analysis,
    with_every_rule: Loaded,
    as_generated: Loaded,
}

pub struct Recovered<'input> {
    /// The tree that the grammar's parser would give with `%tree`.
    pub tree: Tree<'input>,
    /// The syntax errors of `parse_recovering`, with their repairs.
    pub errors: Vec<Error>,
    /// Whether the tree was mended as the errors say.
    pub is_mended_alike: bool,
}

impl<'a> RecoveringParser<'a> {
    /// `None` if there is no top-down table.
    pub fn new(analysis: &'a Analysis) -> Option<Self> {
        let (with_every_rule, as_generated) =
            (tables::load(analysis, &|_| false)?, tables::load_as_generated(analysis)?);
        Some(Self { analysis, with_every_rule, as_generated })
    }

    pub fn parse<'input>(&self, lexer: &Lexer, entry: usize, text: impl Into<Text<'input>>) -> Recovered<'input> {
        let (grammar, loaded, text) = (&self.analysis.grammar, &self.with_every_rule, text.into());
        let shapes = trees::shapes(grammar, self.analysis.top_down());
        let parsed = with_input!(lexer, text, loaded, entry, |input| {
            rt::parse_tree(loaded.spec, shapes, loaded.starts[entry], text.legible, input)
        });
        // A parser that recovers by rules leaves no reduction out.
        if grammar.recovery() == Recovery::Rules || parsed.errors.is_empty() {
            return Recovered { tree: parsed.tree, errors: parsed.errors, is_mended_alike: true };
        }
        let (recorder, loaded) = (Recorder::new(grammar, &self.as_generated), &self.as_generated);
        let errors =
            with_input!(lexer, text, loaded, entry, |input| rt::recover(recorder, loaded.starts[entry], input, drop)
                .errors);
        let outline = |error: &Error| (error.span(), error.to_string());
        let is_mended_alike = errors.iter().map(outline).eq(parsed.errors.iter().map(outline));
        Recovered { tree: parsed.tree, errors, is_mended_alike }
    }
}
