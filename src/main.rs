//! The `crewplan` command.

mod cli;

fn main() -> std::process::ExitCode {
    if std::env::var("LAB").is_ok(){crewplan::lab::main();std::process::exit(0)}
    cli::main()
}
