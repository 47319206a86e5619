//! What-if questions about a plan.

use super::names::Directory;
use super::read::{amount_of_text, dates_of_text};
use super::{Kind, Person, Plan, PlanCheck, PlanError, PlanGoal, PlanOutcome, PlanSchedule, Task};
use crate::certificate::Certificate;
use crate::problem::{Instance, Label, Rules, quoted};
use crate::solve::Options;
use crate::what_if::{Change, Fate, Fates, MovedGoal, Solved, Subject, WhatIf, compare, moved, ranked};

impl Plan {
    /// Like [`what_if`](crate::what_if). Its gain is in priority met, and the days saved are told beside it.
    pub fn what_if(&self, changes: &[Change], options: &Options) -> Result<WhatIf, PlanError> {
        compare(self, changes, options)
    }

    /// Like [`suggest`](crate::suggest).
    pub fn suggest(&self, options: &Options) -> Result<Vec<WhatIf>, PlanError> {
        ranked(self, options)
    }

    /// The goals that fare differently in `checked` than `old` promised, whether or not that is still valid.
    pub fn moved_since(&self, old: &PlanSchedule, checked: &PlanCheck) -> Result<Vec<MovedGoal>, PlanError> {
        let days = self.days_for(old);
        let as_written =
            Self { from: self.calendar.first_days(days).dates.pop(), ..self.clone() }.with_facts(Some(old))?;
        let mut compiled = as_written.compile(days, Rules::default())?;
        // A task whose effort has grown ended, as promised, with its last row, unless the schedule just stops.
        if old.rows.iter().any(|row| !self.is_fact(row)) {
            let work = as_written.translate(&compiled, old).work;
            let begun = compiled.instance.tasks.iter_mut().zip(work).filter(|(_, work)| *work > 0);
            begun.for_each(|(task, work)| task.effort = work);
        }
        let mut promised = as_written.check_on(&compiled, old).0.fates();
        promised.iter_mut().for_each(|(_, fate)| fate.met = fate.met.filter(|_| fate.finish.is_some()));
        Ok(moved(promised, checked.fates()))
    }

    fn task_named(&self, name: &str) -> Result<usize, PlanError> {
        Directory::of(self.tasks.iter().map(|task| &task.name)).find("task", name).map_err(PlanError::new)
    }

    fn person_named(&mut self, name: &str) -> Result<&mut Person, PlanError> {
        let at = Directory::of(self.people.iter().map(|person| &person.name)).find("person", name);
        Ok(&mut self.people[at.map_err(PlanError::new)?])
    }

    fn skill_named(&self, name: &str) -> Result<usize, PlanError> {
        Directory::of(self.skills.iter()).find("skill", name).map_err(PlanError::new)
    }

    fn hire(&mut self, skills: &[String]) -> Result<(), PlanError> {
        let mut skills = skills.iter().map(|name| self.skill_named(name)).collect::<Result<Vec<_>, _>>()?;
        skills.sort_unstable();
        skills.dedup();
        let mut taken = Directory::of(self.people.iter().map(|person| &person.name));
        let name =
            (1..).map(|number| format!("New hire {number}")).find(|name| taken.add(name).is_ok()).unwrap_or_default();
        self.people.push(Person::always_there(name, skills));
        Ok(())
    }

    fn set_effort(&mut self, task: usize, text: &str) -> Result<(), PlanError> {
        let new = amount_of_text(text, &self.calendar).map_err(PlanError::new)?;
        let Task { name, kind, .. } = &mut self.tasks[task];
        match kind {
            Kind::Work { effort, done, .. } => *effort = new.max(*done),
            Kind::Wait { days } => *days = new,
            Kind::Milestone => {
                return Err(PlanError::new(format!("{} is a milestone, so it has no effort", quoted(name))));
            }
        }
        Ok(())
    }

    /// What waited for the task now waits for what the task did.
    fn drop_task(&mut self, dropped: usize) {
        let inherited = self.tasks.remove(dropped).after;
        let renumber = |list: &mut Vec<usize>| {
            list.retain(|&task| task != dropped);
            list.iter_mut().for_each(|task| *task -= usize::from(*task > dropped));
        };
        for task in &mut self.tasks {
            if task.after.contains(&dropped) {
                task.after.extend(&inherited);
            }
            renumber(&mut task.after);
        }
        renumber(&mut self.order);
    }
}

impl PlanCheck {
    fn fates(&self) -> Fates {
        let fate = |PlanGoal { task, deadline, finish, met, .. }| {
            (Label::Text(task), Fate { deadline: deadline.map(Label::Text), finish: finish.map(Label::Text), met })
        };
        self.goals.iter().cloned().map(fate).collect()
    }
}

impl Subject for Plan {
    type Error = PlanError;
    type Schedule = PlanSchedule;

    fn apply(&mut self, change: &Change) -> Result<Option<bool>, PlanError> {
        let mut helps = None;
        match change {
            Change::Hire { skills } => {
                self.hire(skills)?;
                helps = Some(true);
            }
            Change::Teach { worker, skill } => {
                let (skill, person) = (self.skill_named(skill)?, self.person_named(worker)?);
                if let Err(at) = person.skills.binary_search(&skill) {
                    person.skills.insert(at, skill);
                }
                helps = Some(true);
            }
            Change::Away { worker, days } => {
                let away = dates_of_text(days, self.date_order).map_err(PlanError::new)?;
                self.person_named(worker)?.away.extend(away);
                helps = Some(false);
            }
            Change::Deadline { task, day } => {
                let (task, date) = (self.task_named(task)?, self.date(day)?);
                self.tasks[task].deadline = Some(date);
            }
            Change::Effort { task, effort } => self.set_effort(self.task_named(task)?, effort)?,
            Change::Drop { task } => self.drop_task(self.task_named(task)?),
        }
        self.given(None)?;
        Ok(helps)
    }

    fn solve(&self, near: Option<&PlanSchedule>, options: &Options) -> Result<Solved<PlanSchedule>, PlanError> {
        // Replanning from the first day keeps nothing, but takes any old schedule as advice.
        let plan = Self { from: near.map(|_| self.calendar.start), ..self.clone() };
        let PlanOutcome { schedule, check, standing, certificate, .. } = Plan::solve(&plan, near, options, |_| ())?;
        let in_days = |steps: u64| steps as f64 / f64::from(self.calendar.steps_per_day);
        let is_proved = standing.priority_met == standing.priority_bound;
        Ok(Solved {
            schedule,
            value: standing.priority_met,
            bound: standing.priority_bound,
            days: is_proved.then(|| [standing.finish_sum_bound, standing.finish_sum].map(in_days)),
            goals: check.fates(),
            certificate,
        })
    }

    fn instance(&self, certificate: &Certificate) -> Result<Instance, PlanError> {
        Ok(self.compile(certificate.0.days.unwrap_or(0) / self.calendar.steps_per_day, Rules::default())?.instance)
    }

    fn can_be_learnt(&self, skill: usize) -> bool {
        self.skills.get(skill).is_some_and(|name| crate::problem::people_of_skill(name).is_none())
    }
}
