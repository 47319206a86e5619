//! Each job's purchases: stored where many jobs share them, and otherwise found as they are needed.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::CertificateError;
use super::budget::Budget;
use super::market::Market;
use super::projects::{Job, Projects};
use super::purchases::Finder;

/// Storing pays once each day is asked for this often.
const MIN_USES: usize = 8;
const MAX_STORED: usize = 6_000_000;
const STEPS_PER_JOB: usize = 100;
const STEPS_PER_PURCHASE: usize = 2;
const STEPS_TO_STORE: usize = 8;
const PURCHASES_PER_BATCH: usize = 50_000;

/// A skill and an effort.
type Size = (usize, u64);

#[derive(Clone, Copy, Default)]
struct Purchase {
    first: u32,
    last: u32,
    cost: u64,
}

/// The days that the jobs of one size span together, and the sum of their own.
struct Demand {
    days: RangeInclusive<usize>,
    job_days: usize,
}

impl Demand {
    fn uses(&self) -> usize {
        self.job_days / self.days.clone().count()
    }
}

pub(super) struct Catalogue<'a> {
    markets: &'a [Market<'a>],
    finder: Finder,
    /// In order of first day.
    stored: BTreeMap<Size, Vec<Purchase>>,
}

impl<'a> Catalogue<'a> {
    pub fn new(projects: &Projects, markets: &'a [Market<'a>], budget: &mut Budget) -> Result<Self, CertificateError> {
        let mut catalogue = Self { markets, finder: Finder::new(projects.days), stored: BTreeMap::new() };
        let mut room = MAX_STORED;
        for (size, demand) in most_used_sizes(projects, budget)? {
            // Under falling prices it is as quick to find them anew.
            if markets[size.0].falls_from <= *demand.days.start() {
                continue;
            }
            if let Some(purchases) = catalogue.list(size, demand.days, room, budget)? {
                room -= purchases.len();
                catalogue.stored.insert(size, purchases);
            }
        }
        Ok(catalogue)
    }

    /// Gives `visit` the first day, last day and cost of purchases within the job's days. For every
    /// range of those days, its cheapest purchase is among them.
    pub fn for_each(
        &mut self,
        job: &Job,
        budget: &mut Budget,
        mut visit: impl FnMut(usize, usize, i128),
    ) -> Result<(), CertificateError> {
        let Some(stored) = self.stored.get(&(job.skill, job.effort)) else {
            return self.finder.for_each(&self.markets[job.skill], job.effort, job.days(), budget, visit);
        };
        let (first_day, last_day) = job.days().into_inner();
        let count_before = |day: usize| stored.partition_point(|purchase| (purchase.first as usize) < day);
        for batch in stored[count_before(first_day)..count_before(last_day + 1)].chunks(PURCHASES_PER_BATCH) {
            budget.spend(STEPS_PER_PURCHASE * batch.len())?;
            for purchase in batch.iter().filter(|purchase| purchase.last as usize <= last_day) {
                visit(purchase.first as usize, purchase.last as usize, purchase.cost.into());
            }
        }
        Ok(())
    }

    /// Counts the purchases by first day, and then puts each in its place. `None` if they are too many or too dear.
    fn list(
        &mut self,
        (skill, effort): Size,
        days: RangeInclusive<usize>,
        room: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Purchase>>, CertificateError> {
        let (market, first_day) = (&self.markets[skill], *days.start());
        let (mut counts, mut dearest) = (vec![0; days.clone().count()], 0);
        self.finder.for_each(market, effort, days.clone(), budget, |first, _, cost| {
            counts[first - first_day] += 1;
            dearest = cost.max(dearest);
        })?;
        let mut total = 0;
        let mut places = counts;
        places.iter_mut().for_each(|place| total += std::mem::replace(place, total));
        if total > room || dearest > u64::MAX.into() {
            return Ok(None);
        }
        budget.spend(STEPS_TO_STORE * total)?;
        let mut purchases = vec![Purchase::default(); total];
        self.finder.for_each(market, effort, days, budget, |first, last, cost| {
            let place = &mut places[first - first_day];
            purchases[*place] = Purchase { first: first as u32, last: last as u32, cost: cost as u64 };
            *place += 1;
        })?;
        Ok(Some(purchases))
    }
}

/// The sizes worth storing, best first.
fn most_used_sizes(projects: &Projects, budget: &mut Budget) -> Result<Vec<(Size, Demand)>, CertificateError> {
    let mut demands = BTreeMap::new();
    for job in projects.jobs.iter().filter(|job| job.is_possible()) {
        budget.spend(STEPS_PER_JOB)?;
        let demand = demands.entry((job.skill, job.effort)).or_insert(Demand { days: job.days(), job_days: 0 });
        demand.days = *demand.days.start().min(job.starts.start())..=*demand.days.end().max(job.finishes.end());
        demand.job_days += job.days().count();
    }
    let mut sizes: Vec<_> = demands.into_iter().filter(|(_, demand)| demand.uses() >= MIN_USES).collect();
    sizes.sort_by_key(|(_, demand)| Reverse(demand.uses()));
    Ok(sizes)
}
