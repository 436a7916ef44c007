//! Each command, on a grammar of two files.

use serde_json::Value;

use crate::program::Scratch;

fn two_files() -> Scratch {
    let scratch = Scratch::with("g.grm", "%include \"e.grm\"\n%%\ns : e ';' ;\n");
    scratch.write("e.grm", "%left '+'\n%%\ne : e '+' e | 'n' ;\n");
    scratch
}

#[test]
fn commands_see_the_included_rules() {
    let scratch = two_files();
    scratch.run_on("parse g.grm", "n+n;").output();
    scratch.run_on("parse g.grm", "n+;").failure(1);
    for command in ["report g.grm", "report g.grm --format html", "rewrite g.grm", "sentences g.grm"] {
        let output = scratch.run(command).output();
        assert!(output.contains('+'), "{command}: {output}");
    }
    scratch.run("generate g.grm -o g.rs").output();
    scratch.run("generate g.grm -o g.rs --check").output();
    scratch.write("e.grm", "%%\ne : 'n' ;\n");
    assert!(scratch.run("generate g.grm -o g.rs --check").failure(1).contains("out of date"));
}

#[test]
fn an_included_file_is_never_overwritten() {
    let scratch = two_files();
    let before = scratch.read("e.grm");
    let commands = ["generate g.grm -o ", "report g.grm -o ", "import g.grm -o "];
    let bison_style = ["g.grm -o ", "g.grm -v --report-file=", "g.grm --xml=", "g.grm --graph=", "g.grm --html=./"];
    for command in commands.into_iter().chain(bison_style) {
        let run = scratch.run(&format!("{command}e.grm"));
        assert!(run.status != 0 && run.stderr.contains("is the input file"), "{command}: {}", run.stderr);
        assert_eq!(scratch.read("e.grm"), before);
    }
}

#[test]
fn a_port_holds_the_included_files() {
    let scratch = Scratch::with("g.y", "%include \"e.y\"\n%%\ns : e ';' { puts(\"'\"); } ;\n");
    scratch.write("e.y", "%left '+'\n%%\ne : e '+' e { $$ = *p->q; } | 'n' ;\n");
    assert_eq!(scratch.run("import g.y -o port.grm").status, 0);
    assert!(!scratch.read("port.grm").contains("%include"));
    scratch.run_on("parse port.grm", "n+n;").output();
}

#[test]
fn json_gives_the_file_of_each_place() {
    let scratch = two_files();
    scratch.write("g.grm", "\n%right '+'\n%include \"e.grm\"\n%%\ns : e ;\n");
    let found: Value = serde_json::from_str(&scratch.run("check g.grm --format json").stdout).unwrap();
    let place = |place: &Value| format!("{}:{}", place["file"].as_str().unwrap(), place["line"]);
    let diagnostic = &found["diagnostics"][0];
    assert_eq!([place(diagnostic), place(&diagnostic["related"][0])], ["e.grm:1", "g.grm:2"]);
}
