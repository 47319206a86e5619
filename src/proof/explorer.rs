//! One thread's work on the tree: bound a node, trim it, and split what is left.

use std::sync::Arc;

use super::branching::{self, Decision};
use super::energy::{Energy, Narrower};
use super::node_prices::NodePrices;
use super::tree::{Node, Tree};
use crate::booking::Timetable;
use crate::bound::Forest;
use crate::heuristic::{Dispatcher, Dues, Timeline, starts};
use crate::meter::Meter;
use crate::reduce::{NEVER, Reduced, Window};

pub(crate) struct Explorer<'a> {
    problem: &'a Reduced,
    energy: &'a Energy<'a>,
    prices: Option<NodePrices<'a>>,
    dispatcher: Dispatcher<'a>,
    /// The likely finish days in the last node that was split.
    pub hint: Option<Vec<u32>>,
}

/// What became of a node.
#[derive(Default)]
pub(super) struct Explored {
    /// The likeliest last. They hold all its timetables that score more than `covered`.
    pub children: Vec<Node>,
    pub covered: i64,
    pub found: Option<Timetable>,
}

impl<'a> Explorer<'a> {
    /// With a `forest`, which must be day by day, each node gets prices. Without, it only counts work.
    pub fn new(energy: &'a Energy<'a>, forest: Option<&Arc<Forest>>, meter: &Meter) -> Self {
        let problem = energy.problem;
        let prices = forest.map(|forest| NodePrices::new(problem, forest));
        Self { problem, energy, prices, dispatcher: Dispatcher::new(problem, meter), hint: None }
    }

    /// Works off one open node, and returns a timetable that scores more than `cutoff` if it meets one.
    pub fn explore(&mut self, tree: &Tree, cutoff: i64, meter: &Meter) -> Option<Timetable> {
        let node = tree.take()?;
        let bound = node.bound;
        let Explored { children, covered, found } = self.split(tree, node, cutoff, meter);
        tree.replace(bound, children, covered);
        found
    }

    pub(super) fn split(&mut self, tree: &Tree, mut node: Node, cutoff: i64, meter: &Meter) -> Explored {
        let narrower = Narrower { energy: self.energy, target: cutoff + 1, meter };
        let (bound_before, target) = (node.bound, narrower.target as f64);
        let mut explored = Explored { covered: cutoff, ..Explored::default() };
        meter.spend(200);
        if bound_before < target {
            return explored;
        }
        let alive = self.narrow(&mut node, narrower);
        if let Some(decision) = node.decision {
            let drop = if alive { bound_before - node.bound } else { 0.7 * (bound_before - target) + 0.5 };
            tree.pseudo_costs().record(decision, drop);
        }
        if !alive {
            return explored;
        }
        let split = match &self.prices {
            Some(prices) => branching::choose(self.problem, &node.windows, &prices.samples, &tree.pseudo_costs()),
            None if node.unshaved > 0 => return Explored { children: vec![node], ..explored },
            None => narrower.probe(&node.windows),
        };
        explored.children.extend(split.into_iter().flatten().map(|side: Decision| node.child(side)));
        let found = match split {
            Some(_) => self.round(&node.windows, cutoff, meter),
            None if Timetable::flow_is_quick(self.problem) => {
                meter.spend(500 * self.problem.most_work() as usize);
                Timetable::from_finish_days(self.problem, &last_days(&node.windows))
            }
            None => {
                // Whether the work fits stays undecided, so the node's bound stands for good.
                explored.covered = cutoff.max(node.bound.floor() as i64);
                self.dispatch(&last_days(&node.windows), cutoff, meter)
            }
        };
        explored.found = found.filter(|found| found.score > cutoff);
        explored.covered = explored.found.iter().map(|found| found.score).fold(explored.covered, i64::max);
        explored
    }

    /// Lowers the node's bound and narrows its windows. False once nothing in it can reach the target.
    fn narrow(&mut self, node: &mut Node, narrower: Narrower) -> bool {
        let alive = narrower.narrow(&mut node.windows)
            && (node.unshaved < node.windows.len() || narrower.try_goals(&mut node.windows))
            && match &mut self.prices {
                Some(prices) => prices.lower(node, narrower),
                None => narrower.shave(&mut node.windows, &mut node.unshaved),
            };
        node.bound = node.bound.min(self.problem.bound_within(&node.windows) as f64);
        alive
    }

    /// A timetable near the node's likely finish days.
    fn round(&mut self, windows: &[Window], cutoff: i64, meter: &Meter) -> Option<Timetable> {
        let Some(prices) = &self.prices else { return self.dispatch(&last_days(windows), cutoff, meter) };
        let order = starts::by_finish(self.problem, self.hint.insert(prices.mean_finish_days()));
        Some(Timeline::new(self.problem, &order, meter).timetable())
    }

    fn dispatch(&mut self, finish: &[u32], cutoff: i64, meter: &Meter) -> Option<Timetable> {
        let dues = Dues::at_finish(self.problem, finish, true);
        self.dispatcher.forward(&dues, meter);
        let rewards =
            self.problem.jobs.iter().enumerate().map(|(index, job)| job.reward(self.dispatcher.finish(index)));
        (rewards.sum::<i64>() > cutoff).then(|| self.dispatcher.timetable(&dues, meter))
    }
}

fn last_days(windows: &[Window]) -> Vec<u32> {
    windows.iter().map(|window| if window.is_empty() { NEVER } else { window.last }).collect()
}
