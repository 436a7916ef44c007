//! The alternatives of each procedure, as the code follows them.
//!
//! Factoring opens a rule in its caller if just one of its alternatives clashes there. With `call : N '(' ')' | '-' N`,
//! it turns `s : N '=' N | call ';'` into `s : N s_rest | '-' N ';'`. A table needs that, but code can call `call` on
//! a `'-'`. So such alternatives are folded up again.

use crate::base::{CollectVec, HashMap, HashSet, IndexVec};
use crate::emit::Emitter;
use crate::grammar::{RuleId, Symbol, TokenId};
use crate::ll::{Item, ProcedureId, Table};
use crate::source::Span;

#[derive(Clone)]
pub struct Alternative {
    pub items: Vec<Item>,
    /// The callee whose result is this alternative's too. `items` ends before it.
    pub jump: Option<ProcedureId>,
    /// What makes the result, for rustc's message if the type is wrong.
    pub origin: Span,
}

pub type Alternatives = IndexVec<ProcedureId, Vec<Alternative>>;

/// The alternatives that a call could stand for.
struct Folds<'a> {
    table: &'a Table,
    owners: HashMap<&'a [Item], (ProcedureId, usize)>,
    lengths: HashSet<usize>,
}

impl<'a> Folds<'a> {
    fn new(table: &'a Table) -> Self {
        let mut owners = HashMap::new();
        for (id, procedure) in table.form.procedures.entries().filter(|(_, procedure)| procedure.inputs.is_empty()) {
            for (index, items) in procedure.alternatives.iter().enumerate().filter(|(_, items)| items.len() > 1) {
                owners.entry(items.as_slice()).or_insert((id, index));
            }
        }
        Self { table, lengths: owners.keys().map(|items| items.len()).collect(), owners }
    }

    /// `tokens` are those that choose the items. A callee has to choose the same on each.
    fn fold(&self, mut items: Vec<Item>, tokens: &[TokenId]) -> Vec<Item> {
        let callee_of = |prefix: &[Item]| {
            let &(callee, index) = self.lengths.contains(&prefix.len()).then(|| self.owners.get(prefix))??;
            let choices = &self.table.choices[callee];
            (choices.deep.is_empty() && tokens.iter().all(|&token| choices.on(token) == Some(index))).then_some(callee)
        };
        while let Some((length, callee)) =
            (2..items.len()).find_map(|length| Some((length, callee_of(&items[..length])?)))
        {
            items.splice(..length, [Item::Call(callee)]);
        }
        items
    }
}

impl Emitter<'_> {
    pub(super) fn alternatives(&self, table: &Table, is_noop: &dyn Fn(RuleId) -> bool) -> Alternatives {
        let folds = Folds::new(table);
        let of_procedure = |id: ProcedureId| {
            let (choices, written) = (&table.choices[id], &table.form.procedures[id].alternatives);
            let mut tokens = vec![Vec::new(); written.len()];
            for &(token, chosen) in &choices.listed {
                chosen.into_iter().for_each(|index| tokens[index].push(token));
            }
            let alternative = |(index, items): (usize, &Vec<Item>)| match choices.default == Some(index)
                || !choices.deep.is_empty()
            {
                true => self.alternative(table, id, items.clone(), is_noop),
                false => self.alternative(table, id, folds.fold(items.clone(), &tokens[index]), is_noop),
            };
            written.iter().enumerate().map(alternative).collect_vec()
        };
        table.choices.ids().map(of_procedure).collect()
    }

    fn alternative(
        &self,
        table: &Table,
        id: ProcedureId,
        mut items: Vec<Item>,
        is_noop: &dyn Fn(RuleId) -> bool,
    ) -> Alternative {
        let (grammar, procedures) = (self.grammar, &table.form.procedures);
        let last_rule = items.iter().rev().find_map(|item| item.rule());
        let output = procedures[id].output;
        let origin = last_rule.map_or(grammar.nonterminals[output].span, |rule| grammar.production(rule).span);
        let stacks = |nonterminal| self.storage.stacks_of(Symbol::Nonterminal(nonterminal));
        let last = items.iter().rposition(|item| !item.rule().is_some_and(is_noop)).unwrap_or(0);
        let jump = items.get(last).and_then(|item| item.callee()).filter(|&callee| {
            let values = table.form.values_after(grammar, &procedures[id].inputs, &items[..=last]);
            values[..values.len() - 1].iter().all(|&symbol| self.storage.stacks_of(symbol).is_empty())
                && stacks(procedures[callee].output) == stacks(output)
        });
        items.truncate(if jump.is_some() { last } else { items.len() });
        Alternative { items, jump, origin }
    }
}
