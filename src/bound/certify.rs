//! Writes prices down as a certificate, which has them day by day.

use super::grid::Grid;
use super::priced::Priced;
use crate::certificate::{Certificate, PricedLineup, PricedLink};
use crate::problem::{Instance, POINTS_PER_UNIT, Rules};
use crate::reduce::Reduced;

/// The most daily prices to write for all links together. Prices that were found day by day never have more.
const MAX_LINK_PRICES: usize = super::forest::MAX_PRICES;

impl Priced {
    /// Whether the verifier gets just `bound` from these prices. Otherwise only it can tell what they prove.
    pub fn is_as_verified(&self, problem: &Reduced) -> bool {
        self.forest.periods.length == 1 && problem.days == problem.uncut_days
    }
}

/// Without prices, certifies the bound of free work: every goal as early as it can be.
pub(crate) fn certify(instance: &Instance, rules: Rules, problem: &Reduced, priced: Option<&Priced>) -> Certificate {
    let units = priced.map_or(problem.earliest_finish_bound(), |priced| priced.bound.floor() as i64);
    let mut certificate = Certificate::unpriced(instance, rules, (units * POINTS_PER_UNIT) as u64);
    let contents = &mut certificate.0;
    contents.twins =
        problem.twins.iter().map(|tasks| tasks.iter().map(|&task| instance.tasks[task].id).collect()).collect();
    let Some(priced) = priced else { return certificate };

    let (grid, forest) = (Grid::new(problem), &priced.forest);
    let steps = |price: f32| (grid.round(price) * grid.scale) as u64;
    let id = |job: usize| instance.tasks[problem.jobs[job].tasks[0]].id;
    let name = |skill: usize| instance.skills[problem.skills[skill]].clone();
    contents.scale = grid.scale as u64;
    contents.kept = forest.kept.iter().map(|&(pred, succ)| (id(pred), id(succ))).collect();
    for skill in 0..problem.skills.len() {
        let mut prices: Vec<u64> = priced.skill_prices(skill, 1).take(problem.days as usize).map(steps).collect();
        prices.truncate(prices.iter().rposition(|&price| price > 0).map_or(0, |last| last + 1));
        contents.prices.insert(name(skill), prices);
    }
    for lineup in &forest.lineups {
        let prices = priced.prices[lineup.prices.clone()].iter().copied().map(steps).collect();
        contents.lineups.insert(name(lineup.skill), PricedLineup { first_day: lineup.first_day as u32, prices });
    }
    let mut room = MAX_LINK_PRICES;
    for link in &forest.links {
        // A period's price goes to the last of its days on which the later job could start.
        let latest = problem.windows[link.succ].latest_start;
        let daily = priced.link_prices(link).map(|([_, last], price)| (last.min(latest), steps(price)));
        let daily: Vec<(u32, u64)> = daily.filter(|&(_, price)| price > 0).collect();
        let (Some(&(first_day, _)), Some(&(last_day, _))) = (daily.first(), daily.last()) else { continue };
        let Some(left) = room.checked_sub((last_day + 1 - first_day) as usize) else { continue };
        let mut prices = vec![0; std::mem::replace(&mut room, left) - left];
        daily.iter().for_each(|&(day, price)| prices[(day - first_day) as usize] = price);
        contents.links.push(PricedLink { before: id(link.pred), after: id(link.succ), first_day, prices });
    }
    certificate
}
