//! Writes prices down as a certificate.

use super::forest::Forest;
use super::grid::Grid;
use super::price_search::Priced;
use crate::certificate::{Certificate, PricedLineup, PricedLink};
use crate::problem::{Instance, POINTS_PER_UNIT, Rules};
use crate::reduce::Reduced;

/// Without prices, certifies the bound of free work: every goal as early as it can be.
pub(crate) fn certify(
    instance: &Instance,
    rules: Rules,
    problem: &Reduced,
    found: Option<(&Forest, &Priced)>,
) -> Certificate {
    let units = found.map_or(problem.earliest_finish_bound(), |(_, priced)| priced.bound.floor() as i64);
    let mut certificate = Certificate::unpriced(instance, rules, (units * POINTS_PER_UNIT) as u64);
    let contents = &mut certificate.0;
    contents.twins =
        problem.twins.iter().map(|tasks| tasks.iter().map(|&task| instance.tasks[task].id).collect()).collect();
    let Some((forest, priced)) = found else { return certificate };

    let grid = Grid::new(problem);
    let all_steps = |prices: &[f32]| prices.iter().map(|&price| (grid.round(price) * grid.scale) as u64).collect();
    let steps = |prices: &[f32]| {
        let mut steps: Vec<u64> = all_steps(prices);
        steps.truncate(steps.iter().rposition(|&step| step > 0).map_or(0, |last| last + 1));
        steps
    };
    let id = |job: usize| instance.tasks[problem.jobs[job].tasks[0]].id;
    contents.scale = grid.scale as u64;
    contents.kept = forest.kept.iter().map(|&(pred, succ)| (id(pred), id(succ))).collect();
    for (skill, &index) in problem.skills.iter().enumerate() {
        contents.prices.insert(instance.skills[index].clone(), steps(&priced.prices[forest.skill_prices(skill)][1..]));
    }
    for lineup in &forest.lineups {
        let name = instance.skills[problem.skills[lineup.skill]].clone();
        contents.lineups.insert(
            name,
            PricedLineup {
                first_day: lineup.first_day as u32,
                prices: all_steps(&priced.prices[lineup.prices.clone()]),
            },
        );
    }
    for link in &forest.links {
        let prices = steps(&priced.prices[link.prices.clone()]);
        if !prices.is_empty() {
            contents.links.push(PricedLink {
                before: id(link.pred),
                after: id(link.succ),
                first_day: link.first_day,
                prices,
            });
        }
    }
    certificate
}
