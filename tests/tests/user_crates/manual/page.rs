//! Reads the code blocks of the manual.

use std::fs;
use std::path::Path;

use crate::user_crate::repository;

/// A block in any language but these, `rust`, `yacc`, `toml` and `console` is refused, so none is left out by a slip.
const OTHER_LANGUAGES: [&str; 5] = ["jinja", "lalrpop", "lua", "sh", "text"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Rust,
    Grammar,
    Toml,
    Console,
    Other,
}

pub struct Block {
    pub language: Language,
    /// That of its opening fence, from 1.
    pub line: usize,
    pub text: String,
}

impl Block {
    /// The path that its first line gives in a comment, as in `// src/main.rs`.
    pub fn file(&self) -> Option<&str> {
        let first = self.text.lines().next()?;
        let path = first.strip_prefix("// ").or(first.strip_prefix("# "))?;
        (path.contains('.') && !path.contains(' ')).then_some(path)
    }

    /// Each `$ cargo` line's arguments, and what it prints.
    pub fn cargo_commands(&self) -> impl Iterator<Item = (&str, &str)> {
        let examples = self.text.split("$ cargo ").skip(1).filter(|_| self.language == Language::Console);
        examples.map(|example| example.split_once('\n').unwrap())
    }
}

pub struct Page {
    /// The file's stem, as a Rust name.
    pub name: String,
    pub blocks: Vec<Block>,
}

impl Page {
    pub fn all() -> Vec<Self> {
        let mut paths: Vec<_> = fs::read_dir(repository().join("docs")).unwrap().map(|it| it.unwrap().path()).collect();
        assert!(paths.iter().all(|path| path.is_file()), "pages in a folder below docs/ would not be tested");
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
        paths.push(repository().join("README.md"));
        paths.sort();
        paths.iter().map(|path| Self::read(path)).collect()
    }

    fn read(path: &Path) -> Self {
        let name = path.file_stem().unwrap().to_string_lossy().to_lowercase().replace('-', "_");
        let (text, mut blocks) = (fs::read_to_string(path).unwrap(), Vec::new());
        let mut lines = text.lines().zip(1..);
        while let Some((fence, line)) = lines.next() {
            let Some((indent, tag)) = fence.split_once("```").or(fence.split_once("~~~")) else { continue };
            let language = match tag {
                "rust" => Language::Rust,
                "yacc" => Language::Grammar,
                "toml" => Language::Toml,
                "console" => Language::Console,
                _ if OTHER_LANGUAGES.contains(&tag) => Language::Other,
                _ => panic!("{}:{line}: {tag:?} is no known language", path.display()),
            };
            let inside = lines.by_ref().map(|(text, _)| text.strip_prefix(indent).unwrap_or(text));
            let text = inside.take_while(|text| !matches!(*text, "```" | "~~~")).flat_map(|it| [it, "\n"]).collect();
            blocks.push(Block { language, line, text });
        }
        Self { name, blocks }
    }

    pub fn is_walk_through(&self) -> bool {
        self.blocks.iter().any(|block| block.cargo_commands().next().is_some())
    }
}
