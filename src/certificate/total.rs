//! Recomputes a certificate's bound in integers.

use super::budget::Budget;
use super::catalogue::Catalogue;
use super::earnings::Earnings;
use super::lineups::Lineups;
use super::market::Market;
use super::projects::Projects;
use super::{CertificateError, Contents, MAX_PRICES, by_skill, forest, profit};
use crate::problem::{Instance, POINTS_PER_UNIT};

/// With prices and scale up to this, no sum comes near the range of `i128`.
const MAX_NUMBER: u64 = 1 << 53;

/// The bound, in points, that the prices prove under the rules in `contents`, whatever its fingerprint and claim.
///
/// `spend` is told, about every millisecond or sooner, the steps done since its last call. A step takes about a
/// nanosecond. If it returns true, the result is [`CertificateError::TooSlow`]. The limits of `verify` hold too.
pub(crate) fn proved_bound(
    instance: &Instance,
    contents: &Contents,
    spend: &dyn Fn(u64) -> bool,
) -> Result<u128, CertificateError> {
    let budget = &mut Budget::new(spend);
    let highest_price = check_numbers(instance, contents, budget)?;
    let mut projects = Projects::new(instance, contents.rules, &contents.twins, budget)?;
    let units = if highest_price == 0 {
        // When work is free, every goal finishes as early as it can.
        projects.jobs.iter().filter(|job| job.is_possible()).map(|job| job.reward(*job.finishes.start())).sum()
    } else {
        priced_total(instance, contents, &mut projects, budget)? / i128::from(contents.scale)
    };
    budget.report()?;
    Ok((units * i128::from(POINTS_PER_UNIT)) as u128)
}

/// What the workers and the line-ups are worth plus the projects' best profit, in the unit of the prices.
fn priced_total(
    instance: &Instance,
    contents: &Contents,
    projects: &mut Projects,
    budget: &mut Budget,
) -> Result<i128, CertificateError> {
    // With a line-up, a later finish can be the cheaper one even when the work is free.
    if contents.lineups.is_empty() {
        projects.drop_idle_days(last_priced_day(contents), budget)?;
    }
    let prices: Vec<&[u64]> =
        by_skill(instance, &contents.prices).into_iter().map(|row| row.map_or(&[][..], Vec::as_slice)).collect();
    let lineups = Lineups::new(instance, projects, &by_skill(instance, &contents.lineups), budget)?;
    let order = forest::leaves_first(projects, &contents.kept, budget)?;
    let earnings = Earnings::new(projects, contents, &lineups, budget)?;
    budget.foresee(order.iter().map(|&(event, _)| earnings.steps(event) as u64).sum())?;
    let markets = Market::of_each_skill(projects, &prices, budget)?;
    let catalogue = Catalogue::new(projects, &markets, budget)?;
    let profit = profit::best(projects, &order, &earnings, catalogue, budget)?;
    Ok(workers_worth(instance, &prices, budget)? + lineups.worth + profit)
}

/// Returns the highest price, once all numbers are seen to be in range.
fn check_numbers(instance: &Instance, contents: &Contents, budget: &mut Budget) -> Result<u64, CertificateError> {
    let damaged = |cause: &str| Err(CertificateError::Damaged(cause.into()));
    let daily = || contents.prices.values().chain(contents.links.iter().map(|link| &link.prices));
    let rows = || daily().chain(contents.lineups.values().map(|lineup| &lineup.prices));
    if rows().map(Vec::len).sum::<usize>() > MAX_PRICES {
        return Err(CertificateError::TooLarge);
    }
    let mut highest = 0;
    for row in rows() {
        budget.spend(row.len())?;
        highest = row.iter().copied().fold(highest, u64::max);
    }
    if contents.scale == 0 || highest.max(contents.scale) > MAX_NUMBER {
        return damaged("its scale or a price is out of range");
    }
    if daily().any(|row| row.len() > instance.days as usize) {
        return damaged("it has prices for more days than the instance has");
    }
    Ok(highest)
}

/// The last day on which any skill or link has a price above 0.
fn last_priced_day(contents: &Contents) -> usize {
    let last = |first_day: usize, row: &[u64]| row.iter().rposition(|&price| price > 0).map_or(0, |at| first_day + at);
    let of_skills = contents.prices.values().map(|row| last(1, row));
    of_skills.chain(contents.links.iter().map(|link| last(link.first_day as usize, &link.prices))).max().unwrap_or(0)
}

/// On each day, each worker present is worth the highest price among their skills.
fn workers_worth(instance: &Instance, prices: &[&[u64]], budget: &mut Budget) -> Result<i128, CertificateError> {
    let mut worth = 0;
    for worker in &instance.workers {
        let priced_days = worker.skills.iter().map(|&skill| prices[skill].len()).max().unwrap_or(0);
        let mut highest = vec![0; priced_days];
        for &skill in &worker.skills {
            budget.spend(2 * (1 + prices[skill].len()))?;
            highest.iter_mut().zip(prices[skill]).for_each(|(highest, &price)| *highest = price.max(*highest));
        }
        for &(first, last) in worker.holidays.iter().take_while(|&&(first, _)| first as usize <= priced_days) {
            highest[first as usize - 1..priced_days.min(last as usize)].fill(0);
        }
        worth += highest.into_iter().map(i128::from).sum::<i128>();
    }
    Ok(worth)
}
