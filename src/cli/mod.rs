//! The command line: one file a command, and the only code that prints.

mod args;
mod bound;
mod check;
mod compare;
mod explain;
mod export;
mod generate;
mod init;
mod input;
mod output;
mod planning;
mod progress;
mod replanning;
mod report;
mod running;
mod solve;
mod terminal;
mod verify;
mod what_if;

use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use crewplan::{CertificateError, ChangeError, PlanError, ReportError, SolveError, TrimError};

const AFTER_HELP: &str = "\
Examples:
  crewplan init plan.toml
  crewplan solve plan.toml -o schedule.csv
  crewplan report plan.toml schedule.csv -o schedule.html
  crewplan solve inputs/example.txt -o best.txt --certificate proof.json

A file named - is standard input or output.
Exit status: 0 done, 1 invalid schedule or certificate, 2 bad input or usage, 3 internal error,
130 stuck for 10 s after a signal.";

/// Schedules workers on dependent tasks, and says how far from the best possible the schedule can be.
#[derive(Parser)]
#[command(name = "crewplan", after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Init(init::Args),
    Solve(solve::Args),
    Check(check::Args),
    Explain(explain::Args),
    WhatIf(what_if::Args),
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
        Command::Init(args) => init::run(&args),
        Command::Explain(args) => explain::run(&args, started),
        Command::WhatIf(args) => what_if::run(&args, started),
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
    let solving = match (error.downcast_ref(), error.downcast_ref(), error.downcast_ref()) {
        (Some(PlanError::Solve(error)), ..)
        | (_, Some(ChangeError::Solve(error)), _)
        | (.., Some(TrimError::Solve(error))) => Some(error),
        _ => error.downcast_ref(),
    };
    match (solving, error.downcast_ref(), error.downcast_ref()) {
        (Some(SolveError::Internal { .. }), ..) | (_, Some(ReportError::BoundBelowScore), _) => Exit::Internal,
        (Some(SolveError::InvalidStart(_)), ..) | (_, Some(_), _) => Exit::Invalid,
        (.., Some(PlanError::InvalidSchedule(_) | PlanError::Certificate(_))) => Exit::Invalid,
        _ if error.is::<CertificateError>() || error.is::<replanning::Advised>() => Exit::Invalid,
        _ => Exit::BadInput,
    }
}
