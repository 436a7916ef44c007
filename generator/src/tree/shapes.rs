//! How rules become the nodes of a syntax tree. The runtime's `TreeShapes` gives the codes.

use super::roles::Roles;
use crate::grammar::{Grammar, Operand, ProductionId, Recipe};
use crate::ll;
use crate::pack::Column;

pub struct TreeShapes {
    pub starts: Column,
    pub steps: Column,
    pub inputs: Column,
}

/// What goes into the appendix.
pub(crate) struct Details<'a> {
    pub roles: &'a Roles<'a>,
    /// By the rule of the lexer's automaton. Empty if no skip has a name.
    pub skip_kinds: Vec<usize>,
}

struct Writer<'a> {
    grammar: &'a Grammar,
    kind_of: &'a dyn Fn(ProductionId) -> usize,
    details: Option<&'a Details<'a>>,
    steps: Vec<usize>,
    /// As long as `steps`.
    roles: Vec<usize>,
}

/// `kind_of` gives the kind of a visible production's node, which is never 0.
pub fn build(grammar: &Grammar, top_down: Option<&ll::Table>, kind_of: &dyn Fn(ProductionId) -> usize) -> TreeShapes {
    build_with(grammar, top_down, kind_of, None)
}

pub(crate) fn build_with(
    grammar: &Grammar,
    top_down: Option<&ll::Table>,
    kind_of: &dyn Fn(ProductionId) -> usize,
    details: Option<&Details>,
) -> TreeShapes {
    let (mut writer, mut starts) =
        (Writer { grammar, kind_of, details, steps: Vec::new(), roles: Vec::new() }, vec![0]);
    for rule in grammar.rule_ids().map(|rule| &grammar.rules[rule]) {
        writer.add(&[rule.rhs.len()], 0);
        // A mid-rule action's operands are its host's.
        if rule.context.is_empty() {
            writer.add_recipe(&rule.recipe, 0)
        } else {
            writer.add(&[1, 0], 0)
        }
        starts.push(writer.steps.len());
    }
    if let Some(details) = details.filter(|it| !it.skip_kinds.is_empty() || writer.roles.iter().any(|&role| role != 0))
    {
        writer.add_appendix(details);
    }
    let mut inputs = Vec::new();
    if let Some(table) = top_down {
        ll::program::row_order(table).into_iter().for_each(|id| inputs.push(table.form.procedures[id].inputs.len()));
    }
    let [starts, steps, inputs] = [starts, writer.steps, inputs].map(Column::from_iter);
    TreeShapes { starts, steps, inputs }
}

impl Writer<'_> {
    fn add(&mut self, step: &[usize], role: usize) {
        self.steps.extend_from_slice(step);
        self.roles.push(role);
        self.roles.resize(self.steps.len(), 0);
    }

    fn add_recipe(&mut self, recipe: &Recipe, role: usize) {
        let mut children = 0;
        for (position, operand) in recipe.operands.iter().enumerate() {
            let role = self.details.map_or(0, |it| it.roles.of(self.grammar, recipe.production, position).code());
            match operand {
                Operand::Symbol | Operand::Suffix => self.add(&[0], role),
                Operand::Inlined(inner) => self.add_recipe(inner, role),
                Operand::Carried(_) => continue,
            }
            children += 1;
        }
        let is_visible = self.grammar.productions[recipe.production].is_visible();
        self.add(&[children + 1, if is_visible { (self.kind_of)(recipe.production) } else { 0 }], role);
    }

    fn add_appendix(&mut self, Details { roles, skip_kinds }: &Details) {
        let steps = &mut self.steps;
        steps.append(&mut self.roles);
        steps.push(skip_kinds.len());
        steps.extend_from_slice(skip_kinds);
        let records = steps.len();
        steps.resize(records + roles.fields.len(), 0);
        for (number, field) in roles.fields.iter().enumerate() {
            steps[records + number] = steps.len();
            steps.push(field.name.len());
            field.name.bytes().for_each(|byte| steps.push(byte.into()));
            steps.push(field.separators.len());
            steps.extend_from_slice(&field.separators);
        }
    }
}
