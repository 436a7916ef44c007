//! Decides what the ported lexer declares.

use grmgen::grammar::{Grammar, TokenId, TokenSet};
use grmgen::source::{Source, Span};

use super::actions::{Analyser, Doubt, Effect, Keep, Outcome};
use super::cases::Splitter;
use super::contest::Contest;
use super::pattern::{ByteSet, Case, Pattern, Regex};
use super::pieces::{self, Piece, Product};
use super::syntax::{Fault, File, Item, Rule, StateId};

/// What becomes of one rule.
pub struct Ported<'a> {
    pub rule: &'a Rule,
    pub effect: Effect,
    /// Those that can win.
    pub pieces: Vec<Piece>,
}

impl Ported<'_> {
    /// Whether its action may choose a token by the text of the whole match.
    fn may_look_up(&self) -> bool {
        let chooses = |doubt: &Doubt| {
            matches!(
                doubt,
                Doubt::ChoosesToken(_) | Doubt::UnknownToken(_) | Doubt::UnknownMacro(_) | Doubt::TooComplex
            )
        };
        let is_plain = self.rule.pattern.as_ref().is_some_and(|pattern| pattern.ahead == Regex::EMPTY);
        is_plain && self.effect.keep == Keep::All && self.effect.doubts.iter().any(chooses)
    }

    /// What is left to do by hand, as what the rule does. Empty if it is ported in full.
    pub fn doubts(&self) -> Vec<String> {
        let of_action = self.effect.doubts.iter().map(ToString::to_string);
        if self.rule.pattern.is_none() {
            let deed = match &self.effect.outcome {
                Outcome::End | Outcome::Token(TokenId::END) if self.effect.doubts.is_empty() => return Vec::new(),
                // It only hands over to the rule of another start condition.
                Outcome::Skip if self.effect.doubts.is_empty() && (self.effect.pop || self.effect.push.is_some()) => {
                    return Vec::new();
                }
                Outcome::Invalid(_) => "reports an error at the end of the input",
                Outcome::Token(_) | Outcome::FirstByte => "returns a token at the end of the input",
                Outcome::End | Outcome::Skip => "runs at the end of the input",
            };
            return [deed.to_owned()].into_iter().chain(of_action).collect();
        }
        let mut doubts: Vec<_> = of_action.filter(|_| !self.pieces.is_empty()).collect();
        doubts.extend(self.pieces.iter().filter_map(|piece| piece.doubt).map(str::to_owned));
        doubts.dedup();
        doubts
    }
}

pub struct Plan<'a> {
    pub rules: Vec<Ported<'a>>,
    /// For the text that no rule matches, if there is such text and it needs a declaration.
    pub default: Option<Piece>,
    /// Those that the grammar uses or gives a text, and that no piece gives.
    pub missing_tokens: Vec<TokenId>,
}

impl<'a> Plan<'a> {
    pub fn new(source: &Source, file: &'a File, grammar: &Grammar, token_prefix: &str) -> Result<Self, Fault> {
        let code = file.items.iter().filter_map(|item| if let Item::Code(span) = item { Some(*span) } else { None });
        let code: Vec<_> = code.map(|span| source.slice(span)).collect();
        let states: Vec<_> = file.states.iter().map(|state| state.name.as_str()).collect();
        let with_actions: Vec<_> = file.rules().map(|rule| (rule, source.slice(rule.action))).collect();
        let actions = with_actions.iter().filter(|(rule, _)| !rule.shares_action).map(|&(_, action)| action);
        let analyser = Analyser::new(&code, &actions.collect::<Vec<_>>(), &states, grammar, token_prefix);
        let mut splitter = Splitter::new(&analyser, &with_actions, states.len());
        let characters = pieces::character_tokens(grammar);

        // For each piece, the doubts about its action. They count only if it can win.
        let (mut rules, mut doubts) = (Vec::new(), Vec::new());
        for (rule, action) in with_actions {
            let (cases, mut pieces) = (splitter.cases(rule, action), Vec::new());
            for case in &cases {
                let Some(pattern) = &case.pattern else { continue };
                let of_case = pieces::of_rule(pattern, &case.states, &case.effect, &characters);
                doubts.extend(vec![case.effect.doubts.clone(); of_case.len()]);
                pieces.extend(of_case);
            }
            let likeliest = cases.iter().find(|case| !case.effect.doubts.is_empty()).unwrap_or(&cases[0]);
            let has_other_code = cases.iter().any(|case| case.effect.has_other_code);
            rules.push(Ported { rule, effect: Effect { has_other_code, ..likeliest.effect.clone() }, pieces });
        }
        let any_byte = Pattern::plain(Regex::Set(ByteSet::ALL));
        let default = Piece::new(any_byte, (0..states.len()).collect(), Product::Skip);
        let mut plan = Self { rules, default: Some(default), missing_tokens: Vec::new() };

        let contest = plan.compete(states.len())?;
        plan.keep_doubts_of_winners(doubts);
        if plan.guess_keywords(&contest, analyser.keyword_table(), file, grammar) {
            plan.compete(states.len())?;
        }
        plan.rules.iter_mut().for_each(|rule| rule.pieces.retain(|piece| !piece.states.is_empty()));
        plan.settle_default(file);

        let (used, given) = (grammar.used_tokens(), plan.given_tokens(grammar));
        let needs_text = |&id: &TokenId| used.contains(id) || grammar.tokens[id].label.is_some();
        let tokens = grammar.tokens.ids().filter(|&id| id > TokenId::UNDEFINED && !grammar.tokens[id].is_selector);
        plan.missing_tokens = tokens.filter(|&id| !given.contains(id)).filter(needs_text).collect();
        Ok(plan)
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.rules.iter().flat_map(|rule| &rule.pieces).chain(&self.default)
    }

    fn keep_doubts_of_winners(&mut self, of_pieces: Vec<Vec<Doubt>>) {
        let mut of_pieces = of_pieces.into_iter();
        for Ported { effect, pieces, .. } in self.rules.iter_mut().filter(|rule| !rule.pieces.is_empty()) {
            effect.doubts.clear();
            for (_, doubts) in pieces.iter().zip(&mut of_pieces).filter(|(piece, _)| !piece.states.is_empty()) {
                let new: Vec<_> = doubts.into_iter().filter(|doubt| !effect.doubts.contains(doubt)).collect();
                effect.doubts.extend(new);
            }
        }
    }

    fn given_tokens(&self, grammar: &Grammar) -> TokenSet {
        let mut given = grammar.no_tokens();
        given.extend(self.pieces().filter(|piece| !piece.states.is_empty()).filter_map(Piece::token));
        given
    }

    fn compete(&mut self, state_count: usize) -> Result<Contest, Fault> {
        let first_rule = self.rules.first().map_or(Span::default(), |first| first.rule.span);
        let mut pieces: Vec<_> =
            self.rules.iter_mut().flat_map(|rule| &mut rule.pieces).chain(&mut self.default).collect();
        Contest::hold(&mut pieces, state_count)
            .map_err(|_| Fault::new(first_rule, "the automaton of the rules from here on is too large"))
    }

    /// A token that no rule returns may be a keyword or sign that an action looks up. Its text is in the file's table, or
    /// is its alias. It goes before the doubtful rule that takes this text. Returns whether there is any.
    fn guess_keywords(
        &mut self,
        contest: &Contest,
        table: Vec<(String, TokenId)>,
        file: &File,
        grammar: &Grammar,
    ) -> bool {
        let owners: Vec<_> = self.rules.iter().enumerate().flat_map(|(at, rule)| vec![at; rule.pieces.len()]).collect();
        let (given, mut guesses) = (self.given_tokens(grammar), vec![Vec::<Piece>::new(); self.rules.len()]);
        let case = if file.options.ignores_case { Case::Any } else { Case::Exact };
        for (text, token) in likely_texts(table, &given, grammar) {
            let owner = |state| contest.winner(state, &text).and_then(|piece| owners.get(piece).copied());
            let mut winners: Vec<_> = (0..file.states.len()).filter_map(owner).collect();
            winners.sort_unstable();
            winners.dedup();
            for at in winners.into_iter().filter(|&at| self.rules[at].may_look_up()) {
                let states = (0..file.states.len()).filter(|&state| owner(state) == Some(at)).collect();
                let piece =
                    Piece::new(Pattern::plain(Regex::text(text.as_bytes(), case)), states, Product::Token(token));
                let Effect { pop, push, .. } = self.rules[at].effect;
                guesses[at].push(Piece { pop, push, is_guess: true, ..piece });
            }
        }
        let has_guesses = guesses.iter().any(|guesses| !guesses.is_empty());
        self.rules.iter_mut().zip(guesses).for_each(|(rule, guesses)| drop(rule.pieces.splice(..0, guesses)));
        has_guesses
    }

    /// Under `nodefault` other text is an error anyway, but a mode exists only if something is declared in it.
    fn settle_default(&mut self, file: &File) {
        let Some(mut default) = self.default.take() else { return };
        let (mut has_rules, mut is_entered) = (vec![false; file.states.len()], vec![false; file.states.len()]);
        for piece in self.pieces() {
            piece.states.iter().for_each(|&state| has_rules[state] = true);
            piece.push.iter().for_each(|&state| is_entered[state] = true);
        }
        is_entered[0] = true;
        let lacks_default = file.options.lacks_default_rule;
        let is_needed = |&state: &StateId| if has_rules[state] { !lacks_default } else { is_entered[state] };
        default.states.retain(is_needed);
        if lacks_default {
            default.product = Product::Invalid("unexpected character".to_owned());
        }
        self.default = Some(default).filter(|default| !default.states.is_empty());
    }
}

/// For the tokens that are not `given`: their texts in the table, or else the aliases of those that the grammar uses.
fn likely_texts(mut table: Vec<(String, TokenId)>, given: &TokenSet, grammar: &Grammar) -> Vec<(String, TokenId)> {
    /// Fewer words than this are more likely descriptions, such as "identifier", than keywords.
    const FEWEST_KEYWORDS: usize = 3;
    let mut unlisted = grammar.used_tokens();
    unlisted.subtract(given);
    table.iter().for_each(|&(_, token)| unlisted.remove(token));
    let aliases = unlisted.iter().filter_map(|token| {
        let label = grammar.tokens[token].label.as_deref().filter(|label| !label.contains(' '))?;
        // An alias such as `"'+'"` has quotes for the sake of messages.
        let unquoted = label.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(label);
        Some((unquoted.to_owned(), token))
    });
    let (words, signs): (Vec<_>, Vec<_>) =
        aliases.partition(|(text, _)| text.len() > 1 && text.starts_with(char::is_alphabetic));
    table.extend(signs);
    if words.len() >= FEWEST_KEYWORDS {
        table.extend(words);
    }
    table.retain(|(text, token)| !text.is_empty() && *token > TokenId::UNDEFINED && !given.contains(*token));
    table
}
