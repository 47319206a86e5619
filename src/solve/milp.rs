//! HiGHS, as one of a run's solvers.

use std::time::{Duration, Instant};

use super::run::Run;
use super::scheduler::{Claim, Solver};
use super::{BoundSource, Method};
use crate::bound::{Forest, Pricing};
use crate::heuristic::{Timeline, orders};
use crate::milp::{self, Fact, Model, Report, Settings, pooled, worker};
use crate::problem::check;
use crate::reduce::{Plan, Window};

/// The largest model worth building, and the largest worth a core beside the other solvers.
const MAX_NONZEROS: u64 = 3_000_000;
const MAX_NONZEROS_IN_COMPANY: u64 = 60_000;

/// Branching proves most small problems well before this, and HiGHS rarely beats it.
const FIRST_TURN: Duration = Duration::from_secs(10);

/// Runs HiGHS on the whole model, from the best plan, until it ends or the run does.
pub(super) struct WholeModel {
    pub finished: bool,
}

impl Solver for WholeModel {
    fn claim(&self, _: &Run) -> Claim {
        if self.finished { Claim::Finished } else { Claim::Share(1.0) }
    }

    fn work(&mut self, run: &Run, _: Instant) {
        self.finished = true;
        let size = match run.options.model {
            Model::Pooled => pooled::size(run.problem, &run.problem.windows),
            Model::Worker => worker::size(run.instance),
        };
        if size > MAX_NONZEROS {
            run.found().notes.push(format!(
                "the model is too large for HiGHS (an estimated {size} nonzeros, above the limit of {MAX_NONZEROS}), \
                 so this is the greedy fallback with a simple bound"
            ));
            return;
        }
        let solve = |cutoff| solve(run, &run.problem.windows, cutoff, &|| run.should_stop());
        // HiGHS 1.16 can overrate a start after presolve, and then ends with a bound that is too high.
        if solve(None) && !run.should_stop() {
            solve(Some(run.score()));
        }
    }
}

/// Gives HiGHS ever longer turns on what the prices leave of the problem.
pub(super) struct TrimmedModel<'a> {
    forest: &'a Forest,
    /// The next turn begins no sooner, and lasts a quarter of the time gone by.
    next_turn: Duration,
    failed: bool,
}

impl<'a> TrimmedModel<'a> {
    pub fn new(forest: &'a Forest) -> Self {
        Self { forest, next_turn: FIRST_TURN, failed: false }
    }

    /// The windows that hold every plan above `cutoff`; `None` if there is no such plan.
    fn trim(&self, run: &Run, cutoff: i64) -> Option<Vec<Window>> {
        let mut windows = run.problem.windows.clone();
        let Some(priced) = run.found().priced.clone() else { return Some(windows) };
        let mut pricing = Pricing::new(run.problem, self.forest);
        while let Ok(bound) = pricing.evaluate(&priced.prices, &windows, &|| run.should_stop()) {
            let slack = bound - (cutoff + 1) as f64;
            if slack >= 0.0 && !pricing.trim(&mut windows, slack) {
                break;
            }
            if slack < 0.0 || !run.problem.tighten(&mut windows) {
                return None;
            }
        }
        Some(windows)
    }
}

impl Solver for TrimmedModel<'_> {
    fn claim(&self, run: &Run) -> Claim {
        match run.elapsed() {
            _ if self.failed => Claim::Finished,
            elapsed if elapsed < self.next_turn => Claim::Waiting,
            _ => Claim::Share(f64::INFINITY),
        }
    }

    fn work(&mut self, run: &Run, _: Instant) {
        let end = run.elapsed().mul_f64(1.25);
        self.next_turn = 4 * run.elapsed();
        let cutoff = run.score();
        let Some(windows) = self.trim(run, cutoff) else { return run.offer_bound(cutoff, BoundSource::Branching) };
        let size = match run.options.model {
            Model::Pooled => pooled::size(run.problem, &windows),
            Model::Worker => worker::size(run.instance),
        };
        if size <= MAX_NONZEROS_IN_COMPANY {
            self.failed = !solve(run, &windows, Some(cutoff), &|| run.should_stop() || run.elapsed() > end);
        }
    }
}

/// With a `cutoff`, looks only for plans above it, which `windows` must all hold. False if HiGHS failed.
fn solve(run: &Run, windows: &[Window], cutoff: Option<i64>, stop: &dyn Fn() -> bool) -> bool {
    let Run { instance, problem, options, .. } = *run;
    let start = run.found().plan.clone();
    let build = || {
        let mut program = match options.model {
            Model::Pooled => pooled::build(problem, instance, windows, &start),
            Model::Worker => worker::build(instance, options.rules, &start.to_schedule(problem, instance)),
        };
        cutoff.into_iter().for_each(|cutoff| program.demand_more_than(cutoff));
        program
    };
    let plan = |facts: &[Fact]| match options.model {
        // The flow fails only if the solution held just within HiGHS's tolerances.
        Model::Pooled if Plan::flow_is_quick(problem) => {
            Plan::from_finish_days(problem, &pooled::finish_days(problem, facts))
        }
        Model::Pooled => {
            Some(Timeline::new(problem, &orders::by_finish(problem, &pooled::finish_days(problem, facts))).plan())
        }
        Model::Worker => {
            let schedule = worker::schedule(instance, facts);
            check(instance, options.rules, &schedule).score().map(|_| Plan::from_schedule(problem, instance, &schedule))
        }
    };
    let mut on_report = |report| match report {
        Report::Solution(facts) => plan(&facts).into_iter().for_each(|plan| run.offer_plan(plan)),
        Report::Bound(bound) => run.offer_bound(bound, BoundSource::Highs),
        Report::Work(_) => {}
    };
    let threads = if options.method == Method::Milp { options.thread_count() } else { 1 };
    let end = milp::solve_in_child(build, &Settings { threads, seed: options.seed }, stop, &mut on_report);
    let failure = end.err().filter(|_| !options.cancel.is_cancelled());
    failure.map(|cause| run.found().notes.push(format!("HiGHS failed: {cause}"))).is_none()
}
