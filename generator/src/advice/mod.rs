//! Proposes changes to a grammar. Each is made to a copy first, and proposed only if it works there.

mod edits;
mod kinds;
mod precedence;

use self::edits::Editor;
use crate::analysis::{Analysis, Tables};
use crate::base::{CollectVec, HashMap, HashSet, Order};
use crate::expand::Overrides;
use crate::grammar::{ConflictKind, Dialect, Grammar, Origin, ParserKind, RuleId, Symbol, TokenId};
use crate::lr::conflicts::Cause;
use crate::source::wording::list;
use crate::source::{Diagnostic, Diagnostics, Edit, Source};
use crate::syntax::File;
use crate::{ll, lr};

/// The trials of one grammar may together build tables of about this size.
const TRIAL_BUDGET: usize = 600_000;
/// However small the grammar is.
const MOST_TRIALS: usize = 200;
/// How many times dearer tables are to build when their states are split by lookahead.
const SPLITTING_COST: usize = 10;
/// LL(k) is tried only on a grammar that is small enough for this many trials.
const LOOKAHEAD_COST: usize = 10;
/// The most rules that one line of help marks `%inline`.
const MOST_INLINED: usize = 8;

/// Reads and analyses a changed copy of the grammar.
pub type Reanalyse<'a> = &'a dyn Fn(&Source, &Overrides, &mut Diagnostics) -> Option<Analysis>;

/// A conflict by its token and its rules, in a form that a change elsewhere leaves as it is.
type ConflictName = (String, Vec<String>);

/// What a grammar is refused for.
struct Outcome {
    conflicts: HashSet<ConflictName>,
    has_other_errors: bool,
}

/// A change to the text, and the parser that it is for if that is another.
type Change = (Vec<Edit>, Option<ParserKind>);

pub struct Advisor<'a> {
    editor: Editor<'a>,
    overrides: &'a Overrides,
    analysis: &'a Analysis,
    reanalyse: Reanalyse<'a>,
    before: Option<Outcome>,
    /// `None` for a change that leaves no grammar to analyse.
    outcomes: HashMap<Change, Option<Outcome>>,
    trials_left: usize,
    /// Whether each change to another kind of parser works for the whole grammar.
    suitable: HashMap<Change, bool>,
    may_yield_to_lookahead: Option<bool>,
}

fn conflict_name(grammar: &Grammar, token: TokenId, rules: &[RuleId]) -> ConflictName {
    let mut texts = rules.iter().map(|&rule| grammar.production(rule).text.clone()).collect_vec();
    texts.order();
    texts.dedup();
    (grammar.tokens[token].name.clone(), texts)
}

impl Outcome {
    fn of(analysis: &Analysis) -> Self {
        let objections = analysis.objections();
        let names = objections.conflicts.iter().map(|(token, rules)| conflict_name(&analysis.grammar, *token, rules));
        Self { conflicts: names.collect(), has_other_errors: objections.has_others }
    }
}

/// How many changed copies of the grammar are worth analysing.
fn affordable_trials(source: &Source, analysis: &Analysis) -> usize {
    let settings = &analysis.grammar.settings;
    let tables = match &analysis.tables {
        Tables::BottomUp(table) => {
            table.automaton.states.iter().map(|state| state.kernel.len() + state.transitions().count()).sum()
        }
        Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table))) => 50 * table.form.size(),
        Tables::TopDown(Err(_)) => 50 * analysis.grammar.rules.len(),
    };
    let weight = if matches!(settings.table_kind(), ParserKind::Ielr | ParserKind::Lr1) { SPLITTING_COST } else { 1 };
    let size = source.text().len() / 4 + weight * tables;
    // A yacc grammar may keep its conflicts for good, and would pay for the trials on every run.
    let fewest = if settings.dialect == Dialect::Yacc { 0 } else { 2 };
    (TRIAL_BUDGET / size.max(1)).clamp(fewest, MOST_TRIALS)
}

impl<'a> Advisor<'a> {
    pub fn new(
        source: &'a Source,
        file: &'a File,
        overrides: &'a Overrides,
        analysis: &'a Analysis,
        reanalyse: Reanalyse<'a>,
    ) -> Self {
        let trials_left = affordable_trials(source, analysis);
        let editor = Editor { source, file };
        Self {
            editor,
            overrides,
            analysis,
            reanalyse,
            before: None,
            outcomes: HashMap::new(),
            trials_left,
            suitable: HashMap::new(),
            may_yield_to_lookahead: None,
        }
    }

    fn grammar(&self) -> &'a Grammar {
        &self.analysis.grammar
    }

    /// The grammar with the change made. `None` if it then has errors other than conflicts, or no trials are left.
    fn try_out(&mut self, edits: &[Edit], parser: Option<ParserKind>) -> Option<Analysis> {
        self.trials_left = self.trials_left.checked_sub(usize::from(parser.is_none()))?;
        let overrides = Overrides { parser: parser.or(self.overrides.parser), ..self.overrides.clone() };
        (self.reanalyse)(&self.editor.source.edited(edits), &overrides, &mut Diagnostics::default())
    }

    fn outcome(&mut self, change: &Change) -> Option<&Outcome> {
        if !self.outcomes.contains_key(change) {
            let outcome = self.try_out(&change.0, change.1).map(|analysis| Outcome::of(&analysis));
            self.outcomes.insert(change.clone(), outcome);
        }
        self.outcomes[change].as_ref()
    }

    /// Whether the change removes the conflicts of that cause, and brings no new fault.
    fn cures(&mut self, cause: &Cause, change: &Change) -> bool {
        let before = self.before.take().unwrap_or_else(|| Outcome::of(self.analysis));
        let grammar = self.grammar();
        let sorted_texts = conflict_name(grammar, TokenId::END, &cause.rules).1;
        let is_of_cause = |(token, rules): &ConflictName| {
            cause.tokens.iter().any(|&own| grammar.tokens[own].name == *token)
                && rules.iter().all(|rule| sorted_texts.binary_search(rule).is_ok())
        };
        let cures = self.outcome(change).is_some_and(|after| {
            after.has_other_errors <= before.has_other_errors
                && after.conflicts.iter().all(|conflict| before.conflicts.contains(conflict) && !is_of_cause(conflict))
        });
        self.before = Some(before);
        cures
    }

    /// Adds the help if its change is a cure, and tells whether it is.
    fn offer(&mut self, cause: &Cause, help: String, change: Change, diagnostic: &mut Diagnostic) -> bool {
        self.cures(cause, &change).then(|| diagnostic.fix(help, change.0)).is_some()
    }

    /// Adds the cures for a conflict.
    pub fn advise(&mut self, cause: &Cause, diagnostic: &mut Diagnostic) {
        match cause.expect {
            Some(count) => {
                let mut is_cured = false;
                for (help, edits) in precedence::proposals(&self.editor, self.grammar(), cause) {
                    is_cured |= self.offer(cause, help, (edits, None), diagnostic);
                }
                if !is_cured || self.grammar().settings.parser.is_top_down() {
                    self.offer_expect(cause, count, diagnostic);
                }
            }
            None => {
                _ = self.offer_stronger_parser(cause, diagnostic)
                    || self.offer_inline(cause, diagnostic)
                    || self.offer_lookahead(diagnostic)
                    || !self.grammar().settings.parser.is_top_down() && self.offer_glr(diagnostic)
            }
        }
    }

    fn offer_expect(&mut self, cause: &Cause, count: usize, diagnostic: &mut Diagnostic) {
        let splits = self.grammar().settings.parser == ParserKind::Glr;
        let (directive, winner) = match cause.kind {
            ConflictKind::ShiftReduce if splits => ("%expect", "the parser follows both ways"),
            ConflictKind::ReduceReduce if splits => ("%expect-rr", "the parser follows both ways"),
            ConflictKind::ShiftReduce => ("%expect", "the token wins, as a shift"),
            ConflictKind::ReduceReduce => ("%expect-rr", "the first reading always wins"),
        };
        let line = format!("{directive} {count}");
        let edit = match self.grammar().settings.expected(cause.kind) {
            Some(old) => Edit { span: old.span, text: line.clone() },
            None => self.editor.declare(&line),
        };
        let accepted = if count == 1 {
            "this conflict".to_owned()
        } else {
            format!("every {} conflict", lr::conflicts::kind_name(cause.kind))
        };
        self.offer(cause, format!("`{line}` accepts {accepted}; {winner}"), (vec![edit], None), diagnostic);
    }

    fn offer_stronger_parser(&mut self, cause: &Cause, diagnostic: &mut Diagnostic) -> bool {
        let stronger: &[_] = match self.grammar().settings.parser {
            ParserKind::Slr => &[ParserKind::Lalr, ParserKind::Ielr],
            ParserKind::Lalr => &[ParserKind::Ielr],
            _ => &[],
        };
        stronger.iter().any(|&kind| {
            let change = (vec![self.editor.choose_parser(kind)], Some(kind));
            self.offer(cause, format!("`%parser {kind}` removes this conflict"), change, diagnostic)
        })
    }

    /// Whether the copy works as that kind of parser.
    fn suits(&mut self, edits: &[Edit], kind: ParserKind) -> bool {
        let change = (edits.to_vec(), Some(kind));
        if !self.suitable.contains_key(&change) {
            let works = self.try_out(edits, Some(kind)).is_some_and(|copy| kinds::works(&copy));
            self.suitable.insert(change.clone(), works);
        }
        self.suitable[&change]
    }

    fn offer_lookahead(&mut self, diagnostic: &mut Diagnostic) -> bool {
        let settings = &self.grammar().settings;
        let kind = if settings.parser == ParserKind::Descent { ParserKind::Descent } else { ParserKind::Llk };
        let fewest = settings.most_lookahead(settings.parser) + 1;
        let most = fewest.max(ll::lookahead::MOST_TOKENS);
        let is_worth_trying = settings.parser != ParserKind::Glr
            && self.trials_left >= LOOKAHEAD_COST
            && *self.may_yield_to_lookahead.get_or_insert_with(|| kinds::may_yield_to_lookahead(self.analysis, most));
        (fewest..=most).filter(|_| is_worth_trying).any(|tokens| {
            let edits = self.editor.choose_lookahead(kind, tokens);
            let with_kind = if kind == settings.parser { String::new() } else { format!("`%parser {kind}` with ") };
            let help = format!("{with_kind}`%lookahead {tokens}` takes this grammar");
            self.suits(&edits, kind).then(|| diagnostic.fix(help, edits)).is_some()
        })
    }

    fn offer_glr(&mut self, diagnostic: &mut Diagnostic) -> bool {
        let edits = vec![self.editor.choose_parser(ParserKind::Glr)];
        let is_worth_trying = self.grammar().settings.parser != ParserKind::Glr && self.trials_left > 0;
        let help = "`%parser glr` takes this grammar: it follows both ways until the input decides";
        (is_worth_trying && self.suits(&edits, ParserKind::Glr)).then(|| diagnostic.fix(help, edits)).is_some()
    }

    /// Tries the first few rules that would end too early one by one, and then all of them.
    fn offer_inline(&mut self, cause: &Cause, diagnostic: &mut Diagnostic) -> bool {
        let grammar = self.grammar();
        let mut names = Vec::new();
        for production in cause.ended.iter().map(|&rule| grammar.production(rule)) {
            if production.origin != Origin::Helper && !names.contains(&production.head.as_str()) {
                names.push(production.head.as_str());
            }
            // The rest would still conflict with each other.
            if names.len() > MOST_INLINED {
                return false;
            }
        }
        let mut choices = names.chunks(1).take(3).chain((names.len() > 1).then_some(&names[..]));
        choices.any(|names| {
            let Some(edits) = names.iter().map(|name| self.editor.mark_inline(name)).collect() else { return false };
            let marked = list(names.iter().map(|name| format!("`%inline {name}`")), "and");
            self.offer(cause, format!("put the choice off with {marked}"), (edits, None), diagnostic)
        })
    }

    /// For left recursion behind an empty prefix: with the prefix written out, it is plain left recursion.
    pub fn advise_on_prefix(&mut self, prefix: &[Symbol], diagnostic: &mut Diagnostic) {
        let Some(id) = prefix.first().and_then(|symbol| symbol.nonterminal()) else { return };
        let name = &self.grammar().production(self.grammar().nonterminals[id].rules[0]).head;
        if let Some((edit, _)) = self.inlined(name) {
            diagnostic.fix(format!("with `%inline {name}`, the rule starts with itself"), vec![edit]);
        }
    }

    /// Says whether `lalr` takes the whole grammar.
    pub fn compare_with_lalr(&mut self, diagnostic: &mut Diagnostic) {
        let change = (vec![self.editor.choose_parser(ParserKind::Lalr)], Some(ParserKind::Lalr));
        if self.outcome(&change).is_some_and(|after| after.conflicts.is_empty() && !after.has_other_errors) {
            diagnostic.fix("`%parser lalr` takes this grammar", change.0);
        } else {
            diagnostic.note("`%parser lalr` does not take this grammar either");
            if diagnostic.fixes.is_empty() {
                self.offer_glr(diagnostic);
            }
        }
    }

    /// The change that marks a rule `%inline`, and the grammar after it, if that has no conflicts.
    pub fn inlined(&mut self, name: &str) -> Option<(Edit, Analysis)> {
        let edit = self.editor.mark_inline(name)?;
        let analysis = self.try_out(std::slice::from_ref(&edit), None)?;
        analysis.objections().is_empty().then_some((edit, analysis))
    }
}
