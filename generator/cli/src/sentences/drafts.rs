//! Writes tokens as text for a scanner, under which a token depends on what is around it.
//!
//! So no word can be checked by itself. The whole text is drafted and lexed, and is drafted again from the first token
//! that came back wrong. For `INT ".." INT`, beside `FLOAT /[0-9]+\.(?![.a-z])/`, any draft will do. For a name that
//! needs `(?=\()`, the draft `f (` fails at its first token, and a later one has `f(`.

use fastrand::Rng;
use grmgen::base::Index;
use grmgen::grammar::{Anchor, Follower, LexRule, Lexicon, Matcher, ModeId, TokenId};
use grmgen::lexer::{self, Dfa};

use super::samples::Sampler;
use crate::run::context::Guide;
use crate::run::lexer::Lexer;
use crate::run::reader::{Reader, StrayIndent};
use crate::run::text::{Text, legible};

/// For each token.
const ATTEMPTS: usize = 32;
const BLANKS: [&str; 5] = [" ", "\t", "\n", ",", ";"];

pub struct Drafter<'a> {
    lexicon: &'a Lexicon,
    /// By mode: text that is skipped, and changes nothing.
    blanks: Vec<&'static str>,
}

/// The state of a draft before some token.
#[derive(Clone, Default)]
struct Pen<'a> {
    length: usize,
    /// Those entered and not yet left.
    modes: Vec<ModeId>,
    /// Of the blocks of `%layout`.
    depth: usize,
    is_inside_line: bool,
    /// What the last token needs after it.
    follower: Option<&'a Follower>,
    /// No gap is left before this place, as a look-ahead may reach over several tokens.
    tight_to: usize,
}

impl<'a> Pen<'a> {
    fn mode(&self) -> ModeId {
        self.modes.last().copied().unwrap_or(ModeId::INITIAL)
    }

    /// Whether one has to come between the text so far and that word of that rule.
    fn needs_line_end(&self, bytes: &[u8], rule: &LexRule, word: &[u8]) -> bool {
        rule.anchor == Some(Anchor::LineStart) && bytes.last().is_some_and(|&last| last != b'\n')
            || self.follower == Some(&Follower::LineEnd) && !matches!(word, [b'\n' | b'\r', ..])
    }

    fn pass(&mut self, rule: &'a LexRule) {
        self.modes.truncate(self.modes.len().saturating_sub(rule.pop.into()));
        self.modes.extend(rule.push);
        self.follower = rule.follower.as_ref();
    }
}

fn is_skip(rule: &LexRule) -> bool {
    rule.token.is_none() && rule.invalid.is_none()
}

fn changes_mode(rule: &LexRule) -> bool {
    rule.pop || rule.push.is_some()
}

impl<'a> Drafter<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        let is_blank = |dfa: &Dfa, mode: ModeId, text: &str| {
            let matches = &dfa.states[dfa.after(dfa.starts[mode.index()], text)].matches;
            let mut rules = matches.iter().map(|&rule| &lexicon.rules[rule]);
            rules.any(|rule| is_skip(rule) && rule.is_unconditional() && rule.until.is_none() && !changes_mode(rule))
        };
        let dfa = lexer::automaton(lexicon).ok();
        let blank_of = |mode| BLANKS.into_iter().find(|text| dfa.as_ref().is_some_and(|dfa| is_blank(dfa, mode, text)));
        Self { lexicon, blanks: lexicon.modes.ids().map(|mode| blank_of(mode).unwrap_or_default()).collect() }
    }

    pub fn spell(&self, lexer: &Lexer, guide: Guide, tokens: &[TokenId], random: &mut Rng) -> Option<Vec<u8>> {
        let (mut bytes, mut pens, mut failures) = (Vec::new(), vec![Pen::default()], vec![0; tokens.len() + 1]);
        loop {
            for at in pens.len() - 1..=tokens.len() {
                // A token can come back wrong for what is after it.
                let (mut pen, attempt) = (pens[at].clone(), failures[at].max(failures[at.saturating_sub(1)]));
                match tokens.get(at) {
                    Some(&token) => self.write(token, attempt, &mut pen, &mut bytes, random),
                    None if attempt > 0 || matches!(pen.follower, Some(Follower::Required(_))) => {
                        self.write_any_gap(attempt, &mut pen, &mut bytes, random);
                    }
                    None => {}
                }
                pens.push(Pen { length: bytes.len(), ..pen });
            }
            let legible = legible(&bytes);
            let mut reader = Reader::new(lexer, Text { bytes: &bytes, legible: &legible }, StrayIndent::Error);
            let mut context = guide.context();
            let mut wanted = tokens.iter().chain([&TokenId::END]);
            let Some(wrong) = wanted.position(|&token| reader.next_in(&mut context).token != token) else {
                return Some(bytes);
            };
            failures[wrong] += 1;
            if failures[wrong] == ATTEMPTS {
                return None;
            }
            pens.truncate(1 + wrong.saturating_sub(random.usize(..=failures[wrong] / 4)));
            bytes.truncate(pens.last()?.length);
        }
    }

    /// Writes nothing if the token has no rule at hand, which the check then finds.
    fn write(&self, token: TokenId, attempt: usize, pen: &mut Pen<'a>, bytes: &mut Vec<u8>, random: &mut Rng) {
        let layout = self.lexicon.layout.as_ref();
        match layout {
            Some(layout) if token == layout.indent => return pen.depth += 1,
            Some(layout) if token == layout.dedent => return pen.depth = pen.depth.saturating_sub(1),
            Some(_) if !pen.is_inside_line => {
                let step = if self.blanks[pen.mode().index()] == "\t" { "\t" } else { "  " };
                bytes.extend(step.repeat(pen.depth).bytes());
            }
            _ => {}
        }
        let rules_in = |mode| self.lexicon.rules_in(mode).filter(|rule| rule.token == Some(token)).collect::<Vec<_>>();
        for _ in 0..self.lexicon.modes.len() {
            let doors = self.lexicon.rules_in(pen.mode()).filter(|rule| is_skip(rule) && changes_mode(rule));
            if rules_in(pen.mode()).is_empty() {
                self.write_one_of(doors.collect(), attempt, pen, bytes, random);
            }
        }
        let Some(rule) = random.choice(rules_in(pen.mode())) else { return };
        let is_newline = layout.is_some_and(|layout| token == layout.newline);
        let mut word = match is_newline && attempt == 0 {
            true => b"\n".to_vec(),
            false => Sampler::new(self.lexicon.encoding, attempt, random).of_rule(rule),
        };
        match pen.follower {
            // The look-ahead may be for this very token.
            Some(Follower::Required(pattern)) if attempt > 0 && random.u8(..4) == 0 => {
                word = self.sample_follower(pattern, attempt, random);
            }
            _ if bytes.len() < pen.tight_to => {}
            _ if attempt > 0 && random.bool() => self.write_any_gap(attempt, pen, bytes, random),
            _ if pen.needs_line_end(bytes, rule, &word) => bytes.push(b'\n'),
            _ if is_newline
                || !pen.is_inside_line
                || rule.anchor.is_some()
                || pen.follower == Some(&Follower::LineEnd) => {}
            _ => bytes.extend(self.blanks[pen.mode().index()].bytes()),
        }
        bytes.extend(word);
        pen.pass(rule);
        pen.is_inside_line = !is_newline;
        if let Some(Follower::Required(pattern)) = pen.follower.filter(|_| random.bool()) {
            pen.tight_to = bytes.len() + self.sample_follower(pattern, attempt, random).len();
        }
    }

    /// Nothing, some skipped text, or what the last token needs after it.
    fn write_any_gap(&self, attempt: usize, pen: &mut Pen<'a>, bytes: &mut Vec<u8>, random: &mut Rng) {
        match pen.follower {
            Some(Follower::Required(pattern)) if random.bool() => {
                bytes.extend(self.sample_follower(pattern, attempt, random));
            }
            _ if random.bool() => {}
            _ => {
                let skips = self.lexicon.rules_in(pen.mode()).filter(|rule| is_skip(rule));
                self.write_one_of(skips.collect(), attempt, pen, bytes, random);
            }
        }
    }

    fn write_one_of(
        &self,
        skips: Vec<&'a LexRule>,
        attempt: usize,
        pen: &mut Pen<'a>,
        bytes: &mut Vec<u8>,
        random: &mut Rng,
    ) {
        if let Some(skip) = random.choice(skips) {
            let word = Sampler::new(self.lexicon.encoding, attempt, random).of_rule(skip);
            bytes.extend(pen.needs_line_end(bytes, skip, &word).then_some(b'\n'));
            bytes.extend(word);
            pen.pass(skip);
        }
    }

    fn sample_follower(&self, pattern: &str, attempt: usize, random: &mut Rng) -> Vec<u8> {
        Sampler::new(self.lexicon.encoding, attempt, random).of_matcher(&Matcher::Pattern(pattern.to_owned()))
    }
}
