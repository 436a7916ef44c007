//! How rules become the nodes of a syntax tree. The runtime's `TreeShapes` gives the codes.

use crate::grammar::{Grammar, Operand, ProductionId, Recipe};
use crate::ll;
use crate::pack::Column;

pub struct TreeShapes {
    pub starts: Column,
    pub steps: Column,
    pub inputs: Column,
}

/// `kind_of` gives the kind of a visible production's node, which is never 0.
pub fn build(grammar: &Grammar, top_down: Option<&ll::Table>, kind_of: &dyn Fn(ProductionId) -> usize) -> TreeShapes {
    let (mut starts, mut steps) = (vec![0], Vec::new());
    for rule in grammar.rule_ids().map(|rule| &grammar.rules[rule]) {
        steps.push(rule.rhs.len());
        // A mid-rule action's operands are its host's.
        if rule.context.is_empty() {
            add_steps(grammar, &rule.recipe, kind_of, &mut steps)
        } else {
            steps.extend([1, 0])
        }
        starts.push(steps.len());
    }
    let inputs = top_down
        .iter()
        .flat_map(|table| ll::program::row_order(table).into_iter().map(|id| table.form.procedures[id].inputs.len()));
    TreeShapes { starts: starts.into_iter().collect(), steps: steps.into_iter().collect(), inputs: inputs.collect() }
}

fn add_steps(grammar: &Grammar, recipe: &Recipe, kind_of: &dyn Fn(ProductionId) -> usize, steps: &mut Vec<usize>) {
    let mut children = 0;
    for operand in &recipe.operands {
        match operand {
            Operand::Symbol | Operand::Suffix => steps.push(0),
            Operand::Inlined(inner) => add_steps(grammar, inner, kind_of, steps),
            Operand::Carried(_) => continue,
        }
        children += 1;
    }
    let is_visible = grammar.productions[recipe.production].is_visible();
    steps.extend([children + 1, if is_visible { kind_of(recipe.production) } else { 0 }]);
}
