grmgen_runtime::include_parser!(grammar);

fn main() {
    println!("{:?}", grammar::parse("1 + 2"));
}
