//! Branch and bound, as one of a run's solvers.

use std::sync::OnceLock;
use std::time::Instant;

use super::BoundSource;
use super::run::Run;
use super::scheduler::{Claim, Solver};
use crate::bound::Forest;
use crate::proof::{Energy, Explorer, Tree};

/// Up to about this many jobs a proof is likely, and branching gets a full share of the time.
const JOBS_FOR_A_PROOF: f64 = 120.0;

pub(super) struct Prover<'a> {
    /// Planted by the first prover to find good prices waiting.
    tree: &'a OnceLock<Tree>,
    forest: &'a Forest,
    energy: &'a Energy<'a>,
    explorer: Option<Explorer<'a>>,
}

impl<'a> Prover<'a> {
    pub fn new(tree: &'a OnceLock<Tree>, forest: &'a Forest, energy: &'a Energy<'a>) -> Self {
        Self { tree, forest, energy, explorer: None }
    }
}

impl Solver for Prover<'_> {
    fn claim(&self, run: &Run) -> Claim {
        if self.tree.get().map_or(run.found().price_passes == 0, |tree| !tree.has_open_node()) {
            return Claim::Waiting;
        }
        Claim::Share(3.0 * (JOBS_FOR_A_PROOF / run.problem.jobs.len() as f64).min(1.0).powi(2))
    }

    fn work(&mut self, run: &Run, until: Instant) {
        let Some(priced) = run.found().priced.clone() else { return };
        let tree = self.tree.get_or_init(|| Tree::new(run.problem.windows.clone(), priced));
        let explorer = self.explorer.get_or_insert_with(|| Explorer::new(self.forest, self.energy));
        while Instant::now() < until && !run.should_stop() && tree.has_open_node() {
            if let Some(plan) = explorer.explore(tree, run.score(), &|| run.should_stop()) {
                run.offer_plan(plan);
            }
            if let Some(hint) = explorer.hint.take() {
                run.found().hint = Some(hint);
            }
            run.offer_bound(tree.bound(), BoundSource::Branching);
        }
    }
}
