//! `crewplan report`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use crewplan::Report;

use super::args::{Input, Past, Problem};
use super::output::{Output, ending};
use super::{Exit, input, planning, replanning};

/// Show a schedule as a web page or a spreadsheet
#[derive(clap::Args)]
#[command(after_help = "Examples:
  crewplan report plan.toml schedule.csv -o schedule.html
  crewplan report inputs/small.txt best.txt --certificate proof.json -o best.html
  crewplan report inputs/small.txt best.txt -o best.csv")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// A valid schedule
    schedule: PathBuf,
    #[command(flatten)]
    past: Past,
    /// The file to write, ending in .html or .csv, or for a plan in .xlsx
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// Add this certificate's bound and prices to the page
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit> {
    let ending = ending(&args.output);
    let known = ["html", "htm", "csv", "xlsx"].contains(&ending.as_str());
    ensure!(known, "{}: the file's name must end in .html or .csv, or for a plan in .xlsx", args.output.display());
    let inputs: Vec<PathBuf> =
        args.problem.files().into_iter().chain([args.schedule.clone()]).chain(args.certificate.clone()).collect();
    let output = Output::prepare(Some(&args.output), &inputs)?;
    let problem = args.problem.read(&args.past)?;
    let certificate = args.certificate.as_deref().map(input::certificate).transpose()?;
    let title = input::name(args.problem.input.file_name().unwrap_or_default().as_ref());
    match problem {
        Input::Contest(instance, rules) => {
            ensure!(ending != "xlsx", "{}: only a plan's schedule is written as a workbook", args.output.display());
            let schedule = replanning::valid_for_instance(&instance, rules, &args.schedule)?;
            let mut report = Report::new(&instance, rules, &schedule)?;
            if let Some(certificate) = &certificate {
                report = report.with_certificate(certificate)?;
            }
            output.write(if ending == "csv" { report.to_csv() } else { report.to_html(&title) })?;
        }
        Input::Plan(plan, rules) if ending.starts_with("htm") => {
            let (schedule, _) = replanning::valid_for_plan(&plan, rules, &args.schedule)?;
            output.write(plan.to_html(rules, &schedule, certificate.as_ref(), &title)?)?;
        }
        Input::Plan(plan, rules) => {
            let (schedule, check) = replanning::valid_for_plan(&plan, rules, &args.schedule)?;
            certificate.iter().try_for_each(|certificate| plan.verify(rules, certificate, Some(&check)).map(drop))?;
            output.write(planning::schedule_file(&schedule, &check, Some(&args.output))?)?;
        }
    }
    Ok(Exit::Done)
}
