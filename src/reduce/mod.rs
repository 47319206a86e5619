//! The instance after exact reductions.
//!
//! Workers with the same skills become a pool, twin tasks become a job, and each job gets a
//! window of days. Scores here are in units of 125 points. `docs/methods.md` has the proofs.

mod horizon;
mod jobs;
mod pace;
mod payoff;
mod scale;
mod staff;
mod teams;
mod window;

pub(crate) use jobs::Job;
pub(crate) use pace::Pace;
pub(crate) use scale::Scale;
pub(crate) use staff::Staff;
pub(crate) use teams::{MAX_SKILLS_FOR_ALL_TEAMS, Team};
pub(crate) use window::Window;

use crate::problem::{Instance, Rules};

/// The finish day of a job that is not done.
pub(crate) const NEVER: u32 = u32::MAX;

pub(crate) struct Reduced {
    /// The last day on which any job may usefully finish.
    pub days: u32,
    /// The same before the days that no optimal schedule needs were cut off.
    pub uncut_days: u32,
    /// Only jobs that can serve a goal, each after all it waits for.
    pub jobs: Vec<Job>,
    pub windows: Vec<Window>,
    /// Every group of tasks that was merged, whether or not its job was kept.
    pub twins: Vec<Vec<usize>>,
    /// The instance's index of each skill that jobs use.
    pub skills: Vec<usize>,
    pub paces: Vec<Pace>,
    pub staff: Staff,
    pub scale: Scale,
}

impl Reduced {
    pub fn new(instance: &Instance, rules: Rules) -> Self {
        Self::keeping(instance, rules, 0)
    }

    /// Keeps the days up to `kept_day`, even if no optimal schedule needs them.
    pub fn keeping(instance: &Instance, rules: Rules, kept_day: u32) -> Self {
        let mut jobs = jobs::merge_twins(instance, rules);
        let twins = jobs.iter().filter(|job| job.tasks.len() > 1).map(|job| job.tasks.clone()).collect();
        let able = instance.workers_by_skill();
        let mut paces = vec![Pace::default(); able.len()];
        for skill in used_skills(&jobs).into_iter().filter(|&skill| !able[skill].is_empty()) {
            paces[skill] = Pace::of_workers(instance, &able[skill], rules.crew());
        }
        let mut windows = vec![Window::all_of(instance.days); jobs.len()];
        window::tighten(&jobs, &paces, &mut windows);

        jobs::retain(&mut jobs, |job| !windows[job].is_empty());
        windows.retain(|window| !window.is_empty());
        jobs::drop_implied_dependencies(&mut jobs);

        let skills = used_skills(&jobs);
        for job in &mut jobs {
            job.skill = skills.partition_point(|&skill| skill < job.skill);
        }
        let paces: Vec<Pace> = skills.iter().map(|&skill| std::mem::take(&mut paces[skill])).collect();
        let staff = Staff::new(instance, &skills);

        let team = |(pace, &skill): (&Pace, &usize)| match able[skill].len() <= rules.crew() as usize {
            true => pace.clone(),
            false => Pace::of_workers(instance, &able[skill], u32::MAX),
        };
        let teams: Vec<Pace> = paces.iter().zip(&skills).map(team).collect();
        let uncut_days = windows.iter().map(|window| window.last).max().unwrap_or(0);
        let days = horizon::last_day(&jobs, &staff, &teams).max(kept_day).min(uncut_days);
        windows.iter_mut().for_each(|window| window.last = window.last.min(days));
        window::tighten(&jobs, &paces, &mut windows);

        let scale = Scale::new(&jobs, &staff);
        Self { days, uncut_days, jobs, windows, twins, skills, paces, staff, scale }
    }

    /// The score if every goal finished as early as it could with all workers to itself.
    pub fn earliest_finish_bound(&self) -> i64 {
        self.bound_within(&self.windows)
    }

    /// The score if every goal finished on the first day of its window.
    pub fn bound_within(&self, windows: &[Window]) -> i64 {
        let open = self.jobs.iter().zip(windows).filter(|(_, window)| !window.is_empty());
        open.map(|(job, window)| job.reward(window.first)).sum()
    }

    /// The most worker-days that a schedule can hold.
    pub fn most_work(&self) -> u64 {
        let workers: usize = self.staff.pools.iter().map(|pool| pool.workers.len()).sum();
        self.jobs.iter().map(|job| u64::from(job.effort)).sum::<u64>().min(workers as u64 * u64::from(self.days))
    }

    /// For each job, the next job on a shortest way to a goal; itself if it has a goal.
    pub fn steps_toward_goals(&self) -> Vec<usize> {
        let mut next: Vec<usize> = (0..self.jobs.len()).collect();
        let mut distance = vec![0; self.jobs.len()];
        for (index, job) in self.jobs.iter().enumerate().rev().filter(|(_, job)| !job.is_goal()) {
            if let Some(&succ) = job.succs.iter().min_by_key(|&&succ| distance[succ]) {
                (next[index], distance[index]) = (succ, distance[succ] + 1);
            }
        }
        next
    }

    /// Narrows `windows` by the dependencies. False if a required job has no day left.
    pub fn tighten(&self, windows: &mut [Window]) -> bool {
        window::tighten(&self.jobs, &self.paces, windows)
    }
}

fn used_skills(jobs: &[Job]) -> Vec<usize> {
    let mut skills: Vec<usize> = jobs.iter().map(|job| job.skill).collect();
    skills.sort_unstable();
    skills.dedup();
    skills
}

#[cfg(test)]
mod tests;
