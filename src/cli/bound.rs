//! `crewplan bound`

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::args::{Effort, Input, Past, Problem};
use super::output::Output;
use super::{Exit, planning, running, terminal};

/// Find an upper bound on the score of every schedule
#[derive(clap::Args)]
#[command(after_help = "Example:\n  crewplan bound inputs/large.txt --time-limit 10 --certificate proof.json")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    effort: Effort,
    /// Write the proof of the bound, for `crewplan verify`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, started: Instant) -> Result<Exit> {
    let proof =
        args.certificate.as_deref().map(|file| Output::prepare(Some(file), &args.problem.files())).transpose()?;
    let takes_stdout = proof == Some(Output::Stdout);
    ensure!(!(takes_stdout && args.json), "the certificate needs a file of its own");
    let bytes = args.problem.bytes()?;
    let cancel = running::cancel_on_signals()?;
    let options = |rules| {
        let mut options = args.effort.options(rules, started);
        (options.certificate, options.cancel) = (proof.is_some(), cancel);
        options
    };
    let (json, summary, certificate) = match args.problem.parse(bytes, &Past::default())? {
        Input::Contest(instance, rules) => {
            let outcome = running::solve(&instance, &options(rules), started, args.effort.quiet)?;
            (running::json(&outcome, started), running::summary(&outcome, rules, started), outcome.certificate)
        }
        Input::Plan(plan, rules) => {
            let outcome = planning::solve(&plan, None, &options(rules), started, args.effort.quiet)?;
            (planning::json(&plan, &outcome, started), planning::summary(&plan, &outcome, started), outcome.certificate)
        }
    };

    if args.json {
        terminal::print_json(&json)?;
    } else if takes_stdout {
        terminal::say(&summary);
    } else {
        terminal::print_styled(&(summary + "\n"))?;
    }
    if let Some((proof, certificate)) = proof.zip(certificate) {
        proof.write(certificate.to_json())?;
    }
    Ok(Exit::Done)
}
