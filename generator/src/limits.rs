//! Bounds far above real use, past which a grammar is refused. docs/limits.md lists them.

/// Bytes in a grammar file.
pub const FILE_BYTES: usize = 16 << 20;
/// Groups, repetitions and arguments inside each other.
pub const NESTING: usize = 64;
/// Characters in the name or type of one instance of a parameterised rule.
pub const INSTANCE_TEXT: usize = 2_000;
/// Instances of parameterised rules, repetitions and groups.
pub const INSTANCES: usize = 20_000;
/// Rules, after expansion.
pub const RULES: usize = 200_000;
/// Symbols in all right-hand sides together, after expansion.
pub const RULE_SYMBOLS: usize = 2_000_000;
/// Tokens.
pub const TOKENS: usize = 100_000;

/// Tokens times nonterminals, in a grammar that gets a guide for its messages.
pub const GUIDE_BITS: usize = 1 << 27;
/// States of an LR automaton.
pub const STATES: usize = 500_000;
/// Items in all states of an LR automaton together.
pub const AUTOMATON_SIZE: usize = 40_000_000;
/// Bits in all the token sets that one analysis keeps.
const SET_BITS: u64 = 1 << 33;
/// Bytes that all uses of named patterns put in, together.
pub const NAMED_PATTERN_TEXT: usize = 250_000;
/// States of a lexer's NFA: about one for each character of its patterns, with repetitions written out.
pub const LEXER_NFA_STATES: usize = 500_000;
/// States of a lexer's DFA.
pub const LEXER_DFA_STATES: usize = 250_000;
/// Steps to build either.
pub const LEXER_STEPS: usize = 30_000_000;
/// Diagnostics that are printed; the rest are counted.
pub const DIAGNOSTICS_SHOWN: usize = 100;
/// How often in a row left factoring may look into nonterminals, each time past a shared prefix.
pub const FACTORING_DEPTH: usize = 12;
/// How many times its size, with a little more for small grammars, left factoring may make a grammar.
pub const FACTORING_GROWTH: usize = 16;
/// The largest `%lookahead`.
pub const LOOKAHEAD: usize = 8;
/// Steps to find the tokens that settle the top-down choices in a grammar of that size. One choice may take a quarter
/// of them. An ambiguous grammar uses them all, so a small one gets fewer.
pub fn lookahead_steps(size: usize) -> usize {
    (size * 2_000).clamp(400_000, 8_000_000)
}
/// How many times its size, with a little more for small grammars, copies of rules for their callers may make a grammar.
pub const CONTEXT_GROWTH: usize = 16;

/// Whether that many sets of that many members stay within [`SET_BITS`].
pub fn sets_fit(sets: usize, members: usize) -> bool {
    sets as u64 * members as u64 <= SET_BITS
}
