//! `crewplan compare` for a plan.

use std::time::Instant;

use anyhow::{Context, Result};
use crewplan::{Plan, PlanCheck, PlanSchedule, Rules, Standing};
use serde_json::{Value, json};

use super::Args;
use crate::cli::{Exit, input, planning, running, terminal};

pub fn run(args: &Args, plan: &Plan, rules: Rules, started: Instant) -> Result<Exit> {
    let mut entries = Vec::new();
    for path in &args.schedules {
        entries.push((input::name(path), judge(plan, rules, &input::name(path), &input::bytes(path)?)));
    }
    let valid = entries.iter().filter_map(|(_, entry)| entry.as_ref().ok());
    let best = valid.min_by_key(|(_, check)| (std::cmp::Reverse(check.priority_met), check.finish_sum));
    let mut bounds = Vec::new();
    if let Some(path) = &args.certificate {
        let verified = plan.verify(rules, &input::certificate(path)?, best.map(|(_, check)| check));
        bounds.push(verified.with_context(|| input::name(path))?);
    }
    if args.searches() {
        let mut options = args.effort.options(rules, started);
        options.cancel = running::cancel_on_signals()?;
        bounds.push(
            planning::solve(plan, best.map(|(schedule, _)| schedule), &options, started, args.effort.quiet)?.standing,
        );
    }
    let priority_bound = bounds.iter().map(|standing| standing.priority_bound).min().unwrap_or(0);
    // A bound on the days holds for the schedules that meet as much priority as the one it was found for.
    let could_save = |check: &PlanCheck| {
        let applies = bounds.iter().filter(|standing: &&Standing| standing.priority_met == check.priority_met);
        applies.map(|standing| check.finish_sum - standing.finish_sum_bound).min()
    };

    if args.json {
        let row = |(file, entry): &(String, Judged)| {
            let mut json = entry.as_ref().map_or(json!({}), |(_, check)| planning::check_json(plan, check));
            json["steps_to_save"] = json!(entry.as_ref().ok().and_then(|(_, check)| could_save(check)));
            (json["file"], json["valid"], json["reason"]) =
                (json!(file), json!(entry.is_ok()), json!(entry.as_ref().err()));
            json
        };
        terminal::print_json(
            &json!({ "priority_bound": priority_bound, "schedules": entries.iter().map(row).collect::<Vec<Value>>() }),
        )?;
    } else {
        let row = |(file, entry): &(String, Judged)| match entry {
            Ok((_, check)) => {
                let remark = match could_save(check) {
                    Some(0) if check.priority_met == priority_bound => "proved optimal".into(),
                    Some(steps) => format!("at most {} days could be saved", planning::days(plan, steps)),
                    None => "another plan meets more priority".into(),
                };
                [
                    file.clone(),
                    "yes".into(),
                    format!("{}/{}", check.deadlines_met(), check.deadline_count()),
                    check.priority_met.to_string(),
                    planning::days(plan, check.finish_sum).to_string(),
                    remark,
                ]
            }
            Err(reason) => [file, "no", "-", "-", "-", reason].map(String::from),
        };
        let table =
            terminal::table(["schedule", "valid", "deadlines met", "priority", "days", ""], entries.iter().map(row));
        terminal::print_styled(&format!("{table}\nno plan meets a priority above {priority_bound}\n"))?;
    }
    Ok(if entries.iter().all(|(_, entry)| entry.is_ok()) { Exit::Done } else { Exit::Invalid })
}

/// A valid schedule, or what is wrong.
type Judged = Result<(PlanSchedule, PlanCheck), String>;

fn judge(plan: &Plan, rules: Rules, name: &str, file: &[u8]) -> Judged {
    let schedule = input::parse_plan_schedule(plan, name, file).map_err(|error| error.to_string())?;
    let check = plan.check(rules, &schedule).map_err(|error| error.to_string())?;
    input::warn(&format!("{name}: "), &check.warnings);
    check.problems.first().cloned().map_or(Ok((schedule, check)), Err)
}
