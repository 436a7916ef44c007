use support::workloads;

mod grammar {
    include!("../generated/grammar.rs");
}

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{:?}", grammar::parse(&input));
}
