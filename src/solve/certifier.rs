//! Keeps the best prices that a certificate can hold, and what they prove.

use std::sync::Mutex;

use super::BoundSource;
use super::run::{Run, lock, points};
use crate::bound::{Priced, certify};
use crate::certificate::{Certificate, proved_bound};
use crate::meter::{Meter, Steps};
use crate::problem::POINTS_PER_UNIT;
use crate::reduce::Reduced;

/// About what the verifier takes for each job and day.
const STEPS_PER_JOB_DAY: Steps = 15;

#[derive(Default)]
pub(super) struct Certifier(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    /// With the bound that the verifier gets from them.
    certain: Option<Priced>,
    /// Prices on longer periods or fewer days than the verifier's, which it has yet to see.
    unseen: Option<Priced>,
}

impl Certifier {
    pub fn offer(&self, problem: &Reduced, priced: &Priced) {
        let mut kept = lock(&self.0);
        let slot = if priced.is_as_verified(problem) { &mut kept.certain } else { &mut kept.unseen };
        keep_lower(slot, priced);
    }

    /// About what it takes to verify prices.
    pub fn steps(problem: &Reduced) -> Steps {
        STEPS_PER_JOB_DAY * (problem.jobs.len() + problem.skills.len()) as Steps * Steps::from(problem.days)
    }

    pub fn has_unseen(&self) -> bool {
        let kept = lock(&self.0);
        let certain = kept.certain.as_ref().map_or(f64::INFINITY, |certain| certain.bound.floor());
        kept.unseen.as_ref().is_some_and(|unseen| unseen.bound < certain)
    }

    /// Has the verifier judge the unseen prices. Day by day, they often prove more than they did.
    pub fn catch_up(&self, run: &Run, meter: &Meter) {
        let unseen = self.has_unseen().then(|| lock(&self.0).unseen.take());
        unseen.flatten().into_iter().for_each(|priced| self.verify(run, priced, meter));
    }

    pub fn verify(&self, run: &Run, mut priced: Priced, meter: &Meter) {
        let certificate = certify(run.instance, run.options.rules, run.problem, Some(&priced));
        let spend = |steps: Steps| {
            meter.spend(steps as usize);
            meter.is_stopped()
        };
        if let Ok(proved) = proved_bound(run.instance, &certificate.0, &spend) {
            priced.bound = (proved / POINTS_PER_UNIT as u128) as f64;
            run.offer_bound(priced.bound as i64, BoundSource::Prices);
            keep_lower(&mut lock(&self.0).certain, &priced);
        }
    }

    /// The certified bound in points, and its certificate if the options ask for one.
    pub fn conclude(&self, run: &Run) -> (u64, Option<Certificate>) {
        let free = run.problem.earliest_finish_bound();
        let priced = lock(&self.0).certain.take().filter(|priced| priced.bound < free as f64);
        let write = || certify(run.instance, run.options.rules, run.problem, priced.as_ref());
        (
            points(priced.as_ref().map_or(free, |priced| priced.bound.floor() as i64)),
            run.options.certificate.then(write),
        )
    }
}

fn keep_lower(kept: &mut Option<Priced>, priced: &Priced) {
    if priced.bound < kept.as_ref().map_or(f64::INFINITY, |kept| kept.bound) {
        *kept = Some(priced.clone());
    }
}
