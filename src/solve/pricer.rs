//! The search for prices, as one of a run's solvers.

use std::time::Instant;

use super::BoundSource;
use super::run::Run;
use super::scheduler::{Claim, Solver};
use crate::bound::PriceSearch;

/// The rounds after which the priced projects say something about a good schedule.
const ROUNDS_TO_GUESS: u32 = 60;

pub(super) struct Pricer<'a, 'b>(pub &'b mut PriceSearch<'a>);

impl Pricer<'_, '_> {
    /// Goes on after the gap is settled, until the prices are worth a certificate.
    pub fn refine(&mut self, run: &Run) {
        while !run.is_out_of_time() && self.0.last_gain >= 1.0 && self.0.best_bound >= (run.score() + 1) as f64 {
            self.0.round(&|| run.is_out_of_time());
        }
        self.publish(run);
    }

    fn publish(&self, run: &Run) {
        let search = &self.0;
        let mut found = run.found();
        if found.priced.as_ref().is_none_or(|priced| search.best_bound < priced.bound) {
            found.priced = Some(search.best());
        }
        if search.rounds >= ROUNDS_TO_GUESS {
            found.guesses = Some(search.guesses[..].into());
        }
        found.price_passes = search.passes;
        drop(found);
        run.offer_bound(search.best_bound.floor() as i64, BoundSource::Prices);
    }
}

impl Solver for Pricer<'_, '_> {
    /// Much while its passes still close a real part of the gap, then little.
    fn claim(&self, run: &Run) -> Claim {
        let gap = self.0.best_bound - run.score() as f64;
        match self.0.passes {
            0 => Claim::Share(8.0),
            _ if self.0.last_gain > 0.01 * gap && run.found().source == BoundSource::Prices => Claim::Share(1.0),
            _ => Claim::Share(0.05),
        }
    }

    fn work(&mut self, run: &Run, until: Instant) {
        while Instant::now() < until && !run.should_stop() {
            self.0.round(&|| run.should_stop());
        }
        self.publish(run);
    }
}
