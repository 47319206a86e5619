//! Runs the solvers together, and checks what they found.

mod budget;
mod certifier;
mod commons;
mod options;
mod outcome;
mod run;
mod scheduler;
mod solvers;
mod turn;

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use fastrand::Rng;

pub use options::{Cancel, Method, Options};
pub use outcome::{BoundSource, Outcome, Progress, SolveError, StopReason, gap, gap_days};

use crate::booking::{Roster, Slots};
use crate::bound::Pricing;
use crate::count::{Workforce, counted_windows};
use crate::heuristic::{Deadlines, greedy};
use crate::meter::{Meter, Steps};
use crate::milp::Model;
use crate::problem::{Instance, check};
use crate::proof::Energy;
use crate::reduce::{Reduced, Window};
use budget::Budget;
use certifier::Certifier;
use commons::Commons;
use run::{Run, points};
use scheduler::Kind;
use solvers::{Beaming, Dispatching, FinishDays, Ordering, Pricer, Prover, Refinement, Refiner, Verifying, WholeModel};

/// How far past the time limit the first schedule and bound may take the run, so that even a limit of 0
/// gives fair ones, and how far the last look at the prices may.
const FIRST_GRACE: Duration = Duration::from_millis(400);
const LAST_GRACE: Duration = Duration::from_millis(300);
/// Verifying prices for this long is worth it even if no certificate was asked for.
const QUICK_VERIFICATION: Steps = 30_000_000;

/// Finds the best schedule it can within the time limit, and a bound on every schedule.
pub fn solve(instance: &Instance, options: &Options) -> Result<Outcome, SolveError> {
    solve_with_progress(instance, options, |_| ())
}

/// Like [`solve`], and calls `on_progress` on this thread at the start, about 20 times a second, and at the end.
pub fn solve_with_progress(
    instance: &Instance,
    options: &Options,
    mut on_progress: impl FnMut(Progress),
) -> Result<Outcome, SolveError> {
    let started = options.started.unwrap_or_else(Instant::now);
    validate(instance, options)?;
    let problem = Reduced::keeping(instance, options.rules, last_day_in_use(instance, options));
    let run = Run::new(instance, &problem, options, Budget::new(&problem, options, started));
    let (workforce, counted) = begin(&run);
    on_progress(run.progress());

    let certifier = Certifier::default();
    match options.method {
        Method::Greedy => {}
        Method::Milp => scheduler::run_all(&run, vec![Kind::of([WholeModel::default()])], 1, &mut on_progress),
        Method::Auto | Method::Search if run.should_stop() && !run.wants_better_prices() => {}
        Method::Auto | Method::Search => run_together(&run, &workforce, &counted, &certifier, &mut on_progress),
    }
    if options.certificate || Certifier::steps(&problem) <= QUICK_VERIFICATION {
        certifier.catch_up(&run, &Meter::new(&run.budget.with_grace(LAST_GRACE)));
    }
    let outcome = conclude(&run, &certifier)?;
    on_progress(run.progress());
    Ok(outcome)
}

fn validate(instance: &Instance, options: &Options) -> Result<(), SolveError> {
    if !(0.0..=1.0).contains(&options.gap) {
        return Err(SolveError::BadGap);
    }
    let broken =
        options.start.as_ref().and_then(|start| check(instance, options.rules, start).violations.first().copied());
    broken.map_or(Ok(()), |violation| Err(SolveError::InvalidStart(violation)))
}

/// The last day with work in any schedule that does not come from the reduced problem.
fn last_day_in_use(instance: &Instance, options: &Options) -> u32 {
    let busy_days = options.start.iter().flat_map(|start| start.days()).filter(|(_, pairs)| !pairs.is_empty());
    if options.model == Model::Worker { instance.days } else { busy_days.last().map_or(0, |(day, _)| day as u32) }
}

/// What every method starts from: the caller's schedule or the greedy's, and the bound from counting work.
fn begin<'a>(run: &Run<'a>) -> (Workforce<'a>, Vec<Window>) {
    let Run { instance, problem, options, .. } = *run;
    if let Some(start) = &options.start {
        run.offer_roster(Roster::from_schedule(problem, instance, start));
    }
    run.offer_roster(greedy(problem, &Meter::new(&run.budget.with_grace(FIRST_GRACE))));
    let report = run.budget.with_grace(FIRST_GRACE);
    let meter = Meter::new(&report);
    let mut workforce = Workforce::new(problem, &meter);
    let counted = counted_windows(&mut workforce, &meter);
    run.offer_bound(problem.bound_within(&counted), BoundSource::CountedWork);
    (workforce, counted)
}

fn run_together(
    run: &Run,
    workforce: &Workforce,
    counted: &[Window],
    certifier: &Certifier,
    on_progress: &mut dyn FnMut(Progress),
) {
    let (problem, options, threads) = (run.problem, run.options, run.budget.threads);
    let commons = &Commons::new(problem, counted);
    let is_daily = commons.shortest_period == 1;
    let energy = (options.method == Method::Auto).then(|| Energy::new(workforce)).flatten();
    let trees = [OnceLock::new(), OnceLock::new()];
    let mut pricer = Pricer::new(commons, certifier);
    let mut rng = Rng::with_seed(options.seed);

    let mut kinds = vec![
        Kind::of([&mut pricer]),
        Kind::of([Verifying::new(run, certifier)]),
        Kind::of((0..threads).map(|_| Ordering::new(commons, rng.fork()))),
        Kind::of((0..threads).map(|_| Dispatching::new(commons, rng.fork()))),
        Kind::of([Refiner::new(commons, Refinement::Lineups(certifier))]),
        Kind::of([Refiner::new(commons, Refinement::Counted)]),
    ];
    if !Slots::suit(problem) && Deadlines::suit(problem) {
        kinds.push(Kind::of((0..threads).map(|_| FinishDays::new(commons, rng.fork()))));
    }
    if Slots::suit(problem) && is_daily && problem.jobs.len() > solvers::FEW_JOBS {
        kinds.push(Kind::of((0..threads).map(|_| Beaming::new(commons, rng.fork()))));
    }
    if let Some(energy) = &energy {
        kinds.push(Kind::of((0..threads).map(|_| Prover::new(commons, energy, &trees[0], false))));
        if is_daily && Pricing::can_trim(&problem.windows) {
            kinds.push(Kind::of((0..threads).map(|_| Prover::new(commons, energy, &trees[1], true))));
        }
    }
    scheduler::run_all(run, kinds, threads, on_progress);
    if run.wants_better_prices() {
        let report = |steps| {
            run.budget.spend(steps);
            run.budget.end().is_some()
        };
        pricer.finish(run, &Meter::new(&report));
    }
}

/// Names the best timetable's workers and has the checker rescore it.
fn conclude(run: &Run, certifier: &Certifier) -> Result<Outcome, SolveError> {
    let Run { instance, problem, options, .. } = *run;
    let stop = run.stop_reason();
    let mut found = run.found();
    let schedule = found.roster.to_schedule(problem, instance);
    let check = check(instance, options.rules, &schedule);
    let Some(score) = check.score() else {
        return Err(SolveError::Internal {
            cause: format!("the schedule is invalid: {}", check.violations[0]),
            schedule: None,
        });
    };
    let (expected, bound) = (points(found.score()), points(found.bound));
    let fault = if found.bound < 0 || bound < score {
        Some(format!("the bound {bound} ({:?}) is below the checked score {score}", found.source))
    } else if score != expected {
        Some(format!("the checker scores {score} where the solver counted {expected}"))
    } else {
        found.fault.take()
    };
    if let Some(cause) = fault {
        return Err(SolveError::Internal { cause, schedule: Some(Box::new(schedule)) });
    }
    let (certified_bound, certificate) = certifier.conclude(run);
    let (bound_source, work, notes) = (found.source, run.budget.work_units(), std::mem::take(&mut found.notes));
    Ok(Outcome { schedule, check, score, bound, bound_source, certified_bound, certificate, stop, work, notes })
}
