//! The search for prices, as one of a run's solvers.

use std::time::Instant;

use super::BoundSource;
use super::run::Run;
use super::scheduler::{Claim, Solver};
use crate::bound::{Forest, PriceSearch};
use crate::reduce::Reduced;

pub(super) struct Pricer<'a, 'b>(pub &'b mut PriceSearch<'a>);

impl Pricer<'_, '_> {
    /// Goes on after the gap is settled, until the prices are worth a certificate.
    pub fn refine(&mut self, run: &Run) {
        while !run.is_out_of_time() && self.0.last_gain >= 1.0 && self.0.bound() >= (run.score() + 1) as f64 {
            self.0.round(&|| run.is_out_of_time());
        }
        self.publish(run);
    }

    fn publish(&self, run: &Run) {
        let search = &self.0;
        let mut found = run.found();
        if search.bound() < found.priced.as_ref().map_or(f64::INFINITY, |priced| priced.bound) {
            found.priced = Some(search.best());
        }
        found.guide = search.guide().map(Into::into);
        found.price_passes = search.passes;
        drop(found);
        run.offer_bound(search.bound().floor() as i64, BoundSource::Prices);
    }
}

impl Solver for Pricer<'_, '_> {
    /// Much while its passes still close a real part of the gap, then little.
    fn claim(&self, run: &Run) -> Claim {
        let gap = self.0.bound() - run.score() as f64;
        match self.0.passes {
            0 => Claim::Share(8.0),
            _ if self.0.last_gain > 0.01 * gap && run.found().source == BoundSource::Prices => Claim::Share(1.0),
            _ => Claim::Share(0.05),
        }
    }

    fn work(&mut self, run: &Run, until: Instant) {
        if run.elapsed() > run.time_left() / 2 {
            self.0.leave_sample();
        }
        while Instant::now() < until && !run.should_stop() {
            self.0.round(&|| run.should_stop());
        }
        self.publish(run);
    }
}

/// Takes the prices further with line-ups, once the plain ones have settled.
pub(super) struct LineupPricer<'a> {
    problem: &'a Reduced,
    forest: &'a Forest,
    search: Option<PriceSearch<'a>>,
}

impl<'a> LineupPricer<'a> {
    pub fn new(problem: &'a Reduced, forest: &'a Forest) -> Self {
        Self { problem, forest, search: None }
    }
}

impl Solver for LineupPricer<'_> {
    fn claim(&self, run: &Run) -> Claim {
        let found = run.found();
        // Line-ups win back only part of a day for each goal. That matters only in a small gap, and
        // only until branching has won more.
        let (gap, goals) = ((found.bound - found.plan.score) as f64, run.instance.goal_count() as f64);
        let branched = found.priced.as_ref().filter(|_| found.source != BoundSource::Prices);
        let is_outdone = branched.is_some_and(|plain| plain.bound - found.bound as f64 > 0.25 * goals);
        let is_hopeful = |search: &PriceSearch| {
            search.passes == 0 || (search.last_gain > 0.002 * gap && search.bound() < (found.bound + 1) as f64)
        };
        match found.price_passes {
            0 => Claim::Waiting,
            _ if is_outdone || gap > 4.0 * goals => Claim::Waiting,
            _ if self.search.as_ref().is_none_or(is_hopeful) => Claim::Share(2.0),
            _ => Claim::Share(0.2),
        }
    }

    fn work(&mut self, run: &Run, until: Instant) {
        let Some(plain) = run.found().priced.clone() else { return };
        let search = self.search.get_or_insert_with(|| PriceSearch::lined_up(self.problem, self.forest, &plain));
        while Instant::now() < until && !run.should_stop() {
            search.round(&|| run.should_stop());
        }
        if search.bound() < plain.bound {
            run.found().lined_up = Some(search.best());
            run.offer_bound(search.bound().floor() as i64, BoundSource::Prices);
        }
    }
}
