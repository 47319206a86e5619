//! `crewplan compare`

mod plans;

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use crewplan::{FileKind, Instance, Rules, Schedule};
use serde_json::json;

use super::args::{Effort, Input, Past, Problem};
use super::{Exit, input, running, terminal};

/// Measure schedules against the bound
///
/// With --certificate and no --time-limit or --work-limit, uses the certified bound and runs no solver.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  crewplan compare inputs/large.txt mine.txt yours.txt --time-limit 10
  crewplan compare inputs/large.txt runs/*.txt --certificate proof.json")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// The schedules
    #[arg(required = true, value_name = "SCHEDULE")]
    schedules: Vec<PathBuf>,
    /// Take the bound from this certificate, after verifying it
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    effort: Effort,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Args {
    fn searches(&self) -> bool {
        self.certificate.is_none() || self.effort.time_limit.is_some() || self.effort.work_limit.is_some()
    }
}

struct Entry {
    file: String,
    /// The score and the goals met, or what is wrong.
    result: Result<(u64, usize), String>,
}

struct Bound {
    value: u64,
    certified: u64,
    source: serde_json::Value,
    described: &'static str,
}

pub fn run(args: &Args, started: Instant) -> Result<Exit> {
    let (instance, rules) = match args.problem.read(&Past::default())? {
        Input::Contest(instance, rules) => (instance, rules),
        Input::Plan(plan, rules) => return plans::run(args, &plan, rules, started),
    };
    let mut entries = Vec::new();
    let mut best: Option<(u64, Schedule)> = None;
    for path in &args.schedules {
        let result = judge(&instance, rules, path, &input::bytes(path)?).map(|(score, met, schedule)| {
            if best.as_ref().is_none_or(|(best, _)| score > *best) {
                best = Some((score, schedule));
            }
            (score, met)
        });
        entries.push(Entry { file: input::name(path), result });
    }
    let (best_score, best) = best.unzip();
    let bound = find_bound(args, &instance, rules, best, started)?;
    if let Some(score) = best_score.filter(|&score| score > bound.value) {
        terminal::error(&format!("internal error: the bound {} is below the checked score {score}", bound.value));
        return Ok(Exit::Internal);
    }
    if args.json {
        print_json(&entries, &bound, instance.goal_count())?;
    } else {
        print_table(&entries, &bound, instance.goal_count())?;
    }
    Ok(if entries.iter().all(|entry| entry.result.is_ok()) { Exit::Done } else { Exit::Invalid })
}

fn judge(instance: &Instance, rules: Rules, path: &Path, file: &[u8]) -> Result<(u64, usize, Schedule), String> {
    let schedule = Schedule::parse(file).map_err(|error| {
        FileKind::Schedule.mistaken(file).unwrap_or_else(|| format!("line {}: {}", error.line, error.cause))
    })?;
    let check = crewplan::check(instance, rules, &schedule);
    input::warn_of_waste(path, &check);
    match check.violations.first() {
        Some(violation) => Err(violation.to_string()),
        None => Ok((check.lenient_score, check.goals_met(), schedule)),
    }
}

fn find_bound(
    args: &Args,
    instance: &Instance,
    rules: Rules,
    start: Option<Schedule>,
    started: Instant,
) -> Result<Bound> {
    let mut stored = u64::MAX;
    if let Some(path) = &args.certificate {
        stored = crewplan::verify(instance, rules, &input::certificate(path)?).with_context(|| input::name(path))?;
    }
    let mut bound =
        Bound { value: stored, certified: stored, source: json!("certificate"), described: "the certificate" };
    if args.searches() {
        let mut options = args.effort.options(rules, started);
        options.start = start;
        options.cancel = running::cancel_on_signals()?;
        let outcome = running::solve(instance, &options, started, args.effort.quiet)?;
        if outcome.bound < stored {
            let (source, described) = (json!(outcome.bound_source), running::source(outcome.bound_source));
            bound = Bound { value: outcome.bound, certified: outcome.certified_bound.min(stored), source, described };
        }
    }
    Ok(bound)
}

fn print_json(entries: &[Entry], bound: &Bound, goals: usize) -> Result<()> {
    let row = |entry: &Entry| {
        let (score, met) = entry.result.clone().ok().unzip();
        json!({
            "file": entry.file,
            "valid": score.is_some(),
            "score": score,
            "goals_met": met,
            "gap": score.map(|score| crewplan::gap(score, bound.value)),
            "gap_days": score.map(|score| crewplan::gap_days(score, bound.value)),
            "reason": entry.result.as_ref().err(),
        })
    };
    terminal::print_json(&json!({
        "bound": bound.value,
        "bound_source": bound.source,
        "certified_bound": bound.certified,
        "goal_count": goals,
        "schedules": entries.iter().map(row).collect::<Vec<_>>(),
    }))
}

fn print_table(entries: &[Entry], bound: &Bound, goals: usize) -> Result<()> {
    let row = |entry: &Entry| match entry.result {
        Ok((score, met)) => {
            let gap = terminal::gap(score, bound.value);
            let remark = match score {
                _ if score == bound.certified => "proved optimal",
                _ if score == bound.value => "optimal",
                _ => "",
            };
            [entry.file.clone(), "yes".into(), score.to_string(), format!("{met}/{goals}"), gap, remark.into()]
        }
        Err(ref reason) => [&entry.file, "no", "-", "-", "-", reason].map(String::from),
    };
    let table = terminal::table(["schedule", "valid", "score", "goals met", "gap", ""], entries.iter().map(row));
    let Bound { value, certified, described, .. } = bound;
    terminal::print_styled(&format!("{table}\nbound {value}, from {described}; certified bound {certified}\n"))
}
