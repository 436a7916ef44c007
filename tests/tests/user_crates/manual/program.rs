//! Makes one program of the reference pages, with a module for each.
//!
//! - A `yacc` block is a whole grammar that gets no warning. It becomes a module, named `sums` if its first line is
//!   `// sums.grm`. If the next block is a `console` that shows a conflict, it must have one.
//! - A `rust` block becomes the body of a function, which may use `?` and the page's modules, and is run.
//!
//! Each block gets a file named after its page and line, so that rustc's errors and failed assertions tell both.

use grmgen::{Config, ParserKind};

use super::page::{Block, Language, Page};
use crate::user_crate::UserCrate;

#[test]
fn the_reference_pages_compile_and_run() {
    let mut program = Program::new();
    for page in Page::all().iter().filter(|page| !page.is_walk_through()) {
        program.add_page(page, &page.name, &Config::new());
        // That page promises these kinds too.
        for kind in [ParserKind::Ll1, ParserKind::Descent].into_iter().filter(|_| page.name == "recipes") {
            program.add_page(page, &format!("recipes_{kind}"), &Config::new().parser(kind));
        }
    }
    assert!(program.faults.is_empty(), "{}", program.faults.join("\n"));
    let Program { user, modules, calls, .. } = program;
    assert!(calls.lines().count() >= 35, "only these blocks were found:\n{calls}");
    let main = format!("#![deny(warnings)]\n#![allow(dead_code)]\n{modules}fn main() {{\n{calls}}}");
    user.write("src/main.rs", &main).compile_and_run().output();
}

struct Program {
    user: UserCrate,
    modules: String,
    calls: String,
    faults: Vec<String>,
}

impl Program {
    fn new() -> Self {
        Self {
            user: UserCrate::new("manual", "2024"),
            modules: String::new(),
            calls: String::new(),
            faults: Vec::new(),
        }
    }

    fn add_page(&mut self, page: &Page, module: &str, config: &Config) {
        self.modules += &format!("mod {module} {{\n");
        for (at, block) in page.blocks.iter().enumerate() {
            let name = format!("line_{}", block.line);
            let path = format!("src/{module}/{name}.rs");
            match block.language {
                Language::Rust => {
                    let result = "Result<(), Box<dyn std::error::Error>>";
                    self.user
                        .write(&path, &format!("use super::*; pub fn run() -> {result} {{\n{}Ok(()) }}", block.text));
                    self.modules += &format!("#[allow(unused_imports)] pub mod {name};\n");
                    self.calls += &format!("{module}::{name}::run().expect({path:?});\n");
                }
                Language::Grammar => match generate(config, block, page.blocks.get(at + 1)) {
                    Ok(Some(code)) => {
                        self.user.write(&path, &code);
                        let known_as = block.file().and_then(|file| file.strip_suffix(".grm")).unwrap_or(&name);
                        self.modules += &format!("#[path = \"{name}.rs\"] mod {known_as};\n");
                    }
                    Ok(None) => {}
                    Err(fault) => self.faults.push(format!("{module}:{}: {fault}", block.line)),
                },
                Language::Toml | Language::Console | Language::Other => {}
            }
        }
        self.modules += "}\n";
    }
}

/// The grammar's parser, or none if it is refused as the next block shows.
fn generate(config: &Config, grammar: &Block, next: Option<&Block>) -> Result<Option<String>, String> {
    let shown = next.filter(|next| next.language == Language::Console).and_then(|next| next.text.lines().nth(1));
    let must_fail = shown.is_some_and(|line| line.starts_with("error: ") && line.contains(" conflict "));
    match config.generate(grammar.file().unwrap_or("grammar.grm"), &grammar.text) {
        Ok(_) if must_fail => Err("this grammar is shown to have a conflict, but has none".to_owned()),
        Ok(parser) if parser.warnings().is_empty() => Ok(Some(parser.code().to_owned())),
        Ok(parser) => Err(parser.warnings().to_owned()),
        Err(error) if must_fail && error.to_string().contains(" conflict ") => Ok(None),
        Err(error) => Err(error.to_string()),
    }
}
