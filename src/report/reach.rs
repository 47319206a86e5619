//! Whether a missed goal could have been met with all workers to itself.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use crate::problem::{Instance, InstanceError, LateGoals, Rules};
use crate::solve::{Options, solve};

/// The time for one goal, and for all of a report's goals.
const TIME_FOR_ONE: Duration = Duration::from_millis(500);
const TIME_FOR_ALL: Duration = Duration::from_secs(5);

/// `Some(true)` if a schedule meets the goal, `Some(false)` if none can, and `None` if time ran out.
pub(super) fn is_within_reach(instance: &Instance, rules: Rules, goal: usize, began: Instant) -> Option<bool> {
    let options = Options {
        rules: Rules { late_goals: LateGoals::Zero, ..rules },
        time_limit: TIME_FOR_ALL.checked_sub(began.elapsed())?.min(TIME_FOR_ONE),
        // Any score above zero settles it.
        gap: 1.0 - 1e-13,
        threads: NonZeroUsize::new(1),
        ..Options::default()
    };
    let outcome = solve(&alone(instance, goal).ok()?, &options).ok()?;
    (outcome.score > 0 || outcome.bound == 0).then_some(outcome.score > 0)
}

/// The instance with this goal and its chain only.
fn alone(instance: &Instance, goal: usize) -> Result<Instance, InstanceError> {
    let goal = &instance.goals[goal];
    let id = |task: usize| instance.tasks[task].id;
    let mut builder =
        Instance::builder(goal.deadline.clamp(1, instance.days).into()).goal(id(goal.task), goal.deadline.into());
    let (mut chain, mut stack) = (BTreeSet::from([goal.task]), vec![goal.task]);
    while let Some(task) = stack.pop().map(|task| &instance.tasks[task]) {
        builder = builder.task(
            task.id,
            task.effort.into(),
            &instance.skills[task.skill],
            task.needs.iter().map(|&need| id(need)),
        );
        stack.extend(task.needs.iter().filter(|&&need| chain.insert(need)));
    }
    for worker in &instance.workers {
        let holidays = worker.holidays.iter().map(|&(first, last)| first.into()..=last.into());
        builder = builder.worker(worker.id, worker.skills.iter().map(|&skill| &instance.skills[skill]), holidays);
    }
    builder.build()
}
