//! The prices of places in each skill's line-up.
//!
//! Number a skill's worker-days from a day before which none of its jobs can start. The jobs that are
//! done can be laid on them end to end in order of finish, each ending by its own finish day.

use std::collections::HashMap;

use super::PricedLineup;
use super::projects::{Job, Projects};
use crate::problem::{Instance, excerpt};

pub(super) struct Lineups {
    /// The price of all places together.
    pub worth: i128,
    /// For each skill and effort, the cheapest places that end by each day.
    cheapest: HashMap<(usize, u64), Vec<i128>>,
}

impl Lineups {
    pub fn new(instance: &Instance, projects: &Projects, by_skill: &[Option<&PricedLineup>]) -> Result<Self, String> {
        let mut lineups = Self { worth: 0, cheapest: HashMap::new() };
        for (skill, able) in instance.workers_by_skill().iter().enumerate() {
            let Some(lineup) = by_skill[skill] else { continue };
            let jobs = || projects.jobs.iter().filter(|job| job.skill == skill && job.is_possible());
            let mut places = vec![0; projects.days + 1];
            let (heads, effort) = (instance.heads(able), jobs().map(|job| job.effort as usize).sum());
            for day in lineup.first_day.max(1) as usize..=projects.days {
                places[day] = (places[day - 1] + usize::from(heads[day])).min(effort);
            }
            if lineup.prices.len() != places[projects.days]
                || jobs().any(|job| *job.starts.start() < lineup.first_day as usize)
            {
                return Err(format!("the line-up of {} does not fit its tasks", excerpt(&instance.skills[skill])));
            }
            let mut totals = vec![0];
            lineup.prices.iter().for_each(|&price| totals.push(totals[totals.len() - 1] + i128::from(price)));
            lineups.worth += totals[totals.len() - 1];
            for job in jobs() {
                lineups
                    .cheapest
                    .entry((skill, job.effort))
                    .or_insert_with(|| cheapest(&totals, &places, job.effort as usize));
            }
        }
        Ok(lineups)
    }

    /// What the job's places cost if it finishes on `day`, which must be one of its finish days.
    pub fn cost(&self, job: &Job, day: usize) -> i128 {
        self.cheapest.get(&(job.skill, job.effort)).map_or(0, |by_day| by_day[day])
    }
}

/// For each day, the cheapest `effort` places in a row among the `places` up to it; 0 if there are too few.
fn cheapest(totals: &[i128], places: &[usize], effort: usize) -> Vec<i128> {
    let mut by_end: Vec<i128> = (effort..totals.len()).map(|end| totals[end] - totals[end - effort]).collect();
    (1..by_end.len()).for_each(|at| by_end[at] = by_end[at].min(by_end[at - 1]));
    places.iter().map(|&count| count.checked_sub(effort).map_or(0, |at| by_end[at])).collect()
}
