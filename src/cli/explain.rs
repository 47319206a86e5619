//! `crewplan explain`

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use crewplan::{ChainLink, Label, MetGoal, MissedGoal};
use serde_json::json;

use super::args::{Effort, Input, Past, Problem};
use super::terminal::{self, BAD, GOOD};
use super::{Exit, replanning, running};

/// Say why each missed goal is missed, and what sets each met goal's finish day
#[derive(clap::Args)]
#[command(after_help = "Examples:
  crewplan explain plan.toml schedule.csv
  crewplan explain inputs/small.txt best.txt --time-limit 10 --json")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// A valid schedule
    schedule: PathBuf,
    #[command(flatten)]
    past: Past,
    #[command(flatten)]
    effort: Effort,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, started: Instant) -> Result<Exit> {
    let options = |rules| args.effort.for_a_question(rules, started);
    let explanation = match args.problem.read(&args.past)? {
        Input::Contest(instance, rules) => {
            let schedule = replanning::valid_for_instance(&instance, rules, &args.schedule)?;
            crewplan::explain(&instance, &schedule, &running::cancellable(options(rules))?)?
        }
        Input::Plan(plan, rules) => {
            let (schedule, _) = replanning::valid_for_plan(&plan, rules, &args.schedule)?;
            plan.explain(&schedule, &running::cancellable(options(rules))?)?
        }
    };
    if args.json {
        terminal::print_json(&json!(explanation))?;
        return Ok(Exit::Done);
    }
    // The misses come last, where they stay on the screen.
    let (met, missed) = (explanation.met.len(), explanation.goals.len());
    let text: String = explanation.met.iter().map(met_goal).chain(explanation.goals.iter().map(missed_goal)).collect();
    terminal::print_styled(&format!("{text}{met} met, {missed} missed\n"))?;
    Ok(Exit::Done)
}

fn called(kind: &str, label: &Label) -> String {
    if matches!(label, Label::Number(_)) { format!("{kind} {label}") } else { label.to_string() }
}

fn missed_goal(MissedGoal { task, deadline, cause, sentence, .. }: &MissedGoal) -> String {
    let cause = format!("{cause:?}").to_lowercase();
    format!("{BAD}missed{BAD:#} {}, due {}: {cause}\n    {sentence}\n\n", called("task", task), called("day", deadline))
}

fn met_goal(MetGoal { task, deadline, finish, chain, .. }: &MetGoal) -> String {
    const SHOWN: usize = 6;
    let link = |ChainLink { task, workers, start, finish, waits_for_worker, .. }: &ChainLink| {
        let names: Vec<String> = workers.iter().take(SHOWN).map(|worker| called("worker", worker)).collect();
        let who = if names.is_empty() {
            "a wait".into()
        } else {
            names.join(", ") + if workers.len() > SHOWN { ", ..." } else { "" }
        };
        let why = if *waits_for_worker { ", once free" } else { "" };
        format!("    {} to {finish}  {}: {who}{why}\n", called("day", start), called("task", task))
    };
    let earlier = chain.len().saturating_sub(SHOWN);
    let more =
        if earlier > 0 { format!("    ... {earlier} earlier links, which --json lists\n") } else { String::new() };
    let links: String = chain[earlier..].iter().map(link).collect();
    format!(
        "{GOOD}met{GOOD:#} {}, due {}: {}\n{more}{links}\n",
        called("task", task),
        called("day", deadline),
        if finish.to_string().ends_with("done") {
            finish.to_string()
        } else {
            format!("done {}", called("day", finish))
        }
    )
}
