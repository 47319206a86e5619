//! Runs the solvers together, and checks what they found.

mod budget;
mod certifier;
mod commons;
mod conclude;
mod options;
mod outcome;
mod presolve;
mod replan;
mod run;
mod scheduler;
mod solvers;
#[cfg(test)]
mod tests;
mod trimmed_export;
mod turn;

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use fastrand::Rng;

pub use options::{Cancel, Method, Options};
pub use outcome::{BoundSource, Outcome, Progress, SolveError, StopReason, gap, gap_days};
pub use trimmed_export::{TrimError, TrimmedModel, export_trimmed};

use crate::booking::{Roster, Slots};
use crate::bound::Pricing;
use crate::count::{Counted, Workforce};
use crate::heuristic::{Deadlines, greedy};
use crate::meter::{Meter, Steps};
use crate::milp::Model;
use crate::problem::{Instance, check};
use crate::proof::{Energy, Tree};
use crate::reduce::Reduced;
use budget::Budget;
use certifier::{Branching, Certifier};
use commons::Commons;
use conclude::conclude;
use presolve::presolve;
use run::Run;
use scheduler::Kind;
use solvers::{Beaming, Dispatching, FinishDays, Ordering, Parts, Pricer, Prover, Refinement, Refiner, WholeModel};

/// How far past the time limit the first schedule and bound may take the run, so that even a limit of 0
/// gives fair ones.
const FIRST_GRACE: Duration = Duration::from_millis(400);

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
    match options.rules.facts_before {
        Some(_) => replan::solve_remainder(instance, options, &mut on_progress),
        None => solve_whole(instance, options, &mut on_progress),
    }
}

fn solve_whole(
    instance: &Instance,
    options: &Options,
    mut on_progress: &mut dyn FnMut(Progress),
) -> Result<Outcome, SolveError> {
    let started = options.started.unwrap_or_else(Instant::now);
    validate(instance, options)?;
    let problem = Reduced::keeping(instance, options.rules, last_day_in_use(instance, options));
    let run = Run::new(instance, &problem, options, Budget::new(&problem, options, started));
    let (workforce, counted) = begin(&run);
    on_progress(run.progress());

    let (certifier, trees) = (Certifier::default(), [OnceLock::new(), OnceLock::new()]);
    let energy = (options.method == Method::Auto && !run.should_stop()).then(|| Energy::new(&workforce)).flatten();
    match options.method {
        _ if run.should_stop() => {}
        Method::Greedy => {}
        Method::Milp => {
            let is_pooled = options.model == Model::Pooled;
            let windows = is_pooled.then(|| presolve(&run, &workforce, &counted, &certifier, &mut on_progress));
            scheduler::run_all(&run, vec![Kind::of([WholeModel::new(windows)])], 1, Steps::MAX, &mut on_progress);
        }
        Method::Auto | Method::Search => {
            let commons = Commons::new(&problem, &counted.windows);
            let kinds = all_kinds(&run, &commons, &certifier, energy.as_ref(), &trees);
            scheduler::run_all(&run, kinds, run.budget.threads, Steps::MAX, &mut on_progress);
        }
    }
    let tree = trees.iter().filter_map(OnceLock::get).min_by_key(|tree| tree.bound());
    if tree.is_some_and(|tree| tree.has_full_record() && tree.bound() > run.score()) {
        run.found().notes.push("branching stopped early, because a certificate could hold no more of it".into());
    }
    tree.into_iter().for_each(|tree| _ = run.offer_bound(tree.bound(), BoundSource::Branching));
    let branching = tree.zip(energy.as_ref()).map(|(tree, energy)| Branching { tree, energy });
    let outcome = conclude(&run, certifier.conclude(&run, &workforce, &counted, branching))?;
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
    let is_unreduced = (options.method, options.model) == (Method::Milp, Model::Worker);
    if is_unreduced { instance.days } else { busy_days.last().map_or(0, |(day, _)| day as u32) }
}

/// What every method starts from: the caller's schedule or the greedy's, and the bound from counting work.
fn begin<'a>(run: &Run<'a>) -> (Workforce<'a>, Counted) {
    let Run { instance, problem, options, .. } = *run;
    if let Some(start) = &options.start {
        run.offer_roster(Roster::from_schedule(problem, instance, start));
    }
    if let Some(old) = options.old.as_ref().filter(|old| old.days().next().is_some()) {
        let report = run.budget.with_grace(FIRST_GRACE);
        replan::in_the_old_order(problem, instance, old, &Meter::new(&report))
            .into_iter()
            .for_each(|roster| _ = run.offer_roster(roster));
    }
    run.offer_roster(greedy(problem, &Meter::new(&run.budget.with_grace(FIRST_GRACE))));
    let is_late = run.budget.with_grace(FIRST_GRACE);
    let report = |steps| is_late(steps) || run.score() == run.bound();
    let meter = Meter::new(&report);
    let mut workforce = Workforce::new(problem.staged(), &meter);
    let counted = Counted::new(&mut workforce, &meter);
    run.offer_bound(problem.staged().bound_within(&counted.windows), BoundSource::CountedWork);
    (workforce, counted)
}

/// With `energy`, there is branching on the two `trees`: without prices, and with.
fn all_kinds<'a>(
    run: &Run,
    commons: &'a Commons<'a>,
    certifier: &'a Certifier,
    energy: Option<&'a Energy<'a>>,
    trees: &'a [OnceLock<Tree>; 2],
) -> Vec<Kind<'a>> {
    let (problem, threads, is_daily) = (run.problem, run.budget.threads, commons.shortest_period == 1);
    let mut rng = Rng::with_seed(run.options.seed);
    let mut kinds = vec![
        Kind::of([Pricer::new(commons, certifier)]),
        Kind::of((0..threads).map(|_| Ordering::new(commons, rng.fork()))),
        Kind::of((0..threads).map(|_| Dispatching::new(commons, rng.fork()))),
        Kind::of([Refiner::new(commons, certifier, Refinement::Lineups)]),
        Kind::of([Refiner::new(commons, certifier, Refinement::Counted)]),
    ];
    if !Slots::suit(problem) && Deadlines::suit(problem) {
        kinds.push(Kind::of((0..threads).map(|_| FinishDays::new(commons, rng.fork()))));
    }
    if Slots::suit(problem) && is_daily && problem.jobs.len() > solvers::FEW_JOBS {
        kinds.push(Kind::of((0..threads).map(|_| Beaming::new(commons, rng.fork()))));
    }
    if !run.options.is_draft && problem.jobs.len() > solvers::FEW_JOBS && commons.bundles.members.len() > 4 {
        kinds.push(Kind::of((0..threads).map(|_| Parts::new(commons, rng.fork()))));
    }
    if let Some(energy) = energy {
        kinds.push(Kind::of((0..threads).map(|_| Prover::new(commons, energy, &trees[0], false))));
        if is_daily && Pricing::can_trim(&commons.staged.windows) {
            kinds.push(Kind::of((0..threads).map(|_| Prover::new(commons, energy, &trees[1], true))));
        }
    }
    kinds
}
