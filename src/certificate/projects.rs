//! The instance's tasks as the certificate groups them, with the days on which each can matter.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use crate::problem::{Instance, Reward, Rules};

/// One task, or twins that act as one.
pub(super) struct Job {
    pub skill: usize,
    pub effort: u64,
    pub needs: Vec<usize>,
    rewards: Vec<Reward>,
    /// The days on which its work can begin and end, if it is to serve any goal.
    pub starts: RangeInclusive<usize>,
    pub finishes: RangeInclusive<usize>,
}

impl Job {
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
    pub job_of: HashMap<u64, usize>,
    /// For each skill, the worker-days one job can get up to each day; only day 0 if nobody has it.
    pub supply: Vec<Vec<u64>>,
    /// The last day on which any job finishes.
    pub days: usize,
}

impl Projects {
    pub fn new(instance: &Instance, rules: Rules, twins: &[Vec<u64>]) -> Result<Self, String> {
        let leader = leaders(instance, rules, twins)?;
        let (mut jobs, mut job_of_leader) = (Vec::<Job>::new(), HashMap::new());
        for &index in &instance.order {
            let task = &instance.tasks[index];
            let needs = task.needs.iter().map(|&need| job_of_leader[&leader[need]]).collect();
            let job = *job_of_leader.entry(leader[index]).or_insert_with(|| {
                let unset = 0..=0;
                jobs.push(Job {
                    skill: task.skill,
                    effort: 0,
                    needs,
                    rewards: Vec::new(),
                    starts: unset.clone(),
                    finishes: unset,
                });
                jobs.len() - 1
            });
            jobs[job].effort += u64::from(task.effort);
        }
        for goal in &instance.goals {
            jobs[job_of_leader[&goal.task]].rewards.push(instance.reward(goal, rules));
        }
        let job_of =
            instance.tasks.iter().zip(&leader).map(|(task, leader)| (task.id, job_of_leader[leader])).collect();
        let supply = |able: &Vec<usize>| -> Vec<u64> {
            let heads = if able.is_empty() { vec![0] } else { instance.heads(able) };
            let mut total = 0;
            let running_total = |heads: u16| {
                total += u64::from(rules.crew().min(heads.into()));
                total
            };
            heads.into_iter().map(running_total).collect()
        };
        let mut projects =
            Self { jobs, job_of, supply: instance.workers_by_skill().iter().map(supply).collect(), days: 0 };
        projects.find_days();
        Ok(projects)
    }

    /// Forward, the earliest start and finish; backward, the latest that is paid or lets a dependant be.
    fn find_days(&mut self) {
        const TOO_LATE: usize = usize::MAX / 2;
        let mut earliest: Vec<(usize, usize)> = Vec::new();
        for job in &self.jobs {
            let supply = &self.supply[job.skill];
            let start = job.needs.iter().map(|&need| earliest[need].1).max().unwrap_or(0) + 1;
            let finish =
                supply.get(start - 1).map(|before| supply.partition_point(|&total| total < before + job.effort));
            earliest.push((start, finish.filter(|&day| day < supply.len()).unwrap_or(TOO_LATE)));
        }
        let mut needed_until = vec![0; self.jobs.len()];
        for (index, job) in self.jobs.iter_mut().enumerate().rev() {
            let last = job.rewards.iter().map(|reward| reward.last_day as usize).fold(needed_until[index], usize::max);
            job.finishes = earliest[index].1..=last;
            if job.is_possible() {
                let supply = &self.supply[job.skill];
                let latest_start = supply.partition_point(|&total| total + job.effort <= supply[last]);
                job.starts = earliest[index].0..=latest_start;
                job.needs.iter().for_each(|&need| needed_until[need] = needed_until[need].max(latest_start - 1));
                self.days = self.days.max(last);
            }
        }
    }
}

/// For each task, the first of its twins, once they are seen to be twins indeed.
fn leaders(instance: &Instance, rules: Rules, twins: &[Vec<u64>]) -> Result<Vec<usize>, String> {
    let tasks = &instance.tasks;
    let mut dependants = vec![Vec::new(); tasks.len()];
    for (index, task) in tasks.iter().enumerate() {
        task.needs.iter().for_each(|&need| dependants[need].push(index));
    }
    let mut may_merge = vec![rules.max_crew.is_none(); tasks.len()];
    instance.goals.iter().for_each(|goal| may_merge[goal.task] = false);

    let find = |id: u64| instance.task_index.get(&id).copied().ok_or_else(|| format!("it names the unknown task {id}"));
    let kind = |task: usize| (tasks[task].skill, &tasks[task].needs, &dependants[task]);
    let mut leader: Vec<usize> = (0..tasks.len()).collect();
    for group in twins {
        for &id in group {
            let (first, task) = (find(group[0])?, find(id)?);
            if !std::mem::take(&mut may_merge[task]) || kind(task) != kind(first) {
                return Err(format!("task {id} cannot be merged with task {}", group[0]));
            }
            leader[task] = first;
        }
    }
    Ok(leader)
}
