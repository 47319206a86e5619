//! Lowers a node's bound by moving its prices, and trims its windows by them.

use std::sync::Arc;

use super::energy::Narrower;
use super::tree::Node;
use crate::bound::{Descent, Forest, Pricing};
use crate::reduce::{NEVER, Reduced};

/// A node's prices move in periods of this many rounds, for as long as each closes this share of its gap.
const PERIOD: usize = 26;
const WORTHWHILE: f64 = 0.15;
const MAX_PERIODS: usize = 50;
const ROUNDS_PER_TRIM: usize = 3;
/// With more jobs than this, shaving takes longer than it saves beside prices.
const MAX_JOBS_TO_SHAVE: usize = 160;

pub(super) struct NodePrices<'a> {
    pricing: Pricing<'a>,
    descent: Descent,
    /// The priced finish days in the last node's later rounds.
    pub samples: Vec<Vec<u32>>,
}

impl<'a> NodePrices<'a> {
    /// `forest` must be day by day.
    pub fn new(problem: &'a Reduced, forest: &Arc<Forest>) -> Self {
        Self {
            pricing: Pricing::new(problem, forest),
            descent: Descent::new(problem, forest, 0.94),
            samples: Vec::new(),
        }
    }

    /// False once no timetable in the node can reach the target.
    pub fn lower(&mut self, node: &mut Node, narrower: Narrower) -> bool {
        let (forest, windows) = (self.pricing.forest.clone(), &mut node.windows);
        let (target, meter) = (narrower.target as f64, narrower.meter);
        let mut prices = node.prices.to_vec();
        forest.fit(&mut prices, windows);
        self.descent.momentum.copy_from_slice(&node.momentum);
        self.samples.clear();
        let (mut best, mut best_prices, mut best_a_period_ago) = (f64::INFINITY, prices.clone(), f64::INFINITY);
        // The share of the way to just below the target that each step aims for, as in Polyak's rule.
        let mut ambition = 0.05;
        for round in 0..MAX_PERIODS * PERIOD {
            let Ok(bound) = self.pricing.evaluate(&prices, windows, meter) else { break };
            if bound < target {
                return false;
            }
            ambition *= if bound < best { 1.04 } else { 0.955 };
            if bound < best {
                best = bound;
                best_prices.copy_from_slice(&prices);
            }
            self.samples.push(self.pricing.finish.clone());
            if round % ROUNDS_PER_TRIM == 0 || round == PERIOD {
                let trimmed = self.pricing.trim(windows, bound - target, meter);
                let shaves = round == PERIOD && windows.len() <= MAX_JOBS_TO_SHAVE;
                if (trimmed && !narrower.narrow(windows))
                    || (shaves
                        && !(narrower.try_goals(windows)
                            && narrower.shave(windows, &mut self.pricing.problem.jobs.len())))
                {
                    return false;
                }
                forest.fit(&mut prices, windows);
            }
            if round % PERIOD == 0
                && std::mem::replace(&mut best_a_period_ago, best) - best <= WORTHWHILE * (best - target)
            {
                break;
            }
            let step = |slope: f64| ambition * (best - target + 0.7) / (slope + 2.0);
            self.descent.advance(&mut prices, &self.pricing.excess, step, meter);
        }
        self.samples.drain(..self.samples.len() / 2);
        node.bound = node.bound.min(best);
        (node.prices, node.momentum) = (best_prices.into(), self.descent.momentum[..].into());
        true
    }

    /// The mean finish day of each job that most samples do.
    pub fn mean_finish_days(&self) -> Vec<u32> {
        let mean_finish = |job: usize| {
            let done = self.samples.iter().map(|finish| finish[job]).filter(|&finish| finish != NEVER);
            let (count, sum) = done.fold((0, 0), |(count, sum), finish| (count + 1, sum + finish));
            if 2 * count as usize > self.samples.len() { (sum + count / 2) / count } else { NEVER }
        };
        (0..self.pricing.problem.jobs.len()).map(mean_finish).collect()
    }
}
