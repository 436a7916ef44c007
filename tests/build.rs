//! Generates every grammar in `grammars/`, and those of two examples, once for each kind of parser.
//!
//! A grammar that is for other kinds than the usual ones lists them on its first line: `// parsers: lalr`.

use std::collections::HashSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use grmgen::{Config, ParserKind};

const USUAL_KINDS: [ParserKind; 3] = [ParserKind::Lalr, ParserKind::Ll1, ParserKind::Descent];
const OTHER_KINDS: [ParserKind; 5] =
    [ParserKind::Ielr, ParserKind::Lr1, ParserKind::Slr, ParserKind::Glr, ParserKind::Llk];
/// These get a second module, `NAME_tree`, as `%tree` changes the automaton that runs.
const ALSO_AS_TREES: [&str; 6] = ["context", "depth", "ebnf", "error_rules", "lang", "panicked"];
/// These get a second module, `NAME_stepwise`, whose recovery takes no shortcut on valid input.
const ALSO_STEPWISE: [&str; 6] = ["closed_by_the_end", "effects", "effects_ahead", "indented", "panicked", "pure"];
/// These are meant to get a warning, which `process` would print on every build.
const WITH_WARNINGS: [&str; 1] = ["endless"];

fn main() -> anyhow::Result<()> {
    println!("cargo::rerun-if-changed=grammars");
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let mut grammars = fs::read_dir("grammars")?.map(|entry| Ok(entry?.path())).collect::<anyhow::Result<Vec<_>>>()?;
    grammars.push("../examples/lang/src/lang.grm".into());
    grammars.push("../examples/calc/src/calc.grm".into());
    grammars.sort();

    let mut modules = String::new();
    for kind in USUAL_KINDS.into_iter().chain(OTHER_KINDS) {
        let mut config = Config::new().parser(kind).out_dir(out_dir.join(kind.to_string()));
        writeln!(modules, "/// Under `%parser {kind}`.\npub mod {kind} {{")?;
        for path in &grammars {
            let text = fs::read_to_string(path)?;
            let only = text.lines().next().and_then(|line| line.strip_prefix("// parsers:"));
            if only.map_or(USUAL_KINDS.contains(&kind), |kinds| kinds.split(' ').any(|word| word == kind.to_string())) {
                let name = path.file_stem().unwrap_or_default().display();
                if WITH_WARNINGS.contains(&name.to_string().as_str()) {
                    let code = Config::new().parser(kind).generate(&format!("{name}.grm"), &text)?;
                    writeln!(modules, "/// A test.\npub mod {name} {{\n{}}}", code.code())?;
                    continue;
                }
                writeln!(
                    modules,
                    "grmgen_runtime::include_parser!(#[doc = \"A test.\"] pub {name}, \"{kind}/{name}.rs\");"
                )?;
                config = config.grammar(path);
                if ALSO_AS_TREES.contains(&name.to_string().as_str()) {
                    let code = Config::new().parser(kind).generate(&format!("{name}.grm"), &format!("%tree {text}"))?;
                    writeln!(modules, "/// With `%tree`.\npub mod {name}_tree {{\n{}}}", code.code())?;
                }
                if ALSO_STEPWISE.contains(&name.to_string().as_str()) {
                    writeln!(
                        modules,
                        "/// With no shortcuts.\npub mod {name}_stepwise {{\n{}}}",
                        stepwise(kind, &text)?
                    )?;
                }
            }
        }
        writeln!(modules, "}}")?;
        config.process()?;
    }
    for kind in USUAL_KINDS {
        let stored = Config::new().grammar("frozen/0.1/text.grm").templates("frozen/0.1/templates");
        stored.parser(kind).out_dir(out_dir.join(format!("frozen/{kind}"))).process()?;
    }
    fs::write(out_dir.join("frozen/alone.rs"), with_each_stored_template(&out_dir)?)?;
    Ok(fs::write(out_dir.join("parsers.rs"), modules)?)
}

fn stepwise(kind: ParserKind, grammar: &str) -> anyhow::Result<String> {
    let parser = Config::new().parser(kind).generate("stepwise.grm", &grammar.replace("%define actions.pure", ""))?;
    anyhow::ensure!(parser.code().contains("__rt::recover(") && !parser.code().contains("without_errors"));
    Ok(parser.code().replace("__rt::recover(", "::grmgen_runtime::workbench::recover_with::<false, _, _, _>("))
}

/// Generates the stored grammars with each stored template as the only override, and gives the macro calls that
/// test the results. Code that is the same as some before it is compiled only once.
fn with_each_stored_template(out_dir: &Path) -> anyhow::Result<String> {
    let grammars = USUAL_KINDS.map(|kind| ("text", kind)).into_iter().chain([("own_lexer", ParserKind::Lalr)]);
    let mut templates =
        fs::read_dir("frozen/0.1/templates")?.map(|entry| Ok(entry?.path())).collect::<anyhow::Result<Vec<_>>>()?;
    templates.sort();
    let (mut calls, mut seen) = (String::new(), HashSet::new());
    for template in templates {
        let file_name = template.file_name().unwrap_or_default().to_string_lossy();
        let name = file_name.trim_end_matches(".rs.tera");
        let folder = out_dir.join("frozen/alone").join(name);
        fs::create_dir_all(&folder)?;
        fs::copy(&template, folder.join(&*file_name))?;
        for (grammar, kind) in grammars.clone() {
            let text = fs::read_to_string(format!("frozen/0.1/{grammar}.grm"))?;
            let generated = Config::new().parser(kind).templates(&folder).generate(&format!("{grammar}.grm"), &text)?;
            if seen.insert(generated.code().to_owned()) {
                let path = folder.join(format!("{grammar}_{kind}.rs"));
                fs::write(&path, generated.code())?;
                writeln!(calls, "{grammar}_parsers! {{ {grammar}_{kind}_from_stored_{name}: {path:?}; }}")?;
            }
        }
    }
    Ok(calls)
}
