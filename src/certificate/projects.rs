//! The instance's tasks as the certificate groups them, with the days on which each can matter.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::CertificateError;
use super::budget::Budget;
use crate::problem::{Instance, Reward, Rules};

const STEPS_PER_TASK: usize = 300;
const STEPS_PER_DEPENDENCY: usize = 30;
const STEPS_PER_WORKER_SKILL: usize = 8;
const STEPS_PER_HEAD_COUNT: usize = 4;

/// One task, or twins that act as one.
pub(super) struct Job {
    pub skill: usize,
    pub effort: u64,
    /// Sorted.
    pub needs: Vec<usize>,
    pub rewards: Vec<Reward>,
    /// The days on which its work can begin and end, if it is to serve any goal.
    pub starts: RangeInclusive<usize>,
    pub finishes: RangeInclusive<usize>,
}

impl Job {
    fn new(skill: usize, mut needs: Vec<usize>) -> Self {
        needs.sort_unstable();
        Self { skill, effort: 0, needs, rewards: Vec::new(), starts: 0..=0, finishes: 0..=0 }
    }

    /// The days on which it can be worked on.
    pub fn days(&self) -> RangeInclusive<usize> {
        *self.starts.start()..=*self.finishes.end()
    }

    pub fn is_possible(&self) -> bool {
        !self.finishes.is_empty()
    }

    pub fn reward(&self, finish: usize) -> i128 {
        self.rewards.iter().map(|reward| i128::from(reward.on(finish as u32))).sum()
    }
}

pub(super) struct Projects {
    /// Each after all it needs.
    pub jobs: Vec<Job>,
    /// By task id.
    job_of: HashMap<u64, usize>,
    /// For each skill, its possible jobs and its workers.
    jobs_by_skill: Vec<Vec<usize>>,
    workers_by_skill: Vec<Vec<usize>>,
    /// For each skill, the worker-days one job can get up to each day; only day 0 if nobody has it.
    /// The instance's limit on days times skills keeps them within `u32`.
    pub supply: Vec<Vec<u32>>,
    /// The last day on which finishing any job can serve a goal.
    pub days: usize,
}

impl Projects {
    pub fn new(
        instance: &Instance,
        rules: Rules,
        twins: &[Vec<u64>],
        budget: &mut Budget,
    ) -> Result<Self, CertificateError> {
        let leader = leaders(instance, rules, twins, budget)?;
        let mut projects = Self {
            jobs: Vec::new(),
            job_of: HashMap::with_capacity(instance.tasks.len()),
            jobs_by_skill: vec![Vec::new(); instance.skills.len()],
            workers_by_skill: vec![Vec::new(); instance.skills.len()],
            supply: Vec::new(),
            days: 0,
        };
        projects.add_jobs(instance, rules, &leader, budget)?;
        for (index, worker) in instance.workers.iter().enumerate() {
            budget.spend(STEPS_PER_WORKER_SKILL * worker.skills.len())?;
            worker.skills.iter().for_each(|&skill| projects.workers_by_skill[skill].push(index));
        }
        for skill in 0..instance.skills.len() {
            let mut total = 0;
            let running_total = |heads: u16| {
                total += rules.crew().min(heads.into());
                total
            };
            let supply = projects.heads(instance, skill, budget)?.into_iter().map(running_total).collect();
            projects.supply.push(supply);
        }
        projects.find_days(budget)?;
        Ok(projects)
    }

    /// The possible jobs of a skill.
    pub fn jobs_of(&self, skill: usize) -> impl Iterator<Item = &Job> {
        self.jobs_by_skill[skill].iter().map(|&job| &self.jobs[job])
    }

    /// How many workers with the skill are present on each day; only day 0 if nobody has it.
    pub fn heads(&self, instance: &Instance, skill: usize, budget: &mut Budget) -> Result<Vec<u16>, CertificateError> {
        let able = &self.workers_by_skill[skill];
        let heads = if able.is_empty() { vec![0] } else { instance.heads(able) };
        let holidays: usize = able.iter().map(|&worker| instance.workers[worker].holidays.len()).sum();
        budget.spend(STEPS_PER_HEAD_COUNT * (heads.len() + able.len() + holidays))?;
        Ok(heads)
    }

    /// The jobs of two tasks, once the second is seen to be possible and to need the first.
    pub fn dependency(&self, before: u64, after: u64) -> Result<(usize, usize), CertificateError> {
        match (self.job_of.get(&before), self.job_of.get(&after)) {
            (Some(&pred), Some(&succ))
                if self.jobs[succ].needs.binary_search(&pred).is_ok() && self.jobs[succ].is_possible() =>
            {
                Ok((pred, succ))
            }
            _ => Err(CertificateError::Damaged(format!(
                "task {after} does not depend on task {before}, or serves no goal"
            ))),
        }
    }

    /// Ends each job's ranges at the days it would get if all work began after `last_priced_day`.
    ///
    /// The best profit stays the same. Move each later start or finish back to those days: the order of
    /// the jobs holds, a job whose finish moves can work for free, no link costs more, and no goal earns less.
    pub fn drop_idle_days(&mut self, last_priced_day: usize, budget: &mut Budget) -> Result<(), CertificateError> {
        let unhurried = self.earliest_days(last_priced_day, budget)?;
        for (job, (start, finish)) in self.jobs.iter_mut().zip(unhurried) {
            job.starts = *job.starts.start()..=start.min(*job.starts.end());
            job.finishes = *job.finishes.start()..=finish.min(*job.finishes.end());
        }
        Ok(())
    }

    fn add_jobs(
        &mut self,
        instance: &Instance,
        rules: Rules,
        leader: &[usize],
        budget: &mut Budget,
    ) -> Result<(), CertificateError> {
        let mut job_of_leader = vec![None; leader.len()];
        let mut job_of_task = vec![0; leader.len()];
        for &index in &instance.order {
            let task = &instance.tasks[index];
            budget.spend(STEPS_PER_TASK + STEPS_PER_DEPENDENCY * task.needs.len())?;
            let job = *job_of_leader[leader[index]].get_or_insert(self.jobs.len());
            if job == self.jobs.len() {
                self.jobs.push(Job::new(task.skill, task.needs.iter().map(|&need| job_of_task[need]).collect()));
            }
            self.jobs[job].effort += u64::from(task.effort);
            self.job_of.insert(task.id, job);
            job_of_task[index] = job;
        }
        for goal in &instance.goals {
            self.jobs[job_of_task[goal.task]].rewards.push(instance.reward(goal, rules));
        }
        Ok(())
    }

    /// Each job's earliest start and finish if no work is done up to `idle_until`.
    fn earliest_days(&self, idle_until: usize, budget: &mut Budget) -> Result<Vec<(usize, usize)>, CertificateError> {
        const TOO_LATE: usize = usize::MAX / 2;
        let mut earliest: Vec<(usize, usize)> = Vec::new();
        for job in &self.jobs {
            budget.spend(STEPS_PER_TASK + job.needs.len())?;
            let supply = &self.supply[job.skill];
            let start = job.needs.iter().map(|&need| earliest[need].1).fold(idle_until, usize::max) + 1;
            let is_short = |before: u32, total: u32| u64::from(total) < u64::from(before) + job.effort;
            let finish = supply.get(start - 1).map(|&before| supply.partition_point(|&total| is_short(before, total)));
            earliest.push((start, finish.filter(|&day| day < supply.len()).unwrap_or(TOO_LATE)));
        }
        Ok(earliest)
    }

    /// Forward, the earliest start and finish; backward, the latest that is paid or lets a dependant be.
    fn find_days(&mut self, budget: &mut Budget) -> Result<(), CertificateError> {
        let earliest = self.earliest_days(0, budget)?;
        let mut needed_until = vec![0; self.jobs.len()];
        for (index, job) in self.jobs.iter_mut().enumerate().rev() {
            budget.spend(STEPS_PER_TASK + job.needs.len())?;
            let last = job.rewards.iter().map(|reward| reward.last_day as usize).fold(needed_until[index], usize::max);
            job.finishes = earliest[index].1..=last;
            if job.is_possible() {
                let supply = &self.supply[job.skill];
                let latest_start =
                    supply.partition_point(|&total| u64::from(total) + job.effort <= supply[last].into());
                job.starts = earliest[index].0..=latest_start;
                job.needs.iter().for_each(|&need| needed_until[need] = needed_until[need].max(latest_start - 1));
                self.jobs_by_skill[job.skill].push(index);
                self.days = self.days.max(last);
            }
        }
        Ok(())
    }
}

/// For each task, the first of its twins, once they are seen to be twins indeed.
fn leaders(
    instance: &Instance,
    rules: Rules,
    twins: &[Vec<u64>],
    budget: &mut Budget,
) -> Result<Vec<usize>, CertificateError> {
    let tasks = &instance.tasks;
    let mut dependants = vec![Vec::new(); tasks.len()];
    for (index, task) in tasks.iter().enumerate() {
        budget.spend(STEPS_PER_DEPENDENCY * task.needs.len())?;
        task.needs.iter().for_each(|&need| dependants[need].push(index));
    }
    let mut may_merge = vec![rules.max_crew.is_none(); tasks.len()];
    instance.goals.iter().for_each(|goal| may_merge[goal.task] = false);

    let unknown = |id: u64| CertificateError::Damaged(format!("it names the unknown task {id}"));
    let find = |id: u64| instance.task_index.get(&id).copied().ok_or_else(|| unknown(id));
    let kind = |task: usize| (tasks[task].skill, &tasks[task].needs, &dependants[task]);
    let mut leader: Vec<usize> = (0..tasks.len()).collect();
    for group in twins {
        for &id in group {
            budget.spend(STEPS_PER_TASK)?;
            let (first, task) = (find(group[0])?, find(id)?);
            if !std::mem::take(&mut may_merge[task]) || kind(task) != kind(first) {
                return Err(CertificateError::Damaged(format!("task {id} cannot be merged with task {}", group[0])));
            }
            leader[task] = first;
        }
    }
    Ok(leader)
}
