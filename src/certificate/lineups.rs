//! The prices of places in each skill's line-up.
//!
//! Number a skill's worker-days from a day before which none of its jobs can start. The jobs that are
//! done can be laid on them end to end in order of finish, each ending by its own finish day.

use std::collections::{BTreeSet, HashMap};

use super::budget::Budget;
use super::projects::{Job, Projects};
use super::table::Table;
use super::{CertificateError, PricedLineup};
use crate::problem::{Instance, excerpt};

const STEPS_PER_DAY: usize = 4;
const STEPS_PER_PLACE: usize = 2;

pub(super) struct Lineups {
    /// The price of all places together.
    pub worth: i128,
    /// For each skill and effort, the cheapest places that end by each day.
    cheapest: HashMap<(usize, u64), Vec<i128>>,
}

impl Lineups {
    pub fn new(
        instance: &Instance,
        projects: &Projects,
        by_skill: &[Option<&PricedLineup>],
        budget: &mut Budget,
    ) -> Result<Self, CertificateError> {
        let mut lineups = Self { worth: 0, cheapest: HashMap::new() };
        for (skill, lineup) in by_skill.iter().enumerate() {
            let Some(lineup) = lineup else { continue };
            let places = count_places(instance, projects, skill, lineup, budget)?;
            let efforts: BTreeSet<u64> = projects.jobs_of(skill).map(|job| job.effort).collect();
            budget.reserve::<i128>(efforts.len() * places.len())?;
            for effort in efforts {
                lineups.cheapest.insert((skill, effort), cheapest(&lineup.prices, &places, effort as usize, budget)?);
            }
            lineups.worth += lineup.prices.iter().map(|&price| i128::from(price)).sum::<i128>();
        }
        Ok(lineups)
    }

    /// Takes the cost of the job's places from the table of its finish.
    pub fn charge(&self, job: &Job, finish: &mut Table) {
        if let Some(costs) = self.cheapest.get(&(job.skill, job.effort)) {
            finish.add_each(|day| -costs[day]);
        }
    }
}

/// How many places there are up to each day, once the line-up is seen to fit.
fn count_places(
    instance: &Instance,
    projects: &Projects,
    skill: usize,
    lineup: &PricedLineup,
    budget: &mut Budget,
) -> Result<Vec<usize>, CertificateError> {
    let (first_day, effort) = (lineup.first_day as usize, projects.jobs_of(skill).map(|job| job.effort as usize).sum());
    let mut places = vec![0];
    if effort > 0 {
        let heads = projects.heads(instance, skill, budget)?;
        for (day, &heads) in heads[..=projects.days].iter().enumerate().skip(1) {
            places.push(if day < first_day { 0 } else { (places[day - 1] + usize::from(heads)).min(effort) });
        }
    }
    if places.last() != Some(&lineup.prices.len()) || projects.jobs_of(skill).any(|job| *job.starts.start() < first_day)
    {
        let name = excerpt(&instance.skills[skill]);
        return Err(CertificateError::Damaged(format!("the line-up of {name} does not fit its tasks")));
    }
    Ok(places)
}

/// For each day, the cheapest `effort` places in a row among the `places` up to it.
/// On a day with too few, no job of that effort can finish, and the value is not used.
fn cheapest(
    prices: &[u64],
    places: &[usize],
    effort: usize,
    budget: &mut Budget,
) -> Result<Vec<i128>, CertificateError> {
    let (mut end, mut cost, mut least) = (0, 0, i128::MAX);
    let mut by_day = Vec::with_capacity(places.len());
    for &count in places {
        budget.spend(STEPS_PER_DAY + STEPS_PER_PLACE * (count - end))?;
        while end < count {
            cost += i128::from(prices[end]) - end.checked_sub(effort).map_or(0, |left| i128::from(prices[left]));
            end += 1;
            if end >= effort {
                least = least.min(cost);
            }
        }
        by_day.push(least);
    }
    Ok(by_day)
}
