//! No source files depend on each other in a circle, so each can be read after those that it uses.
//!
//! A file depends on the files that define what it names by a path or imports. To declare a module or to
//! re-export an item is no dependency, and neither is a method call.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

/// Names with `::` between them. That of a module starts below the crate's root.
type Names = Vec<String>;

#[derive(Default)]
struct File {
    imports: BTreeMap<String, Names>,
    mentions: Vec<Names>,
}

/// The identifiers, `::` and other characters of the code above the unit tests, without comments and literals.
fn words(text: &str) -> Vec<&str> {
    static WORD: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r##"//.*|r#"(?s:.*?)"#|"(?s:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|\w+|::|\S"##).unwrap());
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let is_code = |word: &&str| !word.starts_with("//") && !word.ends_with(['"', '\'']) && !word.starts_with("r#");
    WORD.find_iter(code).map(|found| found.as_str()).filter(is_code).collect()
}

fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

/// Each name that a `use` tree brings in, with its path.
fn imports(tree: &[&str]) -> Vec<(String, Names)> {
    let (mut found, mut path, mut groups, mut alias) = (Vec::new(), Names::new(), vec![0], None);
    for (at, &word) in tree.iter().enumerate() {
        match word {
            "{" => groups.push(path.len()),
            "," | "}" | ";" => {
                if is_name(tree[at - 1]) {
                    found.push((alias.take().unwrap_or_else(|| path[path.len() - 1].clone()), path.clone()));
                }
                groups.truncate(groups.len() - usize::from(word == "}"));
                path.truncate(groups[groups.len() - 1]);
            }
            _ if at > 0 && tree[at - 1] == "as" => alias = Some(word.to_owned()),
            "as" | "::" | "self" => {}
            _ => path.push(word.to_owned()),
        }
    }
    found
}

fn read(text: &str) -> File {
    let (words, mut file, mut at) = (words(text), File::default(), 0);
    while at < words.len() {
        let before = if at == 0 { "" } else { words[at - 1] };
        let mut end = at + 1;
        if words[at] == "use" && words[end] != "<" {
            end += words[at..].iter().position(|&word| word == ";").unwrap();
            let imports = imports(&words[at + 1..end]);
            if !["pub", ")"].contains(&before) {
                file.mentions.extend(imports.iter().map(|(_, path)| path.clone()));
            }
            file.imports.extend(imports);
        } else if is_name(words[at]) && ![".", "::", "mod"].contains(&before) {
            while words.get(end) == Some(&"::") && is_name(words[end + 1]) {
                end += 2;
            }
            // A lone lower-case word is mostly a variable, and may be spelt as a module is.
            if end > at + 1 || words[at].starts_with(char::is_uppercase) || words.get(end) == Some(&"(") {
                file.mentions.push(words[at..end].iter().step_by(2).map(|&word| word.to_owned()).collect());
            }
        }
        at = end;
    }
    file
}

fn read_folder(folder: &Path, module: &[String], files: &mut BTreeMap<Names, File>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let inner = [module, &[stem.to_owned()]].concat();
        if path.is_dir() {
            read_folder(&path, &inner, files);
        } else if stem != "main" && path.extension().is_some_and(|extension| extension == "rs") {
            let name = if ["lib", "mod"].contains(&stem) { module.to_vec() } else { inner };
            files.insert(name, read(&fs::read_to_string(&path).unwrap()));
        }
    }
}

/// The module that defines what `path` names in `module`. An item of another crate gives the module that imports it.
fn definer(files: &BTreeMap<Names, File>, module: &[String], path: &[String]) -> Option<Names> {
    let (first, rest) = path.split_first()?;
    let child = [module, &path[..1]].concat();
    match (first.as_str(), files[module].imports.get(first)) {
        ("crate", _) => definer(files, &[], rest),
        ("super", _) => definer(files, &module[..module.len() - 1], rest),
        ("self", _) => definer(files, module, rest),
        _ if files.contains_key(&child) && !rest.is_empty() => definer(files, &child, rest),
        (_, Some(import)) if import[0] != *first || import.len() > 1 && files.contains_key(&child) => {
            definer(files, module, &[import, rest].concat())
        }
        _ => (!files.contains_key(&child)).then(|| module.to_vec()),
    }
}

/// Each dependency that lies on a circle.
fn circles(files: &BTreeMap<Names, File>) -> Vec<String> {
    let used_by = |(module, file): (&Names, &File)| {
        let definers = file.mentions.iter().filter_map(|path| definer(files, module, path));
        (module.clone(), definers.filter(|other| other != module).collect())
    };
    let uses: BTreeMap<Names, BTreeSet<Names>> = files.iter().map(used_by).collect();
    let leads_to = |from: &Names, goal: &Names| {
        let (mut pending, mut seen) = (vec![from], BTreeSet::new());
        while let Some(module) = pending.pop() {
            pending.extend(uses[module].iter().filter(|&next| seen.insert(next)));
        }
        seen.contains(goal)
    };
    let edges = uses.iter().flat_map(|(from, used)| used.iter().map(move |to| (from, to)));
    let circular = edges.filter(|(from, to)| leads_to(to, from));
    circular.map(|(from, to)| format!("{} -> {}", from.join("::"), to.join("::"))).collect()
}

#[test]
fn a_circle_is_found_through_re_exports() {
    let texts = [
        ("", "mod a; mod b; mod c; pub use a::{A, Other as B};"),
        ("a", "use crate::b::{self}; fn f() { b::g() } // crate::c::C"),
        ("b", "pub fn g() -> super::B {}"),
        ("c", "use crate::A;"),
    ];
    let files = texts.map(|(name, text)| (name.split_whitespace().map(str::to_owned).collect(), read(text)));
    assert_eq!(circles(&files.into()), ["a -> b", "b -> a"]);
}

#[test]
fn no_files_depend_on_each_other_in_a_circle() {
    let mut found = Vec::new();
    for folder in ["runtime/src", "generator/src", "generator/cli/src"] {
        let mut files = BTreeMap::new();
        read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder), &[], &mut files);
        assert!(files.len() > 20, "{folder}");
        found.extend(circles(&files).iter().map(|edge| format!("{folder}: {edge}")));
    }
    assert!(found.is_empty(), "{found:#?}");
}
