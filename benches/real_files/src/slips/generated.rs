//! Indented Lua programs, for a run without files.

use fastrand::Rng;

use super::slip::below;
use crate::files::File;

// In these forms `N` is a name, `E` an expression, and a line `B` a block.
const NAMES: [&str; 8] = ["count", "item", "list", "key", "total", "self", "node", "i"];
const OPERANDS: [&str; 8] = ["N", "N.N", "N", "1", "2.5", "\"text\"", "nil", "#N"];
const EXPRESSIONS: [&str; 10] =
    ["E + E", "E == E", "E and E", "E .. E", "not E", "(E * E)", "N(E, E)", "N[E]", "{ N = E, E }", "N:N(E)"];
const SIMPLE: [&str; 7] = ["local N = E", "local N, N = E, E", "N = E", "N.N = E", "N[E] = E", "N(E)", "N:N(E, E)"];
const COMPOUND: [&str; 10] = [
    "if E then\nB\nend",
    "if E then\nB\nelseif E then\nB\nelse\nB\nend",
    "while E do\nB\nend",
    "for N = 1, E do\nB\nend",
    "for N, N in pairs(N) do\nB\nend",
    "repeat\nB\nuntil E",
    "do\nB\nend",
    "local function N(N, N)\nB\n  return E\nend",
    "function N.N(N)\nB\nend",
    "N(E, function(N)\nB\nend)",
];
const MOST_DEPTH: usize = 3;

pub fn files(rng: &mut Rng) -> Vec<File> {
    let file = |number| {
        let mut writer = Writer { rng, text: String::new() };
        (0..40).for_each(|_| writer.statement(0));
        File { name: format!("generated{number}.lua"), bytes: writer.text.into() }
    };
    (0..30).map(file).collect()
}

struct Writer<'a> {
    rng: &'a mut Rng,
    text: String,
}

impl Writer<'_> {
    /// The deeper it is, the likelier a flat form.
    fn pick(&mut self, depth: usize, flat: &[&'static str], nested: &[&'static str]) -> &'static str {
        let forms = if below(self.rng, 2 * MOST_DEPTH) < MOST_DEPTH - depth { nested } else { flat };
        forms[below(self.rng, forms.len())]
    }

    fn statement(&mut self, depth: usize) {
        for line in self.pick(depth, &SIMPLE, &COMPOUND).lines() {
            if line == "B" {
                (0..=below(self.rng, 4)).for_each(|_| self.statement(depth + 1));
            } else {
                self.text += &"  ".repeat(depth);
                self.fill(line, 0);
                self.text.push('\n');
            }
        }
    }

    fn fill(&mut self, form: &str, depth: usize) {
        for character in form.chars() {
            match character {
                'N' => self.text += NAMES[below(self.rng, NAMES.len())],
                'E' => {
                    let inner = self.pick(depth, &OPERANDS, &EXPRESSIONS);
                    self.fill(inner, depth + 1);
                }
                _ => self.text.push(character),
            }
        }
    }
}
