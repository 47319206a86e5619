//! Schedules that must be valid, and what to say of one that was replanned and is given without its date.

use std::num::NonZeroU32;
use std::path::Path;

use anyhow::{Result, anyhow};
use crewplan::{Instance, Plan, PlanCheck, PlanError, PlanSchedule, ReportError, Rules, Schedule};

use super::input;

/// Reads the schedule, and prints what is in doubt about its past.
pub fn valid_for_plan(plan: &Plan, rules: Rules, path: &Path) -> Result<(PlanSchedule, PlanCheck)> {
    let schedule = input::plan_schedule(plan, path)?;
    let check = plan.check(rules, &schedule)?;
    input::warn("", &check.warnings);
    if let Some(problem) = check.problems.first() {
        return Err(
            PlanError::InvalidSchedule(format!("{problem}{}", advice(plan.valid_from(rules, &schedule)))).into()
        );
    }
    Ok((schedule, check))
}

pub fn valid_for_instance(instance: &Instance, rules: Rules, path: &Path) -> Result<Schedule> {
    let schedule = input::schedule(path)?;
    let Some(&violation) = crewplan::check(instance, rules, &schedule).violations.first() else { return Ok(schedule) };
    let error = ReportError::InvalidSchedule(violation);
    let days: Vec<u32> = (1..=instance.days() + 1).collect();
    let is_invalid = |&day: &u32| {
        let mut rules = rules;
        rules.facts_before = NonZeroU32::new(day);
        crewplan::check(instance, rules, &schedule).score().is_none()
    };
    let day = days.get(days.partition_point(is_invalid)).map(u32::to_string);
    Err(anyhow!(Advised(error, advice(day))))
}

/// To follow a sentence that says that a schedule is invalid.
pub fn advice(valid_from: Option<String>) -> String {
    valid_from.map(|day| format!("; if it was replanned, --from {day} makes it valid")).unwrap_or_default()
}

/// An invalid schedule, and the advice on it.
#[derive(Debug, thiserror::Error)]
#[error("{0}{1}")]
pub struct Advised(ReportError, String);
