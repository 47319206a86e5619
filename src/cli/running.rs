//! What the commands that run the solvers share: signals, progress and the account of the outcome.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use anyhow::Result;
use crewplan::{
    BoundSource, Cancel, Fate, Instance, MovedGoal, Options, Outcome, Progress, Rules, SolveError, StopReason,
};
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

pub fn cancellable(mut options: Options) -> Result<Options> {
    options.cancel = cancel_on_signals()?;
    Ok(options)
}

pub fn solve(instance: &Instance, options: &Options, started: Instant, quiet: bool) -> Result<Outcome, SolveError> {
    let mut line = (!quiet).then(|| ProgressLine::new(started));
    let outcome = crewplan::solve_with_progress(instance, options, |Progress { score, bound, .. }| {
        line.iter_mut()
            .for_each(|line| line.show(format!("score {score}  bound {bound}  gap {}", terminal::gap(score, bound))))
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

pub fn summary(outcome: &Outcome, rules: Rules, started: Instant) -> String {
    let Outcome { score, bound, certified_bound, check, .. } = outcome;
    let status = if outcome.is_optimal() { format!("{GOOD}optimal{GOOD:#}") } else { "feasible".into() };
    let certified = match (certified_bound == bound, outcome.bound_source) {
        _ if rules.facts_before.is_some() => "it takes the past as given".into(),
        (true, _) => "a certificate can prove it".into(),
        (false, BoundSource::Branching) => "--certificate would record its proof".into(),
        (false, _) => format!("a certificate can prove only {certified_bound}"),
    };
    [
        format!("status  {status}"),
        format!("score   {score}, with {} of {} goals met", check.goals_met(), check.goals.len()),
        format!("bound   {bound}, from {}; {certified}", source(outcome.bound_source)),
        format!("gap     {}", terminal::gap(*score, *bound)),
        format!("time    {}", time(started, outcome.work, outcome.stop)),
    ]
    .join("\n")
}

pub fn time(started: Instant, work: u64, stop: StopReason) -> String {
    let reason = match stop {
        StopReason::Proved => "the bound met the score",
        StopReason::GapReached => "the gap asked for was reached",
        StopReason::TimeLimit => "the time limit was reached",
        StopReason::WorkLimit => "the work limit was reached",
        StopReason::Stalled => "nothing had improved for a while; --time-limit 300 would search longer",
        StopReason::Cancelled => "interrupted",
        _ => "the method had nothing more to try",
    };
    format!("{:.2} s, for {work} units of work; {reason}", started.elapsed().as_secs_f64())
}

/// One line for each goal, and how many there are.
pub fn moved(goals: &[MovedGoal]) -> String {
    const SHOWN: usize = 40;
    let fate = |fate: &Option<Fate>| match fate {
        None => "no goal".into(),
        Some(Fate { finish: None, met: None, .. }) => "not planned".into(),
        Some(Fate { finish: None, .. }) => "missed".into(),
        Some(Fate { finish: Some(day), met, .. }) => {
            format!("{day}{}", if *met == Some(false) { ", late" } else { "" })
        }
    };
    let met = |fate: &Option<Fate>| fate.as_ref().and_then(|fate| fate.met);
    let remark = |goal: &MovedGoal| match (met(&goal.before), met(&goal.after)) {
        (Some(true), Some(false)) => "deadline lost",
        (Some(false), Some(true)) => "deadline won",
        _ => "",
    };
    let mut goals: Vec<&MovedGoal> = goals.iter().collect();
    goals.sort_by_key(|goal| remark(goal).is_empty());
    let rows = goals
        .iter()
        .take(SHOWN)
        .map(|goal| [goal.task.to_string(), fate(&goal.before), fate(&goal.after), remark(goal).into()]);
    let table = terminal::table(["goal", "finished", "now finishes", ""], rows);
    match goals.len() {
        0 => "no goal moved\n".into(),
        1 => format!("1 goal moved:\n{table}"),
        count if count <= SHOWN => format!("{count} goals moved:\n{table}"),
        count => format!("{count} goals moved; --json lists them all:\n{table}"),
    }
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
