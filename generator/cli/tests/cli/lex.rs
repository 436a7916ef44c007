//! `grmgen lex`.

use serde_json::{Value, json};

use crate::program::Scratch;

const WORDS: &str = "%skip /[ \\n]+/\n%token WORD /[a-zé]+/\n%%\ns : WORD '+' ;";

#[test]
fn tokens_are_listed_though_the_rules_do_not_fit_them() {
    let scratch = Scratch::with("g.grm", WORDS);
    assert_eq!(
        scratch.run_on("lex g.grm", "+ é+\r\n b\r\n").output(),
        "1:1     '+' \"+\"\n1:3     WORD \"é\"\n1:4     '+' \"+\"\n2:2     WORD \"b\"\n"
    );
    let json = |arguments| serde_json::from_str::<Value>(&scratch.run_on(arguments, " é+").output()).unwrap();
    assert_eq!(json("lex g.grm - --format json"), json("parse g.grm --tree json")["children"]);
    assert_eq!(scratch.run("lex g.grm --format json").output(), "[]\n");
}

#[test]
fn it_goes_on_after_lexical_errors() {
    let run = Scratch::with("g.grm", WORDS).run_on("lex g.grm --format json", "#a\n?");
    let token = |name, start, text| json!({ "token": name, "span": [start, start + 1], "text": text });
    assert_eq!(
        serde_json::from_str::<Value>(&run.stdout).unwrap(),
        json!([token("$undefined", 0, "#"), token("WORD", 1, "a"), token("$undefined", 3, "?")])
    );
    let errors = run.failure(1);
    assert!(errors.contains("`#`\n --> <stdin>:1:1") && errors.contains("`?`\n --> <stdin>:2:1"), "{errors}");
}

#[test]
fn context_follows_the_start_symbol_up_to_a_syntax_error() {
    // The second has conflicts, and so no table.
    for (kind, more) in [("lalr", ""), ("ll1", "| two two")] {
        let rules = format!("one : '>' '>' ; two : \">>\" {more} ;");
        let scratch = Scratch::with("g.grm", format!("%parser {kind} %contextual \">>\" %start one two %% {rules}"));
        let texts = |arguments, input| -> Vec<_> {
            let tokens: Vec<Value> = serde_json::from_str(&scratch.run_on(arguments, input).output()).unwrap();
            tokens.iter().map(|token| token["text"].as_str().unwrap().to_owned()).collect()
        };
        assert_eq!(texts("lex g.grm --format json", ">>"), [">", ">"]);
        assert_eq!(texts("lex g.grm --format json --start two", ">>"), [">>"]);
        assert_eq!(texts("lex g.grm --format json", ">>>>>"), [">", ">", ">>", ">"]);
    }
}

#[test]
fn faults_of_usage_and_of_the_grammar() {
    Scratch::with("g.grm", WORDS).run("lex g.grm absent").failure(2);
    Scratch::with("g.grm", WORDS).run("lex g.grm --start nope").failure(2);
    Scratch::with("g.grm", "%token A /(/ %% s : A ;").run("lex g.grm").failure(1);
    assert!(Scratch::with("g.y", "%token N\n%%\ns: N;").run("lex g.y").failure(1).contains("no generated lexer"));
}
