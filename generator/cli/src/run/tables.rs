//! The runtime's tables, made in memory. They are leaked, as the runtime takes them to be constants.

use grmgen::base::BitSet;
use grmgen::grammar::{CloserPart, Follower, Grammar, Layout, LexRule, Lexicon, Recovery, RuleId, TokenId};
use grmgen::pipeline::{Analysis, Tables};
use grmgen::source::wording::printable;
use grmgen::tables::{Machine, Spec, Usage};
use grmgen::{emit, lexer, pack};
use grmgen_runtime::v1 as rt;
use grmgen_runtime::workbench::Vocabulary;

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
    lexer::Tables::new(lexicon).ok().map(dfa)
}

/// For a lexer that needs a scanner, in a grammar of that many tokens. No rule has code or an action.
pub fn scanner_lexicon(lexicon: &Lexicon, tokens: usize) -> Option<&'static rt::Lexicon> {
    let mut tables = lexer::Tables::new(lexicon).ok()?;
    let rules =
        std::mem::take(&mut tables.rules).into_iter().map(|table| scanner_rule(&lexicon.rules[table.rule], table));
    let mut loaded = rt::Lexicon::new(dfa(tables), lexicon.modes.len() as u32, rules.collect::<Vec<_>>().leak());
    if !lexicon.contextual.is_empty() {
        let marks = (0..tokens as u32).map(|token| lexicon.is_contextual(TokenId(token)).into());
        loaded = loaded.with_contextual(marks.collect::<Vec<_>>().leak());
    }
    if let Some(Layout { newline, indent, dedent, brackets }) = &lexicon.layout {
        let brackets: Vec<_> = brackets.iter().map(|(open, close)| [open.0, close.0]).collect();
        loaded = loaded.with_layout([newline.0, indent.0, dedent.0], brackets.leak());
    }
    Some(Box::leak(Box::new(loaded)))
}

fn scanner_rule(rule: &LexRule, table: lexer::RuleTable) -> rt::LexRule {
    let mut loaded = rt::LexRule::PLAIN.before(match rule.follower {
        None => rt::Follower::Anything,
        Some(Follower::Required(_)) => rt::Follower::Required(table.start),
        Some(Follower::Forbidden(_)) => rt::Follower::Forbidden(table.start),
        Some(Follower::LineEnd) => rt::Follower::LineEnd,
        Some(Follower::InputEnd) => rt::Follower::InputEnd,
    });
    if let Some(until) = &rule.until {
        let parts = until.closer.iter().map(|part| match part {
            CloserPart::Text(text) => rt::CloserPart::Text(text.clone().leak()),
            CloserPart::Group(number) => rt::CloserPart::Group(*number),
        });
        loaded = loaded.until(parts.collect::<Vec<_>>().leak());
        loaded = if until.is_nested { loaded.nested(table.start) } else { loaded };
    }
    loaded = table.groups.map_or(loaded, |groups| loaded.groups(column(groups)));
    loaded = rule.invalid.clone().map_or(loaded, |message| loaded.invalid(message.leak()));
    if table.hosts_keywords { loaded.hosts_keywords() } else { loaded }
}

fn dfa(tables: lexer::Tables) -> &'static rt::Dfa {
    let columns = tables.columns.map(|(_, numbers)| column(numbers));
    let mut dfa = rt::Dfa::new(tables.states, tables.classes, matrix(tables.transitions), columns);
    if let Some(list) = tables.keywords {
        dfa = dfa.with_keywords(rt::Keywords::new(list.ignores_case, list.columns.map(|(_, numbers)| column(numbers))));
    }
    Box::leak(Box::new(dfa))
}

pub fn vocabulary(grammar: &Grammar) -> Vocabulary {
    (token_names(grammar), grammar.guide.clone().leak())
}

fn token_names(grammar: &Grammar) -> &'static [&'static str] {
    grammar.display_names().into_iter().map(|name| &*name.leak()).collect::<Vec<_>>().leak()
}

/// Tables that report every reduction but, perhaps, those that `is_noop` tells. `None` if there is no top-down table.
pub fn load(analysis: &Analysis, is_noop: &dyn Fn(RuleId) -> bool) -> Option<Loaded> {
    let grammar = &analysis.grammar;
    let noop_rules = BitSet::of(grammar.useful_rules, grammar.rule_ids().filter(|&rule| is_noop(rule)));
    load_for(analysis, Usage { noop_rules, ..emit::usage(grammar, &analysis.sets) })
}

/// The very tables of the generated parser. Recovery looks at the stack, so only these repair as it does.
pub fn load_as_generated(analysis: &Analysis) -> Option<Loaded> {
    load_for(analysis, emit::usage(&analysis.grammar, &analysis.sets))
}

fn load_for(analysis: &Analysis, usage: Usage) -> Option<Loaded> {
    let grammar = &analysis.grammar;
    let built = match &analysis.tables {
        Tables::BottomUp(table) => Spec::bottom_up(grammar, table, usage),
        Tables::TopDown(table) => Spec::top_down(grammar, table.as_ref().ok()?, usage),
    };
    let spec = rt::Spec {
        tokens: token_names(grammar),
        machine: machine(grammar, built.machine),
        recovery: match built.recovery {
            Recovery::Repair => rt::Recovery::Repair,
            Recovery::Panic => rt::Recovery::Panic,
            Recovery::Rules => rt::Recovery::Rules,
        },
        needs_text: column(built.needs_text),
    };
    Some(Loaded {
        spec: Box::leak(Box::new(spec)),
        starts: built.starts.into_iter().map(|state| rt::Start { state, max_depth: None }).collect(),
    })
}

fn machine(grammar: &Grammar, machine: Machine) -> rt::Machine {
    match machine {
        Machine::Lr(tables) => {
            let lr = rt::LrTables {
                states: tables.states,
                first_blind_state: tables.first_blind_state,
                rules: tables.rules,
                actions: matrix(tables.actions),
                gotos: matrix(tables.gotos),
                lengths: column(tables.lengths),
                heads: column(tables.heads),
                awaited_starts: column(tables.awaited_starts),
                awaited: column(tables.awaited),
            };
            let Some(glr) = tables.glr else { return rt::Machine::Lr(lr) };
            // No values are stored, as no Rust is run.
            let columns = [column(glr.conflicts), column(glr.ranks), column(glr.mergers), rt::Column::U8(&[])];
            let texts = grammar.rule_ids().map(|rule| &*printable(&grammar.production(rule).text).leak());
            rt::Machine::Glr(rt::GlrTables::new(lr, columns, texts.collect::<Vec<_>>().leak()))
        }
        Machine::Ll(program) => rt::Machine::Ll(rt::LlTables {
            program: column(program.instructions),
            first_blind_nonterminal: program.first_defaulted_row,
            predictions: matrix(program.predictions),
        }),
    }
}
