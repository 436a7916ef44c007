//! A reader for TOML 1.0.

pub mod datetime;
mod document;
mod literal;
#[cfg(test)]
mod tests;
pub mod value;

grmgen_runtime::include_parser!(syntax, "toml.rs");

pub fn parse(source: &str) -> Result<value::Table<'_>, syntax::Error> {
    let mut document = document::Document::default();
    syntax::parse(source, &mut document)?;
    Ok(document.finish())
}
