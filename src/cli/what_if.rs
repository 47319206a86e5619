//! `crewplan what-if`

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use crewplan::{Change, Fate, WhatIf};
use serde_json::json;

use super::args::{Effort, Input, Past, Problem};
use super::{Exit, input, running, terminal};

/// Solve before and after some changes, and give the gain as a proved range
#[derive(clap::Args)]
#[command(after_help = "Examples:
  crewplan what-if plan.toml --hire backend,test
  crewplan what-if plan.toml --away 'Tester=2027-01-11..2027-01-15' --deadline Launch=2027-02-05
  crewplan what-if plan.toml --start schedule.csv --from 2027-01-11 --hire test
  crewplan what-if inputs/small.txt --suggest")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// Start from this schedule; it must be valid, unless --from is given
    #[arg(long, value_name = "SCHEDULE")]
    start: Option<PathBuf>,
    #[command(flatten)]
    past: Past,
    #[command(flatten)]
    effort: Effort,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    changes: Changes,
}

type Pair = (String, String);

#[derive(clap::Args)]
#[group(required = true)]
#[command(next_help_heading = "Changes, each of which may be repeated")]
struct Changes {
    /// One more worker with these skills
    #[arg(long, value_name = "SKILL[,SKILL]")]
    hire: Vec<String>,
    /// A worker learns a skill
    #[arg(long, value_name = "WORKER=SKILL", value_parser = pair)]
    teach: Vec<Pair>,
    /// A worker is away on a day, or on FIRST..LAST
    #[arg(long, value_name = "WORKER=RANGE", value_parser = pair)]
    away: Vec<Pair>,
    /// A task has another deadline
    #[arg(long, value_name = "TASK=DAY", value_parser = pair)]
    deadline: Vec<Pair>,
    /// A task takes another effort
    #[arg(long, value_name = "TASK=N", value_parser = pair)]
    effort: Vec<Pair>,
    /// A task is left out; what waited for it waits for what it did
    #[arg(long, value_name = "TASK")]
    drop: Vec<String>,
    /// In place of changes: rank single hires, and teaching one worker one more skill
    #[arg(long, conflicts_with_all = ["hire", "teach", "away", "deadline", "effort", "drop"])]
    suggest: bool,
}

fn pair(text: &str) -> Result<Pair, &'static str> {
    text.rsplit_once('=')
        .map(|(name, value)| (name.into(), value.into()))
        .ok_or("expected a name, then =, then a value")
}

impl Changes {
    fn list(&self) -> Vec<Change> {
        let each = |pairs: &[Pair], change: fn(Pair) -> Change| pairs.iter().cloned().map(change).collect::<Vec<_>>();
        [
            self.hire
                .iter()
                .map(|skills| Change::Hire { skills: skills.split(',').map(|skill| skill.trim().into()).collect() })
                .collect(),
            each(&self.teach, |(worker, skill)| Change::Teach { worker, skill }),
            each(&self.away, |(worker, days)| Change::Away { worker, days }),
            each(&self.deadline, |(task, day)| Change::Deadline { task, day }),
            each(&self.effort, |(task, effort)| Change::Effort { task, effort }),
            self.drop.iter().map(|task| Change::Drop { task: task.clone() }).collect(),
        ]
        .concat()
    }
}

pub fn run(args: &Args, started: Instant) -> Result<Exit> {
    ensure!(args.past.from.is_none() || args.start.is_some(), "--from needs the old schedule, as --start");
    let (input, changes, start) = (args.problem.read(&args.past)?, args.changes.list(), args.start.as_deref());
    let options = |rules| running::cancellable(args.effort.for_a_question(rules, started));
    let results = match &input {
        Input::Contest(instance, rules) => {
            let start = start.map(input::schedule).transpose()?;
            let mut options = options(*rules)?;
            options.start = start;
            match args.changes.suggest {
                true => crewplan::suggest(instance, &options)?,
                false => vec![crewplan::what_if(instance, &changes, &options)?],
            }
        }
        Input::Plan(plan, rules) => {
            let old = start.map(|path| input::plan_schedule(plan, path)).transpose()?;
            match args.changes.suggest {
                true => plan.suggest_since(old.as_ref(), &options(*rules)?)?,
                false => vec![plan.what_if_since(old.as_ref(), &changes, &options(*rules)?)?],
            }
        }
    };
    results.first().into_iter().for_each(|result| input::warn("", &result.warnings));
    let is_plan = matches!(input, Input::Plan(..));
    match (&results[..], args.changes.suggest, args.json) {
        ([result], false, true) => terminal::print_json(&json!(result))?,
        ([result], false, false) => terminal::print(format!(
            "{}\n{}\n{}",
            running::moved(&result.moved),
            gain(result, is_plan),
            caveat(result)
        ))?,
        (_, _, true) => terminal::print_json(&json!({ "suggestions": results }))?,
        ([], ..) => terminal::print("there is no work that more people could help with\n")?,
        _ => {
            let entry = |(rank, result): (usize, &WhatIf)| {
                format!("{rank}. {}\n   {}\n", result.changes[0], gain(result, is_plan).replace('\n', "\n   "))
            };
            terminal::print((1..).zip(&results).map(entry).collect::<String>())?;
        }
    }
    Ok(Exit::Done)
}

fn caveat(result: &WhatIf) -> &'static str {
    let kind = |fate: &Option<Fate>| fate.as_ref().map(|fate| fate.deadline.is_some());
    match result.moved.iter().any(|goal| kind(&goal.before) != kind(&goal.after)) {
        true => "note: goals or deadlines come or go with this change, and the totals count that too\n",
        false => "",
    }
}

fn gain(result: &WhatIf, is_plan: bool) -> String {
    let WhatIf { before, after, gain_at_least, gain_at_most, moved, .. } = result;
    let (least, most) = (*gain_at_least as f64, *gain_at_most as f64);
    if !is_plan {
        return format!(
            "score: {before} before, {after} after; the best possible {}",
            range(least, most, ["rises", "falls"], " points")
        );
    }
    let count = |to: bool| {
        let met = |fate: &Option<Fate>| fate.as_ref().and_then(|fate| fate.met);
        moved.iter().filter(|goal| (met(&goal.before), met(&goal.after)) == (Some(!to), Some(to))).count()
    };
    let deadlines = format!(
        "deadlines: {} won, {} lost; the most priority that can be met {}",
        count(true),
        count(false),
        range(least, most, ["rises", "falls"], "")
    );
    match result.days_saved_at_least.zip(result.days_saved_at_most) {
        Some((least, most)) => format!(
            "{deadlines}\ndays: the best sum over all goals {}",
            range(least, most, ["falls", "rises"], " days")
        ),
        None => deadlines,
    }
}

/// A proved range of gains, in words for going the `good` way and the `bad`.
fn range(least: f64, most: f64, [good, bad]: [&str; 2], unit: &str) -> String {
    let (least, most) = ((100.0 * least).round() / 100.0, (100.0 * most).round() / 100.0);
    let between = |low: f64, high: f64| match (low.abs(), high.abs()) {
        (low, high) if low == high => format!("exactly {low}{unit}"),
        (0.0, high) => format!("at most {high}{unit}, and perhaps not at all"),
        (low, high) => format!("{low} to {high}{unit}"),
    };
    match (least, most) {
        (0.0, 0.0) => "stays the same".into(),
        (0.0.., _) => format!("{good} by {}", between(least, most)),
        (_, ..=0.0) => format!("{bad} by {}", between(most, least)),
        _ => format!("{good} by at most {most}{unit} or {bad} by at most {}, so no gain is proved", -least),
    }
}
