//! `crewplan bound`

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::args::{Effort, Problem};
use super::output::Output;
use super::{Exit, input, running, terminal};

/// Find an upper bound on the score of every schedule
///
/// Reports the best bound, which may rest on branching or HiGHS, and the best that a certificate proves.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  crewplan bound inputs/large.txt --time-limit 10 --certificate proof.json")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    effort: Effort,
    /// Write the prices that prove the certified bound, for `crewplan verify`; finding them may go on after a proof
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, started: Instant) -> Result<Exit> {
    let path = args.problem.input.as_path();
    let proof = args.certificate.as_deref().map(|file| Output::prepare(Some(file), &[path])).transpose()?;
    let takes_stdout = proof == Some(Output::Stdout);
    ensure!(!(takes_stdout && args.json), "the certificate needs a file of its own");
    let mut options = args.effort.options(args.problem.rules());
    options.certificate = true;
    let bytes = input::bytes(path)?;
    options.cancel = running::cancel_on_signals()?;
    let outcome = running::solve(&input::instance(path, &bytes)?, options, started, args.effort.quiet)?;

    if args.json {
        terminal::print_json(&running::json(&outcome, started))?;
    } else if takes_stdout {
        terminal::say(&running::summary(&outcome, started));
    } else {
        terminal::print_styled(&(running::summary(&outcome, started) + "\n"))?;
    }
    if let Some((proof, certificate)) = proof.zip(outcome.certificate) {
        proof.write(&certificate.to_json())?;
    }
    Ok(Exit::Done)
}
