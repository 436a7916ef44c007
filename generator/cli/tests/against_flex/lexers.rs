//! Random flex lexers, and text for them.

use fastrand::Rng;

use crate::patterns::{ALPHABET, LITERALS, Pattern, Patterns};

/// What a rule exercises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    Literal,
    /// A pattern that takes a text which a later literal matches too.
    Tie,
    Definition,
    MayBeEmpty,
    Caseless,
    LineStart,
    LineEnd,
    TrailingContext,
    Inclusive,
    Exclusive,
    Scope,
    Begin,
    Push,
    Pop,
    Less,
    FirstByte,
    ChoiceByByte,
    ChoiceByState,
    SharedAction,
    HighByte,
    DefaultRule,
}

pub const FEATURE_COUNT: usize = Feature::DefaultRule as usize + 1;

/// The first is inclusive, and the others exclusive.
const STATES: [&str; 3] = ["S", "X", "Y"];
pub const TOKENS: usize = 12;
const FIRST_CODE: usize = 300;

#[derive(Default)]
pub struct Rule {
    pub features: Vec<Feature>,
    pub sample: Vec<u8>,
    states: String,
    pattern: String,
    action: String,
}

pub struct Lexer {
    pub text: String,
    pub rules: Vec<Rule>,
}

/// It takes any tokens.
pub fn grammar() -> String {
    let tokens: String = (0..TOKENS).map(|token| format!("%token T{token} {}\n", FIRST_CODE + token)).collect();
    let rules: String = (0..TOKENS).map(|token| format!(" | s T{token}")).collect();
    format!("{tokens}%%\ns : %empty | s '+' | s 'a' | s 'A' | s '0'{rules} ;\n")
}

/// Prints a line for each match and each token. It stops where flex finds its stack empty, or goes round in circles.
fn driver() -> String {
    format!(
        r#"%top{{
#include <stdio.h>
#include <stdlib.h>
enum {{ T0 = {FIRST_CODE}, {} }};
static int start, matches;
#define YY_FATAL_ERROR(message) (printf("stop %d\n", start), exit(0))
#define ECHO
#define YY_USER_ACTION start = yytext - YY_CURRENT_BUFFER->yy_ch_buf; \
    if (++matches > 2000) exit(3); \
    printf("match %d %d %d %d\n", yy_act, YY_START, start, start + yyleng);
}}
"#,
        (1..TOKENS).map(|token| format!("T{token}")).collect::<Vec<_>>().join(", ")
    )
}

const MAIN: &str = r#"int main(void) {
    static char text[4096];
    int token;
    yy_scan_bytes(text, fread(text, 1, sizeof text, stdin));
    while ((token = yylex())) {
        if (token >= T0) printf("token T%d", token - T0); else printf("token '%c'", token);
        printf(" %d %d\n", start, start + yyleng);
    }
    return 0;
}
"#;

impl Lexer {
    pub fn new(random: &mut Rng) -> Self {
        let (is_caseless, has_line_starts) = (random.u8(..5) == 0, random.bool());
        let states = &STATES[..random.usize(..=STATES.len())];
        let mut text = driver() + "%option noyywrap stack 8bit\n";
        text += if is_caseless { "%option case-insensitive\n" } else { "" };
        for state in states {
            text += &format!("%{} {state}\n", if *state == "S" { 's' } else { 'x' });
        }
        let mut definitions = Vec::new();
        for number in 0..random.u8(..3) {
            let mut patterns = Patterns { random, definitions: &definitions, has_line_feeds: false };
            let definition = if patterns.random.bool() { patterns.alternatives(0) } else { patterns.any(0) };
            text += &format!("D{number} {}\n", definition.text);
            definitions.push(definition);
        }
        text += "%%\n";
        let mut rules: Vec<Rule> = Vec::new();
        for _ in 0..random.usize(4..9) + 3 * states.len() {
            let mut rule = Rule::new(random, &definitions, states, has_line_starts);
            rule.features.extend(is_caseless.then_some(Feature::Caseless));
            rules.push(rule);
        }
        for number in 0..rules.len() {
            // flex trims trailing context in the action, so rules that have any cannot share theirs.
            let is_plain = |rule: &Rule| {
                let trimming = [Feature::Less, Feature::TrailingContext, Feature::LineEnd, Feature::FirstByte];
                !trimming.iter().any(|feature| rule.features.contains(feature))
            };
            if rules.get(number..number + 2).is_some_and(|pair| pair.iter().all(is_plain)) && random.u8(..8) == 0 {
                rules[number].action = "|".to_owned();
                rules[number].features.retain(|kind| ![Feature::Begin, Feature::Push, Feature::Pop].contains(kind));
                rules[number].features.push(Feature::SharedAction);
            }
            let shares = rules[number.saturating_sub(1)..=number].iter().any(|rule| rule.action == "|");
            let Rule { states, pattern, action, features, .. } = &mut rules[number];
            if !states.is_empty() && !shares && random.u8(..4) == 0 {
                features.push(Feature::Scope);
                text += &format!("{states}{{\n    {pattern} {action}\n}}\n");
            } else {
                text += &format!("{states}{pattern} {action}\n");
            }
        }
        Self { text: text + "%%\n" + MAIN, rules }
    }

    pub fn input(&self, random: &mut Rng) -> Vec<u8> {
        let mut input = Vec::new();
        for _ in 0..random.usize(20..80) {
            match random.u8(..8) {
                0..4 => input.extend(self.rules[random.usize(..self.rules.len())].sample.iter().take(20)),
                4 => input.push(b'\n'),
                _ => input.push(*random.choice(ALPHABET).unwrap()),
            }
        }
        input
    }

    /// What was exercised when flex's rule of that number, from 1, matched `text` in that start condition.
    pub fn features(&self, number: usize, state: usize, text: &[u8]) -> Vec<Feature> {
        let Some(rule) = self.rules.get(number - 1) else { return vec![Feature::DefaultRule] };
        let is_rival = |later: &Rule| {
            later.features.contains(&Feature::Literal) && later.sample == text && later.states == rule.states
        };
        let is_tie = !rule.features.contains(&Feature::Literal) && self.rules[number..].iter().any(is_rival);
        let seen = [
            (is_tie, Feature::Tie),
            (state == 1 && rule.states.is_empty(), Feature::Inclusive),
            (state > 1, Feature::Exclusive),
            (!text.is_ascii(), Feature::HighByte),
        ];
        rule.features.iter().copied().chain(seen.iter().filter(|seen| seen.0).map(|seen| seen.1)).collect()
    }
}

impl Rule {
    fn new(random: &mut Rng, definitions: &[Pattern], states: &[&str], has_line_starts: bool) -> Self {
        let mut rule = Self::default();
        let state = |random: &mut Rng| *states.get(random.usize(..=states.len())).unwrap_or(&"INITIAL");
        rule.states = match random.u8(..8) {
            _ if states.is_empty() => String::new(),
            0 => "<*>".to_owned(),
            1 => format!("<{},{}>", states[0], states[1..].last().unwrap_or(&"INITIAL")),
            2..5 => format!("<{}>", state(random)),
            _ => String::new(),
        };

        let kind = random.u8(..16);
        // flex decides whether a line starts before `yyless` gives anything back.
        let mut patterns = Patterns { random, definitions, has_line_feeds: !(has_line_starts && kind == 0) };
        let (feature, pattern) = match kind {
            0 => (Some(Feature::Less), patterns.fixed().then(patterns.not_empty())),
            1..5 => (Some(Feature::Literal), Pattern::literal(patterns.random.choice(LITERALS).unwrap())),
            5 => (Some(Feature::LineEnd), patterns.not_empty().then(mark("$", b"\n"))),
            6 => (Some(Feature::TrailingContext), patterns.fixed().then(mark("/", b"")).then(patterns.any(1))),
            7 => (Some(Feature::TrailingContext), patterns.not_empty().then(mark("/", b"")).then(patterns.fixed())),
            8 => (Some(Feature::FirstByte), mark("[+a0]", b"+")),
            9 => (None, patterns.alternatives(0)),
            10 => (None, mark("[a-c]+", b"ab")),
            _ => (None, patterns.any(1)),
        };
        rule.features.extend(feature);
        rule.features.extend(pattern.text.contains("{D").then_some(Feature::Definition));
        rule.features.extend((feature.is_none() && kind != 10 && pattern.shortest == 0).then_some(Feature::MayBeEmpty));
        (rule.pattern, rule.sample) = (pattern.text, pattern.sample);
        if has_line_starts && random.u8(..5) == 0 {
            rule.features.push(Feature::LineStart);
            rule.pattern.insert(0, '^');
            rule.sample.insert(0, b'\n');
        }

        let less = match feature {
            Some(Feature::Less) if random.bool() => format!("yyless({}); ", random.usize(1..pattern.shortest)),
            Some(Feature::Less) => format!("yyless(yyleng - {}); ", random.usize(1..pattern.shortest)),
            _ => String::new(),
        };
        let (feature, change) = match random.u8(..10) {
            _ if states.is_empty() => (None, String::new()),
            0 | 1 => (Some(Feature::Begin), format!("BEGIN({}); ", state(random))),
            2 | 3 => (Some(Feature::Push), format!("yy_push_state({}); ", state(random))),
            4..7 if rule.states.contains(['X', 'Y']) => (Some(Feature::Pop), "yy_pop_state(); ".to_owned()),
            _ => (None, String::new()),
        };
        rule.features.extend(feature);
        let outcome = match random.usize(..TOKENS + 2) {
            _ if kind == 8 => "return yytext[0]; ".to_owned(),
            0 if matches!(kind, 1..5 | 10..) => {
                rule.features.push(Feature::ChoiceByByte);
                "if (*yytext == 'a' || yytext[0] == '+') return T0; else if (*yytext != 'b') return T1; ".to_owned()
            }
            1 | 2 if !states.is_empty() && change.is_empty() => {
                rule.features.push(Feature::ChoiceByState);
                format!("return YY_START == {} ? T2 : T3; ", state(random))
            }
            token @ ..TOKENS => format!("return T{token}; "),
            _ => String::new(),
        };
        rule.action = format!("{{ {less}{change}{outcome}}}");
        rule
    }
}

fn mark(text: &str, sample: &[u8]) -> Pattern {
    Pattern { text: text.to_owned(), sample: sample.to_vec(), shortest: 0 }
}
