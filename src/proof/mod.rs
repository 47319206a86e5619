//! Branch and bound on finish days.
//!
//! A node is a window for each job. Everything here only narrows windows, and may drop a timetable
//! only if it scores no more than the cutoff or does work that serves no goal.

mod branching;
mod energy;
mod explorer;
mod node_prices;
mod probing;
mod shaving;
mod tree;

pub(crate) use energy::Energy;
pub(crate) use explorer::Explorer;
pub(crate) use tree::Tree;

#[cfg(test)]
mod tests;
