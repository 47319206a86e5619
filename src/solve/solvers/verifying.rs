//! Has the verifier price day by day what was priced more coarsely, ever more rarely.

use std::sync::Arc;

use crate::bound::{Forest, Priced, guess};
use crate::meter::{Meter, Steps};
use crate::solve::certifier::Certifier;
use crate::solve::run::Run;
use crate::solve::scheduler::{Claim, Solver};
use crate::solve::turn::Turn;

pub(crate) struct Verifying<'a> {
    certifier: &'a Certifier,
    /// The run's steps for each of its own.
    rarity: Steps,
    /// The run's steps at which it may next work.
    next: Steps,
    has_tried_guess: bool,
}

impl<'a> Verifying<'a> {
    pub fn new(run: &Run, certifier: &'a Certifier) -> Self {
        let rarity = if run.options.certificate { 3 } else { 20 };
        Self { certifier, rarity, next: rarity * Certifier::steps(run.problem), has_tried_guess: false }
    }
}

impl Solver for Verifying<'_> {
    fn claim(&self, run: &Run) -> Claim {
        if run.budget.spent() >= self.next && self.certifier.has_unseen() {
            Claim::Share(100.0)
        } else {
            Claim::Waiting
        }
    }

    fn work(&mut self, turn: &Turn) {
        let run = turn.run;
        // Uneven prices can take a hundred times as long as expected.
        let most = if run.options.certificate { Steps::MAX } else { 3 * run.budget.spent() / self.rarity };
        let report = |steps| {
            turn.meter.spend(steps as usize);
            turn.meter.is_stopped() || turn.meter.spent() > most
        };
        let meter = &Meter::new(&report);
        // Where all work competes for the same workers the first guess can be exact, but only day by day.
        if !std::mem::replace(&mut self.has_tried_guess, true) && run.problem.staff.groups.len() == 1 {
            let forest = Arc::new(Forest::new(run.problem, 1));
            self.certifier.verify(
                run,
                Priced { prices: guess(run.problem, &forest).into(), forest, bound: 0.0 },
                meter,
            );
        }
        self.certifier.catch_up(run, meter);
        self.next = run.budget.spent() + (run.budget.spent() / 2).max(self.rarity * meter.spent());
    }
}
