//! One thread's work on the tree: bound a node, trim it, and split what is left.

use std::sync::Arc;

use super::branching;
use super::tree::{Node, Tree};
use crate::bound::{Descent, Forest, Pricing};
use crate::heuristic::{Decoder, Timeline, orders};
use crate::lab::P;
use crate::reduce::{NEVER, Plan, Reduced, Window};

pub(crate) struct Explorer<'a> {
    problem: &'a Reduced,
    energy: &'a super::Energy<'a>,
    pricing: Pricing<'a>,
    descent: Descent,
    samples: Vec<Vec<u32>>,
    pub its: u64,
    /// The mean finish days in the last node that was split.
    pub hint: Option<Vec<u32>>,
}

impl<'a> Explorer<'a> {
    pub fn new(problem: &'a Reduced, forest: &'a Forest, energy: &'a super::Energy<'a>) -> Self {
        Self {
            problem, energy,
            pricing: Pricing::new(problem, forest),
            descent: Descent::new(forest, problem.skills.len()),
            samples: Vec::new(), its:0, hint: None,
        }
    }

    /// Works off one open node, looking only for plans that score more than `cutoff`, and returns the
    /// best it met.
    pub fn explore(&mut self, tree: &Tree, cutoff: i64, stop: &dyn Fn() -> bool) -> Option<Plan> {
        let mut node = tree.take(P[52])?;
        let parent_bound = node.bound;
        let target = (cutoff + 1) as f64;
        let alive = node.bound >= target && self.energy.narrow(&mut node.windows) && (P[5+44+0]<0. || self.energy.shave(&mut node.windows,P[55]as u32)) && self.lower(&mut node, target, stop);
        let mut state = tree.lock();
        if let Some(decision) = node.decision.filter(|_| parent_bound >= target) {
            state.pseudo_costs.record(decision, if alive {parent_bound - node.bound} else {P[46]*(parent_bound - target)+P[47]});
        }
        let split = alive.then(|| branching::choose(self.problem, &node.windows, &self.samples, &state.pseudo_costs));
        drop(state);
        if P[79]==1. {println!("{:?} {:.1} -> {:.1} {alive} its {} open {}",node.decision,parent_bound,node.bound,self.its,node.windows.iter().filter(|w|w.is_open()).map(|w|w.last-w.first+1).sum::<u32>());}
        let (plan, children) = match split {
            None => (None, Vec::new()),
            Some(None) => {
                let finish: Vec<u32> = node.windows.iter().map(|window| if window.is_empty() { NEVER } else { window.first }).collect();
                (Plan::from_finish_days(self.problem, &finish), Vec::new())
            }
            Some(Some(sides)) => {
                let child = |decision: branching::Decision| {
                    let mut windows = node.windows.clone();
                    decision.apply(&mut windows[decision.job]);
                    Node { momentum: node.momentum.clone(), windows, prices: Arc::clone(&node.prices), bound: node.bound, decision: Some(decision) }
                };
                (Some(self.round(&node.windows)), sides.map(child).into())
            }
        };
        tree.replace(parent_bound, children, plan.as_ref().map_or(cutoff, |plan| plan.score.max(cutoff)));
        plan.filter(|plan| plan.score > cutoff)
    }

    /// Lowers the node's bound and trims its windows. False once no plan in it can reach `target`.
    fn lower(&mut self, node: &mut Node, target: f64, stop: &dyn Fn() -> bool) -> bool {
        let mut prices = node.prices.to_vec();
        self.pricing.forest.fit(&mut prices, &node.windows);
        let mut best_prices = prices.clone();
        let mut best = f64::INFINITY;
        self.descent.halt(); self.descent.inertia=P[96] as f32;
        if P[93]>0. && !node.momentum.is_empty() {self.descent.momentum.copy_from_slice(&node.momentum)}
        self.samples.clear();
        let mut pace = P[30];
        let mut checkpoint = f64::INFINITY;
        let mut stalls=0.0; let period = P[33] as usize;
        for round in 0.. {
            self.its+=1;
            let Ok(bound) = self.pricing.evaluate(&prices, &node.windows, stop) else { break };
            if bound < target {
                return false;
            }
            let improved = bound < best;
            if improved {
                best = bound;
                best_prices.copy_from_slice(&prices);
            }
            pace *= if improved { P[31] } else { P[32] };
            self.samples.push(self.pricing.finish.clone());
            if round % (P[36] as usize) == 0 && self.pricing.trim(&mut node.windows, bound - target) {
                if !self.energy.narrow(&mut node.windows) {
                    return false;
                }
                self.pricing.forest.fit(&mut prices, &node.windows);
            }
            if round % period == 0 {
                if round >= 50*period {break}
                if round as f64 == P[54]*period as f64 { if !self.energy.shave(&mut node.windows,P[56] as u32) {return false} self.pricing.forest.fit(&mut prices, &node.windows);}
                if round > 0 && checkpoint - best <= P[34] * (best - target) {
                    stalls += 1.0;
                    if stalls >= P[48] || (best < node.bound - P[50]*(node.bound-target) && stalls>=P[48]-1.0) { break; }
                    if bound - best > P[51]*(checkpoint - best) { pace *= P[49]; prices.copy_from_slice(&best_prices); }
                }
                checkpoint = best;
            }
            self.descent.advance(&mut prices, &self.pricing.excess, |slope| pace * (best - target + P[35]) / (slope + P[37]));
        }
        self.samples.drain(..(self.samples.len() as f64*P[39]) as usize);
        node.bound = node.bound.min(best);
        node.prices = if P[95]>0. {prices} else {best_prices}.into(); node.momentum = self.descent.momentum[..].into();
        true
    }

    /// A plan from the jobs that most samples do, in order of their mean finish day.
    fn round(&mut self, windows: &[Window]) -> Plan {
        let mean_finish = |job: usize| {
            let done = self.samples.iter().map(|finish| finish[job]).filter(|&finish| finish != NEVER);
            let (count, sum) = done.fold((0, 0.0), |(count, sum), finish| (count + 1, sum + f64::from(finish)));
            (2 * count > self.samples.len() && !windows[job].is_empty()).then(|| (sum / count as f64, job))
        };
        let mut done: Vec<_> = (0..windows.len()).filter_map(mean_finish).collect();
        let mut hint = vec![NEVER; windows.len()];
        done.iter().for_each(|&(day, job)| hint[job] = day.round() as u32);
        self.hint = Some(hint);
        done.sort_by(|a, b| a.0.total_cmp(&b.0));
        Timeline::new(self.problem, &orders::with_dependencies(self.problem, done.iter().map(|&(_, job)| job))).plan()
    }
}
