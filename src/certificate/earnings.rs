//! What each event earns or pays by itself, apart from the work: goals, links and line-ups.

use std::ops::RangeInclusive;

use super::budget::Budget;
use super::forest::Event;
use super::lineups::Lineups;
use super::projects::{Job, Projects};
use super::table::Table;
use super::{CertificateError, Contents, PricedLink};

const STEPS_PER_EVENT: usize = 200;
const STEPS_PER_EVENT_DAY: usize = 3;
const STEPS_PER_LINK: usize = 100;
const STEPS_PER_LINK_PRICE: usize = 4;

pub(super) struct Earnings<'a> {
    projects: &'a Projects,
    scale: i128,
    /// By event.
    links: Vec<Vec<&'a PricedLink>>,
    lineups: &'a Lineups,
}

impl<'a> Earnings<'a> {
    pub fn new(
        projects: &'a Projects,
        contents: &'a Contents,
        lineups: &'a Lineups,
        budget: &mut Budget,
    ) -> Result<Self, CertificateError> {
        let mut links = vec![Vec::new(); 2 * projects.jobs.len()];
        for link in &contents.links {
            budget.spend(STEPS_PER_LINK)?;
            let (pred, succ) = projects.dependency(link.before, link.after)?;
            links[Event::finish(pred).0].push(link);
            links[Event::start(succ).0].push(link);
        }
        Ok(Self { projects, scale: contents.scale.into(), links, lineups })
    }

    fn days(&self, event: Event) -> &RangeInclusive<usize> {
        let job = &self.projects.jobs[event.job()];
        if event.is_start() { &job.starts } else { &job.finishes }
    }

    /// To make the event's table and fold it into another.
    pub fn steps(&self, event: Event) -> usize {
        let link_prices: usize = self.links[event.0].iter().map(|link| link.prices.len()).sum();
        STEPS_PER_EVENT + STEPS_PER_EVENT_DAY * self.days(event).clone().count() + STEPS_PER_LINK_PRICE * link_prices
    }

    /// Goals and links first note what is lost by waiting beyond each day, so that one pass sums them all.
    pub fn table(&self, event: Event, spare: Option<Table>) -> Table {
        let (job, links) = (&self.projects.jobs[event.job()], &self.links[event.0]);
        let has_goals = !event.is_start() && !job.rewards.is_empty();
        let mut table = spare.unwrap_or_default();
        table.reset(self.days(event), 0);
        if has_goals {
            note_goals(&mut table, job, self.scale);
        }
        links.iter().for_each(|link| note_link(&mut table, event, link));
        if has_goals || !links.is_empty() {
            table.sum_from_each_day();
        }
        if !event.is_start() {
            self.lineups.charge(job, &mut table);
        }
        table
    }
}

/// A goal loses a unit a day up to its deadline, and all that is left after its last day. `losses` must be all 0.
fn note_goals(losses: &mut Table, job: &Job, scale: i128) {
    let last_days = || job.rewards.iter().map(|reward| (reward, reward.last_day.min(*job.finishes.end() as u32)));
    for (reward, last_day) in last_days() {
        losses.add_by(reward.deadline.min(last_day).saturating_sub(1) as usize, scale);
    }
    losses.sum_from_each_day();
    for (reward, last_day) in last_days() {
        losses.add_by(last_day as usize, scale * i128::from(reward.on(last_day)));
    }
}

/// A link's price for a day is paid if the later job has started by then, and earned if the earlier
/// one finished before it. In a valid schedule the first implies the second.
fn note_link(losses: &mut Table, event: Event, link: &PricedLink) {
    for (&price, day) in link.prices.iter().zip(link.first_day as usize..) {
        if event.is_start() {
            losses.add_by(day, -i128::from(price));
        } else {
            losses.add_by(day.saturating_sub(1), price.into());
        }
    }
}
