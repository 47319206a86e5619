//! The open nodes, shared between threads.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::branching::{Decision, PseudoCosts};
use crate::reduce::Window;

/// Past this many bytes of open nodes, the search goes depth first, which needs hardly any more.
const MAX_OPEN_BYTES: usize = 50 << 20;
/// The search dives, which finds timetables, while a node keeps this share of the best open node's gap.
const DIVE: f64 = 0.1;

/// A set of timetables: those within `windows`.
pub(super) struct Node {
    pub windows: Vec<Window>,
    /// Where the parent's prices ended, how they were moving, and its bound.
    pub prices: Arc<[f32]>,
    pub momentum: Arc<[f32]>,
    pub bound: f64,
    pub decision: Option<Decision>,
    /// Without prices: how many jobs are still to be shaved.
    pub unshaved: usize,
}

impl Node {
    pub fn child(&self, decision: Decision) -> Self {
        let mut windows = self.windows.clone();
        decision.apply(&mut windows[decision.job]);
        Self {
            windows,
            prices: self.prices.clone(),
            momentum: self.momentum.clone(),
            bound: self.bound,
            decision: Some(decision),
            unshaved: self.windows.len(),
        }
    }
}

pub(crate) struct Tree {
    open: Mutex<Open>,
    pseudo_costs: Mutex<PseudoCosts>,
}

#[derive(Default)]
struct Open {
    best_first: BinaryHeap<Node>,
    depth_first: Vec<Node>,
    /// The bounds of the nodes that threads are working on.
    taken: Vec<f64>,
    /// No timetable that was ruled out scores more than this.
    cutoff: i64,
}

impl Tree {
    /// `bound` must hold for all timetables within `windows`. Without `prices`, nodes get none.
    pub fn new(windows: Vec<Window>, prices: Vec<f32>, bound: f64) -> Self {
        let pseudo_costs = Mutex::new(PseudoCosts::new(windows.len()));
        let root = Node {
            unshaved: windows.len(),
            windows,
            momentum: vec![0.0; prices.len()].into(),
            prices: prices.into(),
            bound,
            decision: None,
        };
        Self { open: Mutex::new(Open { depth_first: vec![root], ..Open::default() }), pseudo_costs }
    }

    /// An upper bound on every timetable, in units.
    pub fn bound(&self) -> i64 {
        let open = self.open();
        let waiting = open.best_first.peek().into_iter().chain(&open.depth_first).map(|node| node.bound);
        waiting.chain(open.taken.iter().copied()).map(|bound| bound.floor() as i64).fold(open.cutoff, i64::max)
    }

    pub fn has_open_node(&self) -> bool {
        let open = self.open();
        !(open.best_first.is_empty() && open.depth_first.is_empty())
    }

    fn open(&self) -> MutexGuard<'_, Open> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn pseudo_costs(&self) -> MutexGuard<'_, PseudoCosts> {
        self.pseudo_costs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn take(&self) -> Option<Node> {
        let mut open = self.open();
        let node = open.depth_first.pop().or_else(|| open.best_first.pop())?;
        open.taken.push(node.bound);
        Some(node)
    }

    /// Replaces a taken node with `children`, the likeliest last, which hold all its timetables that score more than `cutoff`.
    pub(super) fn replace(&self, taken_bound: f64, mut children: Vec<Node>, cutoff: i64) {
        let mut open = self.open();
        if let Some(at) = open.taken.iter().position(|&bound| bound == taken_bound) {
            open.taken.swap_remove(at);
        }
        open.cutoff = open.cutoff.max(cutoff);
        let gap = |node: &Node| node.bound - cutoff as f64;
        let dive = children.pop_if(|child| gap(child) >= DIVE * open.best_first.peek().map_or(0.0, gap));
        for child in children {
            let bytes = size_of_val(&child.windows[..]) + 2 * size_of_val(&child.prices[..]);
            if open.best_first.len() * bytes < MAX_OPEN_BYTES {
                open.best_first.push(child);
            } else {
                open.depth_first.push(child);
            }
        }
        open.depth_first.extend(dive);
    }
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
