fn main() -> std::process::ExitCode {
    grmgen_cli::main()
}
