fn main() -> anyhow::Result<()> {
    grmgen::process_root()?;
    Ok(())
}
