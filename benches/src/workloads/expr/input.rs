//! Generates formulas and conditions like those in programs: mostly short, mostly arithmetic, and
//! with comparisons only between numbers.

use fastrand::Rng;

use crate::random::pick;

const NAMES: &[&str] = &[
    "i",
    "n",
    "x",
    "y",
    "dx",
    "x0",
    "len",
    "rate",
    "count",
    "index",
    "width",
    "total",
    "offset",
    "height",
    "balance",
    "max_depth",
    "unit_price",
    "elapsed_ms",
    "BUFFER_SIZE",
];
// An operator is repeated to make it more frequent.
const LOGICAL: &[&str] = &["&&", "&&", "||"];
const COMPARISONS: &[&str] = &["==", "==", "!=", "<", "<", "<=", ">", ">="];
const ARITHMETIC: &[&str] = &["+", "+", "+", "-", "-", "*", "*", "*", "/", "%"];
const MAX_DEPTH: u32 = 5;

pub fn input(rng: Rng, bytes: usize) -> String {
    let mut writer = Writer { rng, out: String::new() };
    while writer.out.len() < bytes {
        writer.statement();
    }
    writer.out
}

struct Writer {
    rng: Rng,
    out: String,
}

impl Writer {
    fn statement(&mut self) {
        if self.chance(40) {
            self.condition(0);
        } else {
            self.operand(0);
            self.operator(ARITHMETIC);
            self.formula(0);
        }
        self.out += ";\n";
    }

    fn condition(&mut self, depth: u32) {
        self.comparison(depth);
        while self.chance(40) {
            self.operator(LOGICAL);
            self.comparison(depth);
        }
    }

    fn comparison(&mut self, depth: u32) {
        if depth < MAX_DEPTH && self.chance(10) {
            self.out += "(";
            self.condition(depth + 1);
            self.out += ")";
        } else {
            self.formula(depth);
            self.operator(COMPARISONS);
            self.formula(depth);
        }
    }

    fn formula(&mut self, depth: u32) {
        self.operand(depth);
        while self.chance(40) {
            self.operator(ARITHMETIC);
            self.operand(depth);
        }
    }

    fn operand(&mut self, depth: u32) {
        if self.chance(6) {
            self.out += "-";
        }
        if depth < MAX_DEPTH && self.chance(12) {
            self.out += "(";
            self.operand(depth + 1);
            self.operator(ARITHMETIC);
            self.formula(depth + 1);
            self.out += ")";
        } else if self.chance(65) {
            self.out += pick(&mut self.rng, NAMES);
        } else {
            self.number();
        }
    }

    fn number(&mut self) {
        let limit = if self.chance(60) { 10 } else { 5000 };
        self.out += &self.rng.u32(..limit).to_string();
        if self.chance(25) {
            self.out += &format!(".{}", self.rng.u32(..100));
        }
    }

    fn operator(&mut self, choices: &[&str]) {
        self.out += &format!(" {} ", pick(&mut self.rng, choices));
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }
}
