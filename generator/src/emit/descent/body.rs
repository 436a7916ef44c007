//! Builds the statements of one function.

use super::choice;
use super::layout::{Branch, Layout};
use crate::base::{CollectVec, ConcatMap, PushAll};
use crate::emit::Emitter;
use crate::emit::code::{Arm, Block, Case, Expression, Function, Guard, Label, Statement, Variable};
use crate::emit::style::Style;
use crate::emit::writer::{Local, Writer};
use crate::grammar::{Symbol, TokenId};
use crate::ll::{Item, ProcedureId};
use crate::source::Span;

/// Deeper than this, a part gets a function of its own, which keeps rustc's recursion in bounds.
const DEEPEST_PART: usize = 8;

/// What a routine starts from.
#[derive(Clone, Default)]
struct Arguments {
    inputs: Vec<Local>,
    level: Option<Expression>,
}

impl Arguments {
    fn expressions(&self) -> Vec<Expression> {
        self.inputs.iter().concat_map(Local::parts).chain(self.level.clone()).collect_vec()
    }

    fn variables(&self) -> Vec<Variable> {
        self.expressions().iter().filter_map(|expression| expression.variable().cloned()).collect_vec()
    }
}

/// A loop that is open around the statement being written.
struct Loop {
    label: Label,
    members: Vec<ProcedureId>,
    /// What a round starts from, if the loop has one member.
    variables: Vec<Variable>,
}

/// Where the result of a routine goes.
#[derive(Default)]
struct Destination {
    /// The block that it ends, if it does not end the function.
    block: Option<Label>,
    /// How many statements leave that block.
    exits: usize,
    /// The loops that are open inside that block or function.
    loops: Vec<Loop>,
}

pub struct Body<'a> {
    writer: Writer<'a>,
    layout: &'a Layout<'a>,
    style: Style,
    destination: Destination,
    /// The routines that are being written inside each other.
    open: Vec<ProcedureId>,
    /// The next token, if that is known.
    seen: Option<TokenId>,
    /// What the rung below has parsed, for the call that this rung starts with.
    climbed: Option<Local>,
    pub calls: Vec<ProcedureId>,
}

impl<'a> Body<'a> {
    pub(super) fn new(emitter: &'a Emitter<'a>, layout: &'a Layout<'a>, style: Style) -> Self {
        let (writer, destination) = (Writer::new(emitter), Destination::default());
        Self { writer, layout, style, destination, open: Vec::new(), seen: None, climbed: None, calls: Vec::new() }
    }

    /// Parses a start symbol, and leaves its value on its stack.
    pub fn entry(mut self, id: ProcedureId) -> Block {
        let (emitter, result) = (self.writer.emitter, self.call(id, self.arguments(id, Vec::new())));
        if let Some((value, stack)) = result.value.zip(emitter.storage.stack(result.symbol)) {
            let origin = emitter.grammar.nonterminals[self.layout.table.form.procedures[id].output].span;
            self.writer.add(Statement::Push { value, stack, origin });
        }
        self.writer.block
    }

    pub fn function(&mut self, id: ProcedureId) -> Function {
        let arguments = self.parameters(id);
        let storage = &self.writer.emitter.storage;
        let stacks = arguments.inputs.iter().concat_map(|input| storage.stacks_of(input.symbol)).map(Some);
        let mut parameters = arguments.variables().into_iter().zip(stacks.chain([None])).collect_vec();
        if let [lower @ .., _] = &self.layout.ladders[id][..] {
            let variable = self.writer.variables.declare("level");
            for (level, &rung) in lower.iter().enumerate() {
                let result = self.bind(rung, "rung".into(), Arguments::default());
                self.writer.add(Statement::ReturnAt {
                    level: (variable.clone(), level),
                    values: result.parts().collect_vec(),
                });
                self.climbed = Some(result);
            }
            parameters.push((variable, None));
        }
        self.routine(id, arguments);
        Function { parameters, body: std::mem::take(&mut self.writer.block) }
    }

    fn output(&self, id: ProcedureId) -> Symbol {
        Symbol::Nonterminal(self.layout.table.form.procedures[id].output)
    }

    fn label(&self, prefix: &str, id: ProcedureId) -> Label {
        self.layout.names[id].replacen("parse", prefix, 1).into()
    }

    /// New variables for what a routine starts from.
    fn parameters(&mut self, id: ProcedureId) -> Arguments {
        let inputs = &self.layout.table.form.procedures[id].inputs;
        Arguments {
            inputs: inputs.iter().map(|&symbol| self.writer.declare(symbol)).collect_vec(),
            level: self.layout.routines.has_levels(id).then(|| self.writer.variables.declare("level").into()),
        }
    }

    /// What makes the routine of that procedure act as the procedure does.
    fn arguments(&self, id: ProcedureId, inputs: Vec<Local>) -> Arguments {
        let routines = &self.layout.routines;
        Arguments { inputs, level: routines.has_levels(id).then(|| Expression::Level(routines.levels[id])) }
    }

    /// The same, with a variable for each.
    fn placed(&mut self, mut arguments: Arguments) -> Arguments {
        for input in &mut arguments.inputs {
            let word = self.writer.emitter.names.words.of(input.symbol);
            input.value = input.value.take().map(|value| self.writer.place(value, word).into());
        }
        arguments.level = arguments.level.map(|level| self.writer.place(level, "level").into());
        arguments
    }

    /// Writes a routine, with its loop if it is in one.
    fn routine(&mut self, id: ProcedureId, arguments: Arguments) {
        let (members, label) = (&self.layout.cycles[id], self.label("in", id));
        let depth = self.open.len();
        self.open.extend(members.iter().chain([&id]));
        self.seen = self.seen.filter(|_| members.is_empty());
        match members[..] {
            [] => self.choose(id, arguments),
            [_] => self.own_loop(id, label, arguments),
            _ => {
                self.destination.loops.push(Loop {
                    label: label.clone(),
                    members: members.clone(),
                    variables: Vec::new(),
                });
                let cases = members.iter().map(|&member| self.case(member)).collect_vec();
                self.destination.loops.pop();
                let (first, values) = (self.layout.variants[id].clone(), arguments.expressions());
                self.writer.add(Statement::SharedLoop { label, first, values, cases });
            }
        }
        self.open.truncate(depth);
    }

    fn case(&mut self, id: ProcedureId) -> Case {
        let outer = self.writer.open();
        let arguments = self.parameters(id);
        let variables = arguments.variables();
        self.seen = None;
        self.choose(id, arguments);
        Case { variant: self.layout.variants[id].clone(), variables, body: self.writer.close(outer) }
    }

    fn own_loop(&mut self, id: ProcedureId, label: Label, arguments: Arguments) {
        let (layout, arguments) = (self.layout, self.placed(arguments));
        self.destination.loops.push(Loop { label: label.clone(), members: vec![id], variables: arguments.variables() });
        let outer = self.writer.open();
        match &layout.branches[id][..] {
            [Branch { tokens, levels: None, alternative: Some(round) }, Branch { alternative: Some(end), .. }]
                if self.style == Style::Readable && layout.alternatives[id][*end].jump.is_none() =>
            {
                self.branch(id, *round, tokens, &arguments);
                let body = self.writer.close(outer);
                self.writer.add(Statement::While { label, tokens: tokens.clone(), body });
                self.branch(id, *end, &[], &arguments);
            }
            _ => {
                self.choose(id, arguments);
                let body = self.writer.close(outer);
                self.writer.add(Statement::Loop { label, body });
            }
        }
        self.destination.loops.pop();
    }

    fn choose(&mut self, id: ProcedureId, mut arguments: Arguments) {
        let branches = &self.layout.branches[id];
        if let [Branch { alternative: Some(only), .. }] = branches[..] {
            return self.alternative(id, only, &arguments);
        }
        let mut variable = arguments.level.take().map(|level| self.writer.place(level, "level"));
        arguments.level = variable.clone().map(Expression::from);
        let choices = &self.layout.table.choices[id];
        if !choices.deep.is_empty() {
            let choice = choice::expression(choices, self.layout.alternatives[id].len());
            variable = Some(self.writer.place(Expression::Choice(choice), "choice"));
        }
        let mut arms = Vec::new();
        for Branch { tokens, levels, alternative } in branches {
            let body = alternative.map(|index| {
                let outer = self.writer.open();
                self.branch(id, index, tokens, &arguments);
                self.writer.close(outer)
            });
            let guard = levels.clone().zip(variable.clone()).map(|(levels, variable)| Guard { variable, levels });
            arms.push(Arm { tokens: tokens.clone(), guard, body });
        }
        self.writer.add(Statement::Match(arms));
    }

    /// An alternative that these tokens have chosen.
    fn branch(&mut self, id: ProcedureId, index: usize, tokens: &[TokenId], arguments: &Arguments) {
        self.seen = if let [only] = tokens { Some(*only) } else { None };
        self.alternative(id, index, arguments);
    }

    fn alternative(&mut self, id: ProcedureId, index: usize, arguments: &Arguments) {
        let (layout, procedures) = (self.layout, &self.layout.table.form.procedures);
        let alternative = &layout.alternatives[id][index];
        let mut locals = arguments.inputs.clone();
        for &item in &alternative.items {
            let result = match item {
                Item::Token(token) => self.writer.consume(token, self.seen.take() == Some(token)),
                Item::Call(callee) => {
                    let inputs = locals.split_off(locals.len() - procedures[callee].inputs.len());
                    self.parse(callee, self.arguments(callee, inputs))
                }
                Item::Reduce(rule) => {
                    let result = self.writer.reduce(rule, &locals);
                    locals.truncate(locals.len() - self.writer.emitter.grammar.rules[rule].rhs.len());
                    result
                }
            };
            locals.push(result);
        }
        let Some(callee) = alternative.jump else { return self.finish(&locals, alternative.origin) };
        let mut next = self.arguments(callee, locals.split_off(locals.len() - procedures[callee].inputs.len()));
        if layout.routines.passes_level(&layout.alternatives, id, index) {
            next.level.clone_from(&arguments.level);
        }
        self.jump(callee, next, alternative.origin);
    }

    /// Goes on with a routine whose result is that of the current one.
    fn jump(&mut self, callee: ProcedureId, arguments: Arguments, origin: Span) {
        let leader = self.layout.routines.leaders[callee];
        match self.destination.loops.iter().rfind(|open| open.members.contains(&leader)) {
            Some(Loop { label, members, .. }) if members.len() > 1 => {
                let (label, next) = (label.clone(), self.layout.variants[leader].clone());
                self.writer.add(Statement::RepeatWith { label, next, values: arguments.expressions() });
            }
            Some(Loop { label, variables, .. }) => {
                let pairs = variables.iter().cloned().zip(arguments.expressions());
                let (variables, values) = pairs.filter(|(variable, value)| value.variable() != Some(variable)).unzip();
                self.writer.add(Statement::Repeat { label: label.clone(), variables, values });
            }
            None if self.is_inlined(leader) => self.routine(leader, arguments),
            None => {
                let result = self.call(callee, arguments);
                self.finish(&[result], origin);
            }
        }
    }

    fn finish(&mut self, locals: &[Local], origin: Span) {
        let values = locals.iter().concat_map(Local::parts).collect_vec();
        self.destination.exits += 1;
        self.writer.add(match self.destination.block.clone() {
            Some(label) => Statement::Leave { label, values, origin },
            None => Statement::Return { values, origin },
        });
    }

    fn is_inlined(&self, id: ProcedureId) -> bool {
        self.layout.inlined.contains(id) && !self.open.contains(&id) && self.open.len() < 2 * DEEPEST_PART
    }

    /// Parses a nonterminal in the middle of an alternative.
    fn parse(&mut self, callee: ProcedureId, arguments: Arguments) -> Local {
        let leader = self.layout.routines.leaders[callee];
        match self.climbed.take() {
            Some(climbed) => climbed,
            None if self.style == Style::Readable && self.is_inlined(leader) => {
                self.bind(leader, self.label("to", leader), arguments)
            }
            None => self.call(callee, arguments),
        }
    }

    /// Writes a routine in place, and gives its result.
    fn bind(&mut self, id: ProcedureId, label: Label, arguments: Arguments) -> Local {
        let inside = Destination { block: Some(label.clone()), ..Destination::default() };
        let (around, outer, symbol) =
            (std::mem::replace(&mut self.destination, inside), self.writer.open(), self.output(id));
        self.routine(id, arguments);
        self.seen = None;
        let has_one_exit = std::mem::replace(&mut self.destination, around).exits == 1 && self.style == Style::Readable;
        // Code that runs straight through to its result needs no block.
        if let Some(Statement::Leave { values, .. }) =
            self.writer.block.pop_if(|last| has_one_exit && matches!(last, Statement::Leave { .. }))
        {
            self.writer.dissolve(outer);
            let mut values = values.into_iter();
            let value = self.writer.emitter.storage.stack(symbol).and_then(|_| values.next());
            return Local { symbol, value, span: values.next() };
        }
        let body = self.writer.close(outer);
        let result = self.writer.declare(symbol);
        self.writer.add(Statement::Bind { label, symbol, results: result.variables(), body });
        result
    }

    fn call(&mut self, callee: ProcedureId, arguments: Arguments) -> Local {
        let (layout, result) = (self.layout, self.writer.declare(self.output(callee)));
        let mut arguments = arguments.expressions();
        arguments.push_all(layout.ladders[callee].iter().position(|&rung| rung == callee).map(Expression::Level));
        let function = layout.function_of(callee);
        self.calls.push(function);
        self.seen = None;
        self.writer.add(Statement::Call {
            results: result.variables(),
            function: layout.names[function].as_str().into(),
            arguments,
        });
        result
    }
}
