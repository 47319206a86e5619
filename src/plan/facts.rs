//! What a schedule's past has settled, and whether the rest of the work can still be done.

use std::collections::HashSet;

use jiff::civil::Date;

use super::calendar::works_on;
use super::names::{Directory, folded};
use super::schedule::Row;
use super::{MAX_PEOPLE, Person, Plan, PlanError, PlanSchedule, Task};
use crate::problem::{limits, quoted};

const MAX_WARNINGS: usize = 20;

/// What the rows before the date of replanning have done of a task.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Past {
    pub steps: u32,
    /// It may be a day off, which has no step. A milestone has the latest of those that it waits for.
    pub finished: Option<Date>,
}

impl Plan {
    /// The plan with the facts in `schedule`, unless that leaves work that nobody can do.
    pub(super) fn given(&self, schedule: Option<&PlanSchedule>) -> Result<Self, PlanError> {
        let plan = self.with_facts(schedule)?;
        plan.refuse_work_that_nobody_can_do()?;
        Ok(plan)
    }

    pub(super) fn with_facts(&self, schedule: Option<&PlanSchedule>) -> Result<Self, PlanError> {
        let mut facts: Vec<&Row> = schedule.iter().flat_map(|all| &all.rows).filter(|row| self.is_fact(row)).collect();
        facts.sort_by_key(|row| row.date);
        let mut plan = self.clone();
        plan.add_former_people(&facts)?;
        plan.count_past_work(&facts);
        Ok(plan)
    }

    pub(super) fn is_fact(&self, row: &Row) -> bool {
        self.from.is_some_and(|from| row.date < from)
    }

    /// Someone who has left may be gone from the plan too. They keep their past work, and get no more.
    fn add_former_people(&mut self, facts: &[&Row]) -> Result<(), PlanError> {
        let names = || Directory::of(self.people.iter().map(|person| &person.name));
        let (present, mut all) = (names(), names());
        let until = facts.last().map_or(Date::MIN, |row| row.date);
        for row in facts.iter().filter(|row| all.add(&row.person).is_ok()) {
            if self.people.len() == MAX_PEOPLE {
                return Err(PlanError::new(row.located(format!("a plan has at most {MAX_PEOPLE} people"))));
            }
            self.doubt(row, || {
                format!("{} is taken for someone who has left{}", quoted(&row.person), present.suggestion(&row.person))
            });
            self.people.push(Person { until, ..Person::always_there(row.person.clone(), Vec::new()) });
        }
        Ok(())
    }

    fn count_past_work(&mut self, facts: &[&Row]) {
        let tasks = Directory::of(self.tasks.iter().map(|task| &task.name));
        let first_date = self.calendar.working_dates().next().unwrap_or(Date::MAX);
        let (mut seen, mut unknown) = (HashSet::new(), HashSet::new());
        for (at, &row) in facts.iter().enumerate() {
            let Some(index) = tasks.get(&row.task).filter(|_| row.date >= first_date) else {
                if at == 0 && row.date < first_date {
                    self.doubt(row, || "rows before the start count toward no task; give that work as done".into());
                } else if row.date >= first_date && unknown.insert(folded(&row.task)) {
                    self.doubt(row, || {
                        format!("the plan has no task {}{}", quoted(&row.task), tasks.suggestion(&row.task))
                    });
                }
                continue;
            };
            if !seen.insert((row.date, row.steps.start, folded(&row.person), index)) {
                self.doubt(row, || "this row is repeated, and counts each time".into());
            }
            let (needed, past) = (self.steps_of(&self.tasks[index]), self.tasks[index].past);
            if self.staffing(&self.tasks[index]).is_some() && past.finished.is_none() {
                let steps = needed.min(past.steps + row.steps.len() as u32);
                self.tasks[index].past = Past { steps, finished: (steps == needed).then_some(row.date) };
            }
        }
        for &index in &self.order {
            if self.steps_of(&self.tasks[index]) == 0 {
                let before = self.tasks[index].after.iter().filter_map(|&before| self.tasks[before].past.finished);
                self.tasks[index].past.finished = before.max();
            }
        }
    }

    fn doubt(&mut self, row: &Row, warning: impl FnOnce() -> String) {
        if self.doubts_about_facts.len() < MAX_WARNINGS {
            self.doubts_about_facts.push(row.located(warning()));
        }
    }

    /// Each task must fit into the days that its people are ever there. Whether all fit together, only solving tells.
    fn refuse_work_that_nobody_can_do(&self) -> Result<(), PlanError> {
        let mut has_stayer = vec![false; self.skills.len()];
        let stayers = self.people.iter().filter(|person| person.until == Date::MAX && self.is_ever_there(person));
        stayers.flat_map(|person| &person.skills).for_each(|&skill| has_stayer[skill] = true);
        let mut total = 0;
        for task in &self.tasks {
            let Some((skill, crew)) = self.staffing(task) else { continue };
            total += u64::from(self.steps_of(task));
            if total > limits::MAX_ASSIGNMENTS {
                let cause = format!("the work so far passes the limit of {} steps", limits::MAX_ASSIGNMENTS);
                return Err(task.place.error(cause));
            }
            if task.past.finished.is_none() && !has_stayer[skill] && !self.has_room(task, skill, crew) {
                return Err(task.place.error(self.why_nobody_can_do(task, skill)));
            }
        }
        Ok(())
    }

    fn is_ever_there(&self, person: &Person) -> bool {
        (0..7).any(|day| person.week[day] && self.calendar.week[day])
    }

    /// Whether the people with its skill, who all leave, are there for what is left of the task.
    fn has_room(&self, task: &Task, skill: usize, crew: u32) -> bool {
        let able: Vec<&Person> = self.people_with(skill).filter(|person| self.is_ever_there(person)).collect();
        let (first, last) = (task.not_before.max(self.from), able.iter().map(|person| person.until).max());
        let dates = self.calendar.working_dates().take_while(|&date| Some(date) <= last);
        let heads = |date: Date| able.iter().filter(|person| person.is_there(date)).count().min(crew as usize) as u32;
        let mut room = task.past.steps;
        dates.filter(|&date| Some(date) >= first).any(|date| {
            room += heads(date) * self.calendar.steps_per_day;
            room >= self.steps_of(task)
        })
    }

    fn why_nobody_can_do(&self, task: &Task, skill: usize) -> String {
        let (name, needed) = (quoted(&task.name), &self.skills[skill]);
        if self.people_with(skill).next().is_some() {
            return format!(
                "nobody can do all of {name}: it needs {needed}, and those people are there on too few days"
            );
        }
        let held = self.people.iter().flat_map(|person| &person.skills).map(|&skill| &self.skills[skill]);
        format!("nobody has the skill {}, which {name} needs{}", quoted(needed), Directory::of(held).suggestion(needed))
    }
}

impl Person {
    fn is_there(&self, date: Date) -> bool {
        let is_away = self.away.iter().any(|&(first, last)| (first..=last).contains(&date));
        (self.from..=self.until).contains(&date) && works_on(self.week, date) && !is_away
    }
}
