//! What the unit tests share.

#[path = "../tests/behaviour/oracle.rs"]
mod oracle;

use fastrand::Rng;
pub use oracle::{Case, for_cases, rule_options, seeds};

use crate::heuristic::{Timeline, orders};
use crate::reduce::{NEVER, Plan, Reduced, Window};
use crate::{Instance, Recipe, Rules, Shape, generate};

/// Runs `test` on `count` generated instances of every shape, too large to enumerate.
pub fn for_generated(count: u64, projects: u32, mut test: impl FnMut(&mut Rng, &Instance, Rules)) {
    for (seed, rules) in seeds(count) {
        let rng = &mut Rng::with_seed(seed);
        let shape = if rng.bool() { Shape::Tangled } else { Shape::Pipeline };
        let recipe = Recipe {
            shape,
            projects: if shape == Shape::Tangled { 2 * projects } else { projects },
            days: if shape == Shape::Tangled || rules.max_crew.is_none() { 30 } else { 50 } + 2 * projects,
            tightness: 0.2 + 0.6 * rng.f64(),
            skills_per_worker: if rng.bool() { 1.0 } else { 1.0 + 1.5 * rng.f64() },
            links: if rng.bool() { 0.0 } else { 2.0 },
            seed,
        };
        test(rng, &generate(&recipe).unwrap(), rules);
    }
}

pub fn random_order(problem: &Reduced, rng: &mut Rng) -> Vec<usize> {
    let mut jobs: Vec<usize> = (0..problem.jobs.len()).filter(|_| rng.u8(..4) > 0).collect();
    rng.shuffle(&mut jobs);
    orders::with_dependencies(problem, jobs)
}

pub fn random_plan(problem: &Reduced, rng: &mut Rng) -> Plan {
    Timeline::new(problem, &random_order(problem, rng)).plan()
}

/// Windows that hold `plan`, some closely and some loosely.
pub fn windows_around(problem: &Reduced, plan: &Plan, rng: &mut Rng) -> Vec<Window> {
    let mut windows = problem.windows.clone();
    let looseness = rng.u32(1..12);
    for (window, &finish) in windows.iter_mut().zip(&plan.finish) {
        if finish == NEVER {
            window.first += rng.u32(..looseness);
        } else if rng.u8(..4) > 0 {
            window.required = rng.u8(..4) > 0;
            window.first = window.first.max(finish.saturating_sub(rng.u32(..looseness)));
            window.last = window.last.min(finish + rng.u32(..looseness));
        }
    }
    assert!(problem.tighten(&mut windows) && holds(&windows, plan));
    windows
}

/// Whether every job of `plan` starts and finishes within its window.
pub fn holds(windows: &[Window], plan: &Plan) -> bool {
    windows.iter().enumerate().all(|(job, window)| {
        let start = plan.shifts.iter().filter(|shift| shift.job as usize == job).map(|shift| shift.day).min();
        window.allows(plan.finish[job]) && start.is_none_or(|day| (window.start..=window.latest_start).contains(&day))
    })
}
