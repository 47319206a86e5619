//! Good plans without proof: the greedy, and local search over the order of jobs.

mod allotment;
mod anneal;
mod beam;
mod bundles;
mod deadlines;
mod difference;
mod edit;
mod greedy;
mod lineage;
mod moves;
pub(crate) mod orders;
mod projects;
mod queues;
mod sequence;
mod slots;
mod timeline;

pub(crate) use anneal::{Anneal, Heat, annealer};
pub(crate) use beam::Beam;
pub(crate) use bundles::Bundles;
pub(crate) use deadlines::Deadlines;
pub(crate) use greedy::{greedy, take_goals};
pub(crate) use lineage::Lineage;
pub(crate) use queues::Queues;
pub(crate) use sequence::Decoder;
pub(crate) use slots::Slots;
pub(crate) use timeline::Timeline;

#[cfg(test)]
mod tests;
