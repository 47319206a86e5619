//! Runs the solvers together, and checks what they found.

mod episode;
mod milp;
mod options;
mod outcome;
mod pricer;
mod prover;
mod run;
mod scheduler;
mod searcher;

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use fastrand::Rng;

pub use options::{Cancel, Method, Options};
pub use outcome::{BoundSource, Outcome, Progress, SolveError, StopReason, gap};

use crate::bound::{Forest, PriceSearch, certify};
use crate::heuristic::{Bundles, Lineage, greedy};
use crate::problem::{Instance, check};
use crate::proof::Energy;
use crate::reduce::{Plan, Reduced};
use milp::{TrimmedModel, WholeModel};
use pricer::{LineupPricer, Pricer};
use prover::Prover;
use run::{Run, points};
use scheduler::Solver;
use searcher::Searcher;

/// How long the greedy may go on past the time limit, so that even a limit of 0 gives a fair schedule.
const GREEDY_GRACE: Duration = Duration::from_millis(200);

/// The two layouts of prices, where the problem is small enough for them.
#[derive(Default)]
struct Forests {
    plain: Option<Forest>,
    lined_up: Option<Forest>,
}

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
    let started = Instant::now();
    if !(0.0..=1.0).contains(&options.gap) {
        return Err(SolveError::BadGap);
    }
    let problem = Reduced::new(instance, options.rules);
    let run = Run::new(instance, &problem, options, started, first_plan(instance, &problem, options, started)?);
    on_progress(run.progress());

    let mut forests = Forests::default();
    match options.method {
        _ if run.should_stop() => {}
        Method::Greedy => {}
        Method::Milp => scheduler::run_all(&run, vec![Box::new(WholeModel { finished: false })], 1, &mut on_progress),
        Method::Auto | Method::Search => {
            forests = Forests { plain: Forest::new(&problem), lined_up: Forest::with_lineups(&problem) };
            run_together(&run, &forests, &mut on_progress);
        }
    }
    let outcome = conclude(&run, &forests)?;
    on_progress(run.progress());
    Ok(outcome)
}

/// The better of the greedy plan and the caller's start.
fn first_plan(instance: &Instance, problem: &Reduced, options: &Options, started: Instant) -> Result<Plan, SolveError> {
    let mut start = None;
    if let Some(schedule) = &options.start {
        if let Some(&violation) = check(instance, options.rules, schedule).violations.first() {
            return Err(SolveError::InvalidStart(violation));
        }
        start = Some(Plan::from_schedule(problem, instance, schedule));
    }
    let began = Instant::now();
    let stop =
        || began.elapsed() > GREEDY_GRACE && (options.cancel.is_cancelled() || started.elapsed() > options.time_limit);
    let greedy = greedy(problem, &stop);
    Ok(start.filter(|start| start.score >= greedy.score).unwrap_or(greedy))
}

fn run_together(run: &Run, forests: &Forests, on_progress: &mut dyn FnMut(Progress)) {
    let (problem, options) = (run.problem, run.options);
    let threads = options.thread_count();
    let forest = forests.plain.as_ref();
    let mut price_search = forest.map(|forest| PriceSearch::new(problem, forest));
    let exact = forest.filter(|_| options.method == Method::Auto);
    let energy = exact.and_then(|_| Energy::new(problem, run.instance));
    let (bundles, lineage, tree) = (Bundles::new(problem), Lineage::default(), OnceLock::new());

    let mut solvers: Vec<Box<dyn Solver>> = Vec::new();
    match &mut price_search {
        Some(search) => solvers.push(Box::new(Pricer(search))),
        None => {
            run.found().notes.push("the instance is too large for the price bound, so the bound is a simple one".into())
        }
    }
    if let Some(forest) = &forests.lined_up {
        solvers.push(Box::new(LineupPricer::new(problem, forest)));
    }
    let mut seeds = Rng::with_seed(options.seed);
    for _ in 0..threads {
        solvers.push(Box::new(Searcher::new(problem, forest, &bundles, &lineage, seeds.fork())));
        if let (Some(forest), Some(energy)) = (exact, &energy) {
            solvers.push(Box::new(Prover::new(&tree, forest, energy)));
        }
    }
    if let (Some(forest), Some(_)) = (exact, &energy) {
        solvers.push(Box::new(TrimmedModel::new(forest)));
    }
    scheduler::run_all(run, solvers, threads, on_progress);
    if let Some(search) = price_search.as_mut().filter(|_| options.certificate && options.gap == 0.0) {
        Pricer(search).refine(run);
    }
}

/// Names the best plan's workers and has the checker rescore it.
fn conclude(run: &Run, forests: &Forests) -> Result<Outcome, SolveError> {
    let Run { instance, problem, options, .. } = *run;
    let stop = run.stop_reason();
    let mut found = run.found();
    let schedule = found.plan.to_schedule(problem, instance);
    let check = check(instance, options.rules, &schedule);
    let Some(score) = check.score() else {
        return Err(SolveError::Internal {
            cause: format!("the schedule is invalid: {}", check.violations[0]),
            schedule: None,
        });
    };
    let (expected, bound) = (points(found.plan.score), points(found.bound));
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
    let both =
        [forests.plain.as_ref().zip(found.priced.as_ref()), forests.lined_up.as_ref().zip(found.lined_up.as_ref())];
    let priced = both.into_iter().flatten().min_by_key(|(_, priced)| priced.bound as i64);
    let certified_bound =
        points(priced.map_or(problem.earliest_finish_bound(), |(_, priced)| priced.bound.floor() as i64));
    let certificate = options.certificate.then(|| certify(instance, options.rules, problem, priced));
    let notes = std::mem::take(&mut found.notes);
    Ok(Outcome { schedule, check, score, bound, bound_source: found.source, certified_bound, certificate, stop, notes })
}
