//! Branch and bound on finish days, with the price bound at each node.

mod branching;
mod explorer;
mod shaving;
mod tree;

pub(crate) use explorer::Explorer;
pub(crate) use tree::Tree;
mod energy; pub(crate) use energy::Energy;

#[cfg(test)]
mod tests;
