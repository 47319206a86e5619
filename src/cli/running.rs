//! What the commands that run the solvers share: signals, progress and the account of the outcome.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use anyhow::Result;
use crewplan::{BoundSource, Cancel, Instance, Options, Outcome, SolveError, StopReason};
use serde_json::{Value, json};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::output::replace;
use super::progress::ProgressLine;
use super::terminal::{self, GOOD};

/// How long the command may take to end after a signal, as when its output is a pipe that nobody reads.
const PATIENCE_AFTER_SIGNAL: Duration = Duration::from_secs(10);

/// From here on, Ctrl-C and SIGTERM cancel the run instead of killing the process.
pub fn cancel_on_signals() -> Result<Cancel> {
    replace::finish_despite_signals();
    let flag = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&flag))?;
    }
    let cancel = Cancel::from(flag);
    let watched = cancel.clone();
    std::thread::Builder::new().spawn(move || {
        while !watched.is_cancelled() {
            std::thread::sleep(Duration::from_millis(200));
        }
        std::thread::sleep(PATIENCE_AFTER_SIGNAL);
        replace::abandon_and(|| std::process::exit(128 + SIGINT));
    })?;
    Ok(cancel)
}

/// The time limit counts from `started`.
pub fn solve(instance: &Instance, mut options: Options, started: Instant, quiet: bool) -> Result<Outcome, SolveError> {
    options.started = Some(started);
    let mut line = (!quiet).then(|| ProgressLine::new(started));
    let outcome = crewplan::solve_with_progress(instance, &options, |progress| {
        line.iter_mut().for_each(|line| line.show(progress))
    });
    drop(line);
    outcome.inspect(|outcome| outcome.notes.iter().for_each(|note| terminal::warning(note)))
}

pub fn json(outcome: &Outcome, started: Instant) -> Value {
    json!({
        "status": if outcome.is_optimal() { "optimal" } else { "feasible" },
        "score": outcome.score,
        "bound": outcome.bound,
        "gap": outcome.gap(),
        "gap_days": crewplan::gap_days(outcome.score, outcome.bound),
        "work": outcome.work,
        "seconds": started.elapsed().as_millis() as f64 / 1000.0,
        "stop_reason": outcome.stop,
        "bound_source": outcome.bound_source,
        "certified_bound": outcome.certified_bound,
        "goals_met": outcome.check.goals_met(),
        "goal_count": outcome.check.goals.len(),
        "notes": outcome.notes,
    })
}

pub fn summary(outcome: &Outcome, started: Instant) -> String {
    let Outcome { score, bound, certified_bound, check, .. } = outcome;
    let status = if outcome.is_optimal() { format!("{GOOD}optimal{GOOD:#}") } else { "feasible".into() };
    let stop = match outcome.stop {
        StopReason::Proved => "the bound met the score",
        StopReason::GapReached => "the gap asked for was reached",
        StopReason::TimeLimit => "the time limit was reached",
        StopReason::WorkLimit => "the work limit was reached",
        StopReason::Cancelled => "interrupted",
        _ => "the method had nothing more to try",
    };
    let certified = if certified_bound == bound {
        "a certificate can prove it".into()
    } else {
        format!("a certificate can prove only {certified_bound}")
    };
    [
        format!("status  {status}"),
        format!("score   {score}, with {} of {} goals met", check.goals_met(), check.goals.len()),
        format!("bound   {bound}, from {}; {certified}", source(outcome.bound_source)),
        format!("gap     {}", terminal::gap(*score, *bound)),
        format!("time    {:.2} s, for {} units of work; {stop}", started.elapsed().as_secs_f64(), outcome.work),
    ]
    .join("\n")
}

pub fn source(source: BoundSource) -> &'static str {
    match source {
        BoundSource::EarliestFinish => "each goal's earliest finish",
        BoundSource::CountedWork => "counting work",
        BoundSource::Prices => "prices",
        BoundSource::Highs => "HiGHS",
        _ => "branching",
    }
}
