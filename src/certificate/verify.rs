//! Recomputes a certificate's bound in integers.

use super::lineups::Lineups;
use super::projects::Projects;
use super::{Certificate, CertificateError, by_skill, fingerprint, profit};
use crate::problem::{Instance, POINTS_PER_UNIT, Rules};

/// With prices and scale up to this, no sum comes near the range of `i128`.
const MAX_NUMBER: u64 = 1 << 53;
/// The most jobs times days to price.
const MAX_JOB_DAYS: usize = 1_000_000_000;

/// Returns the bound, in points, that the certificate's prices prove for `instance` under `rules`.
pub fn verify(instance: &Instance, rules: Rules, certificate: &Certificate) -> Result<u64, CertificateError> {
    let contents = &certificate.0;
    if contents.instance != fingerprint(instance) {
        return Err(CertificateError::OtherInstance);
    }
    if contents.rules != rules {
        return Err(CertificateError::OtherRules(contents.rules));
    }
    let damaged = |cause: &str| Err(CertificateError::Damaged(cause.into()));
    let daily = || contents.prices.values().chain(contents.links.iter().map(|link| &link.prices));
    let rows = || daily().chain(contents.lineups.values().map(|lineup| &lineup.prices));
    if contents.scale == 0 || rows().flatten().chain([&contents.scale]).any(|&number| number > MAX_NUMBER) {
        return damaged("its scale or a price is out of range");
    }
    if daily().any(|row| row.len() > instance.days as usize) {
        return damaged("it has prices for more days than the instance has");
    }
    let projects = Projects::new(instance, rules, &contents.twins).map_err(CertificateError::Damaged)?;

    let units = if rows().flatten().all(|&price| price == 0) {
        // When work is free, every goal finishes as early as it can.
        projects.jobs.iter().filter(|job| job.is_possible()).map(|job| job.reward(*job.finishes.start())).sum()
    } else if projects.jobs.iter().filter(|job| job.is_possible()).count() * projects.days > MAX_JOB_DAYS {
        return damaged("it has prices for an instance too large to price");
    } else {
        let prices: Vec<&[u64]> =
            by_skill(instance, &contents.prices).into_iter().map(|row| row.map_or(&[][..], Vec::as_slice)).collect();
        let lineups = Lineups::new(instance, &projects, &by_skill(instance, &contents.lineups))
            .map_err(CertificateError::Damaged)?;
        let profit = profit::best(&projects, contents, &prices, &lineups).map_err(CertificateError::Damaged)?;
        (workers_worth(instance, &prices) + lineups.worth + profit) / i128::from(contents.scale)
    };
    let proved = (units * i128::from(POINTS_PER_UNIT)) as u128;
    if proved > contents.bound.into() {
        return Err(CertificateError::Overclaims { claimed: contents.bound, proved });
    }
    Ok(proved as u64)
}

/// On each day, each worker present is worth the highest price among their skills.
fn workers_worth(instance: &Instance, prices: &[&[u64]]) -> i128 {
    let mut worth = 0;
    for worker in &instance.workers {
        for day in (1..=instance.days).filter(|&day| worker.is_present(day)) {
            let offers = worker.skills.iter().filter_map(|&skill| prices[skill].get(day as usize - 1));
            worth += i128::from(offers.copied().max().unwrap_or(0));
        }
    }
    worth
}
