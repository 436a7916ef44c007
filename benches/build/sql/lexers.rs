//! One lexer, for logos and for flex.

use super::tokens::{Spelling, Token};

const LOGOS_LEXER: &str = r#"#[derive(Clone, Copy, Debug, logos::Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'input> {
    /// Never the result: its callback gives another variant.
    #[allow(dead_code)]
    #[regex("[A-Z][A-Z_]*", |lexer| keyword(lexer.slice()), priority = 10)]
    Capitals,
{variants}}

fn keyword(word: &str) -> Token<'_> {
    match word {
{keywords}        _ => Token::Name(word),
    }
}
"#;

/// Keywords are looked up, because optimising a logos automaton with hundreds of them takes minutes.
pub fn logos(tokens: &[Token]) -> String {
    let (mut variants, mut keywords) = (String::new(), String::new());
    for Token { name, spelling } in tokens {
        variants += &match spelling {
            Spelling::Literal(text) if text.starts_with(char::is_alphabetic) => {
                keywords += &format!("        {text:?} => Token::{name},\n");
                format!("    {name},\n")
            }
            Spelling::Literal(text) => format!("    #[token({text:?})]\n    {name},\n"),
            Spelling::Pattern(pattern) => format!("    #[regex({pattern:?})]\n    {name}(&'input str),\n"),
        };
    }
    LOGOS_LEXER.replace("{variants}", &variants).replace("{keywords}", &keywords)
}

/// What lrpar needs to number the tokens.
pub fn numbering(tokens: &[Token]) -> String {
    let names: Vec<&str> = tokens.iter().map(|token| token.name.as_str()).collect();
    let arms: String =
        names.iter().zip(0..).map(|(name, index)| format!("        Token::{name} {{ .. }} => {index},\n")).collect();
    format!(
        "const TOKENS: &[&str] = &{names:?};\n\nfn index(token: Token) -> usize {{\n    match token {{\n{arms}        \
         Token::Capitals => unreachable!(),\n    }}\n}}\n"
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
