//! The runtime's tables, made in memory. They are leaked, as the runtime takes them to be constants.

use grmgen::grammar::{Grammar, Lexicon, Recovery, RuleId, Token};
use grmgen::pipeline::{Analysis, Tables};
use grmgen::{emit, lexer, ll, lr, pack};
use grmgen_runtime::v1 as rt;

/// A grammar's tables, and where each start symbol begins in them.
pub struct Loaded {
    pub spec: &'static rt::Spec,
    pub starts: Vec<rt::Start>,
}

pub fn column(column: pack::Column) -> rt::Column {
    let bytes = column.bytes.leak();
    match column.bytes_each {
        1 => rt::Column::U8(bytes),
        2 => rt::Column::U16(bytes),
        _ => rt::Column::U32(bytes),
    }
}

fn matrix(matrix: pack::Matrix) -> rt::Matrix {
    match matrix {
        pack::Matrix::Dense { width, cells } => rt::Matrix::Dense { width, cells: column(cells) },
        pack::Matrix::Packed { rows, cells } => rt::Matrix::Packed { rows: column(rows), cells: column(cells) },
    }
}

/// `None` if the lexer is too large.
pub fn lexer_dfa(lexicon: &Lexicon) -> Option<&'static rt::Dfa> {
    let tables = lexer::Tables::new(lexicon, &lexer::automaton(lexicon).ok()?);
    let columns = tables.columns.map(|(_, numbers)| column(numbers));
    Some(Box::leak(Box::new(rt::Dfa::new(tables.states, tables.classes, matrix(tables.transitions), columns))))
}

pub fn token_names(grammar: &Grammar) -> &'static [&'static str] {
    grammar.tokens.iter().map(Token::display_name).map(|name| &*name.leak()).collect::<Vec<_>>().leak()
}

/// `None` if there is no top-down table. The rules that `is_silent` tells may go unreported.
pub fn load(analysis: &Analysis, is_silent: &dyn Fn(RuleId) -> bool) -> Option<Loaded> {
    let grammar = &analysis.grammar;
    let (machine, starts) = match &analysis.tables {
        Tables::BottomUp(table) => {
            let machine =
                lr::machine::build(grammar, table, &|rule| grammar.rules[rule].rhs.len() == 1 && is_silent(rule));
            let (awaited_starts, awaited) = machine.awaited_columns();
            let tables = rt::LrTables {
                awaited_starts: column(awaited_starts),
                awaited: column(awaited),
                states: machine.rows.len(),
                first_blind_state: machine.first_blind_state,
                rules: grammar.useful_rules,
                actions: matrix(machine.action_matrix()),
                gotos: matrix(machine.goto_matrix()),
                lengths: column(lr::machine::lengths(grammar)),
                heads: column(lr::machine::heads(grammar)),
            };
            (rt::Machine::Lr(tables), machine.starts.iter().map(|&start| machine.state_code(start)).collect())
        }
        Tables::TopDown(table) => {
            let ll::machine::Machine { program, first_blind_nonterminal, predictions, starts, .. } =
                ll::machine::build(grammar, table.as_ref().ok()?, is_silent);
            (
                rt::Machine::Ll(rt::LlTables {
                    program: column(program),
                    first_blind_nonterminal,
                    predictions: matrix(predictions),
                }),
                starts,
            )
        }
    };
    let recovery = match grammar.recovery() {
        Recovery::Repair => rt::Recovery::Repair,
        Recovery::Panic => rt::Recovery::Panic,
        Recovery::Rules => rt::Recovery::Rules,
    };
    let needs_text = column(emit::needs_text(grammar, &analysis.sets));
    let spec = rt::Spec { tokens: token_names(grammar), machine, recovery, needs_text };
    Some(Loaded {
        spec: Box::leak(Box::new(spec)),
        starts: starts.into_iter().map(|state| rt::Start { state, max_depth: None }).collect(),
    })
}
