//! Recursive descent gives an error where it would overflow.

use grmgen_runtime::ErrorKind;
use grmgen_tests::descent::{depth, lang, levels};

fn on_thread<T: Send>(stack_bytes: usize, work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(stack_bytes).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

#[test]
fn the_default_limit_fits_a_small_thread() {
    on_thread(2 << 20, || {
        for opener in ["(", "-", "if a {", "f([", "\"${", "a ? a : "] {
            assert_eq!(lang::parse(&opener.repeat(1_000_000)).unwrap_err().kind(), ErrorKind::TooDeep, "{opener}");
        }
        assert_eq!(levels::parse(&"a|a<a+a*(".repeat(1_000_000)).unwrap_err().kind(), ErrorKind::TooDeep);
        assert!(levels::parse(&format!("{}b{}", "a|a<a+a*(".repeat(32), ")".repeat(32))).is_ok());
        assert_eq!(depth::ChainParser::new().parse(&"x".repeat(1_000_000)).unwrap_err().kind(), ErrorKind::TooDeep);
        assert!(lang::parse(&format!("{}1{};", "(".repeat(64), ")".repeat(64))).is_ok());
    });
}

#[test]
fn max_depth_can_lift_it() {
    let text = "(".repeat(50_000) + &")".repeat(50_000);
    assert_eq!(on_thread(256 << 20, || depth::NestedParser::new().max_depth(60_000).parse(&text).unwrap()), 50_000);
}
