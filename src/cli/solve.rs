//! `crewplan solve`

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use crewplan::{Method, SolveError};

use super::args::{Effort, ModelArg, Problem};
use super::output::Output;
use super::{Exit, input, running, terminal};

/// Find the best schedule, and a bound on every schedule
///
/// Stops at a proof, at --gap, at the time limit or at Ctrl-C, and writes the best schedule so far.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  crewplan solve inputs/example.txt
  crewplan solve inputs/large.txt -o plan.txt --time-limit 10 --certificate proof.json
  crewplan solve inputs/small.txt --method milp --model worker --json")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// Write the schedule here instead of to stdout
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    effort: Effort,
    /// Stop once (bound - score) / bound is at most this
    #[arg(long, value_name = "FRACTION", default_value_t = 0.0, value_parser = fraction, allow_negative_numbers = true)]
    gap: f64,
    /// Which solvers run
    #[arg(long, default_value = "auto")]
    method: MethodArg,
    /// The model that HiGHS solves
    #[arg(long, default_value = "pooled")]
    model: ModelArg,
    /// Start from this valid schedule
    #[arg(long, value_name = "SCHEDULE")]
    start: Option<PathBuf>,
    /// Write the prices that prove the certified bound, for `crewplan verify`; finding them may go on after a proof
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print one JSON object to stdout; without -o it holds the schedule too
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodArg {
    /// Search, prices and branching together
    Auto,
    /// HiGHS on the whole model, from the greedy schedule
    Milp,
    /// Local search, guided and bounded by prices
    Search,
    /// The best of several priority rules
    Greedy,
}

fn fraction(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|gap| (0.0..=1.0).contains(gap))
        .ok_or("expected a fraction from 0 to 1, such as 0.01 for 1%")
}

pub fn run(args: &Args, started: Instant) -> Result<Exit> {
    let path = args.problem.input.as_path();
    let output = Output::prepare(args.output.as_deref(), &[path])?;
    let kept: Vec<_> = [path].into_iter().chain(args.start.as_deref()).collect();
    let proof = args.certificate.as_deref().map(|file| Output::prepare(Some(file), &kept)).transpose()?;
    if let Some(proof) = &proof {
        ensure!(
            *proof != output && !(args.json && *proof == Output::Stdout),
            "the certificate needs a file of its own"
        );
    }
    let mut options = args.effort.options(args.problem.rules());
    options.gap = args.gap;
    options.method = match args.method {
        MethodArg::Auto => Method::Auto,
        MethodArg::Milp => Method::Milp,
        MethodArg::Search => Method::Search,
        MethodArg::Greedy => Method::Greedy,
    };
    options.model = args.model.into();
    options.certificate = proof.is_some();
    let bytes = input::bytes(path)?;
    options.start = args.start.as_deref().map(input::schedule).transpose()?;
    options.cancel = running::cancel_on_signals()?;
    let instance = input::instance(path, &bytes)?;

    let outcome = running::solve(&instance, options, started, args.effort.quiet);
    if let Err(SolveError::Internal { schedule: Some(schedule), .. }) = &outcome {
        save(&schedule.to_string(), &output)?;
    }
    let outcome = outcome?;
    let schedule = outcome.schedule.to_string();
    let inside_json = args.json && output == Output::Stdout;
    if !inside_json {
        save(&schedule, &output)?;
    }
    let proof_written =
        proof.zip(outcome.certificate.as_ref()).map(|(proof, certificate)| proof.write(&certificate.to_json()));
    if !args.effort.quiet {
        terminal::say(&running::summary(&outcome, started));
    }
    if args.json {
        let mut json = running::json(&outcome, started);
        if inside_json {
            json["schedule"] = schedule.into();
        }
        terminal::print_json(&json)?;
    }
    proof_written.transpose()?;
    Ok(Exit::Done)
}

/// If the file fails after all, as on a full disk, the schedule goes to stdout.
fn save(schedule: &str, output: &Output) -> Result<()> {
    output.write(schedule).map_err(|error| match *output != Output::Stdout && terminal::print(schedule).is_ok() {
        true => error.context("the schedule went to standard output instead"),
        false => error,
    })
}
