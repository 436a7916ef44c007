//! One grammar with the same actions, in each generator's notation.

use super::description::{Alternative, Description, Rule, Shape, Symbol};
use super::tokens::{Spelling, Token, literal_name};

const IMPORTS: &str = "use crate::workloads::sql::Token;\nuse crate::workloads::sql::fold::{List, add};\n";

pub fn grmgen(description: &Description, tokens: &[Token]) -> String {
    let declare = |Token { name, spelling }: &Token| match spelling {
        Spelling::Literal(_) => format!("%token {name}\n"),
        Spelling::Pattern(_) => format!("%token <&'input str> {name}\n"),
    };
    let declarations: String = tokens.iter().map(declare).collect();
    let rules = yacc_rules(description, typed_head, |action| action.in_rust(|_, place| format!("${place}")), "");
    format!("%{{\n{IMPORTS}%}}\n%lexer <Token<'input>>\n{declarations}%%\n{rules}")
}

/// The result of the start rule is stored by one more, as Bison's parser returns none.
pub fn bison(description: &Description, tokens: &[Token]) -> String {
    let declare = |Token { name, spelling }: &Token| match spelling {
        Spelling::Literal(_) => format!("%token {name}\n"),
        Spelling::Pattern(_) => format!("%token <text> {name}\n"),
    };
    let declarations: String = tokens.iter().map(declare).collect();
    let types: String = description.rules.iter().map(|rule| format!("%type <sum> {}\n", rule_name(rule))).collect();
    let rules = yacc_rules(description, rule_name, Action::in_c, "");
    let start = rule_name(&description.rules[0]);
    format!(
        "%expect 0\n%union {{ uint64_t sum; Slice text; }}\n{declarations}{types}%%\n\
         input: {start} {{ result = $1; }} ;\n{rules}"
    )
}

pub fn lrpar(description: &Description, tokens: &[Token]) -> String {
    let declarations: String = tokens.iter().map(|token| format!("%token {}\n", token.name)).collect();
    let value = |symbol: &Symbol, place| match symbol {
        Symbol::Valued(_) => format!("text($lexer, ${place})"),
        _ => format!("${place}"),
    };
    // It has no default action.
    let rules = yacc_rules(description, typed_head, |action| action.in_rust(value), " { $1 }");
    format!(
        "{declarations}%%\n{rules}%%\nuse crate::lrpar_input::text;\nuse crate::workloads::sql::fold::{{List, add}};\n"
    )
}

pub fn lalrpop(description: &Description, tokens: &[Token], back_end: &str) -> String {
    let declare = |Token { name, spelling }: &Token| match spelling {
        Spelling::Literal(_) => format!("        {name} => Token::{name},\n"),
        Spelling::Pattern(_) => format!("        {name} => Token::{name}(<&'input str>),\n"),
    };
    let declarations: String = tokens.iter().map(declare).collect();
    let mut text = format!(
        "{IMPORTS}\n#[{back_end}] grammar<'input>;\n\nextern {{\n    type Error = ();\n    \
         enum Token<'input> {{\n{declarations}    }}\n}}\n\npub "
    );
    for (rule, actions) in with_actions(description) {
        text += &format!("{}: {} = {{\n", rule_name(rule), rust_type(rule));
        for (alternative, action) in rule.alternatives.iter().zip(actions) {
            let bind = |(symbol, place): (&Symbol, usize)| match (symbol, symbol_name(description, symbol)) {
                (Symbol::Literal(_), name) => name,
                (_, name) if action.is_none() => name,
                (_, name) => format!("<v{place}:{name}>"),
            };
            let symbols: Vec<String> = alternative.symbols.iter().zip(1..).map(bind).collect();
            let action = action.map(|action| format!(" => {}", action.in_rust(|_, place| format!("v{place}"))));
            text += &format!("    {}{},\n", symbols.join(" "), action.unwrap_or_default());
        }
        text += "};\n";
    }
    text
}

fn yacc_rules<'a>(
    description: &'a Description,
    head: impl Fn(&Rule) -> String,
    code: impl Fn(&Action<'a>) -> String,
    pass_on: &str,
) -> String {
    let mut text = String::new();
    for (rule, actions) in with_actions(description) {
        let write = |(alternative, action): (&Alternative, Option<Action<'a>>)| {
            let symbols: Vec<_> = alternative.symbols.iter().map(|symbol| symbol_name(description, symbol)).collect();
            let symbols = if symbols.is_empty() { "%empty".into() } else { symbols.join(" ") };
            symbols + &action.map_or(pass_on.into(), |action| format!(" {{ {} }}", code(&action)))
        };
        let alternatives: Vec<String> = rule.alternatives.iter().zip(actions).map(write).collect();
        text += &format!("{}\n    : {}\n    ;\n", head(rule), alternatives.join("\n    | "));
    }
    text
}

/// Mixes the values of an alternative into a number of its own.
struct Action<'a> {
    seed: usize,
    shape: Shape,
    symbols: &'a [Symbol],
}

/// An alternative that only passes a node on gets no action, as nobody would write one.
fn with_actions(description: &Description) -> impl Iterator<Item = (&Rule, Vec<Option<Action<'_>>>)> {
    let mut seed = 0;
    description.rules.iter().map(move |rule| {
        let actions = rule.alternatives.iter().map(|Alternative { symbols, .. }| {
            seed += 1;
            let is_one_node =
                matches!(symbols[..], [Symbol::Rule(only)] if description.rules[only].shape == Shape::Node);
            (!is_one_node || rule.shape != Shape::Node).then_some(Action { seed, shape: rule.shape, symbols })
        });
        (rule, actions.collect())
    })
}

impl Action<'_> {
    fn sum(&self, operand: impl Fn(&Symbol, usize) -> String) -> String {
        let valued = self.symbols.iter().zip(1..).filter(|(symbol, _)| !matches!(symbol, Symbol::Literal(_)));
        valued.fold(self.seed.to_string(), |sum, (symbol, place)| format!("add({sum}, {})", operand(symbol, place)))
    }

    fn in_rust(&self, value: impl Fn(&Symbol, usize) -> String) -> String {
        let sum = self.sum(value);
        match self.shape {
            Shape::Node => sum,
            Shape::Optional if self.symbols.is_empty() => "None".into(),
            Shape::Optional => format!("Some({sum})"),
            Shape::List => format!("List({sum})"),
        }
    }

    fn in_c(&self) -> String {
        if self.shape == Shape::Optional && self.symbols.is_empty() {
            return "$$ = 0;".into();
        }
        let sum = self.sum(|symbol, place| match symbol {
            Symbol::Valued(_) => format!("text_sum(${place})"),
            _ => format!("${place}"),
        });
        format!("$$ = {};", sum.replace("add(", "mix("))
    }
}

fn typed_head(rule: &Rule) -> String {
    format!("{} -> {}", rule_name(rule), rust_type(rule))
}

fn rust_type(rule: &Rule) -> &'static str {
    match rule.shape {
        Shape::Node => "u64",
        Shape::Optional => "Option<u64>",
        Shape::List => "List",
    }
}

fn rule_name(rule: &Rule) -> String {
    rule.name.replace('?', "_opt").replace('*', "_seq").replace(',', "_list")
}

fn symbol_name(description: &Description, symbol: &Symbol) -> String {
    match symbol {
        Symbol::Literal(text) => literal_name(text),
        Symbol::Valued(kind) => format!("{kind:?}"),
        Symbol::Rule(index) => rule_name(&description.rules[*index]),
    }
}
