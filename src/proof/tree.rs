//! The open nodes, shared between threads.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::branching::{Decision, PseudoCosts};
use crate::reduce::Window;

/// Past this many bytes of open nodes, the search goes depth first, which needs hardly any more.
const MAX_OPEN_BYTES: usize = 200 << 20;

/// A set of plans: those within `windows`.
pub(super) struct Node {
    pub windows: Vec<Window>,
    /// The parent's best prices and bound.
    pub prices: Arc<[f32]>,
    pub momentum: Arc<[f32]>,
    pub bound: f64,
    pub decision: Option<Decision>,
}

pub(crate) struct Tree(Mutex<State>);

pub(super) struct State {
    best_first: BinaryHeap<Node>,
    depth_first: Vec<Node>,
    /// The bounds of the nodes that threads are working on.
    taken: Vec<f64>,
    /// No plan that was ruled out scores more than this.
    cutoff: i64,
    pub explored: u64, plunge:u64,
    pub pseudo_costs: PseudoCosts,
}

impl Tree {
    /// `bound` must hold for all plans within `windows`.
    pub fn new(windows: Vec<Window>, prices: &[f32], bound: f64) -> Self {
        let pseudo_costs = PseudoCosts::new(windows.len());
        let best_first = BinaryHeap::from([Node { momentum: Arc::default(), windows, prices: prices.into(), bound, decision: None }]);
        Self(Mutex::new(State { best_first, depth_first: Vec::new(), taken: Vec::new(), cutoff: 0, explored: 0, plunge:0, pseudo_costs }))
    }

    /// An upper bound on every plan, in units.
    pub fn bound(&self) -> i64 {
        let state = self.lock();
        let open = state.best_first.peek().into_iter().chain(&state.depth_first).map(|node| node.bound);
        open.chain(state.taken.iter().copied()).map(|bound| bound.floor() as i64).fold(state.cutoff, i64::max)
    }

    pub fn has_open_node(&self) -> bool {
        let state = self.lock();
        !(state.best_first.is_empty() && state.depth_first.is_empty())
    }

    pub fn explored(&self) -> u64 {
        self.lock().explored
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn take(&self,_:f64) -> Option<Node> {
        let mut state = self.lock();
        let node = state.depth_first.pop().or_else(|| state.best_first.pop())?;
        state.taken.push(node.bound);
        Some(node)
    }

    /// Replaces a taken node with `children`, which hold all its plans that score more than `cutoff`.
    pub(super) fn replace(&self, taken_bound: f64, children: Vec<Node>, cutoff: i64) {
        let mut state = self.lock();
        if let Some(at) = state.taken.iter().position(|&bound| bound == taken_bound) {
            state.taken.swap_remove(at);
        }
        state.cutoff = state.cutoff.max(cutoff);
        state.explored += 1;
        state.plunge+=1; let top=state.best_first.peek().map_or(0.,|n|n.bound);
        let mut children=children; 
        if children.len()==2 && children[0].decision.unwrap().distance<children[1].decision.unwrap().distance {children.swap(0,1)}
        if children.last().is_some_and(|c|c.bound-cutoff as f64 >= crate::lab::P[52]*(top-cutoff as f64)) {let c=children.pop().unwrap(); state.depth_first.push(c);}
        for child in children {
            let bytes = size_of_val(&child.windows[..]) + size_of_val(&child.prices[..]);
            if state.best_first.len() * bytes < MAX_OPEN_BYTES {
                state.best_first.push(child);
            } else {
                state.depth_first.push(child);
            }
        }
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
