//! `crewplan check`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use crewplan::{Check, GoalResult, Instance, Plan, PlanGoal, Rules};
use serde_json::json;

use super::args::{Input, Past, Problem};
use super::terminal::{self, BAD, GOOD};
use super::{Exit, input, planning, replanning};

/// Score a schedule and list the rules it breaks
#[derive(clap::Args)]
#[command(after_help = "Examples:
  crewplan check plan.toml schedule.xlsx
  crewplan check inputs/example.txt best.txt
  my-heuristic | crewplan check inputs/example.txt - --json")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// The schedule: for a plan CSV or a workbook, and else in the contest's format
    schedule: PathBuf,
    #[command(flatten)]
    past: Past,
    /// Skip illegal pairs, left to right, and score the rest; every day still needs its line
    #[arg(long)]
    lenient: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Exit> {
    match args.problem.read(&args.past)? {
        Input::Contest(instance, rules) => check_instance(args, &instance, rules),
        Input::Plan(plan, rules) => check_plan(args, &plan, rules),
    }
}

fn check_plan(args: &Args, plan: &Plan, rules: Rules) -> Result<Exit> {
    ensure!(!args.lenient, "--lenient does not apply to a plan; --from takes earlier work as it is");
    let schedule = input::plan_schedule(plan, &args.schedule)?;
    let check = plan.check(rules, &schedule)?;
    input::warn(&format!("{}: ", input::name(&args.schedule)), &check.warnings);
    if args.json {
        let mut json = planning::check_json(plan, &check);
        (json["valid"], json["problems"]) = (json!(check.is_valid()), json!(check.problems));
        terminal::print_json(&json)?;
    } else {
        let row = |goal: &PlanGoal| {
            let result = match (goal.finish_text(), goal.met) {
                (None, _) => "unfinished",
                (_, Some(false)) => "late",
                (_, Some(true)) if !goal.already_done => "met",
                _ => "",
            };
            let [deadline, finish] = [goal.deadline.as_deref(), goal.finish_text()].map(|date| date.unwrap_or("-"));
            [&goal.task, &goal.priority.to_string(), deadline, finish, result].map(String::from)
        };
        let table = terminal::table(["goal", "priority", "deadline", "finish", ""], check.goals.iter().map(row));
        let (deadlines, days) = (planning::deadlines(&check), planning::days(plan, check.finish_sum));
        let verdict = match check.is_valid() {
            true => format!(
                "{GOOD}valid{GOOD:#}: {deadlines}, with a priority of {}; {days} days over all goals",
                check.priority_met
            ),
            false => {
                let (problems, advice) =
                    (check.problems.join("\n"), replanning::advice(plan.valid_from(rules, &schedule)));
                format!("{problems}\n\n{BAD}invalid{BAD:#}: the schedule breaks the rules above{advice}")
            }
        };
        terminal::print_styled(&format!("{table}\n{verdict}\n"))?;
    }
    Ok(if check.is_valid() { Exit::Done } else { Exit::Invalid })
}

fn check_instance(args: &Args, instance: &Instance, rules: Rules) -> Result<Exit> {
    let schedule = input::schedule(&args.schedule)?;
    let check = crewplan::check(instance, rules, &schedule);
    let accepted = if args.lenient { check.has_every_day() } else { check.score().is_some() };
    input::warn_of_waste(&args.schedule, &check);
    if args.json {
        terminal::print_json(&json!({
            "valid": accepted,
            "score": if args.lenient { Some(check.lenient_score) } else { check.score() },
            "lenient_score": check.lenient_score,
            "goals_met": check.goals_met(),
            "goals": check.goals,
            "violation_counts": check.violation_counts,
            "violations": check.violations,
            "wasted": check.wasted,
        }))?;
    } else {
        let mut text = goal_table(&check.goals) + &broken_rules(&check);
        if !check.has_every_day() {
            let (days, lines) = (instance.days(), schedule.days().count());
            text += &format!("\nexpected one line for each day from 1 to {days}, in order; found {lines} lines\n");
        }
        terminal::print_styled(&format!("{text}\n{}\n", verdict(&check, accepted)))?;
    }
    Ok(if accepted { Exit::Done } else { Exit::Invalid })
}

fn goal_table(goals: &[GoalResult]) -> String {
    let row = |goal: &GoalResult| {
        let result = match goal.finish {
            Some(_) if goal.met => "met",
            Some(_) => "late",
            None => "unfinished",
        };
        let finish = goal.finish.map_or("-".into(), |day| day.to_string());
        [goal.task.to_string(), goal.deadline.to_string(), finish, goal.points.to_string(), result.into()]
    };
    terminal::table(["goal", "deadline", "finish", "points", ""], goals.iter().map(row))
}

fn broken_rules(check: &Check) -> String {
    // Few violations are all listed; of many, the first few of each rule.
    let shown = if check.violation_counts.values().sum::<u64>() <= 20 { 20 } else { 3 };
    let mut text = String::new();
    for (&kind, &count) in &check.violation_counts {
        text += &format!("\n{count} x {kind}\n");
        for violation in check.violations.iter().filter(|violation| violation.kind == kind).take(shown as usize) {
            text += &format!("    {violation}\n");
        }
        if count > shown {
            text += &format!("    and {} more\n", count - shown);
        }
    }
    text
}

fn verdict(check: &Check, accepted: bool) -> String {
    let broken: u64 = check.violation_counts.values().sum();
    let score = format!("score {}, with {} of {} goals met", check.lenient_score, check.goals_met(), check.goals.len());
    match (accepted, broken) {
        (true, 0) => format!("{GOOD}valid{GOOD:#}: {score}"),
        (true, _) => format!("lenient: {score}; illegal pairs skipped: {broken}"),
        (false, _) => format!("{BAD}invalid{BAD:#}: broken rules: {broken}. The legal pairs alone would {score}"),
    }
}
