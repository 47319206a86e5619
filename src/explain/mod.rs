//! Why each missed goal is missed, with proof, and what sets each met goal's finish day.

mod chains;
mod competition;
mod shortage;
#[cfg(test)]
mod tests;
mod trials;

use std::time::Instant;

use serde::Serialize;

use crate::problem::{Instance, Label, Schedule, check, listed};
use crate::solve::{Options, SolveError};
use trials::Trials;

/// What [`explain`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The goals that the schedule misses, in the instance's order.
    pub goals: Vec<MissedGoal>,
    /// Those that it meets.
    pub met: Vec<MetGoal>,
}

/// Why a goal is missed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// It is too late even with any number of workers of every skill.
    Chain,
    /// It is too late with these workers, even if it were the only goal.
    Capacity,
    /// It can be met alone.
    Competition,
    /// Time ran out.
    Undecided,
}

/// A missed goal with its cause.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MissedGoal {
    /// The goal's task.
    pub task: Label,
    /// Its deadline.
    pub deadline: Label,
    /// The cause.
    pub cause: Cause,
    /// The cause and its details, for a person.
    pub sentence: String,
    /// For [`Cause::Chain`], the tasks in a row that take too long.
    pub chain: Vec<Label>,
    /// For [`Cause::Competition`], met goals that it cannot be met beside: none if it fits beside them all, and
    /// `None` if time ran out.
    pub rivals: Option<Vec<Label>>,
    /// For [`Cause::Competition`], the least and the most by which the best schedule that meets it falls short of
    /// this one. That is in points, or for a plan in priority met, and below 0 if it would be better.
    pub cost: Option<(i64, i64)>,
    #[serde(skip)]
    pub(crate) index: usize,
}

/// A met goal with what sets its finish day.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MetGoal {
    /// The goal's task.
    pub task: Label,
    /// Its deadline.
    pub deadline: Label,
    /// The day it finishes.
    pub finish: Label,
    /// Up to the goal's task, each link waits for the one before: as its dependency, or for its worker.
    pub chain: Vec<ChainLink>,
}

/// One task's work in a chain.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ChainLink {
    /// The task.
    pub task: Label,
    /// Who works on it. A wait has nobody.
    pub workers: Vec<Label>,
    /// Its first day.
    pub start: Label,
    /// Its last day.
    pub finish: Label,
    /// Whether it waits for a worker of the link before it, and not for that task itself.
    pub waits_for_worker: bool,
}

/// Gives each goal that `schedule` misses one proved cause, within the time limit of `options`.
///
/// `schedule` must be valid. If the rules take some days as facts, the causes are about what could have been.
pub fn explain(instance: &Instance, schedule: &Schedule, options: &Options) -> Result<Explanation, SolveError> {
    let found = check(instance, options.rules, schedule);
    if let Some(&violation) = found.violations.first() {
        return Err(SolveError::InvalidStart(violation));
    }
    let trials = Trials::new(instance, schedule, options, options.started.unwrap_or_else(Instant::now));
    let deadlines = (0..instance.goals.len()).filter(|&goal| instance.is_deadline(goal));
    let (met, missed): (Vec<usize>, Vec<usize>) = deadlines.partition(|&goal| found.goals[goal].met);
    let traced = chains::of_met_goals(instance, schedule, &met);
    let earliest = chains::Earliest::new(instance, options.rules);

    // Every goal gets its cause before any gets details, which take far longer.
    let mut goals = trials.for_each(&missed, 0.5, |&goal, trials| cause_of(trials, &earliest, goal))?;
    let contested: Vec<usize> = (0..goals.len()).filter(|&at| goals[at].cause == Cause::Competition).collect();
    let detailed =
        trials.for_each(&contested, 1.0, |&at, trials| competition::detail(trials, &goals[at], &met, &found))?;
    contested.into_iter().zip(detailed).for_each(|(at, goal)| goals[at] = goal);
    Ok(Explanation { goals, met: traced })
}

fn cause_of(trials: &Trials, earliest: &chains::Earliest, index: usize) -> Result<MissedGoal, SolveError> {
    let instance = trials.instance;
    let (task, last_day) = (instance.goals[index].task, instance.goals[index].deadline.min(instance.days));
    let goal = |cause: Cause, sentence: String| MissedGoal {
        task: instance.task_label(task),
        deadline: instance.deadline_label(index),
        cause,
        sentence,
        chain: Vec::new(),
        rivals: None,
        cost: None,
        index,
    };
    if earliest.finish[task] > last_day.into() {
        let chain = earliest.chain_to(instance, task);
        let sentence = earliest.sentence(instance, index, &chain);
        return Ok(MissedGoal {
            chain: chain.into_iter().map(|task| instance.task_label(task)).collect(),
            ..goal(Cause::Chain, sentence)
        });
    }
    Ok(match trials.can_meet(&[index], 1.0)? {
        Some(true) => {
            goal(Cause::Competition, "It could be met alone, so other goals take the people that it needs.".into())
        }
        Some(false) => goal(Cause::Capacity, shortage::sentence(trials, index)),
        None => goal(
            Cause::Undecided,
            "More people would meet it, but time ran out before it was known whether these could.".into(),
        ),
    })
}

fn tasks_of(instance: &Instance, goals: &[usize]) -> String {
    listed(goals.iter().map(|&goal| instance.task_text(instance.goals[goal].task)))
}
