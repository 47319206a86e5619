//! `crewplan verify`

use std::path::PathBuf;

use anyhow::{Context, Result};
use serde_json::json;

use super::args::Problem;
use super::terminal::{self, GOOD};
use super::{Exit, input};

/// Recompute a certificate's bound in exact integer arithmetic
///
/// Give the rule options that the certificate was made with.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  crewplan verify inputs/large.txt proof.json")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// A certificate from `solve` or `bound`
    certificate: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Exit> {
    let instance = args.problem.read()?;
    let certificate = input::parse_certificate(&input::bytes(&args.certificate)?);
    let verdict = certificate.and_then(|certificate| crewplan::verify(&instance, args.problem.rules(), &certificate));
    match (&verdict, args.json) {
        (Ok(bound), true) => terminal::print_json(&json!({ "valid": true, "bound": bound, "reason": null }))?,
        (Err(reason), true) => {
            terminal::print_json(&json!({ "valid": false, "bound": null, "reason": reason.to_string() }))?
        }
        (Ok(bound), false) => terminal::print_styled(&format!(
            "{GOOD}verified{GOOD:#}: no schedule scores more than the certified bound {bound}\n"
        ))?,
        (Err(_), false) => {}
    }
    verdict.with_context(|| input::name(&args.certificate))?;
    Ok(Exit::Done)
}
