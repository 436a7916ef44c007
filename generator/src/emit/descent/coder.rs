//! Writes the lines of one function.

use tera::Value;

use super::layout::Layout;
use super::tuple;
use crate::emit::Emitter;
use crate::emit::record::record;
use crate::emit::script::{Local, Script, add_line, arms_of};
use crate::grammar::Symbol;
use crate::ll::{Item, ProcedureId, Role};

/// Deeper than this, a part gets a function of its own, which keeps rustc's recursion in bounds.
const DEEPEST_PART: usize = 8;

/// A loop that is open around the line being written.
struct Loop {
    label: String,
    members: Vec<ProcedureId>,
    /// What an iteration starts from.
    variables: String,
}

pub struct Coder<'a> {
    script: Script<'a>,
    layout: &'a Layout<'a>,
    loops: Vec<Loop>,
    parts_open: usize,
    /// What the rung below has parsed, for the call that this rung starts with.
    climbed: Option<Local>,
    /// Whether a result ends a rung's block, and not the function.
    is_in_rung: bool,
    pub calls: Vec<ProcedureId>,
}

fn expressions(locals: &[Local]) -> Vec<String> {
    locals.iter().flat_map(|local| local.value.iter().chain(&local.span)).cloned().collect()
}

impl<'a> Coder<'a> {
    pub(super) fn new(emitter: &'a Emitter<'a>, layout: &'a Layout<'a>) -> Self {
        let script = Script::new(emitter);
        Self { script, layout, loops: Vec::new(), parts_open: 0, climbed: None, is_in_rung: false, calls: Vec::new() }
    }

    pub fn entry(mut self, id: ProcedureId, start: usize) -> Vec<Value> {
        let (emitter, result) = (self.script.emitter, self.call(id, &[], Some(start + 1)));
        if let Some((value, stack)) = result.value.zip(emitter.storage.field(result.symbol)) {
            let location =
                emitter.location(emitter.grammar.nonterminals[self.layout.table.form.procedures[id].output].span);
            add_line!(self.script, "push", value: value, stack: stack, location: location);
        }
        self.script.lines
    }

    /// Its parameters and lines.
    pub fn function(&mut self, id: ProcedureId) -> (Vec<Value>, Vec<Value>) {
        let inputs = self.fresh_inputs(id);
        let types = inputs.iter().flat_map(|local| self.script.emitter.stored_types(local.symbol));
        let mut parameters: Vec<_> = expressions(&inputs)
            .into_iter()
            .zip(types)
            .map(|(name, ty)| record! { pattern: self.script.pattern(&name), type: ty })
            .collect();
        if let [lower @ .., _] = &self.layout.ladders[id][..] {
            parameters.push(record! { pattern: "level", type: "u32" });
            lower.iter().enumerate().for_each(|(level, &rung)| self.rung(rung, level));
        }
        self.procedure(id, inputs);
        (parameters, std::mem::take(&mut self.script.lines))
    }

    fn rung(&mut self, id: ProcedureId, level: usize) {
        let symbol = Symbol::Nonterminal(self.layout.table.form.procedures[id].output);
        let result = [self.script.variables(symbol)];
        add_line!(self.script, "rung", pattern: self.patterns(&result), type: tuple(self.script.emitter.stored_types(symbol)));
        self.script.enter();
        self.is_in_rung = true;
        self.procedure(id, Vec::new());
        self.is_in_rung = false;
        self.script.leave();
        add_line!(self.script, "end_rung", level: level, value: tuple(expressions(&result)));
        [self.climbed] = result.map(Some);
    }

    fn fresh_inputs(&mut self, id: ProcedureId) -> Vec<Local> {
        self.layout.table.form.procedures[id].inputs.iter().map(|&symbol| self.script.variables(symbol)).collect()
    }

    fn patterns(&self, locals: &[Local]) -> String {
        tuple(expressions(locals).iter().map(|name| self.script.pattern(name)).collect())
    }

    /// The value that starts an iteration at `id`.
    fn next(&self, id: ProcedureId, inputs: String) -> String {
        if self.layout.cycles[id].len() > 1 { format!("Next::{}({inputs})", self.layout.variants[id]) } else { inputs }
    }

    fn procedure(&mut self, id: ProcedureId, inputs: Vec<Local>) {
        let members = &self.layout.cycles[id];
        let (label, first) =
            (self.layout.names[id].replacen("parse", "in", 1), self.next(id, tuple(expressions(&inputs))));
        match members[..] {
            [] => return self.choose(id, &inputs),
            [_] => {
                let carried = self.fresh_inputs(id);
                let pattern = tuple(expressions(&carried).iter().map(|name| format!("mut {name}")).collect());
                self.open_loop(
                    Loop { label, members: members.clone(), variables: tuple(expressions(&carried)) },
                    pattern,
                    first,
                );
                self.choose(id, &carried);
            }
            _ => {
                add_line!(self.script, "cycle", variants: members.iter().map(|&member| self.layout.variants[member].as_str()).collect::<Vec<_>>());
                self.open_loop(
                    Loop { label, members: members.clone(), variables: "next".to_owned() },
                    "mut next".to_owned(),
                    first,
                );
                add_line!(self.script, "match_next");
                self.script.enter();
                for &member in members {
                    let carried = self.fresh_inputs(member);
                    add_line!(self.script, "next_arm", pattern: self.next(member, self.patterns(&carried)));
                    self.script.enter();
                    self.choose(member, &carried);
                    self.script.close();
                }
                self.script.close();
            }
        }
        self.script.close();
        self.loops.pop();
    }

    fn open_loop(&mut self, opened: Loop, pattern: String, first: String) {
        add_line!(self.script, "loop", label: opened.label.as_str(), pattern: pattern, value: first);
        self.script.enter();
        self.loops.push(opened);
    }

    fn choose(&mut self, id: ProcedureId, inputs: &[Local]) {
        let choices = &self.layout.table.choices[id];
        if let Some(only) = choices.only() {
            return self.alternative(id, only, inputs, false);
        }
        add_line!(self.script, "choose", row: self.layout.machine.rows[id]);
        self.script.enter();
        for (chosen, tokens) in arms_of(choices) {
            let Some(index) = self.script.open_arm(chosen, &tokens) else { continue };
            self.alternative(id, index, inputs, !tokens.is_empty());
            self.script.close();
        }
        self.script.close();
    }

    /// With `is_checked`, a token that it starts with was just seen.
    fn alternative(&mut self, id: ProcedureId, index: usize, inputs: &[Local], is_checked: bool) {
        let (emitter, procedures) = (self.script.emitter, &self.layout.table.form.procedures);
        let Some(choice) = &self.layout.choices[id][index] else { return };
        let mut locals = inputs.to_vec();
        for (position, &item) in choice.items.iter().enumerate() {
            let (taken, result) = match item {
                Item::Token(token) => {
                    if position > 0 || !is_checked {
                        self.script.expect(token);
                    }
                    (0, self.script.consume(token))
                }
                Item::Call(callee) => {
                    let place = self.layout.machine.returns.get(&(id, index, position)).copied();
                    (procedures[callee].inputs.len(), self.call(callee, &locals, place))
                }
                Item::Reduce(rule) => (emitter.grammar.rules[rule].rhs.len(), self.script.reduce(rule, &locals)),
            };
            locals.truncate(locals.len() - taken);
            locals.push(result);
        }
        if let Some(callee) = choice.jump {
            let arguments = locals.split_off(locals.len() - procedures[callee].inputs.len());
            if let Some(open) = self.loops.iter().rfind(|open| open.members.contains(&callee)) {
                let value = self.next(callee, tuple(expressions(&arguments)));
                return add_line!(self.script, "repeat", label: open.label.as_str(), pattern: open.variables.as_str(), value: value);
            }
            if procedures[callee].role != Role::Whole && self.layout.uses[callee] == 1 && self.parts_open < DEEPEST_PART
            {
                self.parts_open += 1;
                self.procedure(callee, arguments);
                self.parts_open -= 1;
                return;
            }
            locals = vec![self.call(callee, &arguments, None)];
        }
        add_line!(self.script, if self.is_in_rung { "climb" } else { "return" }, value: tuple(expressions(&locals)), location: emitter.location(choice.origin));
    }

    /// The callee takes its inputs from the end of `locals`.
    fn call(&mut self, id: ProcedureId, locals: &[Local], return_place: Option<usize>) -> Local {
        if let Some(climbed) = self.climbed.take() {
            return climbed;
        }
        let callee = &self.layout.table.form.procedures[id];
        let result = self.script.variables(Symbol::Nonterminal(callee.output));
        let (pattern, mut arguments) =
            (self.patterns(std::slice::from_ref(&result)), expressions(&locals[locals.len() - callee.inputs.len()..]));
        arguments.extend(self.layout.ladders[id].iter().position(|&rung| rung == id).map(|level| level.to_string()));
        let function = self.layout.function_of(id);
        add_line!(self.script, "call", pattern: pattern, function: self.layout.names[function].as_str(), arguments: arguments, return_place: return_place.filter(|_| self.layout.tells_callers));
        self.calls.push(function);
        result
    }
}
