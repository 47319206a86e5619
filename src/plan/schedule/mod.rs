//! A plan's schedule: who works on what, by date.

mod translate;
mod write;

use std::ops::Range;

use jiff::civil::Date;
pub(super) use translate::Translated;
pub(super) use write::{write_cell, write_header};

use super::names::{Directory, folded};
use super::read::{DateOrder, Record, Sheet, csv_table, date_of, is_workbook, name_of, number_of, workbook_tables};
use super::{Place, Plan, PlanError};

/// Rows of a date, a person and a task. They may break the rules: [`Plan::check`] tells.
#[derive(Clone, Debug)]
pub struct PlanSchedule {
    pub(super) rows: Vec<Row>,
    /// The hours in a step, if a day has several.
    hours_per_step: Option<f64>,
}

/// One person's work on one task and date.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlanRow<'a> {
    /// As in ISO 8601.
    pub date: String,
    /// The person's name.
    pub person: &'a str,
    /// The task's name.
    pub task: &'a str,
    /// Counted from 0 within the working day; `None` if the plan's step is a day.
    pub hours: Option<Range<f64>>,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub date: Date,
    pub person: String,
    pub task: String,
    /// Within the day, from 0.
    pub steps: Range<u32>,
    /// Where it was read.
    place: Option<Place>,
}

impl Row {
    /// The message, after the row's place if it has one.
    pub fn located(&self, message: String) -> String {
        self.place.iter().fold(message, |message, place| format!("{place}: {message}"))
    }
}

impl PlanSchedule {
    /// With a step of less than a day, a person can have several rows on one date.
    pub fn rows(&self) -> impl Iterator<Item = PlanRow<'_>> {
        self.rows.iter().map(|Row { date, person, task, steps, .. }| {
            let hours = self.hours_per_step.map(|step| step * f64::from(steps.start)..step * f64::from(steps.end));
            PlanRow { date: date.to_string(), person, task, hours }
        })
    }

    pub(super) fn place_of(&self, date: Date, person: &str, task: &str) -> Option<&Place> {
        let is_it =
            |row: &&Row| row.date == date && folded(&row.person) == folded(person) && folded(&row.task) == folded(task);
        self.rows.iter().rfind(is_it)?.place.as_ref()
    }
}

impl Plan {
    /// Reads the contents of a CSV file or a workbook with the columns `date`, `person` and `task`.
    /// Messages call it `name`. Other columns, and the order of the rows, do not matter.
    pub fn parse_schedule(&self, name: &str, file: impl AsRef<[u8]>) -> Result<PlanSchedule, PlanError> {
        let table = if is_workbook(file.as_ref()) {
            let tables = workbook_tables(name, file.as_ref())?.into_iter().rev();
            let best = tables.max_by_key(|(title, table)| {
                (
                    table.header(Sheet::Schedule).map(|(_, keys)| keys.min(3)),
                    title.eq_ignore_ascii_case(Sheet::Schedule.name()),
                )
            });
            best.ok_or_else(|| Place::rows_of(name).error("it has no sheet"))?.1
        } else {
            csv_table(name, file.as_ref(), Sheet::Schedule)?
        };
        // A workbook needs no marks to keep a name text, but has them if it was made from our CSV.
        let names = self.people.iter().map(|person| &person.name).chain(self.tasks.iter().map(|task| &task.name));
        let as_typed = Directory::of(names.filter(|_| !table.is_csv));
        let records = table.records(Sheet::Schedule, &mut Vec::new())?;
        let order = DateOrder::shown_by(records.iter().flat_map(|record| record.values(&["date"]))).or(self.date_order);
        Ok(self
            .schedule_with(records.iter().map(|record| self.row(record, order, &as_typed)).collect::<Result<_, _>>()?))
    }

    /// A schedule that was made in whole days, in this plan's steps.
    pub(super) fn with_whole_days(&self, daily: PlanSchedule) -> PlanSchedule {
        self.schedule_with(
            daily.rows.into_iter().map(|row| Row { steps: 0..self.calendar.steps_per_day, ..row }).collect(),
        )
    }

    fn schedule_with(&self, rows: Vec<Row>) -> PlanSchedule {
        PlanSchedule { rows, hours_per_step: (self.calendar.steps_per_day > 1).then(|| self.calendar.hours_per_step()) }
    }

    fn row(&self, record: &Record, order: Option<DateOrder>, as_typed: &Directory) -> Result<Row, PlanError> {
        let (step, in_a_day) = (self.calendar.hours_per_step(), self.calendar.steps_per_day);
        let steps = |key: &str| {
            record.get(key, |value| match number_of(value)? / step {
                steps if (steps - steps.round()).abs() < 0.01 => Ok(steps.round().min(1e6) as u32),
                _ => Err(format!("the plan's step is {step} hours, and {value} is no multiple of that")),
            })
        };
        let first = steps("start_hour")?.unwrap_or(0);
        let end = steps("hours")?.map_or(in_a_day, |steps| first + steps);
        if first >= end || end > in_a_day {
            return Err(record.place.error(format!(
                "its hours must lie within the day's {}, counted from 0",
                self.calendar.hours_per_day
            )));
        }
        let name = |key: &str| {
            record
                .need(key, name_of)
                .map(|cell| if as_typed.get(&cell).is_some() { cell } else { write::name_in_cell(&cell) })
        };
        let (date, place) = (record.need("date", |value| date_of(value, order))?, Some(record.place.clone()));
        Ok(Row { date, person: name("person")?, task: name("task")?, steps: first..end, place })
    }
}
