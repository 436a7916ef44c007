use grmgen::{Config, ParserKind};

fn main() -> anyhow::Result<()> {
    grmgen::process_root()?;
    // Only the tests use these.
    for kind in [ParserKind::Ll1, ParserKind::Descent] {
        Config::new().parser(kind).out_dir(format!("{}/{kind}", std::env::var("OUT_DIR")?)).process()?;
    }
    Ok(())
}
