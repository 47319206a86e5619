//! A solution of the reduced problem, and its translation to and from named workers and tasks.

use super::{Board, Bookings, NEVER, Reduced};
use crate::problem::{Assignment, Instance, Schedule};

/// Some workers on one job for one day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shift {
    pub job: u32,
    pub day: u32,
    pub heads: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub shifts: Vec<Shift>,
    pub finish: Vec<u32>,
    pub score: i64,
}

impl Plan {
    /// Scores feasible `shifts`, leaving out work that is incomplete or serves no goal.
    pub fn new(problem: &Reduced, mut shifts: Vec<Shift>) -> Self {
        let mut worked = vec![0; problem.jobs.len()];
        let mut finish = vec![0; problem.jobs.len()];
        for shift in &shifts {
            worked[shift.job as usize] += shift.heads;
            finish[shift.job as usize] = shift.day.max(finish[shift.job as usize]);
        }
        let mut score = 0;
        for (index, job) in problem.jobs.iter().enumerate().rev() {
            let useful = finish[index] <= job.last_paid_day() || job.succs.iter().any(|&succ| finish[succ] != NEVER);
            if worked[index] < job.effort || !useful {
                finish[index] = NEVER;
            }
            score += job.reward(finish[index]);
        }
        shifts.retain(|shift| finish[shift.job as usize] != NEVER);
        Self { shifts, finish, score }
    }

    /// The useful work of a valid schedule, which scores the same.
    pub fn from_schedule(problem: &Reduced, instance: &Instance, schedule: &Schedule) -> Self {
        let mut job_of = vec![None; instance.tasks.len()];
        for (index, job) in problem.jobs.iter().enumerate() {
            job.tasks.iter().for_each(|&task| job_of[task] = Some(index as u32));
        }
        let mut left: Vec<u32> = instance.tasks.iter().map(|task| task.effort).collect();
        let mut shifts = Vec::new();
        for (day, pairs) in schedule.days() {
            let still_needed = |pair: &Assignment| {
                let task = instance.task_index[&pair.task];
                left[task] = left[task].checked_sub(1)?;
                job_of[task]
            };
            let mut jobs: Vec<u32> = pairs.iter().filter_map(still_needed).collect();
            jobs.sort_unstable();
            let shift = |same: &[u32]| Shift { job: same[0], day: day as u32, heads: same.len() as u32 };
            shifts.extend(jobs.chunk_by(|a, b| a == b).map(shift));
        }
        Self::new(problem, shifts)
    }

    /// Names the workers and tasks. Work that finds no worker is left out, which the checker then notices.
    pub fn to_schedule(&self, problem: &Reduced, instance: &Instance) -> Schedule {
        let skill_of = |shift: &Shift| problem.jobs[shift.job as usize].skill;
        let mut shifts = self.shifts.clone();
        shifts.sort_unstable_by_key(|shift| (shift.day, skill_of(shift), shift.job));
        let task_days =
            |&task: &usize| std::iter::repeat_n(instance.tasks[task].id, instance.tasks[task].effort as usize);
        let mut work_left: Vec<_> = problem.jobs.iter().map(|job| job.tasks.iter().flat_map(task_days)).collect();

        let mut board = Board::new(problem);
        let mut schedule = Schedule::idle(instance.days);
        for today in shifts.chunk_by(|a, b| a.day == b.day) {
            let day = today[0].day;
            for shift in today {
                board.book(skill_of(shift), day, shift.heads);
            }
            let present = move |&&worker: &&usize| instance.workers[worker].is_present(day);
            let mut free: Vec<_> = problem.staff.pools.iter().map(|pool| pool.workers.iter().filter(present)).collect();
            let line = &mut schedule.lines[day as usize - 1].1;
            for same_skill in today.chunk_by(|a, b| skill_of(a) == skill_of(b)) {
                let sources = board.sources(skill_of(&same_skill[0]), day);
                let pools = sources.flat_map(|(pool, heads)| std::iter::repeat_n(pool, heads.into()));
                let jobs = same_skill.iter().flat_map(|shift| std::iter::repeat_n(shift.job, shift.heads as usize));
                line.extend(pools.zip(jobs).filter_map(|(pool, job)| {
                    let worker = instance.workers[*free[pool].next()?].id;
                    Some(Assignment { worker, task: work_left[job as usize].next()? })
                }));
            }
        }
        schedule
    }
}
