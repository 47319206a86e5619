//! Branch and bound on finish days, with the price bound at each node.
//!
//! A node is a window for each job. Everything here only narrows windows, and may drop a plan only
//! if it scores no more than the cutoff or does work that serves no goal.

mod branching;
mod energy;
mod explorer;
mod shaving;
mod tree;

pub(crate) use energy::Energy;
pub(crate) use explorer::Explorer;
pub(crate) use tree::Tree;

#[cfg(test)]
mod tests;
