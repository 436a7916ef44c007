//! What a user of each generator writes.

use crate::workloads::sql;

pub struct Tool {
    pub name: &'static str,
    pub extension: &'static str,
    /// Lines of `Cargo.toml`, in which `REPOSITORY` stands for the path of this one.
    pub dependencies: &'static str,
    pub build_dependencies: &'static str,
    pub build_script: &'static str,
    pub minimal: Program,
    pub large: Program,
}

pub struct Program {
    pub grammar: &'static str,
    pub main: &'static str,
}

pub const GRMGEN: Tool = Tool {
    name: "grmgen",
    extension: "grm",
    dependencies: "grmgen-runtime = { path = 'REPOSITORY/runtime' }",
    build_dependencies: "grmgen = { path = 'REPOSITORY/generator' }",
    build_script: "fn main() -> grmgen::Result<()> { grmgen::process_root() }",
    minimal: Program { grammar: include_str!("crates/sum.grm"), main: include_str!("crates/grmgen_sum.rs") },
    large: Program { grammar: sql::GRMGEN_GRAMMAR, main: include_str!("crates/grmgen_sql.rs") },
};

/// Without its own lexer, which is LALRPOP's cheapest setting.
pub const LALRPOP: Tool = Tool {
    name: "LALRPOP",
    extension: "lalrpop",
    dependencies: "lalrpop-util = { version = '0.23', default-features = false }\nlogos = '0.16'",
    build_dependencies: "lalrpop = { version = '0.23', default-features = false }",
    build_script: "fn main() { lalrpop::process_src().unwrap() }",
    minimal: Program { grammar: include_str!("crates/sum.lalrpop"), main: include_str!("crates/lalrpop_sum.rs") },
    large: Program { grammar: sql::LALRPOP_GRAMMAR, main: include_str!("crates/lalrpop_sql.rs") },
};

/// As `cargo add` sets it up.
pub const LALRPOP_WITH_DEFAULTS: Tool =
    Tool { dependencies: "lalrpop-util = '0.23'\nlogos = '0.16'", build_dependencies: "lalrpop = '0.23'", ..LALRPOP };
