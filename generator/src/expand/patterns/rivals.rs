//! Warns of rules whose text another rule takes.

use crate::base::{BitSet, Index, PushAll};
use crate::grammar::{Anchor, Follower, Grammar, LexRule, Lexicon, ModeId, TokenId};
use crate::lexer::Dfa;
use crate::source::{DiagnosticId, Diagnostics};

/// A token that was warned of, as it always loses to other tokens.
pub struct Loser {
    pub warning: DiagnosticId,
    pub token: TokenId,
    pub winners: Vec<TokenId>,
}

/// Whether the earlier of two rules that match one text wins wherever the later could.
fn always_beats(lexicon: &Lexicon, earlier: &LexRule, later: &LexRule) -> bool {
    let starts_too =
        earlier.anchor.is_none() || earlier.anchor == later.anchor || later.anchor == Some(Anchor::InputStart);
    let ends_too = match (&earlier.follower, &later.follower) {
        // The text that has to follow counts for its length.
        (None, Some(Follower::Required(_))) => false,
        (None, _) | (Some(Follower::LineEnd), Some(Follower::InputEnd)) => true,
        (one, other) => one == other,
    };
    let fits_too = earlier.token == later.token || earlier.token.is_none_or(|token| !lexicon.is_contextual(token));
    starts_too && ends_too && fits_too
}

/// Warns of each rule that loses to an earlier one on every text that it matches.
pub fn report_losers(grammar: &Grammar, dfa: &Dfa, mode: ModeId, diagnostics: &mut Diagnostics) -> Vec<Loser> {
    /// Bounds the work where very many rules match one text.
    const MOST_RIVALS: usize = 16;
    let (lexicon, rules) = (&grammar.lexicon, &grammar.lexicon.rules);
    let (mut beaten_by, mut can_win) = (vec![Vec::new(); rules.len()], BitSet::new(rules.len()));
    for state in dfa.reachable(vec![dfa.starts[mode.index()]]).iter() {
        let matches = &dfa.states[state].matches;
        for (rank, &rule) in matches.iter().enumerate() {
            if can_win.contains(rule) {
                continue;
            }
            let mut rivals = (matches[..rank.min(MOST_RIVALS)].iter().copied())
                .filter(|&earlier| always_beats(lexicon, &rules[earlier], &rules[rule]))
                .peekable();
            if rivals.peek().is_none() {
                can_win.insert(rule);
            }
            for rival in rivals {
                if beaten_by[rule].len() < MOST_RIVALS && !beaten_by[rule].contains(&rival) {
                    beaten_by[rule].push(rival);
                }
            }
        }
    }
    let mut losers = Vec::new();
    for (rule, rivals) in
        (0..rules.len()).filter(|&rule| !can_win.contains(rule)).map(|at| (&rules[at], &beaten_by[at]))
    {
        let Some(&winner) = rivals.first() else { continue };
        let name = match rule.token {
            Some(token) => format!("the token `{}`", grammar.tokens[token].written()),
            None if rule.invalid.is_some() => "this `%invalid`".to_owned(),
            None => "this `%skip`".to_owned(),
        };
        diagnostics
            .warning(rule.span, format!("{name} can never win"))
            .related(rules[winner].span, "this takes the same text")
            .note("among matches of one length, a literal beats a pattern, and then the earlier declaration wins");
        let winners = rivals.iter().map(|&rival| rules[rival].token).collect::<Option<_>>();
        let winners = winners.filter(|_| rivals.len() < MOST_RIVALS);
        losers.push_all(rule.token.zip(winners).map(|(token, winners)| Loser {
            warning: diagnostics.last_id(),
            token,
            winners,
        }));
    }
    losers
}
