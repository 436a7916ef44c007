//! Decides which EBNF forms are written out, so that a rule means what it would without them.
//!
//! A form stays a helper rule, which is the smallest, unless the parser would have to choose where
//! the helper ends. In `s : "not"? "in" 'x' | "not" "in" 'y'`, after `"not"` it could reduce the
//! helper or shift `"in"`. That is a conflict, and if precedence settles it, one alternative is lost.
//! Written out, the rule has no such choice.
//!
//! Each round writes out all the helpers that have a part in a conflict, and none is taken back.

use crate::analysis::{Analysis, Tables};
use crate::base::{BitSet, CollectVec, ConcatMap, IndexVec, PushAll};
use crate::expand::Draft;
use crate::grammar::{Grammar, NonterminalId, Origin, ParserKind, RuleId, Symbol};
use crate::lr::examples::Finder;
use crate::source::Diagnostics;
use crate::{ll, lr};

/// After this many rounds every helper is written out, which ends them.
const MOST_ROUNDS: usize = 8;

/// An analysis, and the helpers of the draft that are written out in it.
struct Attempt {
    helpers: BitSet<NonterminalId>,
    analysis: Analysis,
}

/// The tables of the kind of parser that the grammar asks for.
pub fn analyse(draft: &Draft, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    let kind = draft.settings().table_kind();
    // Lookahead would keep forms from being written out, and so be used where one token can do.
    let one_token_does = draft.settings().most_lookahead(kind) > 1
        && draft.helpers().next().is_some()
        && analyse_as(draft, ParserKind::Ll1, &mut Diagnostics::default()).is_some_and(|it| it.objections().is_empty());
    analyse_as(draft, if one_token_does { ParserKind::Ll1 } else { kind }, diagnostics)
}

fn analyse_as(draft: &Draft, kind: ParserKind, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    let attempt = |helpers, kind, diagnostics: &mut _| {
        Some(Attempt::new(draft, helpers, kind, diagnostics)?.without_conflicts(draft, kind))
    };
    if !kind.is_top_down() {
        let attempt = attempt(draft.no_helpers(), kind, diagnostics)?;
        let mut analysis = attempt.without_early_precedence(draft, kind, diagnostics).analysis;
        analysis.grammar.settings.parser = draft.settings().parser;
        return Some(analysis);
    }
    // Precedence means what it does bottom-up, so what is written out there has to be here too.
    let own = attempt(draft.no_helpers(), kind, diagnostics)?;
    let has_precedence =
        own.analysis.grammar.tokens.iter().any(|token| token.precedence.is_some()) && draft.helpers().next().is_some();
    if let Some(lalr) =
        has_precedence.then(|| attempt(draft.no_helpers(), ParserKind::Lalr, &mut Diagnostics::default())).flatten()
    {
        let for_conflicts = lalr.helpers.clone();
        let helpers = lalr.without_early_precedence(draft, ParserKind::Lalr, diagnostics).helpers;
        let is_forced = helpers != for_conflicts;
        if !helpers.is_empty() && helpers != own.helpers {
            let found = attempt(helpers, kind, diagnostics)?;
            if is_forced || found.is_accepted() {
                return Some(found.analysis);
            }
        }
    }
    Some(own.analysis)
}

impl Attempt {
    fn new(
        draft: &Draft,
        helpers: BitSet<NonterminalId>,
        kind: ParserKind,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let mut grammar = draft.finish(&helpers, diagnostics)?;
        // GLR would take any conflict, but should split only where the rule written out has one.
        grammar.settings.parser = grammar.settings.table_kind();
        let analysis = Analysis::new(grammar, kind, diagnostics)?;
        Some(Self { helpers, analysis })
    }

    fn quietly(draft: &Draft, helpers: BitSet<NonterminalId>, kind: ParserKind) -> Option<Self> {
        Self::new(draft, helpers, kind, &mut Diagnostics::default())
    }

    /// The same with more helpers written out, unless there are no more or that passes a limit.
    fn with(&self, draft: &Draft, more: impl IntoIterator<Item = NonterminalId>, kind: ParserKind) -> Option<Self> {
        let mut helpers = self.helpers.clone();
        helpers.extend(more);
        let next = (helpers != self.helpers).then(|| Self::quietly(draft, helpers, kind))??;
        (draft.settings().parser != ParserKind::Glr || !next.merges_suffixes()).then_some(next)
    }

    /// A `%merge` function joins the values of its whole rule, and a suffix has none yet.
    fn merges_suffixes(&self) -> bool {
        let mut productions = self.analysis.grammar.productions.iter();
        productions.any(|production| production.origin == Origin::Suffix && production.merge.is_some())
            && self.analysis.bottom_up().is_some_and(|table| !table.conflicts.is_empty())
    }

    fn is_accepted(&self) -> bool {
        self.analysis.objections().is_empty()
    }

    /// If the rounds leave conflicts, two more things are tried, and kept only if they leave none.
    /// Lists come last, as written out they take room on the stack.
    fn without_conflicts(self, draft: &Draft, kind: ParserKind) -> Self {
        let is_plain = |&helper: &NonterminalId| !draft.is_list(helper);
        let attempt = self.rounds(draft, kind, &|helper| is_plain(&helper));
        if draft.helpers().next().is_none() || attempt.is_accepted() {
            return attempt;
        }
        // Top-down, a helper can get in the way of factoring and still stand in no conflict.
        let with_all = || attempt.with(draft, draft.helpers().filter(is_plain).filter(|_| kind.is_top_down()), kind);
        let with_lists =
            || Some(attempt.with(draft, attempt.helpers_in_conflicts(draft), kind)?.rounds(draft, kind, &|_| true));
        with_all().filter(Self::is_accepted).or_else(|| with_lists().filter(Self::is_accepted)).unwrap_or(attempt)
    }

    fn rounds(mut self, draft: &Draft, kind: ParserKind, is_wanted: &dyn Fn(NonterminalId) -> bool) -> Self {
        for round in 0..=MOST_ROUNDS {
            let mut more = self.helpers_in_conflicts(draft);
            more.retain(|&helper| is_wanted(helper));
            if round == MOST_ROUNDS && !more.is_empty() {
                more.push_all(draft.helpers().filter(|&helper| !draft.is_list(helper)));
            }
            let Some(next) = self.with(draft, more, kind) else { break };
            self = next;
        }
        self
    }

    /// Those of the draft that stand in the rules of a conflict that is not expected.
    fn helpers_in_conflicts(&self, draft: &Draft) -> Vec<NonterminalId> {
        let (grammar, counts) = (&self.analysis.grammar, &mut Diagnostics::default());
        if draft.helpers().next().is_none() {
            return Vec::new();
        }
        let mut rules = BitSet::<RuleId>::new(grammar.rules.len());
        match &self.analysis.tables {
            Tables::BottomUp(table) => {
                for (conflict, _) in lr::conflicts::unexpected(grammar, table, counts) {
                    rules.extend(conflict.rules.iter().copied());
                    rules.extend(lr::conflicts::shifting_rules(grammar, table, conflict));
                }
            }
            Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table))) => {
                if !self.analysis.objections().is_empty() {
                    let involved = |conflict| ll::conflicts::rules_involved(table, conflict);
                    rules.extend(table.conflicts.iter().concat_map(involved));
                }
            }
            Tables::TopDown(Err(ll::Failure::Recursion(members))) => {
                rules.extend(members.iter().concat_map(|&id| &grammar.nonterminals[id].rules).copied());
            }
            Tables::TopDown(Err(ll::Failure::TooLarge)) => {}
        }
        let rules = rules.iter().map(|rule| &grammar.rules[rule]);
        let mentioned =
            rules.concat_map(|rule| rule.rhs.iter().filter_map(|symbol| symbol.nonterminal()).chain([rule.lhs]));
        mentioned.filter_map(|id| draft.helper(&grammar.nonterminals[id].name)).collect_vec()
    }

    /// The choices in which precedence can end a helper before its rule ends, each with that helper.
    fn ended_by_precedence(&self) -> impl Iterator<Item = (NonterminalId, lr::Resolution)> {
        let grammar = &self.analysis.grammar;
        let early = early_helpers(grammar);
        let decisions = self.analysis.bottom_up().into_iter().concat_map(|table| table.decisions.iter());
        let resolutions = decisions.concat_map(|decisions| &decisions.resolutions);
        resolutions.filter_map(move |&resolution| Some((early[grammar.rules[resolution.rule].lhs]?, resolution)))
    }

    /// Writes out the helpers that precedence ends early. One stays if the rule written out has a
    /// conflict, since precedence is then what the grammar relies on. It gets a warning, unless that
    /// choice is an ambiguity.
    fn without_early_precedence(mut self, draft: &Draft, kind: ParserKind, diagnostics: &mut Diagnostics) -> Self {
        let mut tried = draft.no_helpers();
        loop {
            let grammar = &self.analysis.grammar;
            let untried = |(helper, resolution): (NonterminalId, _)| {
                Some((
                    draft.helper(&grammar.nonterminals[helper].name).filter(|&helper| tried.insert(helper))?,
                    resolution,
                ))
            };
            let next = self.ended_by_precedence().find_map(untried);
            let Some((helper, resolution)) = next else { return self };
            if draft.is_list(helper) && self.is_ambiguous(resolution, kind) {
                continue;
            }
            let objections = self.analysis.objections();
            let is_no_worse = |next: &Self| {
                let now = next.analysis.objections();
                now.conflicts.len() <= objections.conflicts.len() && now.has_others <= objections.has_others
                    // A split loses no input, as precedence would.
                    || draft.settings().parser == ParserKind::Glr && !self.is_ambiguous(resolution, kind)
            };
            match self.with(draft, [helper], kind).map(|next| next.without_conflicts(draft, kind)).filter(is_no_worse) {
                Some(next) => self = next,
                None if draft.is_list(helper) || !self.is_ambiguous(resolution, kind) => {
                    let (helper, token) = (grammar.production(resolution.rule), &grammar.tokens[resolution.token]);
                    let message = format!("precedence decides whether `{}` ends before {}", helper.head, token.name);
                    diagnostics.warning(helper.span, message).note(
                        "with this written out, the grammar has a conflict; so the parser may refuse valid input",
                    );
                }
                None => {}
            }
        }
    }

    /// Whether some input has two trees that part at this choice.
    fn is_ambiguous(&self, lr::Resolution { rule, token, .. }: lr::Resolution, kind: ParserKind) -> bool {
        let Analysis { grammar, sets, .. } = &self.analysis;
        let Ok(automaton) = lr::construct(grammar, sets, kind) else { return false };
        let has_choice = |state: &lr::State| {
            state.shift(token).is_some()
                && state.reductions.iter().any(|found| found.rule == rule && found.lookahead.contains(token))
        };
        let Some((state, _)) = automaton.states.entries().find(|(_, state)| has_choice(state)) else { return false };
        let conflict = lr::Conflict { state, token, shifts: true, rules: vec![rule] };
        let unresolved = lr::Table { automaton, decisions: Default::default(), conflicts: Vec::new() };
        Finder::new(grammar, sets, &unresolved).example(&conflict).is_some_and(|example| example.is_ambiguous)
    }
}

/// The helpers that can end before the rule that uses them does, or whose rule has a `%prec`. For
/// any other, the precedence of its last token is that of the rule written out.
///
/// Each such helper maps to itself, and so do its suffixes.
fn early_helpers(grammar: &Grammar) -> IndexVec<NonterminalId, Option<NonterminalId>> {
    let with_origin =
        |symbol: &Symbol, origin| symbol.nonterminal().filter(|&id| grammar.nonterminals[id].origin == origin);
    let helper = |symbol: &Symbol| with_origin(symbol, Origin::Helper).map(|id| (id, id));
    let rules = grammar.rule_ids().map(|rule| &grammar.rules[rule]);
    let early =
        rules.concat_map(|rule| &rule.rhs[..rule.rhs.len().saturating_sub(usize::from(!rule.has_explicit_precedence))]);
    let (mut pending, mut owners) =
        (Vec::from_iter(early.filter_map(helper)), IndexVec::filled(None, grammar.nonterminals.len()));
    while let Some((id, owner)) = pending.pop() {
        if owners[id].replace(owner).is_none() {
            for last in grammar.nonterminals[id].rules.iter().filter_map(|&rule| grammar.rules[rule].rhs.last()) {
                pending.push_all(helper(last).or(with_origin(last, Origin::Suffix).map(|suffix| (suffix, owner))));
            }
        }
    }
    owners
}
