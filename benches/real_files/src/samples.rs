//! Generated inputs. Those of one function have the same tokens, whatever its arguments.

use fastrand::Rng;

const TOKENS: usize = 200_000;
const MOST_DEPTH: u32 = 4;

pub struct Sample {
    pub text: String,
    pub tokens: usize,
    rng: Rng,
}

/// `null` is how that keyword is spelled, and `words` is what each string value holds.
pub fn json(null: &str, words: &str) -> Sample {
    let (mut sample, string) = (Sample::new(), format!("\"{words}\""));
    sample.push("[");
    while sample.tokens < TOKENS {
        sample.json_value(&[null, "true", "false", "7", "20481", "-3.25", &string, &string, &string], 0);
        sample.push(",\n");
    }
    sample.push("0");
    sample.push("]");
    sample
}

/// Statements of one expression each. Each is followed by one of the comments, in turn, if there are any.
pub fn expressions(comments: &[&str]) -> Sample {
    let (mut sample, mut comments) = (Sample::new(), comments.iter().cycle());
    for _ in 0..TOKENS / 16 {
        sample.expression(0);
        sample.push(";\n");
        comments.next().inspect(|comment| sample.push(comment));
    }
    sample
}

impl Sample {
    fn new() -> Self {
        Self { text: String::new(), tokens: 0, rng: Rng::with_seed(1965) }
    }

    /// One token, with the white space around it.
    fn push(&mut self, token: &str) {
        self.text += token;
        self.tokens += 1;
    }

    fn push_any(&mut self, tokens: &[&str]) {
        let index = self.rng.u32(..tokens.len() as u32);
        self.push(tokens[index as usize]);
    }

    fn json_value(&mut self, scalars: &[&str], depth: u32) {
        if self.rng.u32(..2 * MOST_DEPTH) >= MOST_DEPTH - depth {
            return self.push_any(scalars);
        }
        let is_object = self.rng.bool();
        self.push(if is_object { "{" } else { "[" });
        for index in 0..self.rng.u32(..7) {
            if index > 0 {
                self.push(", ");
            }
            if is_object {
                self.push_any(&["\"id\"", "\"name\"", "\"created_at\"", "\"parent\"", "\"description\"", "\"size\""]);
                self.push(": ");
            }
            self.json_value(scalars, depth + 1);
        }
        self.push(if is_object { "}" } else { "]" });
    }

    fn expression(&mut self, depth: u32) {
        for index in 0..=self.rng.u32(..5) {
            if index > 0 {
                self.push_any(&[" || ", " && ", " == ", " != ", " < ", " > ", " + ", " - ", " * ", " / "]);
            }
            if self.rng.u32(..10) == 0 {
                self.push("-");
            }
            if depth < MOST_DEPTH && self.rng.u32(..5) == 0 {
                self.push("(");
                self.expression(depth + 1);
                self.push(")");
            } else {
                self.push_any(&["i", "count", "total_size", "x1", "0", "42", "65536"]);
            }
        }
    }
}
