//! What the actions of flex rules are taken to mean.

use grmgen::expand::Overrides;
use grmgen::source::{Diagnostics, Source};
use grmgen_cli::import::flex::actions::{Analyser, Keep, Outcome, Situation};

const CODE: &str = r#"
#define KEYWORD(name) do { count(#name); return TOK_ ## name; } while (0)
#define ENTER(state) yy_push_state(state, scanner)
#define FOREVER FOREVER FOREVER
#ifdef OLD
#define MAYBE return IF
#else
#define MAYBE return NUM
#endif
static const struct { char *word; int token; } table[] = { {"if", IF}, {"other", OTHER} };
static int noted(int token) { last = token; return token; }
static int lookup(const char *word) { for (i = 0; i < 2; i++) if (same(i)) return table[i].token; return ID; }
static void leave(void) { BEGIN(INITIAL); }
static void give_up(void) { exit(1); }
static int peek() { return input(); }
int old(token) int token; { return token; }
"#;

/// The effect in short, with each doubt after a `?`.
fn effects(actions: &[&str]) -> Vec<String> {
    let source = Source::new("g.y", "%token IF ID NUM 300 BAD EXIT\n%%\ns : IF ID NUM BAD '+' '\\n' ;");
    let analysis = grmgen::pipeline::analyse(&source, &Overrides::default(), &mut Diagnostics::default()).unwrap();
    let (grammar, states) = (&analysis.grammar, ["INITIAL", "STR", "NOTE"]);
    let analyser = Analyser::new(&[CODE], &["saved = YY_START; BEGIN(saved);"], &states, grammar, "TOK_");
    let keywords = analyser.keyword_table();
    assert!(matches!(&keywords[..], [(word, token)] if word == "if" && grammar.tokens[*token].name == "IF"));
    let describe = |action: &&str| {
        let effect = analyser.analyse(action, &Situation::default()).effect;
        let mut words = vec![match effect.outcome {
            Outcome::Token(token) => grammar.tokens[token].name.clone(),
            other => format!("{other:?}"),
        }];
        words.extend(effect.pop.then(|| "pop".to_owned()));
        words.extend(effect.push.map(|state| format!("push {}", states[state])));
        words.extend((effect.keep != Keep::All).then(|| format!("{:?}", effect.keep)));
        words.extend(effect.doubts.iter().map(|doubt| format!("? {doubt}")));
        words.join(" ")
    };
    actions.iter().map(describe).collect()
}

#[track_caller]
fn assert_effects(cases: &[(&str, &str)]) {
    let actions: Vec<_> = cases.iter().map(|case| case.0).collect();
    let wrong: Vec<_> = cases.iter().zip(effects(&actions)).filter(|(case, found)| case.1 != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn tokens_are_found_however_they_are_returned() {
    assert_effects(&[
        ("", "Skip"),
        ("{ /* return IF; */ puts(\"return IF;\"); ECHO; }", "Skip"),
        ("{ break; return IF; }", "Skip"),
        ("{ yylval.n = atoi(yytext); return (NUM); }", "NUM"),
        ("return (int) yy::Parser::token::TOK_IF;", "IF"),
        ("return static_cast<token_type>(token::IF);", "IF"),
        ("return yy::parser::make_NUM(parse(yytext), loc);", "NUM"),
        ("return yylval.i = IF;", "IF"),
        ("{ int t = IF; note(t); return t; }", "IF"),
        ("return parser::make_EXIT(loc);", "EXIT"),
        ("return 300;", "NUM"),
        ("return '+';", "'+'"),
        ("return '\\012';", "'\\n'"),
        ("return (unsigned char) *yytext;", "FirstByte"),
        ("return YYText()[0];", "FirstByte"),
        ("KEYWORD(IF);", "IF"),
        ("return noted(old(IF));", "IF"),
        ("if (a) { f(); return ID; } else return ID;", "ID"),
        ("switch (a) { case 1: f(); break; default: g(); } return ID;", "ID"),
        ("if (!a) give_up(); if (b) throw Error(); else if (c) { abort(); return BAD; } return ID;", "ID"),
        ("#if 0\nreturn IF;\n#else\nreturn ID;\n#endif", "ID"),
        ("if (1 == 2 || !1) return IF; f([&] { return 1; }); return ID;", "ID"),
        ("switch ('b') { case 'a': return IF; case 'b': case 'c': return ID; }", "ID"),
        ("yyterminate();", "End"),
        ("return 0;", "End"),
    ]);
}

#[test]
fn states_lengths_and_errors_carry_over() {
    assert_effects(&[
        ("BEGIN STR;", "Skip pop push STR"),
        ("{ BEGIN(STR); BEGIN 0; return IF; }", "IF pop push INITIAL"),
        ("leave();", "Skip pop push INITIAL"),
        ("ENTER(NOTE);", "Skip push NOTE"),
        ("yy_pop_state(); yy_push_state(STR);", "Skip pop push STR"),
        ("saved = YY_START; BEGIN(NOTE);", "Skip push NOTE"),
        ("BEGIN(extra->saved);", "Skip pop"),
        ("yyless(2); return IF;", "IF First(2)"),
        ("yyless(yyleng - 1);", "Skip AllBut(1)"),
        ("unput(yytext[yyleng-1]);", "Skip AllBut(1)"),
        (r#"yyerror("stray character: '%c'\n", *yytext);"#, r#"Invalid("stray character")"#),
        (r#"throw syntax_error(loc, "no good");"#, r#"Invalid("no good")"#),
        ("return YYerror;", r#"Invalid("invalid token")"#),
        ("return '-';", r#"Invalid("invalid token")"#),
    ]);
}

#[test]
fn a_guess_comes_with_its_reason() {
    assert_effects(&[
        ("return ok ? NUM : BAD;", "NUM ? chooses between NUM and BAD"),
        ("if (wanted) return '\\n';", "'\\n' ? chooses between '\\n' and no token"),
        ("#ifdef A\nreturn IF;\n#endif", "IF ? chooses between IF and no token"),
        ("while (more()) if (a) return IF;", "IF ? chooses between no token and IF"),
        ("return lookup(yytext);", "ID ? returns `lookup(yytext)`, which is not a token of the grammar"),
        ("return elsewhere(IF);", "IF ? returns `elsewhere(IF)`, which is not a token of the grammar"),
        ("t = IF; change(&t); return t;", "IF ? returns `t`, which is not a token of the grammar"),
        ("if (--depth == 0) BEGIN(INITIAL);", "Skip pop push INITIAL ? chooses its next start condition"),
        ("saved = STR; BEGIN(NOTE);", "Skip push NOTE ? sets more than one start condition"),
        ("BEGIN(elsewhere);", "Skip ? goes to `elsewhere`, which is not a start condition"),
        ("yyless(n);", "Skip ? computes how much of the match to keep"),
        ("while (peek() != '*');", "Skip ? handles the input by itself, with `input`"),
        ("if (odd()) yyless(1); return NUM;", "NUM ? computes how much of the match to keep"),
        ("REJECT;", "Skip ? handles the input by itself, with `REJECT`"),
        ("goto again;", "Skip ? jumps with `goto`"),
        ("EMIT(IF);", "IF ? uses `EMIT`, which is defined elsewhere and may return"),
        ("MAYBE;", "IF ? uses `MAYBE`, which has several definitions"),
    ]);
}

#[test]
fn no_nesting_or_length_is_too_much() {
    let pieces =
        ["(", "{", "if (a) ", "a = ", "a ? b : ", "(int) ", "a && ", "KEYWORD(", "while (a) ", "do ", "BEGIN "];
    for piece in pieces {
        let action = format!("{} IF;", piece.repeat(5_000));
        assert!(effects(&[&action])[0].contains('?'), "{piece}");
    }
    assert_eq!(effects(&["FOREVER; return IF;"]), ["IF"]);
}
