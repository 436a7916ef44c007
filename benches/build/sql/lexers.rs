//! One lexer, for logos and for flex.

use super::tokens::{Spelling, Token};

pub fn logos(tokens: &[Token]) -> String {
    let variant = |Token { name, spelling }: &Token| match spelling {
        Spelling::Literal(text) => format!("    #[token({text:?})]\n    {name},\n"),
        Spelling::Pattern(pattern) => format!("    #[regex({pattern:?})]\n    {name}(&'input str),\n"),
    };
    let variants: String = tokens.iter().map(variant).collect();
    format!(
        "#[derive(Clone, Copy, Debug, logos::Logos)]\n#[logos(skip r\"[ \\t\\r\\n]+\")]\n\
         pub enum Token<'input> {{\n{variants}}}\n"
    )
}

pub fn flex(tokens: &[Token]) -> String {
    let rule = |Token { name, spelling }: &Token| match spelling {
        Spelling::Literal(text) => format!("{text:?} return {name};\n"),
        Spelling::Pattern(pattern) => format!("{pattern} WITH_TEXT({name});\n"),
    };
    let rules: String = tokens.iter().map(rule).collect();
    format!("%%\n[ \\t\\r\\n]+ ;\n{rules}. return YYUNDEF;\n")
}
