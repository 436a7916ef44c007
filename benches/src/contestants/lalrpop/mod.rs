//! LALRPOP with each of its back ends. The grammars declare no `Location`, which is its fastest
//! setting.

macro_rules! back_end {
    ($name:ident, $json:ident, $expr:ident) => {
        pub mod $name {
            use anyhow::{Result, anyhow};
            use lalrpop_util::lalrpop_mod;
            use logos::Lexer;

            use crate::workloads::{expr, json};

            lalrpop_mod!($json);
            lalrpop_mod!($expr);

            pub fn json_fold(input: &str) -> Result<u64> {
                parse_json::<json::Fold>(input)
            }

            pub fn json_tree(input: &str) -> Result<json::tree::Value<'_>> {
                parse_json::<json::Tree>(input)
            }

            pub fn expr_fold(input: &str) -> Result<u64> {
                parse_expr::<expr::Fold>(input)
            }

            pub fn expr_tree(input: &str) -> Result<expr::tree::Program<'_>> {
                parse_expr::<expr::Tree>(input)
            }

            fn parse_json<'a, A: json::Actions<'a>>(input: &'a str) -> Result<A::Value> {
                $json::ValueParser::new()
                    .parse::<A, _, _, _, _, _>(Lexer::<json::TextToken>::new(input))
                    .map_err(|error| anyhow!("{error:?}"))
            }

            fn parse_expr<'a, A: expr::Actions<'a>>(input: &'a str) -> Result<A::Program> {
                $expr::ProgramParser::new()
                    .parse::<A, _, _, _, _>(Lexer::<expr::TextToken>::new(input))
                    .map_err(|error| anyhow!("{error:?}"))
            }
        }
    };
}

back_end!(table_driven, json_table_driven, expr_table_driven);
back_end!(recursive_ascent, json_recursive_ascent, expr_recursive_ascent);
