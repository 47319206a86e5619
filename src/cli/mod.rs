//! The command line: one file a command, and the only code that prints.

mod args;
mod bound;
mod check;
mod compare;
mod export;
mod generate;
mod input;
mod output;
mod progress;
mod report;
mod running;
mod solve;
mod terminal;
mod verify;

use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use crewplan::{CertificateError, ReportError, SolveError};

const AFTER_HELP: &str = "\
Examples:
  crewplan solve inputs/example.txt -o plan.txt
  crewplan check inputs/example.txt plan.txt
  crewplan report inputs/example.txt plan.txt -o plan.html

A file named - is standard input or output.
Exit status: 0 done, 1 invalid schedule or certificate, 2 bad input or usage, 3 internal error.";

/// Schedules workers on dependent tasks, and says how far from the best possible the schedule can be.
#[derive(Parser)]
#[command(name = "crewplan", after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Check(check::Args),
    Bound(bound::Args),
    Verify(verify::Args),
    Compare(compare::Args),
    Report(report::Args),
    Export(export::Args),
    Generate(generate::Args),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  crewplan completions bash > ~/.local/share/bash-completion/completions/crewplan"
    )]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy)]
enum Exit {
    Done = 0,
    Invalid = 1,
    BadInput = 2,
    Internal = 3,
}

pub fn main() -> ExitCode {
    let started = Instant::now();
    let version = format!("{} (HiGHS {})", env!("CARGO_PKG_VERSION"), crewplan::highs_version());
    let mut definition = Cli::command().version(version);
    let cli = Cli::from_arg_matches(&definition.get_matches_mut()).unwrap_or_else(|error| error.exit());
    let result = match cli.command {
        Command::Solve(args) => solve::run(&args, started),
        Command::Check(args) => check::run(&args),
        Command::Bound(args) => bound::run(&args, started),
        Command::Verify(args) => verify::run(&args),
        Command::Compare(args) => compare::run(&args, started),
        Command::Report(args) => report::run(&args),
        Command::Export(args) => export::run(&args, started),
        Command::Generate(args) => generate::run(&args),
        Command::Completions { shell } => completions(shell, &mut definition),
    };
    let exit = result.unwrap_or_else(|error| {
        terminal::error(&format!("{error:#}"));
        exit_for(&error)
    });
    ExitCode::from(exit as u8)
}

fn completions(shell: clap_complete::Shell, definition: &mut clap::Command) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, definition, "crewplan", &mut script);
    terminal::print(&String::from_utf8(script)?)?;
    Ok(Exit::Done)
}

fn exit_for(error: &anyhow::Error) -> Exit {
    match error.downcast_ref() {
        Some(SolveError::InvalidStart(_)) => Exit::Invalid,
        Some(SolveError::Internal { .. }) => Exit::Internal,
        _ if error.is::<CertificateError>() => Exit::Invalid,
        _ => match error.downcast_ref() {
            Some(ReportError::BoundBelowScore) => Exit::Internal,
            Some(_) => Exit::Invalid,
            None => Exit::BadInput,
        },
    }
}
