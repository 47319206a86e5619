//! A validated instance.

use foldhash::HashMap;

use super::{InstanceBuilder, LateGoals, Reward, Rules};

/// Workers, tasks and goals over a number of days. Read one with [`Instance::parse`] or
/// build one with [`Instance::builder`].
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) days: u32,
    pub(crate) workers: Vec<Worker>,
    pub(crate) tasks: Vec<Task>,
    pub(crate) goals: Vec<Goal>,
    /// Each skill's name as first written.
    pub(crate) skills: Vec<String>,
    /// Task indices, each after all it depends on.
    pub(crate) order: Vec<usize>,
    pub(crate) worker_index: HashMap<u64, usize>,
    pub(crate) task_index: HashMap<u64, usize>,
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Worker {
    pub id: u64,
    /// Sorted, without repeats.
    pub skills: Vec<usize>,
    /// First and last days: sorted, not touching, and within the schedule.
    pub holidays: Vec<(u32, u32)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Task {
    pub id: u64,
    pub effort: u32,
    pub skill: usize,
    /// Indices of the direct dependencies: sorted, without repeats.
    pub needs: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub task: usize,
    pub deadline: u32,
    pub chain_effort: u64,
}

impl Worker {
    pub fn is_present(&self, day: u32) -> bool {
        let next = self.holidays.partition_point(|&(_, last)| last < day);
        self.holidays.get(next).is_none_or(|&(first, _)| first > day)
    }
}

impl Instance {
    /// Starts an instance whose schedule runs from day 1 to `days`.
    pub fn builder(days: u64) -> InstanceBuilder {
        InstanceBuilder::new(days)
    }

    /// The number of days in the schedule.
    pub fn days(&self) -> u32 {
        self.days
    }

    /// The number of workers.
    pub fn worker_count(&self) -> usize {
        self.workers.len()
    }

    /// The number of tasks.
    pub fn task_count(&self) -> usize {
        self.tasks.len()
    }

    /// The number of goals.
    pub fn goal_count(&self) -> usize {
        self.goals.len()
    }

    /// What is legal but probably not meant, such as a skill that no worker has or that looks like another.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn reward(&self, goal: &Goal, rules: Rules) -> Reward {
        let last_day = match rules.late_goals {
            // Such a goal can never finish. Saying so keeps every sum of rewards far from overflow.
            _ if goal.chain_effort > u64::from(self.days) * self.workers.len() as u64 => 0,
            LateGoals::Zero => goal.deadline.min(self.days),
            LateGoals::Base => self.days,
        };
        Reward { base: 2 * goal.chain_effort as i64, deadline: goal.deadline, last_day }
    }

    /// How many of `workers` are present on each day; index 0 is unused.
    pub(crate) fn heads(&self, workers: &[usize]) -> Vec<u16> {
        let mut change = vec![0i32; self.days as usize + 2];
        change[1] = workers.len() as i32;
        for &(first, last) in workers.iter().flat_map(|&w| &self.workers[w].holidays) {
            change[first as usize] -= 1;
            change[last as usize + 1] += 1;
        }
        change.pop();
        let mut present = 0;
        let running_total = |step: &i32| {
            present += step;
            present as u16
        };
        change.iter().map(running_total).collect()
    }

    /// The workers who have each skill.
    pub(crate) fn workers_by_skill(&self) -> Vec<Vec<usize>> {
        let mut able = vec![Vec::new(); self.skills.len()];
        for (index, worker) in self.workers.iter().enumerate() {
            worker.skills.iter().for_each(|&skill| able[skill].push(index));
        }
        able
    }
}
