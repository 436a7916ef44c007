//! What calls do: those of flex, those of the file's own functions, and those that report errors.

use super::super::effect::{Doubt, Keep};
use super::super::lexemes::{INVALID_TOKEN, Lexeme, is_word_character, leaves, message};
use super::super::names::{Builtin, builtin, is_fatal, mentions, reports_error, sounds_like_error};
use super::super::path::{Flow, Path, Value};
use super::expressions::excerpt;
use super::{Function, Results, Walk};
use grmgen::grammar::TokenId;

const MAX_CALL_DEPTH: usize = 6;

impl<'a> Walk<'a> {
    pub(super) fn call(&mut self, name: &str, code: &[Lexeme], path: Path) -> Results {
        let arguments: Vec<_> = code.split(|lexeme| lexeme.is(",")).collect();
        let mut evaluated = vec![(path, Vec::new())];
        for argument in &arguments {
            let mut longer = Vec::new();
            for (path, values) in evaluated {
                // A token and a start condition may share a name.
                let state = argument.first().and_then(Lexeme::word).and_then(|word| self.names.state(word));
                let results = match state.filter(|_| argument.len() == 1 && builtin(name).is_some()) {
                    Some(state) => vec![(path, Value::State(state))],
                    None => self.evaluate(argument, path),
                };
                let add = |(path, value)| (path, values.iter().cloned().chain([value]).take(16).collect::<Vec<_>>());
                longer.extend(results.into_iter().map(add));
            }
            evaluated = self.distinct(longer);
        }
        let unknown = Value::Unknown(format!("{name}({})", excerpt(code)));
        let mut results = Vec::new();
        for (mut path, values) in evaluated {
            if path.flow != Flow::Next {
                results.push((path, unknown.clone()));
            } else if let Some(builtin) = builtin(name) {
                self.builtin(builtin, name, &values[0], &mut path);
                let is_end = builtin == Builtin::Terminate;
                results.push((path, if is_end { Value::Token(TokenId::END) } else { unknown.clone() }));
            } else {
                self.has_other_code |= !code.is_empty();
                if !name.starts_with("make_") {
                    report(name, code, &mut path);
                }
                match (self.names.made_token(name), self.functions.get_key_value(name)) {
                    (Some(token), _) => results.push((path, Value::Token(token))),
                    (_, Some((name, function))) if !self.calls.contains(&name.as_str()) => {
                        results.extend(self.enter(name, function, values, path, &unknown));
                    }
                    _ if name == "symbol_type" => results.push((path, values[0].clone())),
                    _ => results.push((path, unknown.clone())),
                }
            }
        }
        results
    }

    fn enter(&mut self, name: &'a str, function: &Function, values: Vec<Value>, caller: Path, call: &Value) -> Results {
        if self.calls.len() == MAX_CALL_DEPTH {
            self.doubt(Doubt::TooComplex);
            return vec![(caller, call.clone())];
        }
        let mut path = caller.clone().with_variables_of(&Path::default());
        for (parameter, value) in function.parameters.iter().zip(values) {
            path.assign(parameter, value);
        }
        self.calls.push(name);
        let paths = self.run(&function.body, vec![path]);
        self.calls.pop();
        // An error that only some paths report is a check of the value, and need not be told apart.
        let always_reports = paths.iter().all(|path| path.error.is_some());
        let leave = |mut path: Path| {
            if !always_reports {
                path.error.clone_from(&caller.error);
            }
            path.last_macro = None;
            let value = match std::mem::take(&mut path.flow) {
                Flow::Fatal => {
                    path.flow = Flow::Fatal;
                    call.clone()
                }
                Flow::Return(Value::Unknown(_) | Value::Stored(_)) | Flow::Next | Flow::Break | Flow::Continue => {
                    call.clone()
                }
                Flow::Return(value) => value,
            };
            (path.with_variables_of(&caller), value)
        };
        paths.into_iter().map(leave).collect()
    }

    fn is_whole_match(&mut self, byte: &Value) -> bool {
        self.situation.is_one_byte
            && (*byte == Value::FirstByte || self.equality(byte, &Value::FirstByte) == Some(true))
    }

    fn builtin(&mut self, builtin: Builtin, name: &str, argument: &Value, path: &mut Path) {
        let state = match argument {
            Value::State(state) => Some(*state),
            Value::Number(number) => self.names.numbered_state(*number),
            Value::Token(token) => self.names.state(self.names.written(*token)),
            _ => None,
        };
        let count = |number: i64| usize::try_from(number).ok();
        match (builtin, state, argument) {
            (Builtin::Begin, Some(state), _) => path.begin(state),
            (Builtin::Begin, _, Value::CurrentState) if path.states == Default::default() => {}
            (Builtin::Begin, _, Value::Stored(place)) if self.variables.is_bookmark(field(place)) => path.states.pop(),
            (Builtin::Pop, ..) => path.states.pop(),
            (Builtin::Push, Some(state), _) => path.states.pushes.push(state),
            (Builtin::Begin | Builtin::Push, _, Value::Unknown(code) | Value::Stored(code)) => {
                self.doubt(Doubt::UnknownState(code.clone()))
            }
            (Builtin::Begin | Builtin::Push, ..) => self.doubt(Doubt::ChoosesState),
            (Builtin::Less, ..) => {
                let keep = match (argument, path.keep) {
                    (Value::Number(kept), _) => count(*kept).map(Keep::First),
                    (Value::Length(0), keep) => Some(keep),
                    (Value::Length(less), Keep::All) => count(*less).map(Keep::AllBut),
                    _ => None,
                };
                match keep {
                    Some(keep) => path.keep = keep,
                    None => self.doubt(Doubt::ChoosesLength),
                }
            }
            (Builtin::Unput, _, Value::LastByte) if path.keep == Keep::All => path.keep = Keep::AllBut(1),
            (Builtin::Unput, ..) if path.keep == Keep::All && self.is_whole_match(argument) => {
                path.keep = Keep::First(0)
            }
            (Builtin::Unput | Builtin::ReadsInput, ..) => self.doubt(Doubt::ReadsInput(name.to_owned())),
            (Builtin::Terminate, ..) => path.flow = Flow::Return(Value::Token(TokenId::END)),
        }
    }
}

/// The last name in `a->b.c`.
fn field(place: &str) -> &str {
    place.rsplit(|character| !is_word_character(character)).next().unwrap_or(place)
}

/// Takes note of a call that reports an error, or that does not return.
fn report(name: &str, arguments: &[Lexeme], path: &mut Path) {
    let texts = || {
        leaves(arguments).filter_map(|lexeme| match lexeme {
            Lexeme::Word(text) | Lexeme::String(text) => Some(text),
            _ => None,
        })
    };
    let level = arguments.first().and_then(Lexeme::word);
    let is_fatal = is_fatal(name) || (mentions(name, "log report") && matches!(level, Some("ERROR" | "FATAL")));
    let message = message(arguments);
    let prints_error = mentions(name, "printf puts") && message != INVALID_TOKEN && sounds_like_error(&message);
    let is_warning = texts().any(|text| mentions(text, "warn"));
    if is_fatal || ((reports_error(name) || prints_error) && !is_warning) {
        path.error.get_or_insert(message);
    }
    if is_fatal {
        path.flow = Flow::Fatal;
    }
}
