//! Writes statements as Rust, the way one would by hand: no `return`, `break` or `continue` where a block ends anyway,
//! and no label that nothing names.

use tera::Value;

use super::expressions::tuple;
use super::form::{Arm, Block, Expression, Function, Guard, Label, State, Statement};
use super::nest::Uses;
use super::variables::Variable;
use crate::base::{CollectVec, PushAll};
use crate::emit::Emitter;
use crate::emit::record::record;
use crate::grammar::{Symbol, TokenId};
use crate::source::Span;

/// What it means to reach the end of a block.
#[derive(Clone, Copy, PartialEq)]
enum Ending<'a> {
    /// Nothing that the statements could rely on.
    Unknown,
    Returns,
    Leaves(&'a Label),
    Repeats(&'a Label),
}

struct Line {
    indent: usize,
    code: String,
    comment: String,
}

struct Printer<'a> {
    emitter: &'a Emitter<'a>,
    uses: Uses,
    lines: Vec<Line>,
    indent: usize,
    named_labels: Vec<Label>,
}

impl Emitter<'_> {
    /// The lines of a block, each after a line break and `indent` levels in.
    pub(in crate::emit) fn print_block(&self, mut block: Block, indent: usize) -> String {
        let mut printer = Printer::new(self, &mut block, indent);
        printer.block(&block, Ending::Unknown);
        printer.text()
    }

    /// Its `parameters`, each after a comma, and its `body`.
    pub(in crate::emit) fn print_function(&self, mut function: Function) -> Value {
        let mut printer = Printer::new(self, &mut function.body, 2);
        let parameters = function.parameters.iter().map(|(variable, stack)| {
            format!(", {}: {}", printer.binding(variable), stack.map_or("u32".to_owned(), |it| self.element_type(it)))
        });
        let parameters: String = parameters.collect();
        printer.block(&function.body, Ending::Returns);
        record! { parameters: parameters, body: printer.text() }
    }

    pub(in crate::emit) fn print_states(&self, states: &[State]) -> Vec<Value> {
        let view = |state: &State| {
            record! { number: state.number, title: state.title.as_str(), body: self.print_block(state.body.clone(), 5) }
        };
        states.iter().map(view).collect_vec()
    }
}

impl<'a> Printer<'a> {
    fn new(emitter: &'a Emitter<'a>, block: &mut Block, indent: usize) -> Self {
        let uses = Uses::of(block);
        uses.nest(block);
        Self { emitter, uses, lines: Vec::new(), indent, named_labels: Vec::new() }
    }

    fn text(&self) -> String {
        let mut text = String::new();
        for Line { indent, code, comment } in &self.lines {
            text.extend(["\n", &"    ".repeat(*indent), code, comment]);
        }
        text
    }

    fn line(&mut self, code: String) {
        self.lines.push(Line { indent: self.indent, code, comment: String::new() });
    }

    fn line_from(&mut self, origin: Span, code: String) {
        self.lines.push(Line { indent: self.indent, code, comment: self.emitter.comment(origin) });
    }

    fn binding(&self, variable: &Variable) -> String {
        match variable {
            _ if !self.uses.is_read(variable) => format!("_{}", variable.name),
            _ if self.uses.is_assigned(variable) => format!("mut {}", variable.name),
            _ => variable.name.to_string(),
        }
    }

    fn pattern(&self, variables: &[Variable]) -> String {
        let is_ignored = |at: usize| at > 0 && !self.uses.is_read(&variables[at]);
        tuple(
            (0..variables.len())
                .map(|at| if is_ignored(at) { "_".to_owned() } else { self.binding(&variables[at]) })
                .collect_vec(),
        )
    }

    /// `let a = `, or nothing if there are no variables.
    fn assignment(&self, variables: &[Variable]) -> String {
        if variables.is_empty() { String::new() } else { format!("let {} = ", self.pattern(variables)) }
    }

    fn values(&self, values: &[Expression]) -> String {
        tuple(self.emitter.expressions(values))
    }

    fn tokens(&self, tokens: &[TokenId]) -> String {
        let names = tokens.iter().map(|&token| self.emitter.token(token)).collect_vec();
        if names.is_empty() { "_".to_owned() } else { names.join(" | ") }
    }

    fn call(&self, function: &str, arguments: &[Expression]) -> String {
        let arguments: String = arguments.iter().map(|it| format!(", {}", self.emitter.expression(it))).collect();
        format!("self.{function}(reader, depth{arguments})")
    }

    /// `'label`, which its loop or block then has to have.
    fn name(&mut self, label: &Label) -> String {
        self.named_labels.push(label.clone());
        format!("'{label}")
    }

    /// Writes `opening { … }`. The label goes in front if the inside names it, which it returns.
    fn braces(&mut self, label: Option<&Label>, opening: &str, inside: &mut dyn FnMut(&mut Self)) -> bool {
        let (first, outer_labels) = (self.lines.len(), self.named_labels.len());
        self.line(format!("{opening}{{"));
        self.indent += 1;
        inside(self);
        self.indent -= 1;
        self.line("}".to_owned());
        let label = label.filter(|label| self.named_labels[outer_labels..].contains(label));
        label.inspect(|label| self.lines[first].code.insert_str(0, &format!("'{label}: "))).is_some()
    }

    fn block(&mut self, block: &[Statement], ending: Ending) {
        for (position, statement) in block.iter().enumerate() {
            if let [Statement::Call { results, function, arguments }, Statement::Return { values, .. }] =
                &block[position..]
                && values.iter().map(Expression::variable).eq(results.iter().map(Some))
            {
                let call = self.call(function, arguments);
                return self.line(if ending == Ending::Returns { call } else { format!("return {call};") });
            }
            self.statement(statement, if position + 1 == block.len() { ending } else { Ending::Unknown });
        }
    }

    fn statement(&mut self, statement: &Statement, ending: Ending) {
        let emitter = self.emitter;
        let field = |stack| emitter.storage.field(stack);
        let code = match statement {
            Statement::Let(variable, value) => {
                let pattern = variable.as_ref().map_or("_".to_owned(), |variable| self.binding(variable));
                format!("let {pattern} = {};", emitter.expression(value))
            }
            Statement::Pop(variable, stack) => {
                format!("let {} = __rt::pop(&mut self.{});", self.binding(variable), field(*stack))
            }
            Statement::Peek(variables, stack) => {
                let names = variables.iter().map(|variable| &*variable.name).collect_vec();
                let slice = format!("self.{}.as_mut_slice()", field(*stack));
                format!("let [.., {}] = {slice} else {{ __rt::missing_value() }};", names.join(", "))
            }
            Statement::Push { value, stack, origin } => {
                return self.line_from(*origin, format!("self.{}.push({});", field(*stack), emitter.expression(value)));
            }
            Statement::Consume { token, is_seen, value, span } => self.consume(*token, *is_seen, value, span),
            Statement::Match(arms) => {
                self.braces(None, "match reader.peek() ", &mut |this| {
                    arms.iter().for_each(|arm| this.arm(arm, ending))
                });
                return;
            }
            Statement::Call { results, function, arguments } => {
                format!("{}{}?;", self.assignment(results), self.call(function, arguments))
            }
            Statement::Return { values, origin } => {
                let result = format!("__rt::Ok({})", self.values(values));
                return self
                    .line_from(*origin, if ending == Ending::Returns { result } else { format!("return {result};") });
            }
            Statement::ReturnAt { level: (variable, level), values } => {
                format!("if {} == {level} {{ return __rt::Ok({}); }}", variable.name, self.values(values))
            }
            Statement::Bind { label, symbol, results, body } => return self.bind(label, *symbol, results, body),
            Statement::Leave { label, values, origin } => {
                let code = match self.values(values) {
                    _ if ending == Ending::Leaves(label) && values.is_empty() => return,
                    result if ending == Ending::Leaves(label) => result,
                    result => format!("break {} {result};", self.name(label)),
                };
                return self.line_from(*origin, code);
            }
            Statement::Loop { label, body } => {
                self.braces(Some(label), "loop ", &mut |this| this.block(body, Ending::Repeats(label)));
                return;
            }
            Statement::While { label, tokens, body } => {
                let opening = format!("while let {} = reader.peek() ", self.tokens(tokens));
                self.braces(Some(label), &opening, &mut |this| this.block(body, Ending::Repeats(label)));
                return;
            }
            Statement::Repeat { label, variables, values } => {
                if !variables.is_empty() {
                    let places = tuple(variables.iter().map(|variable| variable.name.to_string()).collect_vec());
                    self.line(format!("{places} = {};", self.values(values)));
                }
                return self.repeat(label, ending);
            }
            Statement::SharedLoop { label, first, values, cases } => {
                let variants = cases.iter().map(|case| &*case.variant).collect_vec();
                let fields = variants.iter().map(|variant| format!("{variant}({variant})")).collect_vec();
                self.line(format!("enum __Next<{}> {{ {} }}", variants.join(", "), fields.join(", ")));
                self.line(format!("let mut next = __Next::{first}({});", self.values(values)));
                self.braces(Some(label), "loop ", &mut |this| {
                    this.braces(None, "match next ", &mut |this| {
                        for case in cases {
                            let opening = format!("__Next::{}({}) => ", case.variant, this.pattern(&case.variables));
                            this.braces(None, &opening, &mut |this| this.block(&case.body, Ending::Repeats(label)));
                        }
                    });
                });
                return;
            }
            Statement::RepeatWith { label, next, values } => {
                self.line(format!("next = __Next::{next}({});", self.values(values)));
                return self.repeat(label, ending);
            }
            Statement::PushStates(states) => format!("reader.push(&mut states, {states:?})?;"),
            Statement::PopStates(count) => format!("states.truncate(states.len() - {count});"),
            Statement::Jump(state) => format!("break {state};"),
            Statement::Stay => "continue;".to_owned(),
            Statement::Goto(id) => format!("break __rt::goto(__SPEC, &states, {});", emitter.nonterminal(*id)),
            Statement::Resume => format!(
                "match states.pop() {{ __rt::Some(state) => break state as usize, __rt::None => return reader.expect({}) }}",
                emitter.token(TokenId::END)
            ),
            Statement::Accept => "return __rt::Ok(());".to_owned(),
        };
        self.line(code);
    }

    /// The methods are those of `consume.rs.tera`.
    fn consume(&self, token: TokenId, is_seen: bool, value: &Option<Variable>, span: &Option<Variable>) -> String {
        let emitter = self.emitter;
        if !emitter.makes_value(token) {
            let assignment = self.assignment(span.as_ref().filter(|span| self.uses.is_read(span)).cloned().as_slice());
            return match is_seen {
                true => format!("{assignment}self.pass(reader);"),
                false => format!("{assignment}self.expect(reader, {})?;", emitter.token(token)),
            };
        }
        let mut patterns = vec![value.as_ref().map_or("_".to_owned(), |value| self.binding(value))];
        patterns.push_all(
            span.as_ref().map(|span| if self.uses.is_read(span) { self.binding(span) } else { "_".to_owned() }),
        );
        format!("let {} = self.take_{}(reader)?;", tuple(patterns), emitter.token_word(token))
    }

    fn repeat(&mut self, label: &Label, ending: Ending) {
        if ending != Ending::Repeats(label) {
            let code = format!("continue {};", self.name(label));
            self.line(code);
        }
    }

    fn bind(&mut self, label: &Label, symbol: Symbol, results: &[Variable], body: &[Statement]) {
        let first = self.lines.len();
        let is_labelled = self.braces(Some(label), "", &mut |this| this.block(body, Ending::Leaves(label)));
        // A `match` needs no braces of its own.
        if !is_labelled && matches!(body, [Statement::Match(_)]) {
            self.lines.pop();
            self.lines.remove(first);
            self.lines[first..].iter_mut().for_each(|line| line.indent -= 1);
        }
        if !results.is_empty() {
            let opening = format!("let {}: {} = ", self.pattern(results), self.emitter.stored_type(symbol));
            self.lines[first].code.insert_str(0, &opening);
            self.lines.last_mut().into_iter().for_each(|line| line.code.push(';'));
        }
    }

    fn arm(&mut self, arm: &Arm, ending: Ending) {
        let opening = format!("{}{} => ", self.tokens(&arm.tokens), arm.guard.as_ref().map_or(String::new(), guard));
        let Some(body) = &arm.body else {
            let exit = if ending == Ending::Returns { "" } else { "return " };
            return self.line(format!("{opening}{exit}reader.reject(),"));
        };
        let first = self.lines.len();
        self.braces(None, &opening, &mut |this| this.block(body, ending));
        // A lone result or jump fits on the arm's line.
        let is_expression = !matches!(body.first(), Some(Statement::Let(..) | Statement::Consume { .. }))
            && !matches!(body[..], [Statement::Call { .. }, Statement::Leave { .. } | Statement::Repeat { .. }]);
        let (code, comment) = match &mut self.lines[first + 1..] {
            [_] => ("{}".to_owned(), String::new()),
            [only, _] if is_expression => {
                (format!("{},", only.code.trim_end_matches(';')), std::mem::take(&mut only.comment))
            }
            _ => return,
        };
        self.lines.truncate(first);
        self.lines.push(Line { indent: self.indent, code: opening + &code, comment });
    }
}

fn guard(Guard { variable, levels }: &Guard) -> String {
    let name = &variable.name;
    match levels[..] {
        [only] => format!(" if {name} == {only}"),
        [0, .., last] if last + 1 == levels.len() => format!(" if {name} <= {last}"),
        _ => {
            let levels = levels.iter().map(usize::to_string).collect_vec();
            format!(" if ::core::matches!({name}, {})", levels.join(" | "))
        }
    }
}
