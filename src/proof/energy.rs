//! Narrows windows by counting worker-days: work that must fit into a stretch of days needs room there.

use crate::bound::Pricing;
use crate::problem::Instance;
use crate::reduce::{Pace, Plan, Reduced, Window};

/// Two windows can push each other along a day at a time. Stopping early only leaves them wider.
const MAX_PASSES: usize = 16;
const MAX_JOBS: usize = 600;
const MAX_WORKERS: usize = 5_000;
/// The most teams kept for one group, the busiest first.
const MAX_TEAMS_PER_GROUP: usize = 14;

/// All workers who have one of some skills, and the jobs that only they can do.
struct Team {
    pace: Pace,
    jobs: Vec<usize>,
}

pub(crate) struct Energy<'a> {
    pub problem: &'a Reduced,
    teams: Vec<Team>,
    /// At `job * jobs + other`: whether `job` waits for `other`, directly or not.
    waits_for: Vec<bool>,
}

/// A job on a team's worker-days laid end to end, counted forward from day 1 or back from the last.
#[derive(Clone, Copy)]
struct Load {
    job: usize,
    from: u32,
    to: u32,
    /// Its window already says that it ends no sooner than the day of this one.
    ends_from: u32,
    effort: u32,
    required: bool,
}

impl<'a> Energy<'a> {
    /// `None` if the problem is too large for branching to get anywhere.
    pub fn new(problem: &'a Reduced, instance: &Instance) -> Option<Self> {
        let count = problem.jobs.len();
        if count > MAX_JOBS
            || instance.workers.len() > MAX_WORKERS
            || !Pricing::can_trim(problem)
            || !Plan::flow_is_quick(problem)
        {
            return None;
        }
        let mut waits_for = vec![false; count * count];
        for (index, job) in problem.jobs.iter().enumerate() {
            let (earlier, row) = waits_for.split_at_mut(index * count);
            for &pred in &job.preds {
                row[pred] = true;
                row.iter_mut().zip(&earlier[pred * count..][..pred]).for_each(|(own, inherited)| *own |= inherited);
            }
        }
        let teams = problem.staff.groups.iter().flat_map(|group| teams_of(problem, instance, group)).collect();
        Some(Self { problem, teams, waits_for })
    }

    /// Narrows `windows` until nothing changes. False if they hold no plan.
    pub fn narrow(&self, windows: &mut [Window]) -> bool {
        self.narrow_since(&vec![Window::all_of(u32::MAX); windows.len()], windows)
    }

    /// The same, but quicker, for windows that differ little from `settled`, which are narrowed already.
    pub(super) fn narrow_since(&self, settled: &[Window], windows: &mut [Window]) -> bool {
        let (mut settled, mut before) = (settled.to_vec(), settled.to_vec());
        let mut loads = Vec::with_capacity(windows.len());
        for _ in 0..MAX_PASSES {
            if !self.problem.tighten(windows) {
                return false;
            }
            before.copy_from_slice(windows);
            let has_changed = |&job: &usize| {
                let (old, new) = (settled[job], before[job]);
                (old.start, old.last, old.required) != (new.start, new.last, new.required)
            };
            for team in self.teams.iter().filter(|team| team.jobs.iter().any(has_changed)) {
                for forward in [true, false] {
                    self.lay_out(team, &before, forward, &mut loads);
                    if !self.make_room(team, &loads, forward, windows) {
                        return false;
                    }
                    self.wait_for_relatives(team, &loads, forward, windows);
                }
            }
            if before == windows {
                return true;
            }
            std::mem::swap(&mut settled, &mut before);
        }
        self.problem.tighten(windows)
    }

    fn total(&self, team: &Team) -> u32 {
        team.pace.between(1, self.problem.days)
    }

    /// The team's jobs, by the first worker-day they could use.
    fn lay_out(&self, team: &Team, windows: &[Window], forward: bool, loads: &mut Vec<Load>) {
        let total = self.total(team);
        loads.clear();
        loads.extend(team.jobs.iter().filter(|&&job| !windows[job].is_empty()).map(|&job| {
            let window = windows[job];
            let (from, to) = (team.pace.between(1, window.start - 1), team.pace.between(1, window.last));
            let (from, to, ends_from) = match forward {
                true => (from, to, team.pace.between(1, window.first)),
                false => (total - to, total - from, total - team.pace.between(1, window.latest_start - 1)),
            };
            Load { job, from, to, ends_from, effort: self.problem.jobs[job].effort, required: window.required }
        }));
        loads.sort_unstable_by_key(|load| load.from);
    }

    /// Edge finding. If a job does not fit before some limit beside the required jobs due by then, it
    /// ends after them, and so no sooner than they and it together can. False if they alone do not fit.
    fn make_room(&self, team: &Team, loads: &[Load], forward: bool, windows: &mut [Window]) -> bool {
        for limit in loads.iter().filter(|load| load.required).map(|load| u64::from(load.to)) {
            let is_due = |load: &Load| load.required && u64::from(load.to) <= limit;
            let mut later: u64 = loads.iter().filter(|load| is_due(load)).map(|load| u64::from(load.effort)).sum();
            let mut end = 0;
            for load in loads.iter().take_while(|load| u64::from(load.from) < limit) {
                end = end.max(u64::from(load.from) + later);
                let with_it = end + u64::from(load.effort);
                let is_news = with_it > limit.max(load.ends_from.into());
                if is_due(load) {
                    later -= u64::from(load.effort);
                } else if is_news && forward {
                    windows[load.job].first = windows[load.job].first.max(self.day_of(team, with_it, forward));
                } else if is_news {
                    let window = &mut windows[load.job];
                    window.latest_start = window.latest_start.min(self.day_of(team, with_it, forward));
                }
            }
            if end > limit {
                return false;
            }
        }
        true
    }

    /// A job starts after all it waits for is done, and finishes before all required jobs that wait for it start.
    fn wait_for_relatives(&self, team: &Team, loads: &[Load], forward: bool, windows: &mut [Window]) {
        let count = self.problem.jobs.len();
        for (index, (job, window)) in self.problem.jobs.iter().zip(windows).enumerate() {
            // With one neighbour, the job inherits that neighbour's result.
            if window.is_empty() || (if forward { &job.preds } else { &job.succs }).len() < 2 {
                continue;
            }
            let related = |load: &&Load| match forward {
                true => self.waits_for[index * count + load.job],
                false => load.required && self.waits_for[load.job * count + index],
            };
            let end = loads
                .iter()
                .filter(related)
                .fold(0, |end, load| u64::from(load.from).max(end) + u64::from(load.effort));
            if forward && end > team.pace.between(1, window.start - 1).into() {
                window.start = window.start.max(self.day_of(team, end, forward).saturating_add(1));
            } else if !forward && end > (self.total(team) - team.pace.between(1, window.last)).into() {
                window.last = window.last.min(self.day_of(team, end, forward).saturating_sub(1));
            }
        }
    }

    /// The day of the team's `count`th worker-day. If it has too few: `NEVER` going forward, 0 going back.
    fn day_of(&self, team: &Team, count: u64, forward: bool) -> u32 {
        let count = count.try_into().unwrap_or(u32::MAX);
        if forward { team.pace.earliest_finish(1, count) } else { team.pace.latest_start(self.problem.days, count) }
    }
}

/// The busiest teams of one group.
fn teams_of(problem: &Reduced, instance: &Instance, group: &[usize]) -> Vec<Team> {
    let mut teams = Vec::new();
    for team in problem.staff.teams(group) {
        let workers: Vec<usize> =
            team.pools.iter().flat_map(|&pool| problem.staff.pools[pool].workers.iter().copied()).collect();
        let jobs: Vec<usize> =
            (0..problem.jobs.len()).filter(|&job| team.skills.contains(&problem.jobs[job].skill)).collect();
        let effort: u64 = jobs.iter().map(|&job| u64::from(problem.jobs[job].effort)).sum();
        teams.push((effort / workers.len() as u64, Team { pace: Pace::new(instance, &workers, u32::MAX), jobs }));
    }
    teams.sort_by_key(|(days_of_work, _)| std::cmp::Reverse(*days_of_work));
    teams.into_iter().take(MAX_TEAMS_PER_GROUP).map(|(_, team)| team).collect()
}
