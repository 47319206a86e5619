//! The instance after exact reductions, and the way back to a schedule.
//!
//! Workers with the same skills become a pool, twin tasks become a job, and each job gets a
//! window of days. Scores here are in units of 125 points. `docs/methods.md` has the proofs.

mod board;
mod bookings;
mod flow;
mod jobs;
mod margins;
mod pace;
mod plan;
mod staff;
mod window;

use std::sync::OnceLock;

pub(crate) use board::Board;
pub(crate) use bookings::Bookings;
pub(crate) use jobs::Job;
pub(crate) use margins::Margins;
pub(crate) use pace::Pace;
pub(crate) use plan::{Plan, Shift};
pub(crate) use staff::Staff;
pub(crate) use window::Window;

use crate::problem::{Instance, Rules};

/// The finish day of a job that is not done.
pub(crate) const NEVER: u32 = u32::MAX;

pub(crate) struct Reduced {
    /// The last day on which any job may usefully finish.
    pub days: u32,
    /// The most workers on one job in one day.
    pub crew: u32,
    /// Only jobs that can serve a goal, each after all it waits for.
    pub jobs: Vec<Job>,
    pub windows: Vec<Window>,
    /// Every group of tasks that was merged, whether or not its job was kept.
    pub twins: Vec<Vec<usize>>,
    /// The instance's index of each skill that jobs use.
    pub skills: Vec<usize>,
    pub paces: Vec<Pace>,
    pub staff: Staff,
    margins: OnceLock<Option<Margins>>,
}

impl Reduced {
    pub fn new(instance: &Instance, rules: Rules) -> Self {
        let mut jobs = jobs::merge_twins(instance, rules);
        let twins = jobs.iter().filter(|job| job.tasks.len() > 1).map(|job| job.tasks.clone()).collect();
        let pace = |able: &Vec<usize>| Pace::new(instance, able, rules.crew());
        let mut paces: Vec<Pace> = instance.workers_by_skill().iter().map(pace).collect();
        let mut windows = vec![Window::all_of(instance.days); jobs.len()];
        window::tighten(&jobs, &paces, &mut windows);

        jobs::retain(&mut jobs, |job| !windows[job].is_empty());
        windows.retain(|window| !window.is_empty());
        jobs::drop_implied_dependencies(&mut jobs);

        let mut skills: Vec<usize> = jobs.iter().map(|job| job.skill).collect();
        skills.sort_unstable();
        skills.dedup();
        for job in &mut jobs {
            job.skill = skills.partition_point(|&skill| skill < job.skill);
        }
        let paces = skills.iter().map(|&skill| std::mem::take(&mut paces[skill])).collect();
        let days = windows.iter().map(|window| window.last).max().unwrap_or(0);
        let staff = Staff::new(instance, &skills);
        Self { days, crew: rules.crew(), jobs, windows, twins, skills, paces, staff, margins: OnceLock::new() }
    }

    /// Margins with nothing booked, if the problem suits them.
    pub fn margins(&self) -> Option<&Margins> {
        self.margins.get_or_init(|| Margins::new(self)).as_ref()
    }

    /// The score if every goal finished as early as it could with all workers to itself.
    pub fn earliest_finish_bound(&self) -> i64 {
        self.jobs.iter().zip(&self.windows).map(|(job, window)| job.reward(window.first)).sum()
    }

    /// For each job, the next job on a shortest way to a goal; itself if it has a goal.
    pub fn steps_toward_goals(&self) -> Vec<usize> {
        let mut next: Vec<usize> = (0..self.jobs.len()).collect();
        let mut distance = vec![0; self.jobs.len()];
        for (index, job) in self.jobs.iter().enumerate().rev().filter(|(_, job)| job.rewards.is_empty()) {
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
