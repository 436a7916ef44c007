//! LL(k) tables against Earley's parser, and against LL(1) where one token does.

use fastrand::Rng;
use grmgen::grammar::TokenId;
use grmgen::pipeline::Analysis;
use grmgen::{Config, ParserKind};
use grmgen_cli::run::recorder::Recorder;
use grmgen_cli::run::tables::{Loaded, load};
use grmgen_cli::run::{Event, recorder, trees};
use grmgen_runtime::Error;
use grmgen_runtime::v1 as rt;

use crate::several_tokens::{by_earley, rules};
use crate::{random, tables};

type Answer = Result<Vec<Event>, (usize, Vec<String>)>;

fn refusal(error: &Error) -> (usize, Vec<String>) {
    let mut names: Vec<_> = error.expected().into_iter().map(str::to_owned).collect();
    names.sort();
    (error.span().start, names)
}

fn without_end(mut recorder: Recorder<TokenId>) -> Vec<Event> {
    recorder.events.pop();
    recorder.events
}

fn pushed(analysis: &Analysis, loaded: &Loaded, tokens: &[TokenId]) -> Result<Vec<Event>, Error> {
    let recorder = Recorder::new(&analysis.grammar, loaded);
    let mut parser = rt::push::<tables::ByNumber, _, _>(recorder, loaded.starts[0], without_end);
    tokens.iter().enumerate().try_for_each(|(at, &token)| parser.feed((at, token, at + 1)))?;
    parser.finish()
}

/// Every way to parse gives the answer. Returns whether recovery made a value of wrong input.
fn check(analysis: &Analysis, loaded: &Loaded, tokens: &[TokenId], answer: &Answer, text: &str) -> bool {
    let (grammar, start, context) = (&analysis.grammar, loaded.starts[0], format!("{text}on {tokens:?}"));
    let parsed = recorder::parse(grammar, loaded, 0, tables::input(tokens));
    assert_eq!(&parsed.map_err(|error| refusal(&error)), answer, "{context}");
    assert_eq!(&pushed(analysis, loaded, tokens).map_err(|error| refusal(&error)), answer, "push: {context}");

    let recovered = rt::recover(Recorder::new(grammar, loaded), start, tables::input(tokens), without_end);
    let errors: Vec<_> = recovered.errors.iter().map(refusal).collect();
    assert_eq!(errors.first(), answer.as_ref().err(), "recovery: {context}");
    assert!(answer.is_err() || recovered.value.as_ref() == answer.as_ref().ok(), "recovery: {context}");

    let (source, shapes) =
        (&"################################"[..tokens.len()], trees::shapes(grammar, analysis.top_down()));
    let parsed = rt::parse_tree(loaded.spec, shapes, start, source, tables::input(tokens));
    assert_eq!(parsed.errors.iter().map(refusal).collect::<Vec<_>>(), errors, "tree: {context}");
    let leaves = parsed.tree.root().descendants().filter(|node| node.is_leaf() && !node.span().is_empty());
    assert!(leaves.map(|leaf| leaf.span()).eq((0..tokens.len()).map(|at| at..at + 1)), "tree: {context}");
    if let Ok(events) = answer {
        let reductions = events.iter().filter_map(|event| event.rule()).count();
        assert_eq!(parsed.tree.root().descendants().filter(|node| !node.is_leaf()).count(), reductions, "{context}");
    }
    answer.is_err() && recovered.value.is_some()
}

#[test]
fn random_grammars_that_llk_takes_agree_with_earley() {
    let mut random = Rng::with_seed(23);
    let (mut by_lookahead, mut by_caller, mut outcomes, mut mended) = ([0; 5], 0, [0; 2], 0);
    for round in 0..1_000 {
        let rules: String =
            rules(&mut random).iter().map(|(head, rhs)| format!("{head} : {} ;\n", rhs.join(" "))).collect();
        let text = format!("%lookahead 4\n%recovery {}\n%%\n{rules}", ["repair", "panic"][round % 2]);
        let analysis = random::analyse(&text, ParserKind::Llk).filter(|analysis| analysis.objections().is_empty());
        let Some(analysis) = analysis else { continue };
        let table = analysis.top_down().unwrap();
        by_lookahead[table.lookahead()] += 1;
        if table.lookahead() == 1 {
            continue;
        }
        let origins: Vec<_> =
            table.form.procedures.iter().filter(|it| it.generation == 0).map(|it| it.origin).collect();
        by_caller += usize::from((1..origins.len()).any(|at| origins[..at].contains(&origins[at])));
        let loaded = load(&analysis, &|_| false).unwrap();
        for _ in 0..24 {
            let tokens = random::input(&mut random, &analysis.grammar, 16);
            let answer = by_earley(&analysis.grammar, &tokens);
            outcomes[usize::from(answer.is_err())] += 1;
            mended += usize::from(check(&analysis, &loaded, &tokens, &answer, &text));
        }
    }
    let [_, one, two, three, four] = by_lookahead;
    let counts = format!("{by_lookahead:?} by lookahead, {by_caller} by caller; {outcomes:?}, {mended} mended");
    println!("{counts}");
    assert!((two + three + four) * 2 > one && two > 50 && three > 20 && four > 5 && by_caller > 10, "{counts}");
    assert!(outcomes.iter().all(|&count| count > 1_000) && mended > 400, "{counts}");
}

#[test]
fn a_grammar_for_which_one_token_does_gets_the_same_code() {
    let grammars = [
        include_str!("../../grammars/ebnf.grm"),
        include_str!("../../grammars/rewritten.grm"),
        // Lookahead could settle this one, but the token is meant to win.
        "%expect 1\n%%\ns : 'a' ':' names s | %empty ;\nnames : 'a' names | %empty ;\n",
    ];
    for text in grammars {
        let code = |kind, first_line: &str| {
            let generated = Config::new().parser(kind).generate("g.grm", &format!("{first_line} {text}")).unwrap();
            // The header names the kind and has a checksum of the grammar.
            generated.code().lines().skip_while(|line| line.starts_with("//")).collect::<Vec<_>>().join("\n")
        };
        assert!(code(ParserKind::Llk, "") == code(ParserKind::Ll1, ""), "{text}");
        assert!(code(ParserKind::Descent, "%lookahead 3") == code(ParserKind::Descent, ""), "{text}");
    }
}

#[test]
fn precedence_and_an_expected_conflict_keep_their_meaning_beside_a_longer_choice() {
    let top_down = "%expect 1\n%nonassoc '<'\n%left '+' '-'\n%right '*'\n%%\n\
                    s : 'i' e 't' s | 'i' e 't' s 'e' s | label e ';' ;\n\
                    e : e '+' e | e '*' e | e '<' e | '-' e | '(' e ')' | 'n' ;\n\
                    label : 'n' ':' | %empty ;\n";
    let bottom_up = &top_down.replace("label :", "%inline label :")[..];
    let [top_down, bottom_up] = [(top_down, ParserKind::Llk), (bottom_up, ParserKind::Lalr)].map(|(text, kind)| {
        let analysis = random::analyse(text, kind).filter(|analysis| analysis.objections().is_empty()).unwrap();
        (load(&analysis, &|_| false).unwrap(), analysis)
    });
    assert_eq!(top_down.1.top_down().unwrap().lookahead(), 2);
    let (mut random, mut accepted) = (Rng::with_seed(24), 0);
    for _ in 0..400 {
        let tokens = random::input(&mut random, &top_down.1.grammar, 24);
        let [ours, theirs] = [&top_down, &bottom_up].map(|(loaded, Analysis { grammar, .. })| {
            let rules = tables::run(grammar, loaded, &tokens).map_err(|error| refusal(&error))?;
            let texts = rules.into_iter().map(|rule| grammar.production(rule).quoted());
            Ok::<_, (usize, Vec<String>)>(texts.filter(|text| !text.contains("label")).collect::<Vec<_>>())
        });
        assert_eq!(ours, theirs, "{tokens:?}");
        accepted += usize::from(ours.is_ok());
    }
    assert!(accepted > 80, "{accepted}");
}

#[test]
fn a_choice_that_factoring_settles_looks_at_one_token() {
    let text = "%%\ns : x | y | z 'c' 'd' ;\nx : 'a' 'a' ;\ny : 'a' 'b' ;\nz : 'e' w ;\nw : 'c' | %empty ;\n";
    let table =
        |analysis: &Analysis| analysis.top_down().unwrap().choices.iter().filter(|it| it.lookahead() > 1).count();
    assert_eq!(table(&random::analyse(text, ParserKind::Llk).unwrap()), 1);
}
