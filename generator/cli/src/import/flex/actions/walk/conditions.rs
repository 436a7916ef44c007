//! Conditions that constants and the situation decide.

use super::super::lexemes::Lexeme;
use super::super::path::{Path, Value};
use super::super::statements::Statement;
use super::{Results, Walk};

fn of_truth(truth: Option<bool>) -> Value {
    truth.map_or_else(|| Value::Unknown("…".to_owned()), |truth| Value::Number(truth.into()))
}

impl Walk<'_> {
    fn number(&self, value: &Value) -> Option<i64> {
        match *value {
            Value::Number(number) => Some(number),
            Value::Token(token) => self.names.code(token).try_into().ok(),
            Value::State(state) => state.try_into().ok(),
            Value::CurrentState => self.situation.state?.try_into().ok(),
            // The others are negative where `char` is signed.
            Value::FirstByte => self.situation.first_byte.filter(u8::is_ascii).map(i64::from),
            _ => None,
        }
    }

    pub(super) fn truth(&self, value: &Value) -> Option<bool> {
        self.number(value).map(|number| number != 0)
    }

    pub(super) fn equality(&mut self, left: &Value, right: &Value) -> Option<bool> {
        for (one, other) in [(left, right), (right, left)] {
            if !matches!(other, Value::Stored(_) | Value::Unknown(_)) {
                self.needs.state |= *one == Value::CurrentState;
                self.needs.first_byte |= *one == Value::FirstByte;
            }
            let is_high = *one == Value::FirstByte && self.situation.first_byte.is_some_and(|byte| !byte.is_ascii());
            if is_high && matches!(self.number(other), Some(0..128 | 256..)) {
                return Some(false);
            }
        }
        Some(self.number(left)? == self.number(right)?)
    }

    /// `None` if the outermost operator is not one of logic or equality.
    pub(super) fn condition(&mut self, code: &[Lexeme], path: &Path) -> Option<Results> {
        let last = |mark: &str| code.iter().rposition(|lexeme| lexeme.is(mark));
        let Some(at) = last("||").or(last("&&")).or(last("==").max(last("!="))) else {
            let ([Lexeme::Mark("!"), _] | [Lexeme::Mark("!"), Lexeme::Word(_), Lexeme::Group(..)]) = code else {
                return None;
            };
            let results = self.evaluate(&code[1..], path.clone()).into_iter();
            return Some(
                results.map(|(path, value)| (path, of_truth(self.truth(&value).map(|truth| !truth)))).collect(),
            );
        };
        // The truth of one side that settles the whole.
        let decisive = (code[at].is("||") || code[at].is("&&")).then(|| code[at].is("||"));
        // These bind less tightly than a comparison.
        let has_bit_operator = ["&", "|", "^"].iter().any(|mark| last(mark).is_some());
        let mut results = Vec::new();
        for (path, left) in self.evaluate(&code[..at], path.clone()) {
            let known = self.truth(&left);
            if decisive.is_some() && (known.is_none() || known == decisive) {
                results.push((path.clone(), of_truth(decisive)));
                if known.is_some() {
                    continue;
                }
            }
            for (path, right) in self.evaluate(&code[at + 1..], path) {
                let truth = match decisive {
                    Some(_) => self.truth(&right),
                    None if has_bit_operator => None,
                    None => self.equality(&left, &right).map(|is_equal| is_equal == code[at].is("==")),
                };
                results.push((path, of_truth(truth)));
            }
        }
        Some(results)
    }

    /// The positions at which a `switch` may be entered, in order. The one past its end is for no case at all.
    pub(super) fn entries(&mut self, subject: &Value, statements: &[Statement], path: &Path) -> Vec<usize> {
        let (mut entries, mut default) = (Vec::new(), statements.len());
        self.steps += statements.len();
        for (position, statement) in statements.iter().enumerate() {
            match statement {
                Statement::Case(label) if label.is_empty() => default = position,
                Statement::Case(label) => {
                    match self.constant(label, path, 0).and_then(|label| self.equality(subject, &label)) {
                        Some(true) => return vec![position],
                        Some(false) => {}
                        None => entries.push(position),
                    }
                }
                _ => {}
            }
        }
        entries.push(default);
        entries.sort_unstable();
        entries
    }
}
