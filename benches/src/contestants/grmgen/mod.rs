//! grmgen, with the same grammars under each `%parser`.

macro_rules! contestant {
    ($kind:ident: $($grammar:ident -> $output:ty),*) => {
        pub mod $kind {
            $(
                grmgen_runtime::include_parser!($grammar, concat!(stringify!($kind), "/", stringify!($grammar), ".rs"));

                pub fn $grammar(input: &str) -> anyhow::Result<$output> {
                    Ok($grammar::parse(input)?)
                }
            )*
        }
    };
    ($kind:ident) => {
        contestant!($kind:
            json_fold -> u64,
            json_tree -> crate::workloads::json::tree::Value<'_>,
            expr_fold -> u64,
            expr_tree -> crate::workloads::expr::tree::Program<'_>
        );
    };
}

contestant!(lalr);
contestant!(ll1);
contestant!(descent);
