//! Checks that the parsers do the same job, and that the checksum would tell if they did not.

use super::{CONTESTANTS, logos_alone};
use crate::workloads::Workload::{Expr, Json};
use crate::workloads::{Mode, Workload};

/// The checksum that every parser gives in both modes, or `None` if they all reject the input.
#[track_caller]
fn check(workload: Workload, input: &str) -> Option<u64> {
    let mut first = None;
    for parser in CONTESTANTS {
        if parser.name == logos_alone::CONTESTANT.name {
            continue;
        }
        for mode in Mode::ALL {
            let sample = (parser.run)(workload, mode, input).ok();
            let checksum = sample.and_then(|sample| sample.checksum);
            let expected = *first.get_or_insert(checksum);
            assert_eq!(checksum, expected, "{}, {mode}", parser.name);
        }
    }
    first.flatten()
}

#[track_caller]
fn assert_distinct(workload: Workload, inputs: &[&str]) {
    let mut seen = Vec::new();
    for input in inputs {
        let checksum = check(workload, input).expect(input);
        assert!(!seen.contains(&checksum), "{input}");
        seen.push(checksum);
    }
}

#[test]
fn generated_inputs_parse() {
    for workload in Workload::ALL {
        assert!(check(workload, &workload.input(100_000)).is_some());
    }
}

#[test]
fn checksums_depend_on_order_and_structure() {
    assert_distinct(Json, &["[1,2]", "[2,1]", "[[1],2]", "[1,[2]]", "[[1,2]]"]);
    assert_distinct(Json, &["[]", "{}", r#"{"a":"b"}"#, r#"{"b":"a"}"#]);
    assert_distinct(Expr, &["a-b-c;", "a-(b-c);", "b-a-c;", "a-b+c;", "-a-b-c;"]);
    assert_distinct(Expr, &["", "a;", "a;b;", "b;a;"]);
}

#[test]
fn operators_bind_by_level() {
    let explicit = check(Expr, "a || (b && (c == (d < (e + ((-f) * g)))));");
    assert!(explicit.is_some());
    assert_eq!(check(Expr, "a || b && c == d < e + -f * g;"), explicit);
}

#[test]
fn invalid_inputs_are_rejected() {
    for input in ["", "[1,]", "[1", "[1}", "{1:2}", r#"{"a" 1}"#, "1 2", "1 ?"] {
        assert_eq!(check(Json, input), None, "{input}");
    }
    for input in [";", "a", "a +;", "(a;", "a);", "a b;", "a; ?"] {
        assert_eq!(check(Expr, input), None, "{input}");
    }
}
