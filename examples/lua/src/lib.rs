//! A parser for Lua 5.4. What takes scopes to check, such as the label of a `goto`, is left to a later pass.

pub mod ast;
pub mod lint;
mod literal;
#[cfg(test)]
mod tests;

grmgen_runtime::include_parser!(pub syntax, "lua.rs");

/// Parses with a limit on nesting, as dropping the tree recurses. Lua's own limit of 200 levels fits within it.
pub fn parse(source: &[u8]) -> Result<ast::Block<'_>, syntax::Error> {
    syntax::ChunkParser::new().max_depth(2500).parse(source)
}
