//! `crewplan verify`

use std::path::PathBuf;

use anyhow::{Context, Result};
use crewplan::Standing;
use serde_json::json;

use super::args::{Input, Past, Problem};
use super::terminal::{self, GOOD};
use super::{Exit, input, planning};

/// Replay a certificate's proof in exact integer arithmetic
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
    let input = args.problem.read(&Past::default())?;
    let certificate = input::parse_certificate(&input::bytes(&args.certificate)?).map_err(anyhow::Error::from);
    let verdict = certificate.and_then(|certificate| match &input {
        Input::Contest(instance, rules) => {
            let bound = crewplan::verify(instance, *rules, &certificate)?;
            Ok((json!({ "bound": bound }), format!("no schedule scores more than the certified bound {bound}")))
        }
        Input::Plan(plan, rules) => {
            let Standing { priority_bound, finish_sum_bound, .. } = plan.verify(*rules, &certificate, None)?;
            let days = planning::days(plan, finish_sum_bound);
            let text = format!("no plan meets a priority above {priority_bound}, and one that meets that much takes at least {days} days over all goals");
            Ok((json!({ "priority_bound": priority_bound, "finish_sum_bound": finish_sum_bound }), text))
        }
    });
    match (&verdict, args.json) {
        (Ok((bounds, _)), true) => {
            let mut json = bounds.clone();
            (json["valid"], json["reason"]) = (json!(true), json!(null));
            terminal::print_json(&json)?;
        }
        (Err(reason), true) => {
            let mut json = match input {
                Input::Contest(..) => json!({ "bound": null }),
                Input::Plan(..) => json!({ "priority_bound": null, "finish_sum_bound": null }),
            };
            (json["valid"], json["reason"]) = (json!(false), json!(reason.to_string()));
            terminal::print_json(&json)?;
        }
        (Ok((_, text)), false) => terminal::print_styled(&format!("{GOOD}verified{GOOD:#}: {text}\n"))?,
        (Err(_), false) => {}
    }
    verdict.with_context(|| input::name(&args.certificate))?;
    Ok(Exit::Done)
}
