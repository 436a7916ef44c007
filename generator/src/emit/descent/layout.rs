//! Decides which procedures become functions, loops, or rungs of a ladder.

use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, IndexVec};
use crate::emit::Emitter;
use crate::grammar::{RuleId, Symbol};
use crate::ll::{self, Item, ProcedureId, Role, Table};
use crate::source::Span;
use crate::syntax::identifiers::{Namespace, camel_case, snake_case};

/// An alternative that the table can choose.
pub struct Choice<'a> {
    pub items: &'a [Item],
    /// The callee whose result is this alternative's too. `items` ends before it.
    pub jump: Option<ProcedureId>,
    /// What makes the result, for rustc's message if the type is wrong.
    pub origin: Span,
}

pub struct Layout<'a> {
    pub table: &'a Table,
    pub machine: &'a ll::program::Program,
    pub choices: IndexVec<ProcedureId, Vec<Option<Choice<'a>>>>,
    /// The procedures that jump to each other, and to this one. Empty if it is in no loop.
    pub cycles: IndexVec<ProcedureId, Vec<ProcedureId>>,
    /// How many calls and jumps lead to it from outside its cycle.
    pub uses: IndexVec<ProcedureId, usize>,
    pub names: IndexVec<ProcedureId, String>,
    /// Its variant of the enum `Next`, in a loop that it shares.
    pub variants: IndexVec<ProcedureId, String>,
    /// Left-recursive rules that each start with the one before, which is how levels of precedence are
    /// written. One function parses them in turn and returns at the level asked for, since handing a
    /// large value up through a call for each level stalls. Empty if the procedure is in no ladder.
    pub ladders: IndexVec<ProcedureId, Vec<ProcedureId>>,
    /// Whether `%nonassoc` can reject a token where a rule could end. To say what was expected there,
    /// the callers have to tell where they would have gone on.
    pub tells_callers: bool,
}

impl Layout<'_> {
    /// The procedure whose function has this one's code.
    pub fn function_of(&self, id: ProcedureId) -> ProcedureId {
        self.ladders[id].last().copied().unwrap_or(id)
    }

    /// The only alternative of a left-recursive rule, if that needs no lookahead to start.
    fn rung(&self, id: ProcedureId) -> Option<&Choice<'_>> {
        let (choices, procedures) = (&self.table.choices[id], &self.table.form.procedures);
        let only = self.choices[id][choices.only()?].as_ref()?;
        let is_plain =
            procedures[id].role == Role::Whole && procedures[id].inputs.is_empty() && self.cycles[id].is_empty();
        (is_plain && procedures[only.jump?].role == Role::Tail).then_some(only)
    }
}

impl Emitter<'_> {
    pub(super) fn layout<'a>(
        &self,
        table: &'a Table,
        machine: &'a ll::program::Program,
        is_noop: &dyn Fn(RuleId) -> bool,
    ) -> Layout<'a> {
        let (grammar, procedures) = (self.grammar, &table.form.procedures);
        let choice = |id: ProcedureId, items: &'a [Item]| {
            let procedure = &procedures[id];
            let last_rule = items.iter().rev().find_map(|item| item.rule());
            let origin =
                last_rule.map_or(grammar.nonterminals[procedure.output].span, |rule| grammar.production(rule).span);
            let last = items.iter().rposition(|item| !item.rule().is_some_and(is_noop));
            let jump = last.and_then(|last| items[last].callee()).filter(|&callee| {
                let values = table.form.values_after(grammar, &procedure.inputs, &items[..=last.unwrap_or(0)]);
                let stored: Vec<_> = values.iter().map(|&symbol| self.stored_types(symbol)).collect();
                let result = self.stored_types(Symbol::Nonterminal(procedure.output));
                stored[..stored.len() - 1].iter().all(Vec::is_empty)
                    && self.stored_types(Symbol::Nonterminal(procedures[callee].output)) == result
            });
            Choice { items: &items[..last.filter(|_| jump.is_some()).unwrap_or(items.len())], jump, origin }
        };
        let choices: IndexVec<ProcedureId, Vec<_>> = (table.choices.entries())
            .map(|(id, choices)| {
                procedures[id]
                    .alternatives
                    .iter()
                    .enumerate()
                    .map(|(index, items)| choices.can_choose(index).then(|| choice(id, items)))
                    .collect()
            })
            .collect();

        let jumps: Edges<ProcedureId> =
            choices.iter().map(|choices| choices.iter().flatten().filter_map(|choice| choice.jump).collect()).collect();
        let mut cycles = IndexVec::filled(Vec::new(), procedures.len());
        for members in digraph::cycles(&jumps) {
            members.iter().for_each(|&member| cycles[member].clone_from(&members));
        }
        let mut uses = IndexVec::filled(0, procedures.len());
        for (id, choices) in choices.entries() {
            for choice in choices.iter().flatten() {
                let jump = choice.jump.filter(|callee| !cycles[id].contains(callee));
                choice.items.iter().filter_map(|item| item.callee()).chain(jump).for_each(|callee| uses[callee] += 1);
            }
        }
        let mut namespace = Namespace::default();
        let names: IndexVec<_, String> = table
            .form
            .names(grammar)
            .iter()
            .map(|name| namespace.claim(format!("parse_{}", snake_case(name))))
            .collect();
        let variants = names.iter().map(|name| namespace.claim(camel_case(name))).collect();
        let tells_callers = table.choices.iter().any(ll::Choices::forbids_a_token);
        let ladders = IndexVec::filled(Vec::new(), procedures.len());
        let mut layout = Layout { table, machine, choices, cycles, uses, names, variants, ladders, tells_callers };
        // A rung names its type inside the function, where the enum `Next` may hide the user's.
        if !tells_callers && !self.storage.stacks.iter().any(|ty| ty.mentions("Next")) {
            self.find_ladders(&mut layout);
        }
        layout
    }

    fn find_ladders(&self, layout: &mut Layout) {
        let procedures = &layout.table.form.procedures;
        let types = |id: ProcedureId| self.stored_types(Symbol::Nonterminal(procedures[id].output));
        let mut above = IndexVec::filled(None, procedures.len());
        let mut is_above = BitSet::new(procedures.len());
        for id in procedures.ids() {
            let first = layout.rung(id).and_then(|choice| choice.items.first()?.callee());
            if let Some(below) = first.filter(|&below| layout.rung(below).is_some() && types(below) == types(id))
                && above[below].is_none()
            {
                above[below] = Some(id);
                is_above.insert(id);
            }
        }
        for lowest in procedures.ids().filter(|&id| above[id].is_some() && !is_above.contains(id)) {
            let rungs: Vec<_> = std::iter::successors(Some(lowest), |&id| above[id]).collect();
            rungs.iter().for_each(|&id| layout.ladders[id].clone_from(&rungs));
        }
    }
}
