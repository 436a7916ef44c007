//! A grammar with EBNF forms has the language and the trees of the same grammar written out.

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::expand::Overrides;
use grmgen::grammar::{Grammar, Origin, RuleId, TokenId};
use grmgen::pipeline::{self, Analysis};
use grmgen::source::{Diagnostics, Source};
use grmgen_cli::run::tables::load;
use grmgen_cli::run::{Event, recorder};

use crate::{lr_family, random, sugar, tables};

fn is_list(grammar: &Grammar, rule: RuleId) -> bool {
    grammar.production(rule).head.starts_with("list")
}

/// The tree of each text, without lists; or where the error is.
fn trees(analysis: &Analysis, texts: &[Vec<&str>]) -> Vec<Result<String, usize>> {
    let (grammar, loaded) = (&analysis.grammar, load(analysis, &|_| false).unwrap());
    let id = |name: &&str| grammar.tokens.entries().find(|(_, token)| token.name == *name).map(|(id, _)| id);
    let tree = |text: &Vec<&str>| {
        let tokens: Vec<_> = text.iter().map(|name| id(name).unwrap_or(TokenId::UNDEFINED)).collect();
        let events =
            recorder::parse(grammar, &loaded, 0, tables::input(&tokens)).map_err(|error| error.span().start)?;
        let mut stack = Vec::new();
        for event in events {
            let Event::Reduce(rule) = event else {
                stack.push(".".to_owned());
                continue;
            };
            let (children, production) =
                (stack.split_off(stack.len() - grammar.rules[rule].rhs.len()), grammar.production(rule));
            let is_shown = production.is_visible() && !is_list(grammar, rule);
            stack.push(if is_shown {
                format!("{}({})", production.head, children.concat())
            } else {
                children.concat()
            });
        }
        Ok(stack.concat())
    };
    texts.iter().map(tree).collect()
}

fn without_conflicts(text: &str, kind: ParserKind) -> Option<Analysis> {
    random::analyse(text, kind).filter(|analysis| analysis.objections().is_empty())
}

fn messages(text: &str, kind: ParserKind) -> Vec<String> {
    let mut diagnostics = Diagnostics::default();
    pipeline::analyse(
        &Source::new("g.grm", text),
        &Overrides { parser: Some(kind), ..Overrides::default() },
        &mut diagnostics,
    );
    diagnostics.sorted().iter().map(|found| found.message.clone()).collect()
}

#[test]
fn random_grammars_parse_as_they_do_written_out() {
    let mut random = Rng::with_seed(21);
    let (mut compared, mut ranked, mut top_down, mut with_suffixes, mut accepted) = (0, 0, 0, 0, 0);
    for _ in 0..1_000 {
        let pair = sugar::pair(&mut random, &|_| String::new());
        let text = &pair.sugared;
        let Some(plain) = Some(&pair.written_out).filter(|text| text.lines().count() < 200) else { continue };
        let Some(plain) = without_conflicts(plain, ParserKind::Lalr) else { continue };
        let grammar = &plain.grammar;
        // Precedence can cut a list that is written as a rule, which it must not do to `x+`.
        let mut settled = lr_family::table(&plain).decisions.iter().flat_map(|decisions| &decisions.resolutions);
        if settled.any(|found| is_list(grammar, found.rule)) {
            continue;
        }
        // The one case that differs is warned of: a rule keeps the precedence of its own last token.
        if messages(text, ParserKind::Lalr).iter().any(|message| message.starts_with("this rule has the precedence of"))
        {
            continue;
        }
        let names =
            |tokens: Vec<TokenId>| tokens.into_iter().map(|token| grammar.tokens[token].name.as_str()).collect();
        let texts: Vec<Vec<&str>> = (0..25).map(|_| names(random::input(&mut random, grammar, 14))).collect();
        let expected = trees(&plain, &texts);
        for kind in [ParserKind::Lalr, ParserKind::Ll1, ParserKind::Descent] {
            let Some(sugared) = without_conflicts(text, kind) else {
                assert!(
                    kind.is_top_down() && without_conflicts(&pair.written_out, kind).is_none(),
                    "{kind} refuses {text}"
                );
                continue;
            };
            for ((found, expected), input) in trees(&sugared, &texts).iter().zip(&expected).zip(&texts) {
                assert_eq!(found, expected, "{kind}: {text}on {input:?}");
            }
            top_down += usize::from(kind == ParserKind::Descent);
            with_suffixes +=
                usize::from(sugared.grammar.nonterminals.iter().any(|found| found.origin == Origin::Suffix));
        }
        (compared, ranked) = (compared + 1, ranked + usize::from(pair.has_ranked_option));
        accepted += expected.iter().filter(|tree| tree.is_ok()).count();
    }
    assert!(
        compared > 200
            && ranked * 3 > compared
            && top_down * 2 > compared
            && with_suffixes > 10
            && accepted > compared * 8,
        "{compared} compared, {ranked} with a ranked option, {top_down} top-down, {with_suffixes} with suffixes, {accepted} inputs"
    );
}

#[test]
fn precedence_does_not_end_a_form_early() {
    let head = "%left 'n' 'i' %% s : 'a' 'n' 'i' '(' ')' |";
    for form in ["'n'?", "('n')", "('n' | 'm')?", "'n'*", "'n'+", "list<'n', ','>", "(('n')?)"] {
        for kind in [ParserKind::Lalr, ParserKind::Ielr, ParserKind::Ll1] {
            let text = format!("{head} 'a' {form} 'i' 'a' ;");
            let analysis = without_conflicts(&text, kind).unwrap_or_else(|| panic!("{kind}: {text}"));
            let texts = [vec!["'a'", "'n'", "'i'", "'('", "')'"], vec!["'a'", "'n'", "'i'", "'a'"]];
            assert_eq!(
                trees(&analysis, &texts),
                [Ok("s(.....)".to_owned()), Ok("s(....)".to_owned())],
                "{kind}: {text}"
            );
        }
    }
}

#[test]
fn precedence_still_settles_an_ambiguity_at_a_form() {
    let cases = [
        ("%precedence 'i' %precedence 'e' %% s : 'i' s ('e' s)? | 'x' ;", "i i x e x", "s(.s(.s(.).s(.)))"),
        ("%left 'p' %left 'a' %% s : ('a' e)? ('p' e)? 'z' ; e : e 'p' e | 'x' ;", "a x p x z", "s(.e(.).e(.).)"),
        ("%expect 1 %% s : 'i' s ('e' s)? | 'x' ;", "i i x e x", "s(.s(.s(.).s(.)))"),
        ("%% s : 'i' s ('e' s)? %expect 1 | 'x' ;", "i i x e x", "s(.s(.s(.).s(.)))"),
    ];
    for (text, input, tree) in cases {
        let names: Vec<_> = input.split(' ').map(|name| format!("'{name}'")).collect();
        let analysis = without_conflicts(text, ParserKind::Lalr).unwrap_or_else(|| panic!("{text}"));
        assert_eq!(trees(&analysis, &[names.iter().map(String::as_str).collect()]), [Ok(tree.to_owned())], "{text}");
        assert_eq!(messages(text, ParserKind::Lalr), [""; 0], "{text}");
    }
}

/// The automaton itself has a move from each option to each later one, so the tables are left out.
#[test]
fn rules_and_code_grow_with_the_number_of_options() {
    let text = |clauses: usize| {
        let options: String = (0..clauses).map(|clause| format!("(\"with\" \"k{clause}\" ID)? ")).collect();
        let values: String = (2..clauses + 2).map(|position| format!("${position}, ")).collect();
        format!("%token <u8> ID %% s -> usize : \"file\" {options}'.' {{ [{values}].len() }} ;")
    };
    for kind in [ParserKind::Lalr, ParserKind::Ll1] {
        let sizes = [10, 20, 40].map(|clauses| {
            let rules = without_conflicts(&text(clauses), kind).unwrap().grammar.rules;
            let parser = grmgen::Config::new().parser(kind).generate("g.grm", &text(clauses)).unwrap();
            [rules.iter().map(|rule| rule.rhs.len() + 1).sum(), parser.code().rfind("const __SPEC").unwrap()]
        });
        let [small, middle, large] = sizes;
        assert!((0..2).all(|at| (large[at] - middle[at]) * 10 <= (middle[at] - small[at]) * 22), "{kind}: {sizes:?}");
    }
}
