//! Planning the rest of a schedule whose first days are facts.

use super::{Options, Outcome, Progress, SolveError, solve_whole};
use crate::booking::Roster;
use crate::heuristic::{Dispatcher, Dues};
use crate::meter::Meter;
use crate::problem::{Instance, POINTS_PER_UNIT, Remainder, Schedule, check, legal_part, limits};
use crate::reduce::Reduced;

pub(super) fn solve_remainder(
    instance: &Instance,
    options: &Options,
    on_progress: &mut dyn FnMut(Progress),
) -> Result<Outcome, SolveError> {
    if options.certificate {
        return Err(SolveError::CertificateWithFacts);
    }
    if instance.goals.iter().any(|goal| goal.chain_effort > limits::MAX_CHAIN_WITH_FACTS) {
        return Err(SolveError::ChainTooLong);
    }
    let old = options.start.clone().unwrap_or_default();
    let remainder = Remainder::new(instance, options.rules, &old);
    let earned = check(instance, options.rules, &remainder.whole(&Schedule::default())).lenient_score;
    let rules = options.rules.without_facts();
    let start = Some(legal_part(&remainder.instance, rules, &old));
    let inner = Options { rules, start, old: Some(old), earned: earned as i64 / POINTS_PER_UNIT, ..options.clone() };
    let mut show = |progress: Progress| {
        on_progress(Progress { score: earned + progress.score, bound: earned + progress.bound, ..progress })
    };
    let outcome = solve_whole(&remainder.instance, &inner, &mut show).map_err(|error| match error {
        SolveError::Internal { cause, schedule } => {
            SolveError::Internal { cause, schedule: schedule.map(|future| Box::new(remainder.whole(&future))) }
        }
        error => error,
    })?;

    let (schedule, score) = (remainder.whole(&outcome.schedule), earned + outcome.score);
    let check = check(instance, options.rules, &schedule);
    if check.score() != Some(score) {
        let cause = format!("the checker scores {:?} where the past and the rest add up to {score}", check.score());
        return Err(SolveError::Internal { cause, schedule: None });
    }
    Ok(Outcome {
        schedule,
        check,
        score,
        bound: earned + outcome.bound,
        certified_bound: earned + outcome.certified_bound,
        ..outcome
    })
}

/// Each job due where `old` ends it, and new work last. Only a better timetable replaces this one, so goals that
/// could go either way keep their order.
pub(super) fn in_the_old_order(
    problem: &Reduced,
    instance: &Instance,
    old: &Schedule,
    meter: &Meter,
) -> Option<Roster> {
    let mut last_days = vec![None; instance.tasks.len()];
    for (day, pairs) in old.days().filter(|&(day, _)| day <= instance.days.into()) {
        pairs
            .iter()
            .filter_map(|pair| instance.task_index.get(&pair.task))
            .for_each(|&task| last_days[task] = Some(day as u32));
    }
    let due = |(job, window): (&crate::reduce::Job, &crate::reduce::Window)| {
        job.tasks.iter().filter_map(|&task| last_days[task]).max().map_or(window.last, |day| day.min(window.last))
    };
    let dues = Dues::at_finish(problem, &problem.jobs.iter().zip(&problem.windows).map(due).collect::<Vec<_>>(), true);
    Roster::new(problem, Dispatcher::new(problem, meter).timetable(&dues, meter), meter)
}
