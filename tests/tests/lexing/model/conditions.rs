//! Random lexers with anchors, look-aheads, delimiters and modes, over text or bytes.

use fastrand::Rng;

use super::lexer::{Anchor, Case, Effect, Follower, Rule, Until};
use super::matcher::Matcher;

const ATOMS: [&str; 10] = ["a", "a", "b", "c", "=", "é", "[ab]", "[a=]", r"[^b\n]", "(?:ab|c)"];
const LITERALS: [&str; 7] = ["a", "ab", "ca", "==", "é", ";", "abc"];
/// Each with a text that it takes, and the group in that. The last ones leave a choice of what the group takes.
const OPENINGS: [[&str; 3]; 7] = [
    ["<(=*)<", "<==<", "=="],
    ["<(=*)", "<=", "="],
    ["<([ab]+)=", "<aba=", "aba"],
    ["(é|<)", "é", "é"],
    ["<(a)?", "<", ""],
    ["<(a*)a?", "<aa", "aa"],
    ["<(a|ab)b?", "<ab", "a"],
];
const PIECES: [&str; 22] = [
    "a", "a", "b", "b", "c", "=", "é", " ", " ", "\n", "\n", "\r\n", "ab", ";", "<", "<a", "<=<", "<ab=", ">", ">",
    ">=>", ">a>",
];

fn pattern(random: &mut Rng, is_text: bool) -> String {
    let mut part = |repeats: &[&str]| {
        let atom = if !is_text && random.u8(..6) == 0 { r"[\xa9\xff]" } else { random.choice(ATOMS).unwrap() };
        format!("(?:{atom}){}", random.choice(repeats).unwrap())
    };
    let parts = [part(&["", "", "+"]), part(&["", "*", "*", "+", "?"]), part(&["", "", "?", "{1,3}"])];
    parts[..random.usize(1..=3)].concat()
}

/// A rule, and how it is written from its pattern on. With `%until`, it adds an opening and its closer to `pairs`.
fn conditional_rule(random: &mut Rng, effect: Effect, is_text: bool, pairs: &mut Vec<[String; 2]>) -> (Rule, String) {
    let has_until = effect != Effect::Invalid && random.u8(..5) == 0;
    let [opening, opened, group] = random.choice(OPENINGS).unwrap();
    let body = if has_until { opening.to_owned() } else { pattern(random, is_text) };
    let (anchor, before) = match random.u8(..12) {
        0 | 1 => (Some(Anchor::Line), "^"),
        2 => (Some(Anchor::Input), r"\A"),
        _ => (None, ""),
    };
    let ahead = match random.u8(..6) {
        0 => "[a=]*b".to_owned(),
        1 => "[^;]*;".to_owned(),
        _ => pattern(random, is_text),
    };
    let (follower, after) = match random.u8(..12) {
        _ if has_until => (None, String::new()),
        0..3 => (Some(Follower::Required(Matcher::new(&ahead, is_text))), format!("(?={ahead})")),
        3..5 => (Some(Follower::Forbidden(Matcher::new(&ahead, is_text))), format!("(?!{ahead})")),
        5 => (Some(Follower::LineEnd), "$".to_owned()),
        6 => (Some(Follower::InputEnd), r"\z".to_owned()),
        _ => (None, String::new()),
    };
    let mut written = format!("/{before}{body}{after}/");
    let until = has_until.then(|| {
        let (before, after) = random.choice([(">", ""), (">", ">"), ("a", "ab"), ("=", "é"), ("\n", "")]).unwrap();
        let (names_group, is_nested) = (random.u8(..3) > 0, random.bool());
        written += &format!(" %until {before:?}");
        written.extend(names_group.then_some(" $1"));
        written.extend((!after.is_empty()).then(|| format!(" {after:?}")));
        written.extend(is_nested.then_some(" %nested"));
        pairs.push([opened.to_owned(), [before, if names_group { group } else { "" }, after].concat()]);
        Until { before, names_group, after, is_nested }
    });
    (Rule { anchor, follower, until, ..Rule::new(effect, Matcher::new(&body, is_text)) }, written)
}

fn text(random: &mut Rng, is_text: bool, pairs: &[[String; 2]]) -> Vec<u8> {
    let (mut text, mut closers) = (Vec::new(), Vec::new());
    for _ in 0..random.usize(1..50) {
        match random.u8(..60) {
            0 | 1 => {
                text.extend(random.choice(["a", "a", "a=", "ab", "é"]).unwrap().repeat(random.usize(50..110)).bytes())
            }
            2..5 if !is_text => text.extend(random.choice([0xff, 0xa9, 0xc3, 0])),
            5..15 if !pairs.is_empty() => {
                let [opening, closer] = random.choice(pairs).unwrap();
                text.extend(opening.bytes());
                closers.push(closer.bytes());
            }
            15..30 => text.extend(closers.pop().into_iter().flatten()),
            _ => text.extend(random.choice(PIECES).unwrap().bytes()),
        }
    }
    text.extend(closers.into_iter().rev().flatten());
    text
}

pub fn random_case(random: &mut Rng, texts: usize) -> Case {
    let (is_text, has_modes) = (random.u8(..3) > 0, random.u8(..3) == 0);
    let (mut literals, mut written, mut pairs) = (LITERALS, Vec::new(), Vec::new());
    random.shuffle(&mut literals);
    let plain = |effect, pattern: &str| Rule::new(effect, Matcher::new(pattern, is_text));
    for (number, literal) in literals[..2].iter().enumerate() {
        written.push((plain(Effect::Token(number), literal), format!("{literal:?}")));
    }
    for number in 2..random.usize(4..9) {
        // Some tokens have several patterns.
        let effects = [Effect::Skip, Effect::Invalid, Effect::Token(2)];
        let effect = effects.get(random.usize(..12)).copied().unwrap_or(Effect::Token(number));
        written.push(conditional_rule(random, effect, is_text, &mut pairs));
    }
    written.push((plain(Effect::Skip, " +"), "/ +/".to_owned()));
    if random.u8(..8) > 0 {
        written.push((plain(Effect::Token(9), "(?s:.)"), "/(?s:.)/".to_owned()));
    }

    let (mut grammar, mut tokens, mut rules) = (String::new(), Vec::new(), Vec::new());
    grammar.extend((!is_text).then_some("%input bytes\n"));
    for (mut rule, written) in written {
        grammar += &match rule.effect {
            Effect::Token(token) => {
                tokens.extend(Some(format!("T{token}")).filter(|name| !tokens.contains(name)));
                format!("%token T{token} {written}")
            }
            Effect::Skip => format!("%skip {written}"),
            Effect::Invalid => format!("%invalid {written} \"no\""),
        };
        if has_modes {
            let choice = if rules.is_empty() || rule.effect == Effect::Token(9) { 0 } else { random.usize(..3) };
            let (modes, names) =
                [([true, true], "initial, other"), ([true, false], "initial"), ([false, true], "other")][choice];
            let may_change = rule.effect != Effect::Invalid;
            rule.modes = modes;
            rule.pop = may_change && modes[1] && random.u8(..3) == 0;
            rule.push = (rules.is_empty() || may_change && random.u8(..6) == 0).then_some(1);
            grammar += &format!(" %in {names}");
            grammar.extend([rule.pop.then_some(" %pop"), rule.push.map(|_| " %push other")].into_iter().flatten());
        }
        grammar += "\n";
        rules.push(rule);
    }
    grammar += &format!("%%\ns : {} ;\n", tokens.join(" | "));
    Case {
        grammar,
        rules,
        productions: None,
        is_text,
        texts: (0..texts).map(|_| text(random, is_text, &pairs)).collect(),
    }
}
