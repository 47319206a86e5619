//! One thread's work on the tree: bound a node, trim it, and split what is left.

use super::branching::{self, Decision};
use super::energy::Energy;
use super::tree::{Node, Tree};
use crate::bound::{Descent, Forest, Pricing};
use crate::heuristic::{Timeline, orders};
use crate::reduce::{NEVER, Plan, Reduced, Window};

/// A node's prices move in periods of this many rounds, for as long as each closes this share of its gap.
const PERIOD: usize = 26;
const WORTHWHILE: f64 = 0.15;
const MAX_PERIODS: usize = 50;
const ROUNDS_PER_TRIM: usize = 3;

pub(crate) struct Explorer<'a> {
    problem: &'a Reduced,
    energy: &'a Energy<'a>,
    pricing: Pricing<'a>,
    descent: Descent,
    /// The priced finish days in the node's later rounds.
    samples: Vec<Vec<u32>>,
    /// Their means in the last node that was split.
    pub hint: Option<Vec<u32>>,
}

impl<'a> Explorer<'a> {
    pub fn new(forest: &'a Forest, energy: &'a Energy<'a>) -> Self {
        let problem = energy.problem;
        let (pricing, descent) = (Pricing::new(problem, forest), Descent::new(problem, forest, 0.94));
        Self { problem, energy, pricing, descent, samples: Vec::new(), hint: None }
    }

    /// Works off one open node, and returns a plan that scores more than `cutoff` if it meets one.
    pub fn explore(&mut self, tree: &Tree, cutoff: i64, stop: &dyn Fn() -> bool) -> Option<Plan> {
        let mut node = tree.take()?;
        let (bound_before, target) = (node.bound, (cutoff + 1) as f64);
        let (mut plan, mut children) = (None, Vec::new());
        if bound_before >= target {
            let windows = &mut node.windows;
            let alive = self.energy.narrow(windows)
                && self.energy.try_goals(windows, stop)
                && self.lower(&mut node, target, stop);
            if let Some(decision) = node.decision {
                let drop = if alive { bound_before - node.bound } else { 0.7 * (bound_before - target) + 0.5 };
                tree.pseudo_costs().record(decision, drop);
            }
            if alive {
                let split = branching::choose(self.problem, &node.windows, &self.samples, &tree.pseudo_costs());
                children.extend(split.into_iter().flatten().map(|side: Decision| node.child(side)));
                plan = if split.is_some() { Some(self.round()) } else { self.only_plan(&node.windows) };
            }
        }
        let plan = plan.filter(|plan| plan.score > cutoff);
        tree.replace(bound_before, children, plan.as_ref().map_or(cutoff, |plan| plan.score));
        plan
    }

    /// Lowers the node's bound and trims its windows. False once no plan in it can reach `target`.
    fn lower(&mut self, node: &mut Node, target: f64, stop: &dyn Fn() -> bool) -> bool {
        let (forest, windows) = (self.pricing.forest, &mut node.windows);
        let mut prices = node.prices.to_vec();
        forest.fit(&mut prices, windows);
        self.descent.momentum.copy_from_slice(&node.momentum);
        self.samples.clear();
        let (mut best, mut best_prices, mut best_a_period_ago) = (f64::INFINITY, prices.clone(), f64::INFINITY);
        // The share of the way to just below the target that each step aims for, as in Polyak's rule.
        let mut ambition = 0.05;
        for round in 0..MAX_PERIODS * PERIOD {
            let Ok(bound) = self.pricing.evaluate(&prices, windows, stop) else { break };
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
                let trimmed = self.pricing.trim(windows, bound - target);
                if (trimmed && !self.energy.narrow(windows)) || (round == PERIOD && !self.energy.shave(windows, stop)) {
                    return false;
                }
                forest.fit(&mut prices, windows);
            }
            if round % PERIOD == 0
                && std::mem::replace(&mut best_a_period_ago, best) - best <= WORTHWHILE * (best - target)
            {
                break;
            }
            self.descent
                .advance(&mut prices, &self.pricing.excess, |slope| ambition * (best - target + 0.7) / (slope + 2.0));
        }
        self.samples.drain(..self.samples.len() / 2);
        node.bound = node.bound.min(best);
        (node.prices, node.momentum) = (best_prices.into(), self.descent.momentum[..].into());
        true
    }

    /// With every finish day fixed, the work either fits or does not.
    fn only_plan(&self, windows: &[Window]) -> Option<Plan> {
        let finish: Vec<u32> =
            windows.iter().map(|window| if window.is_empty() { NEVER } else { window.first }).collect();
        Plan::from_finish_days(self.problem, &finish)
    }

    /// A plan from the jobs that most samples do, in order of their mean finish day.
    fn round(&mut self) -> Plan {
        let mean_finish = |job: usize| {
            let done = self.samples.iter().map(|finish| finish[job]).filter(|&finish| finish != NEVER);
            let (count, sum) = done.fold((0, 0), |(count, sum), finish| (count + 1, sum + finish));
            if 2 * count as usize > self.samples.len() { (sum + count / 2) / count } else { NEVER }
        };
        let means = self.hint.insert((0..self.problem.jobs.len()).map(mean_finish).collect());
        Timeline::new(self.problem, &orders::by_finish(self.problem, means)).plan()
    }
}
