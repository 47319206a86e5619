//! The most that the projects can earn, less what their work costs at the certificate's prices.
//!
//! Each tree of events is folded up leaf by leaf. An event's table holds the best profit of all that
//! has been folded into it, for each of its days and for "never". The jobs' ranges of days are such
//! that each of those can be reached.

use super::CertificateError;
use super::budget::Budget;
use super::catalogue::Catalogue;
use super::earnings::Earnings;
use super::forest::Branch;
use super::projects::{Job, Projects};
use super::table::{NO_PROFIT, Table};

/// `order` has each event after its children.
pub(super) fn best(
    projects: &Projects,
    order: &[Branch],
    earnings: &Earnings,
    catalogue: Catalogue,
    budget: &mut Budget,
) -> Result<i128, CertificateError> {
    let mut work = Work { catalogue, offer: Table::default() };
    let mut waiting: Vec<Option<Table>> = (0..2 * projects.jobs.len()).map(|_| None).collect();
    // Used tables are kept for their memory, which is slow to get afresh.
    let mut spares = Vec::new();
    let mut total = 0;
    for &(event, parent) in order {
        budget.spend(earnings.steps(event))?;
        let mut table = waiting[event.0].take().unwrap_or_else(|| earnings.table(event, spares.pop()));
        if let Some(parent) = parent {
            let target = waiting[parent.0].get_or_insert_with(|| earnings.table(parent, spares.pop()));
            let job = &projects.jobs[event.job()];
            match (event.job() == parent.job(), event.is_start()) {
                (true, true) => work.fold_start_into_finish(job, &mut table, target, budget)?,
                (true, false) => work.fold_finish_into_start(job, &mut table, target, budget)?,
                (false, true) => fold_dependant(&table, target),
                (false, false) => fold_dependency(&table, target),
            }
        } else {
            total += table.best();
        }
        spares.push(table);
    }
    Ok(total)
}

/// A job that waits for this `finish` starts after it, or never.
fn fold_dependant(start: &Table, finish: &mut Table) {
    finish.add_best_later(start, 1, start.never);
    finish.never += start.never;
}

/// A job that this `start` waits for finishes before it. If there is no start, that job may do as it likes.
fn fold_dependency(finish: &Table, start: &mut Table) {
    start.add_best_earlier(finish, 1);
    start.never += finish.best();
}

/// Joins the two events of one job.
struct Work<'a> {
    catalogue: Catalogue<'a>,
    /// The best profit of a purchase that begins or ends on each day.
    offer: Table,
}

impl Work<'_> {
    /// A finish gains the best of the job's starts, less the work in between.
    fn fold_start_into_finish(
        &mut self,
        job: &Job,
        start: &mut Table,
        finish: &mut Table,
        budget: &mut Budget,
    ) -> Result<(), CertificateError> {
        let Self { catalogue, offer } = self;
        start.best_up_to_each_day();
        offer.reset(&job.finishes, NO_PROFIT);
        catalogue.for_each(job, budget, |first, last, cost| raise(offer.on(last), *start.on(first) - cost))?;
        finish.add_best_earlier(offer, 0);
        finish.never += start.never;
        Ok(())
    }

    /// A start gains the best of the job's finishes, less the work in between.
    fn fold_finish_into_start(
        &mut self,
        job: &Job,
        finish: &mut Table,
        start: &mut Table,
        budget: &mut Budget,
    ) -> Result<(), CertificateError> {
        let Self { catalogue, offer } = self;
        finish.best_from_each_day();
        offer.reset(&job.starts, NO_PROFIT);
        catalogue.for_each(job, budget, |first, last, cost| raise(offer.on(first), *finish.on(last) - cost))?;
        start.add_best_later(offer, 0, NO_PROFIT);
        start.never += finish.never;
        Ok(())
    }
}

#[inline]
fn raise(best: &mut i128, value: i128) {
    *best = value.max(*best);
}
