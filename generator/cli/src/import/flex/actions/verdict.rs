//! Sums up the paths through an action: what they agree on, or else the likeliest of them and a doubt.

use super::effect::{Doubt, Effect, Keep, Outcome};
use super::lexemes::{INVALID_TOKEN, Lexeme, leaves};
use super::names::{Names, sounds_like_error};
use super::path::{Flow, Path, Value};
use super::walk::Walk;
use grmgen::grammar::TokenId;

pub struct Verdict<'a> {
    pub names: &'a Names,
}

impl Verdict<'_> {
    /// `written` is the action, and `code` is that with its macros expanded.
    pub fn effect(&self, mut paths: Vec<Path>, written: &[Lexeme], code: &[Lexeme], mut walk: Walk) -> Effect {
        if paths.iter().any(|path| path.flow != Flow::Fatal) {
            paths.retain(|path| path.flow != Flow::Fatal);
        }
        let always_reports = paths.iter().all(|path| path.error.is_some());
        let outcomes: Vec<_> = paths.iter().map(|path| self.outcome(path, always_reports, code, &mut walk)).collect();

        let own_tokens = self.tokens_in(written);
        // A stand-in that kept nothing, or never left a comment's start condition, would lose the rest of the input.
        let rank = |&position: &usize| {
            let Path { keep, states, .. } = &paths[position];
            let goes_back = states.pops > 0 && matches!(states.pushes[..], [] | [0]);
            (self.likelihood(&outcomes[position], &own_tokens, &outcomes), *keep == Keep::All, goes_back)
        };
        let likeliest = (0..paths.len()).max_by_key(rank);
        let likeliest = likeliest.unwrap_or_default();
        let mut choices: Vec<_> = Vec::new();
        for choice in outcomes.iter().map(|outcome| self.described(outcome)) {
            if !choices.contains(&choice) {
                choices.push(choice);
            }
        }
        if choices.len() > 1 {
            walk.doubt(Doubt::ChoosesToken(choices));
        }
        let Path { states, keep, .. } = &paths[likeliest];
        if paths.iter().any(|path| path.states != *states) {
            walk.doubt(Doubt::ChoosesState);
        } else if states.pops > 1 || states.pushes.len() > 1 {
            walk.doubt(Doubt::SeveralStates);
        }
        if paths.iter().any(|path| path.keep != *keep) {
            walk.doubt(Doubt::ChoosesLength);
        }
        Effect {
            outcome: outcomes[likeliest].clone(),
            pop: states.pops > 0 && states.pushes.len() < 2,
            push: states.pushes.last().copied(),
            keep: *keep,
            has_other_code: walk.has_other_code,
            doubts: walk.doubts,
        }
    }

    fn tokens_in(&self, code: &[Lexeme]) -> Vec<TokenId> {
        let words = leaves(code).filter_map(Lexeme::word);
        let tokens = words.filter_map(|word| self.names.token(word).or(self.names.made_token(word)));
        tokens.filter(|&token| token > TokenId::UNDEFINED).collect()
    }

    fn outcome(&self, path: &Path, always_reports: bool, code: &[Lexeme], walk: &mut Walk) -> Outcome {
        let invalid = || Outcome::Invalid(path.error.clone().unwrap_or_else(|| INVALID_TOKEN.to_owned()));
        let of_token = |token| match token {
            TokenId::END if path.error.is_none() => Outcome::End,
            TokenId::END | TokenId::ERROR | TokenId::UNDEFINED => invalid(),
            _ => Outcome::Token(token),
        };
        let unknown = match &path.flow {
            Flow::Fatal => return invalid(),
            Flow::Next | Flow::Break | Flow::Continue => {
                let Some(name) = &path.last_macro else {
                    return if always_reports { invalid() } else { Outcome::Skip };
                };
                walk.doubt(Doubt::UnknownMacro(name.clone()));
                return self.tokens_in(code).last().map_or(Outcome::Skip, |&token| Outcome::Token(token));
            }
            Flow::Return(Value::Token(token)) => return of_token(*token),
            Flow::Return(Value::FirstByte) => return Outcome::FirstByte,
            Flow::Return(Value::Number(..=0)) => return of_token(TokenId::END),
            Flow::Return(Value::Number(code)) => match self.names.token_with_code(*code) {
                Some(token) => return of_token(token),
                // Bison's parser takes a character that the grammar lacks as an invalid token.
                None if (9..=255).contains(code) => return invalid(),
                None => code.to_string(),
            },
            Flow::Return(Value::Unknown(code) | Value::Stored(code)) => code.clone(),
            Flow::Return(_) => "…".to_owned(),
        };
        let is_constant = !unknown.contains(|character: char| character.is_lowercase() || character == '(');
        walk.doubt(Doubt::UnknownToken(unknown));
        match self.tokens_in(code).last().copied().or(self.names.identifier.filter(|_| !is_constant)) {
            Some(token) if path.error.is_none() => Outcome::Token(token),
            _ => invalid(),
        }
    }

    /// Orders the outcomes of an action that has several. Of equals the last is taken: it is what is left when no
    /// special case applies.
    fn likelihood(&self, outcome: &Outcome, own_tokens: &[TokenId], rivals: &[Outcome]) -> (u8, bool, bool, bool) {
        let rank = match *outcome {
            Outcome::Token(token) if sounds_like_error(self.names.written(token)) => 1,
            Outcome::Token(token) => {
                let is_plainest = !rivals.iter().any(|rival| self.is_variant(token, rival));
                return (4, own_tokens.contains(&token), Some(token) == self.names.identifier, is_plainest);
            }
            Outcome::FirstByte => return (4, true, false, true),
            Outcome::Skip => 3,
            Outcome::End => 2,
            Outcome::Invalid(_) => 0,
        };
        (rank, false, false, false)
    }

    /// Whether the name of `token` is that of `rival` with more in it, as `BIGINT` is `INT`.
    fn is_variant(&self, token: TokenId, rival: &Outcome) -> bool {
        let Outcome::Token(rival) = *rival else { return false };
        let (long, short) = (self.names.written(token), self.names.written(rival));
        let shared = long.bytes().zip(short.bytes()).take_while(|(one, other)| one == other).count();
        long.len() > short.len() && long.as_bytes().ends_with(&short.as_bytes()[shared..])
    }

    fn described(&self, outcome: &Outcome) -> String {
        match outcome {
            Outcome::Token(token) => self.names.written(*token),
            Outcome::FirstByte => "its first character",
            Outcome::Skip => "no token",
            Outcome::End => "the end of input",
            Outcome::Invalid(_) => "an error",
        }
        .to_owned()
    }
}
