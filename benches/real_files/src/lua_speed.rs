//! `examples/lua`, against Lua's own compiler and tree-sitter.

use std::cell::RefCell;

use anyhow::{Result, ensure};
use fastrand::Rng;
use lua::syntax::{ChunkParser, tokenize};

use crate::files::File;
use crate::race::{Race, consume, each_kind, milliseconds, ratio};
use crate::slips::generated;

each_kind!(lua_ast);
grmgen_runtime::include_parser!(lua_undeclared, "lua_undeclared_lalr.rs");

pub fn print(mut files: Vec<File>, race: Race) -> Result<()> {
    if files.is_empty() {
        println!("No files were named, so the programs are generated ones.");
        files = generated::files(&mut Rng::with_seed(1965));
    }
    let (compiler, named) = (mlua::Lua::new(), files.len());
    let compile = |source: &[u8]| compiler.load(source).into_function();
    files.retain(|file| compile(&file.bytes).is_ok());
    ensure!(!files.is_empty(), "Lua's compiler refuses every file");
    files.iter().try_for_each(check_agreement)?;
    let size: usize = files.iter().map(|file| file.bytes.len()).sum();
    println!("Lua's compiler takes {} of {named} files, with {size} bytes.\n", files.len());

    let tree_sitter = RefCell::new(tree_sitter::Parser::new());
    tree_sitter.borrow_mut().set_language(&tree_sitter_lua::LANGUAGE.into())?;
    let each = |work: &dyn Fn(&[u8])| files.iter().for_each(|file| work(&file.bytes));
    let [compiling, lalr, ll1, descent, tokens, recovering, checking_ahead, tree, their_tree] = race.best([
        &|| each(&|source| consume(compile(source))),
        &|| each(&|source| consume(lua_ast::lalr::parse(source))),
        &|| each(&|source| consume(lua_ast::ll1::parse(source))),
        &|| each(&|source| consume(lua_ast::descent::parse(source))),
        &|| each(&|source| tokenize(source).for_each(consume)),
        &|| each(&|source| consume(lua_ast::lalr::ChunkParser::new().parse_recovering(source))),
        &|| each(&|source| consume(lua_undeclared::ChunkParser::new().parse_recovering(source))),
        &|| each(&|source| consume(ChunkParser::new().parse_tree(source))),
        &|| each(&|source| consume(tree_sitter.borrow_mut().parse(source, None))),
    ]);

    println!("| work | time | over | ratio |\n|---|--:|---|--:|");
    for (work, time, rival, reference) in [
        ("`parse`, `lalr`", lalr, "Lua's compiler", compiling),
        ("`parse`, `ll1`", ll1, "Lua's compiler", compiling),
        ("`parse`, `descent`", descent, "Lua's compiler", compiling),
        ("`tokenize`", tokens, "Lua's compiler", compiling),
        ("`parse`, `ll1`", ll1, "`lalr`", lalr),
        ("`parse_recovering`", recovering, "`parse`", lalr),
        ("`parse_recovering` without `actions.pure`", checking_ahead, "`parse`", lalr),
        ("`parse_tree`", tree, "tree-sitter", their_tree),
    ] {
        println!("| {work} | {} | {rival} | {} |", milliseconds(time), ratio(time, reference));
    }
    print_tree_size(&files);
    Ok(())
}

fn check_agreement(File { name, bytes }: &File) -> Result<()> {
    let expected = lua_ast::lalr::parse(bytes)?;
    let recovered = lua_ast::lalr::ChunkParser::new().parse_recovering(bytes);
    let checked_ahead = lua_undeclared::ChunkParser::new().parse_recovering(bytes);
    ensure!(
        checked_ahead.errors.is_empty() && checked_ahead.value == recovered.value,
        "{name}: `actions.pure` matters"
    );
    ensure!(lua_ast::ll1::parse(bytes)? == expected, "{name}: `ll1` differs");
    ensure!(lua_ast::descent::parse(bytes)? == expected, "{name}: `descent` differs");
    ensure!(recovered.errors.is_empty() && recovered.value == Some(expected), "{name}: `parse_recovering` differs");
    let parsed = ChunkParser::new().parse_tree(bytes);
    ensure!(parsed.errors.is_empty() && parsed.tree.root().text() == bytes, "{name}: `parse_tree` differs");
    Ok(())
}

fn print_tree_size(files: &[File]) {
    let (mut bytes, mut nodes) = (0, 0);
    for file in files {
        let (usage, parsed) = grmgen_heap::watch(|| ChunkParser::new().parse_tree(&file.bytes));
        bytes += usage.kept;
        nodes += parsed.tree.root().descendants().count();
    }
    println!("\nThe trees have {nodes} nodes, and hold {:.1} bytes of heap for each.", bytes as f64 / nodes as f64);
}
