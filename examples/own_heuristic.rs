//! Builds a schedule with a heuristic of its own, scores it, and measures it against crewplan's bound.
//!
//!     cargo run --release --example own_heuristic -- inputs/small.txt

use std::error::Error;
use std::time::Duration;

use crewplan::{Instance, Options, Schedule, TaskView, check, gap, solve};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("give an instance's file")?;
    let instance = Instance::parse(std::fs::read(path)?)?;
    let (score, bound) = measure(&instance, earliest_deadline_first(&instance), Duration::from_secs(5))?;
    println!("score {score}, bound {bound}: at most {:.2}% from the best possible", 100.0 * gap(score, bound));
    Ok(())
}

/// Each day, each worker takes the most urgent task that is ready.
fn earliest_deadline_first(instance: &Instance) -> Schedule {
    let mut waiting = by_urgency(instance);
    let mut effort_left: Vec<u64> = instance.tasks().map(TaskView::effort).collect();
    let mut schedule = Schedule::idle(instance.days());
    for day in 1..=instance.days() {
        waiting.retain(|task| effort_left[task.index()] > 0);
        let is_ready = |task: &TaskView| task.dependencies().all(|need| effort_left[need.index()] == 0);
        let ready: Vec<TaskView> = waiting.iter().copied().filter(is_ready).collect();
        for worker in instance.workers().filter(|worker| worker.is_present(day)) {
            if let Some(task) = ready.iter().find(|&&task| effort_left[task.index()] > 0 && worker.can_do(task)) {
                schedule.assign(day, worker.id(), task.id());
                effort_left[task.index()] -= 1;
            }
        }
    }
    schedule
}

/// The tasks that serve a goal, by the earliest deadline that waits for them.
fn by_urgency(instance: &Instance) -> Vec<TaskView<'_>> {
    let mut due = vec![u32::MAX; instance.task_count()];
    for goal in instance.goals() {
        let task = goal.task().index();
        due[task] = due[task].min(goal.deadline());
    }
    for task in instance.tasks_in_dependency_order().rev() {
        for need in task.dependencies() {
            due[need.index()] = due[need.index()].min(due[task.index()]);
        }
    }
    let mut tasks: Vec<TaskView> = instance.tasks().filter(|task| due[task.index()] < u32::MAX).collect();
    tasks.sort_by_key(|task| due[task.index()]);
    tasks
}

/// The schedule's score, and a bound on every schedule's.
fn measure(instance: &Instance, schedule: Schedule, time_limit: Duration) -> Result<(u64, u64), Box<dyn Error>> {
    let mut options = Options::default();
    let score = check(instance, options.rules, &schedule).score().ok_or("the schedule breaks a rule")?;
    options.time_limit = time_limit;
    options.start = Some(schedule);
    Ok((score, solve(instance, &options)?.bound))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn measured(text: &str) -> (u64, u64) {
        let instance = Instance::parse(text).unwrap();
        measure(&instance, earliest_deadline_first(&instance), Duration::from_secs(60)).unwrap()
    }

    #[test]
    fn it_is_optimal_on_the_statements_example() {
        assert_eq!(measured(include_str!("../inputs/example.txt")), (3625, 3625));
    }

    #[test]
    fn the_bound_shows_what_the_urgent_goal_costs() {
        // Only one goal can be met, and the one due later is worth more.
        assert_eq!(measured("5 1 2 2\n0 0 A\n0 1 A\n1 5 A\n0 1\n1 5"), (250, 1250));
    }
}
