//! Building an instance, and every check that it makes sense.

use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;

use super::graph::{chain_efforts, dependency_order};
use super::instance::{Goal, Task, Worker};
use super::{Instance, InstanceError, Record, excerpt, limits};

/// Collects workers, tasks and goals in any order; [`build`](Self::build) checks them.
#[derive(Clone, Debug)]
#[must_use]
pub struct InstanceBuilder {
    days: u64,
    workers: Vec<DraftWorker>,
    tasks: Vec<DraftTask>,
    goals: Vec<(u64, u64)>,
}

#[derive(Clone, Debug)]
struct DraftWorker {
    id: u64,
    skills: Vec<String>,
    holidays: Vec<RangeInclusive<u64>>,
}

#[derive(Clone, Debug)]
struct DraftTask {
    id: u64,
    effort: u64,
    skill: String,
    needs: Vec<u64>,
}

type Located<T> = Result<T, (Record, InstanceError)>;

impl InstanceBuilder {
    pub(super) fn new(days: u64) -> Self {
        Self { days, workers: Vec::new(), tasks: Vec::new(), goals: Vec::new() }
    }

    /// Adds a worker with one or more skills, away on the days in `holidays`.
    pub fn worker(
        mut self,
        id: u64,
        skills: impl IntoIterator<Item = impl Into<String>>,
        holidays: impl IntoIterator<Item = RangeInclusive<u64>>,
    ) -> Self {
        let skills = skills.into_iter().map(Into::into).collect();
        self.workers.push(DraftWorker { id, skills, holidays: holidays.into_iter().collect() });
        self
    }

    /// Adds a task of `effort` worker-days that waits for the tasks in `dependencies`.
    pub fn task(
        mut self,
        id: u64,
        effort: u64,
        skill: impl Into<String>,
        dependencies: impl IntoIterator<Item = u64>,
    ) -> Self {
        let needs = dependencies.into_iter().collect();
        self.tasks.push(DraftTask { id, effort, skill: skill.into(), needs });
        self
    }

    /// Adds the goal of finishing `task` by the day `deadline`.
    pub fn goal(mut self, task: u64, deadline: u64) -> Self {
        self.goals.push((task, deadline));
        self
    }

    /// Checks the whole and returns the instance, or its first fault.
    pub fn build(self) -> Result<Instance, InstanceError> {
        self.build_located().map_err(|(_, error)| error)
    }

    pub(crate) fn build_located(self) -> Located<Instance> {
        self.check_size().map_err(|error| (Record::Header, error))?;
        let days = self.days as u32;
        let worker_index = index_by_id(self.workers.iter().map(|worker| worker.id))
            .map_err(|(at, id)| (Record::Worker(at), InstanceError::RepeatedWorker(id)))?;
        let task_index = index_by_id(self.tasks.iter().map(|task| task.id))
            .map_err(|(at, id)| (Record::Task(at), InstanceError::RepeatedTask(id)))?;

        let mut skills = Skills::default();
        let workers = each(&self.workers, Record::Worker, |draft| draft.build(days, &mut skills))?;
        let staffed_skills = skills.names.len();
        let tasks = each(&self.tasks, Record::Task, |draft| draft.build(&task_index, &mut skills))?;
        let order = dependency_order(&tasks).map_err(|cycle| {
            let ids = cycle.iter().map(|&task| tasks[task].id).collect();
            (Record::Task(cycle[0]), InstanceError::Cycle(ids))
        })?;
        let goal_tasks = each(&self.goals, Record::Goal, |&(task, deadline)| {
            InstanceError::within("the deadline", deadline, limits::MAX_DEADLINE)?;
            find(&task_index, task)
        })?;
        let chains = chain_efforts(&tasks, &order, &goal_tasks);
        let goal = |(at, chain_effort): (usize, u64)| Goal {
            task: goal_tasks[at],
            deadline: self.goals[at].1 as u32,
            chain_effort,
        };
        let goals = chains.into_iter().enumerate().map(goal).collect();

        let warnings = skills.warnings(staffed_skills);
        let skills = skills.names;
        Ok(Instance { days, workers, tasks, goals, skills, order, worker_index, task_index, warnings })
    }

    fn check_size(&self) -> Result<(), InstanceError> {
        let counts = [self.workers.len(), self.tasks.len(), self.goals.len()];
        Self::check_counts(self.days, counts.map(|count| count as u64))?;
        let needs = self.tasks.iter().map(|task| task.needs.len() as u64).sum();
        InstanceError::within("the number of dependencies", needs, limits::MAX_DEPENDENCIES)?;
        let effort = self.tasks.iter().map(|task| task.effort).fold(0, u64::saturating_add);
        let assignments = effort.min(self.days * self.workers.len() as u64);
        InstanceError::within(
            "the lesser of total effort and days times workers",
            assignments,
            limits::MAX_ASSIGNMENTS,
        )?;
        let listed: u64 = self.workers.iter().map(|worker| worker.skills.len() as u64).sum();
        InstanceError::within("days times workers' skills", self.days * listed, limits::MAX_SKILL_DAYS)
    }

    pub(crate) fn check_counts(days: u64, [workers, tasks, goals]: [u64; 3]) -> Result<(), InstanceError> {
        if days == 0 {
            return Err(InstanceError::NoDays);
        }
        InstanceError::within("the number of days", days, limits::MAX_DAYS)?;
        InstanceError::within("the number of workers", workers, limits::MAX_WORKERS)?;
        InstanceError::within("the number of tasks", tasks, limits::MAX_TASKS)?;
        InstanceError::within("the number of goals", goals, limits::MAX_GOALS)
    }
}

impl DraftWorker {
    fn build(&self, days: u32, known: &mut Skills) -> Result<Worker, InstanceError> {
        if self.skills.is_empty() {
            return Err(InstanceError::NoSkill(self.id));
        }
        let skills = self.skills.iter().map(|name| known.index(name)).collect::<Result<_, _>>()?;
        let mut ranges = Vec::new();
        for range in &self.holidays {
            let (first, last) = (*range.start(), *range.end());
            if first > last {
                return Err(InstanceError::BackwardHoliday(first, last));
            }
            let (first, last) = (first.max(1), last.min(days.into()));
            if first <= last {
                ranges.push((first as u32, last as u32));
            }
        }
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Ok(Worker { id: self.id, skills: sorted_set(skills), holidays: ranges })
    }
}

impl DraftTask {
    fn build(&self, index: &HashMap<u64, usize>, known: &mut Skills) -> Result<Task, InstanceError> {
        if self.effort == 0 {
            return Err(InstanceError::ZeroEffort(self.id));
        }
        InstanceError::within("the effort", self.effort, limits::MAX_EFFORT)?;
        let skill = known.index(&self.skill)?;
        let needs = self.needs.iter().map(|&id| find(index, id)).collect::<Result<_, _>>()?;
        Ok(Task { id: self.id, effort: self.effort as u32, skill, needs: sorted_set(needs) })
    }
}

/// Numbers skills in order of first mention, whatever their letter case.
#[derive(Default)]
struct Skills {
    names: Vec<String>,
    by_folded_name: HashMap<String, usize>,
    other_spelling: BTreeMap<usize, String>,
}

impl Skills {
    fn index(&mut self, name: &str) -> Result<usize, InstanceError> {
        let is_range = name.contains(':') && name.chars().all(|c| c == ':' || c.is_ascii_digit());
        if name.is_empty() || is_range || name.contains(|c: char| c.is_whitespace() || c.is_control()) {
            return Err(InstanceError::BadSkillName(excerpt(name)));
        }
        // Through upper case, so that letters with two lower-case forms meet.
        let folded = name.to_uppercase().to_lowercase();
        let index = *self.by_folded_name.entry(folded).or_insert(self.names.len());
        if index == self.names.len() {
            self.names.push(name.to_owned());
        } else if self.names[index] != name {
            self.other_spelling.entry(index).or_insert_with(|| name.to_owned());
        }
        Ok(index)
    }

    /// The first `staffed` skills are those that workers have.
    fn warnings(&self, staffed: usize) -> Vec<String> {
        let respelled = self.other_spelling.iter().map(|(&skill, other)| {
            let (name, other) = (excerpt(&self.names[skill]), excerpt(other));
            format!("skills {name} and {other} differ only in letter case and count as one")
        });
        let unstaffed = self.names[staffed..]
            .iter()
            .map(|name| format!("no worker has the skill {}, so its tasks can never finish", excerpt(name)));
        respelled.chain(unstaffed).collect()
    }
}

fn each<D, T>(
    drafts: &[D],
    record: fn(usize) -> Record,
    mut build: impl FnMut(&D) -> Result<T, InstanceError>,
) -> Located<Vec<T>> {
    drafts.iter().enumerate().map(|(at, draft)| build(draft).map_err(|error| (record(at), error))).collect()
}

/// Each id's position, or the position and id of the first repeat.
fn index_by_id(ids: impl Iterator<Item = u64>) -> Result<HashMap<u64, usize>, (usize, u64)> {
    let mut index = HashMap::new();
    for (at, id) in ids.enumerate() {
        if index.insert(id, at).is_some() {
            return Err((at, id));
        }
    }
    Ok(index)
}

fn find(task_index: &HashMap<u64, usize>, id: u64) -> Result<usize, InstanceError> {
    task_index.get(&id).copied().ok_or(InstanceError::UnknownTask(id))
}

fn sorted_set(mut items: Vec<usize>) -> Vec<usize> {
    items.sort_unstable();
    items.dedup();
    items
}
