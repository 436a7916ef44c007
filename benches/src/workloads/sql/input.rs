//! A script of random statements, derived from the language's description.

use fastrand::Rng;

use super::description::{Description, Symbol, Valued};
use crate::random::{self, pick};

const DEEPEST: usize = 40;
const NAMES: [&str; 16] = [
    "id",
    "t",
    "o",
    "users",
    "orders",
    "customer_id",
    "created_at",
    "total",
    "status",
    "email",
    "line_items",
    "price",
    "quantity",
    "region",
    "inventory",
    "shipping_address",
];
const TEXTS: [&str; 6] = ["'open'", "'2024-03-01'", "'%son'", "'EUR'", "'ann@example.org'", "'it''s on its way'"];

pub fn input(bytes: usize) -> String {
    let description = Description::read();
    let statement = Symbol::Rule(description.find("terminated").expect("the language has statements"));
    let mut script = Script { description: &description, rng: random::seeded(), text: String::new() };
    while script.text.len() < bytes {
        script.derive(&statement, 0);
        script.text.push('\n');
    }
    script.text
}

struct Script<'a> {
    description: &'a Description,
    rng: Rng,
    text: String,
}

impl Script<'_> {
    fn derive(&mut self, symbol: &Symbol, depth: usize) {
        let rng = &mut self.rng;
        let word = match symbol {
            Symbol::Literal(text) => text,
            Symbol::Valued(Valued::Name) => pick(rng, &NAMES),
            Symbol::Valued(Valued::Text) => pick(rng, &TEXTS),
            Symbol::Valued(Valued::Parameter) => &format!("${}", rng.u8(1..10)),
            Symbol::Valued(Valued::Number) if rng.u8(..5) == 0 => &format!("{}.{:02}", rng.u16(..500), rng.u8(..100)),
            Symbol::Valued(Valued::Number) => &rng.u16(..2000).to_string(),
            Symbol::Rule(index) => {
                let choices = &self.description.rules[*index].alternatives;
                let chosen =
                    if depth < DEEPEST { random::weighted(rng, choices, |each| each.weight) } else { &choices[0] };
                return chosen.symbols.iter().for_each(|symbol| self.derive(symbol, depth + 1));
            }
        };
        if !matches!(word, "," | ";" | ")" | ".") && !self.text.ends_with(['(', '.', '\n']) {
            self.text.push(' ');
        }
        self.text += word;
    }
}
