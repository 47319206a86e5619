//! What the commands share for plans: running the solver, and results in deadlines and days.

use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use crewplan::{Options, Plan, PlanCheck, PlanError, PlanGoal, PlanOutcome, PlanSchedule, Standing};
use serde_json::{Value, json};

use super::output::ending;
use super::progress::ProgressLine;
use super::terminal::GOOD;
use super::{input, running};

pub fn solve(
    plan: &Plan,
    old: Option<&PlanSchedule>,
    options: &Options,
    started: Instant,
    quiet: bool,
) -> Result<PlanOutcome, PlanError> {
    let mut line = (!quiet).then(|| ProgressLine::new(started));
    let outcome =
        plan.solve(old, options, |Standing { priority_met, priority_bound, finish_sum, finish_sum_bound, .. }| {
            let [sum, least] = [finish_sum, finish_sum_bound].map(|steps| days(plan, steps));
            let state = || format!("priority {priority_met} (max {priority_bound})  days {sum} (min {least})");
            line.iter_mut().for_each(|line| line.show(state()));
        });
    drop(line);
    outcome.inspect(|outcome| {
        [&outcome.notes, &outcome.check.warnings].into_iter().for_each(|warnings| input::warn("", warnings))
    })
}

/// A workbook if the file's name says so, and else CSV.
pub fn schedule_file(schedule: &PlanSchedule, check: &PlanCheck, path: Option<&Path>) -> Result<Vec<u8>> {
    Ok(if path.is_some_and(|path| ending(path) == "xlsx") {
        schedule.to_workbook(check)?
    } else {
        schedule.to_csv().into()
    })
}

pub fn days(plan: &Plan, steps: u64) -> f64 {
    (100.0 * steps as f64 / f64::from(plan.steps_per_day())).round() / 100.0
}

pub fn deadlines(check: &PlanCheck) -> String {
    format!("{} of {} deadlines met", check.deadlines_met(), check.deadline_count())
}

/// Such as "11 of 12 deadlines met, and no plan meets more; at most 9 days could be saved".
pub fn verdict(plan: &Plan, check: &PlanCheck, standing: Standing) -> String {
    let Standing { priority_met, priority_bound, finish_sum, finish_sum_bound, .. } = standing;
    let with_deadlines = || check.goals.iter().filter(|goal| goal.met.is_some());
    let is_even = with_deadlines().zip(with_deadlines().skip(1)).all(|(one, other)| one.priority == other.priority);
    let most = match priority_met == priority_bound {
        _ if check.deadlines_met() == check.deadline_count() => String::new(),
        true if is_even => ", and no plan meets more".into(),
        true => ", and no plan meets more priority".into(),
        false => format!(", with a priority of {priority_met}; no plan meets more than {priority_bound}"),
    };
    let saved = match days(plan, finish_sum - finish_sum_bound) {
        0.0 => "no day could be saved".into(),
        1.0 => "at most 1 day could be saved".into(),
        days => format!("at most {days} days could be saved"),
    };
    format!("{}{most}; {saved}", deadlines(check))
}

pub fn summary(plan: &Plan, outcome: &PlanOutcome, started: Instant) -> String {
    const SHOWN: usize = 10;
    let PlanOutcome { check, standing, .. } = outcome;
    let status = if standing.is_optimal() { format!("{GOOD}optimal{GOOD:#}") } else { "feasible".into() };
    let [sum, least] = [standing.finish_sum, standing.finish_sum_bound].map(|steps| days(plan, steps));
    let mut lines = vec![
        format!("status  {status}"),
        format!("result  {}", verdict(plan, check, *standing)),
        format!(
            "days    {sum} over all goals, weighted by priority; at least {least}, from {}",
            running::source(outcome.bound_source)
        ),
    ];
    lines.extend(check.end.as_ref().map(|date| format!("done    {date}")));
    let late: Vec<&PlanGoal> = check.goals.iter().filter(|goal| goal.met == Some(false)).collect();
    for PlanGoal { task, deadline, finish, .. } in late.iter().take(SHOWN) {
        let done = finish.as_ref().map_or("already done".into(), |date| format!("done {date}"));
        lines.push(format!("late    {task}: due {}, {done}", deadline.as_deref().unwrap_or_default()));
    }
    lines.extend((late.len() > SHOWN).then(|| format!("late    and {} more", late.len() - SHOWN)));
    lines.push(format!("time    {}", running::time(started, outcome.work, outcome.stop)));
    lines.join("\n")
}

/// The fields that `solve`, `bound` and `check` share. Sums of finishes are in steps.
pub fn check_json(plan: &Plan, check: &PlanCheck) -> Value {
    json!({
        "goals": check.goals,
        "deadlines_met": check.deadlines_met(),
        "deadline_count": check.deadline_count(),
        "priority_met": check.priority_met,
        "finish_sum": check.finish_sum,
        "steps_per_day": plan.steps_per_day(),
    })
}

pub fn json(plan: &Plan, outcome: &PlanOutcome, started: Instant) -> Value {
    let mut json = check_json(plan, &outcome.check);
    json["status"] = json!(if outcome.standing.is_optimal() { "optimal" } else { "feasible" });
    json["priority_bound"] = json!(outcome.standing.priority_bound);
    json["finish_sum_bound"] = json!(outcome.standing.finish_sum_bound);
    json["bound_source"] = json!(outcome.bound_source);
    json["stop_reason"] = json!(outcome.stop);
    json["seconds"] = json!(started.elapsed().as_millis() as f64 / 1000.0);
    json["work"] = json!(outcome.work);
    json["notes"] = json!(outcome.notes);
    json
}
