//! Random grammars with actions, and what a parser of one has to answer.
//!
//! The answers come from the textbook LR driver. It runs on the grammar with its lists and options written out
//! as rules, and makes values and spans itself, so it shares nothing with the back ends or the runtime.

use std::ops::Range;

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::analysis::Analysis;
use grmgen::grammar::{Grammar, RuleId, TokenId};
use grmgen::lr::{Action, StateId};

use crate::random::{self, pick};

/// What an action writes down of a symbol. It varies, so that different values and spans get stored.
#[derive(Clone, Copy)]
enum Shown {
    Nothing,
    Value,
    Span,
}

struct Alternative {
    head: &'static str,
    /// Each may end in `?`, `*` or `+`.
    symbols: Vec<(String, Shown)>,
    precedence: &'static str,
    shows_own_span: bool,
    /// It has no action, and passes on the value of its one symbol.
    is_plain: bool,
}

pub struct Model {
    declarations: String,
    alternatives: Vec<Alternative>,
}

/// A token of an input, and the text that stands for it.
struct Word {
    token: TokenId,
    text: String,
    span: Range<usize>,
}

impl Model {
    fn new(declarations: &str) -> Self {
        let declarations = format!("%token <u8> N /[0-9]/ {{ $text.parse()? }}\n%skip / /\n{declarations}\n");
        Self { declarations, alternatives: Vec::new() }
    }

    fn add(&mut self, random: &mut Rng, head: &'static str, symbols: &str, precedence: &'static str) {
        let is_plain = symbols.trim().chars().all(|letter| letter.is_ascii_lowercase()) && !symbols.is_empty();
        let (is_plain, shows_own_span) = (is_plain && random.bool(), random.u8(..4) == 0);
        let show = |symbol: &str| {
            // The value of a nonterminal is mostly shown, as it holds the rest of the tree.
            let often = if symbol.starts_with(char::is_lowercase) { Shown::Value } else { Shown::Nothing };
            (symbol.to_owned(), pick(random, &[Shown::Value, Shown::Span, often, often, often, often]))
        };
        let symbols = symbols.split_whitespace().map(show).collect();
        self.alternatives.push(Alternative { head, symbols, precedence, shows_own_span, is_plain });
    }

    /// Short rules of any form. They have either precedence, or lists and options.
    pub fn of_rules(random: &mut Rng, has_lists: bool) -> Self {
        // Few rules start with a nonterminal, as that mostly makes a conflict.
        const SYMBOLS: [&str; 9] = ["x", "'a'", "'b'", "'c'", "'d'", "N", "s", "x", "y"];
        let mut model = Self::new(if has_lists { "" } else { "%left 'a'\n%right 'b'" });
        let suffixes: &[&str] = if has_lists { &["", "", "", "", "", "?", "*", "+"] } else { &[""] };
        for head in ["s", "x", "y"] {
            for _ in 0..random.usize(2..=3) {
                let mut symbols = String::new();
                for position in 0..random.usize(..4) {
                    let symbol = pick(random, if position == 0 { &SYMBOLS[..6] } else { &SYMBOLS[1..] });
                    symbols += &format!("{symbol}{} ", pick(random, suffixes));
                }
                model.add(random, head, &symbols, "");
            }
        }
        model
    }

    /// Prefix, postfix, binary, ternary and bracketed operators on random levels. Some start alike.
    pub fn of_operators(random: &mut Rng) -> Self {
        const FORMS: [&[&str]; 12] = [
            &["e '+' e"],
            &["e '-' e"],
            &["e '*' e", "e '<' e"],
            &["'-' e"],
            &["'~' e"],
            &["e '!'"],
            &["e '!'", "e '!' '=' e"],
            &["e '[' e? ']'"],
            &["e '(' ')'", "e '(' e ')'"],
            &["e '?' e ':' e"],
            &["'{' N* '}' e"],
            &["'{' e '}' e", "'{' e '}' e '|' e"],
        ];
        let mut operators: Vec<_> = "+-*<~!=[(?:}|".chars().map(|sign| format!("'{sign}'")).collect();
        operators.push("SPARE".to_owned());
        random.shuffle(&mut operators);
        let mut ranks = String::new();
        for operator in operators {
            if ranks.is_empty() || random.u8(..3) > 0 {
                ranks += pick(random, &["\n%left", "\n%left", "\n%right", "\n%right", "\n%nonassoc"]);
            }
            ranks += &format!(" {operator}");
        }
        let mut model = Self::new(&ranks);
        for statement in pick::<&[&str]>(random, &[&["e"], &["e", "s ';' e"], &["e", "N '@' e", "'k' e ',' e"]]) {
            model.add(random, "s", statement, "");
        }
        model.add(random, "e", "N", "");
        model.add(random, "e", "'(' e ')'", "");
        let mut forms = FORMS;
        random.shuffle(&mut forms);
        for form in forms[..random.usize(4..8)].concat() {
            let precedence = pick(random, &["", "", "", "%prec SPARE"]);
            model.add(random, "e", form, precedence);
        }
        model
    }

    /// The grammar to compile. Its actions call the program's `node`.
    pub fn text(&self) -> String {
        let mut text = format!("{}%%\n", self.declarations);
        for (number, alternative) in self.alternatives.iter().enumerate() {
            let mut shown = String::new();
            text += &format!("{} -> String :", alternative.head);
            for ((symbol, part), position) in alternative.symbols.iter().zip(1..) {
                text += &format!(" {symbol}");
                match part {
                    Shown::Nothing => {}
                    Shown::Value => shown += &format!("&${position}, "),
                    Shown::Span => shown += &format!("&@{position}, "),
                }
            }
            shown += if alternative.shows_own_span { "&@$" } else { "" };
            let action = format!("{{ crate::node({number}, &[{shown}]) }}");
            text += &format!(" {} {} ;\n", alternative.precedence, if alternative.is_plain { "" } else { &action });
        }
        text
    }

    /// `None` if the grammar, written out, has a conflict or a useless rule.
    pub fn reference(&self) -> Option<Reference<'_>> {
        let (mut rules, mut helpers) = (String::new(), Vec::new());
        for alternative in &self.alternatives {
            rules += &format!("{} :", alternative.head);
            for (symbol, _) in &alternative.symbols {
                let (item, number) = (symbol.trim_end_matches(['?', '*', '+']), helpers.len());
                let (name, body) = match &symbol[item.len()..] {
                    "?" => (format!("option{number}"), format!("| {item}")),
                    "*" => (format!("list{number}"), format!("| list{number} {item}")),
                    "+" => (format!("list{number}"), format!("{item} | list{number} {item}")),
                    _ => (item.to_owned(), String::new()),
                };
                helpers.extend((!body.is_empty()).then(|| format!("{name} : {body} ;\n")));
                rules += &format!(" {name}");
            }
            rules += &format!(" {} ;\n", alternative.precedence);
        }
        let text = format!("{}%%\n{rules}{}", self.declarations, helpers.concat());
        let analysis = random::analyse(&text, ParserKind::Lalr)?;
        let is_whole = analysis.grammar.useful_rules == analysis.grammar.rules.len();
        (is_whole && analysis.objections().is_empty()).then_some(Reference { model: self, analysis })
    }
}

pub struct Reference<'a> {
    model: &'a Model,
    analysis: Analysis,
}

/// A symbol on the driver's stack. A list's value is its items.
struct Entry {
    state: StateId,
    value: String,
    span: Range<usize>,
}

impl Reference<'_> {
    pub fn grammar(&self) -> &Grammar {
        &self.analysis.grammar
    }

    /// The text of these tokens, and what the compiled program has to make of it.
    pub fn case(&self, tokens: &[TokenId]) -> (String, String) {
        let words = self.words(tokens);
        let text = words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ").trim_end().to_owned();
        let answer = self.run(&words).unwrap_or_else(|position| {
            let goes_on = |&token: &TokenId| {
                let longer = self.words(&[&tokens[..position], &[token]].concat());
                let is_real = token == TokenId::END || token > TokenId::UNDEFINED;
                is_real && self.run(&longer).err().is_none_or(|at| at > position)
            };
            let fitting = self.grammar().tokens.ids().filter(goes_on);
            let mut expected: Vec<_> = fitting.map(|token| self.grammar().tokens[token].display_name()).collect();
            expected.sort();
            format!("error at {:?}: {}", words[position].span, expected.join(" "))
        });
        (text, answer)
    }

    /// Each token is one character, with a space before the next. The last word is the end of the input.
    fn words(&self, tokens: &[TokenId]) -> Vec<Word> {
        let word = |(position, &token): (usize, &TokenId)| {
            let text = match self.grammar().tokens[token].name.as_str() {
                "N" => (position % 10).to_string(),
                name => name.strip_prefix('\'').map_or("#", |quoted| &quoted[..1]).to_owned(),
            };
            Word { token, text, span: 2 * position..2 * position + 1 }
        };
        let end = (2 * tokens.len()).saturating_sub(1);
        let last = Word { token: TokenId::END, text: String::new(), span: end..end };
        tokens.iter().enumerate().map(word).chain([last]).collect()
    }

    /// The value, or the position of the first word that does not fit.
    fn run(&self, words: &[Word]) -> Result<String, usize> {
        let (grammar, table) = (self.grammar(), self.analysis.bottom_up().unwrap());
        let (mut stack, mut next) = (vec![Entry { state: StateId::START, value: String::new(), span: 0..0 }], 0);
        loop {
            let Word { token, text, span } = &words[next];
            match table.action(stack[stack.len() - 1].state, *token) {
                Action::Error => return Err(next),
                Action::Shift(_) if *token == TokenId::END => return Ok(stack.pop().unwrap().value),
                Action::Shift(state) => {
                    stack.push(Entry { state, value: text.clone(), span: span.clone() });
                    next += 1;
                }
                Action::Reduce(rule) => {
                    let parts = stack.split_off(stack.len() - grammar.rules[rule].rhs.len());
                    let end = words[..next].last().map_or(0, |word| word.span.end);
                    let span = parts.iter().find(|part| !part.span.is_empty()).map_or(end, |part| part.span.start)..end;
                    let below = &table.automaton.states[stack[stack.len() - 1].state];
                    let state = below.goto(grammar.rules[rule].lhs).unwrap();
                    stack.push(Entry { state, value: self.value(rule, &parts, &span), span });
                }
            }
        }
    }

    fn value(&self, rule: RuleId, parts: &[Entry], span: &Range<usize>) -> String {
        let head = &self.grammar().nonterminals[self.grammar().rules[rule].lhs];
        match (head.name.trim_end_matches(char::is_numeric), parts) {
            ("option", []) => return "None".to_owned(),
            ("option", [item]) => return format!("Some({})", item.value),
            ("list", []) => return "[]".to_owned(),
            ("list", [item]) => return format!("[{}]", item.value),
            ("list", [list, item]) if list.value == "[]" => return format!("[{}]", item.value),
            ("list", [list, item]) => return format!("{}, {}]", &list.value[..list.value.len() - 1], item.value),
            _ => {}
        }
        let mut own = self.model.alternatives.iter().enumerate().filter(|(_, other)| other.head == head.name);
        let (number, alternative) = own.nth(head.rules.iter().position(|&other| other == rule).unwrap()).unwrap();
        if alternative.is_plain {
            return parts[0].value.clone();
        }
        let shown = alternative.symbols.iter().zip(parts).filter_map(|((_, shown), part)| match shown {
            Shown::Nothing => None,
            Shown::Value => Some(part.value.clone()),
            Shown::Span => Some(format!("{:?}", part.span)),
        });
        let shown: Vec<_> = shown.chain(alternative.shows_own_span.then(|| format!("{span:?}"))).collect();
        format!("r{number}[{}]", shown.join(", "))
    }
}
