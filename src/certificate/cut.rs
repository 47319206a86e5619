//! A cut: some skills on some days, which must hold more work than their workers can do.

use std::collections::{BTreeMap, BTreeSet};

use super::budget::Budget;
use super::contents::{Cut, by_skill};
use super::jobs::{Job, Jobs, Supply};
use super::windows::Window;
use super::{Checked, damaged};

/// The first and last day of each run, in order.
type Runs<'a> = &'a [(u32, u32)];

/// Whether the required jobs need more of the cut's worker-days than there are.
pub(super) fn overflows(jobs: &Jobs, windows: &[Window], cut: &Cut, budget: &mut Budget) -> Checked<bool> {
    budget.spend(100 * (jobs.instance.skills.len() + cut.len()) + 4 * windows.len())?;
    let runs: Vec<Runs> =
        by_skill(jobs.instance, cut).into_iter().map(|runs| runs.map_or(&[][..], Vec::as_slice)).collect();
    if !runs.iter().all(|runs| are_in_order(runs, jobs.instance.days)) {
        return damaged("a cut's days are out of order or out of range");
    }
    let mut demand = 0;
    for (job, window) in jobs.all.iter().zip(windows).filter(|(_, window)| window.required) {
        budget.spend(10 * runs[job.skill].len() + job.efforts.len())?;
        demand += load(job, window, runs[job.skill]);
    }
    Ok(demand > supply(jobs, &runs, budget)?)
}

fn are_in_order(runs: Runs, days: u32) -> bool {
    runs.iter().all(|&(first, last)| 1 <= first && first <= last && last <= days)
        && runs.is_sorted_by(|one, next| one.1 < next.0)
}

/// The work that does not fit on the window's other days, even with all workers to itself.
fn load(job: &Job, window: &Window, runs: Runs) -> u64 {
    let outside = |supply: &Supply| {
        let between = |first: u32, last: u32| supply.up_to(last).saturating_sub(supply.up_to(first - 1));
        let inside = runs.iter().map(|&(first, last)| between(first.max(window.start), last.min(window.last)));
        between(window.start, window.last) - inside.sum::<u64>()
    };
    let outside_for_one = outside(&job.supply_for_one);
    let one_by_one = job.efforts.iter().map(|effort| effort.saturating_sub(outside_for_one)).sum();
    job.effort.saturating_sub(outside(&job.supply)).max(one_by_one)
}

/// Each worker counts once on a day, however many of its skills they have.
fn supply(jobs: &Jobs, runs: &[Runs], budget: &mut Budget) -> Checked<u64> {
    let mut runs_of: BTreeMap<usize, BTreeSet<(u32, u32)>> = BTreeMap::new();
    for (runs, workers) in runs.iter().zip(&jobs.workers_by_skill).filter(|(runs, _)| !runs.is_empty()) {
        budget.spend(100 * runs.len() * workers.len())?;
        workers.iter().for_each(|&worker| runs_of.entry(worker).or_default().extend(*runs));
    }
    let mut supply = 0;
    for (worker, runs) in runs_of {
        let (holidays, mut counted) = (&jobs.instance.workers[worker].holidays, 0);
        budget.spend(runs.len() * (10 + 2 * holidays.len()))?;
        for (first, last) in runs {
            let within = |(from, to): (u32, u32)| (to.min(last) + 1).saturating_sub(from.max(first).max(counted + 1));
            supply += u64::from(within((first, last)) - holidays.iter().copied().map(within).sum::<u32>());
            counted = counted.max(last);
        }
    }
    Ok(supply)
}
