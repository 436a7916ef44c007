//! Warns where precedence does not do what a rule seems to say.

use crate::advice::Advisor;
use crate::analysis::Analysis;
use crate::base::{BitSet, CollectVec, ConcatMap, HashSet, digraph};
use crate::grammar::{Dialect, Grammar, NonterminalId, Origin, RuleId, Symbol, TokenId};
use crate::ll::Verdicts;
use crate::lr::Table;
use crate::source::{Diagnostics, Span};

/// Bison says nothing of these, so nor do we in its files.
pub fn report(analysis: &Analysis, advisor: &mut Advisor, diagnostics: &mut Diagnostics) {
    let grammar = &analysis.grammar;
    let ranked = || grammar.rule_ids().filter(|&rule| grammar.rule_precedence(rule).is_some());
    let ends_in_a_rule = |rule: &RuleId| {
        let rule = &grammar.rules[*rule];
        rule.has_explicit_precedence && rule.rhs.last().is_some_and(|last| last.nonterminal().is_some())
    };
    let outranked = ranked().filter_map(|rule| Some((rule, later_token(grammar, rule)?))).collect_vec();
    let delegating = ranked().filter(ends_in_a_rule).collect_vec();
    if grammar.settings.dialect == Dialect::Yacc || outranked.is_empty() && delegating.is_empty() {
        return;
    }
    let Some(contests) = Contests::of(analysis) else { return };
    for rule in delegating.into_iter().filter(|&rule| !contests.settled.contains(&grammar.production(rule).span)) {
        report_idle(grammar, rule, &contests, advisor, diagnostics);
    }
    for (rule, (span, later)) in outranked {
        if let Some(own) =
            grammar.rules[rule].precedence.filter(|_| contests.settled.contains(&grammar.production(rule).span))
        {
            let (own, later) = (grammar.tokens[own].written(), grammar.tokens[later].written());
            diagnostics
                .warning(
                    grammar.production(rule).span,
                    format!("this rule has the precedence of {own}, even with {later}"),
                )
                .related(span, format!("written out, {later} would be the last token"))
                .note("a `%prec` on the rule says which is meant");
        }
    }
}

/// The choices that precedence has a part in.
struct Contests {
    /// The alternatives whose precedence settles some choice.
    settled: HashSet<Span>,
    /// The rules that could end where a token could be shifted, whether that is settled or not.
    contested: BitSet<RuleId>,
}

impl Contests {
    fn of(analysis: &Analysis) -> Option<Self> {
        let (grammar, verdicts) = (&analysis.grammar, Verdicts::new(&analysis.grammar, &analysis.sets));
        let table: &Table = analysis.bottom_up().or_else(|| verdicts.lalr_table())?;
        let resolutions = table.decisions.iter().concat_map(|decisions| &decisions.resolutions);
        let mut contested = BitSet::of(grammar.rules.len(), resolutions.map(|resolution| resolution.rule));
        let settled = contested.iter().map(|rule| grammar.production(rule).span).collect();
        contested.extend(
            table.conflicts.iter().filter(|conflict| conflict.shifts).concat_map(|conflict| conflict.rules.clone()),
        );
        Some(Self { settled, contested })
    }
}

/// A `%prec` that settles nothing, because the rule that its alternative ends in has made the choice.
fn report_idle(
    grammar: &Grammar,
    rule: RuleId,
    contests: &Contests,
    advisor: &mut Advisor,
    diagnostics: &mut Diagnostics,
) {
    let last = |rule: &RuleId| grammar.rules[*rule].rhs.last()?.nonterminal();
    let own = grammar.rules[rule].lhs;
    let inner = digraph::reachable(grammar.nonterminals.len(), last(&rule).filter(|&id| id != own), |id| {
        let units = grammar.nonterminals[id].rules.iter().filter(|&&rule| grammar.rules[rule].rhs.len() == 1);
        units.filter_map(last).filter(move |&id| id != own)
    });
    let mut rules = inner.iter().concat_map(|id| &grammar.nonterminals[id].rules);
    let Some(&decider) = rules.find(|&&rule| contests.contested.contains(rule)) else { return };
    let (production, decider) = (grammar.production(rule), grammar.production(decider));
    let diagnostic = diagnostics.warning(production.span, "the `%prec` of this rule settles nothing");
    diagnostic.related(decider.span, format!("the choice is made where {} ends", decider.quoted()));
    let takes_effect = |(_, after): &(_, Analysis)| {
        let mut rules = after.grammar.rule_ids().map(|rule| after.grammar.production(rule));
        Contests::of(after)
            .is_some_and(|now| rules.any(|same| same.text == production.text && now.settled.contains(&same.span)))
    };
    match advisor.inlined(&decider.head).filter(takes_effect) {
        Some((edit, _)) => {
            diagnostic.fix(format!("with `%inline {}`, the `%prec` applies to it", decider.head), vec![edit])
        }
        None => diagnostic.note("a `%prec` applies to its own alternative, and to the `%inline` rules in that"),
    };
}

/// A token of another precedence in an option or group after the rule's last token, and where that form is.
fn later_token(grammar: &Grammar, id: RuleId) -> Option<(Span, TokenId)> {
    let rule = Some(&grammar.rules[id]).filter(|rule| !rule.has_explicit_precedence)?;
    let is_form = |id: &NonterminalId| {
        let nonterminal = &grammar.nonterminals[*id];
        let repeats = |&rule: &RuleId| grammar.rules[rule].rhs.first() == Some(&Symbol::Nonterminal(*id));
        nonterminal.origin == Origin::Helper && !nonterminal.rules.iter().any(repeats)
    };
    let mut after_last_token =
        rule.rhs.iter().zip(&rule.spans).rev().map_while(|(symbol, &span)| Some((symbol.nonterminal()?, span)));
    after_last_token.find_map(|(form, span)| {
        let symbols =
            |id: NonterminalId| grammar.nonterminals[id].rules.iter().concat_map(|&rule| &grammar.rules[rule].rhs);
        let form = Some(form).filter(is_form)?;
        let forms = digraph::reachable(grammar.nonterminals.len(), [form], |id| {
            symbols(id).filter_map(|symbol| symbol.nonterminal()).filter(is_form)
        });
        let mut tokens = forms.iter().concat_map(symbols).filter_map(|symbol| symbol.token());
        let differs = |token: &TokenId| {
            grammar.tokens[*token].precedence.is_some_and(|its| Some(its) != grammar.rule_precedence(id))
        };
        tokens.find(differs).map(|token| (span, token))
    })
}
