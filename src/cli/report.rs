//! `crewplan report`

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use crewplan::Report;

use super::args::Problem;
use super::output::{Output, ending};
use super::{Exit, input};

/// Show a schedule as a web page or a spreadsheet
#[derive(clap::Args)]
#[command(after_help = "Examples:
  crewplan report inputs/small.txt plan.txt --certificate proof.json -o plan.html
  crewplan report inputs/small.txt plan.txt -o plan.csv")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// A valid schedule, in the contest's format
    schedule: PathBuf,
    /// The file to write, ending in .html or .csv
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// Add this certificate's bound and prices to the page
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit> {
    let ending = ending(&args.output);
    let known = ["html", "htm", "csv"].contains(&ending.as_str());
    ensure!(known, "{}: the file's name must end in .html or .csv", args.output.display());
    let inputs: Vec<&Path> =
        [&args.problem.input, &args.schedule].into_iter().chain(&args.certificate).map(AsRef::as_ref).collect();
    let output = Output::prepare(Some(&args.output), &inputs)?;
    let instance = args.problem.read()?;
    let schedule = input::schedule(&args.schedule)?;
    let certificate = args.certificate.as_deref().map(input::certificate).transpose()?;

    let mut report = Report::new(&instance, args.problem.rules(), &schedule)?;
    if let Some(certificate) = &certificate {
        report = report.with_certificate(certificate)?;
    }
    let title = input::name(args.problem.input.file_name().unwrap_or_default().as_ref());
    output.write(&if ending == "csv" { report.to_csv() } else { report.to_html(&title) })?;
    Ok(Exit::Done)
}
