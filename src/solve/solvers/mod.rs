//! Each method as a solver that works in turns, and says what share of the work it should get.

mod beaming;
mod dispatching;
mod finish_days;
mod ordering;
mod pricer;
mod prover;
mod refiner;
mod verifying;
mod whole_model;

use fastrand::Rng;

pub(super) use beaming::Beaming;
pub(super) use dispatching::Dispatching;
pub(super) use finish_days::FinishDays;
pub(super) use ordering::Ordering;
pub(super) use pricer::Pricer;
pub(super) use prover::Prover;
pub(super) use refiner::{Refinement, Refiner};
pub(super) use verifying::Verifying;
pub(super) use whole_model::WholeModel;

use crate::meter::Steps;
use crate::reduce::Reduced;

/// Each fresh start of a search is this many times as long as the last.
const GROWTH: f64 = 3.0;

/// Up to about this many jobs a proof is likely, and many short searches do better than a few long ones.
pub(super) const FEW_JOBS: usize = 128;

/// What a search claims. With few jobs it soon has all it will get, and a proof needs the time.
fn search_share(problem: &Reduced) -> f64 {
    if problem.jobs.len() <= FEW_JOBS { 0.15 } else { 0.4 }
}

/// The length of the next fresh start, after one of `last` steps. `None` if no longer one would end in time.
fn next_length(last: Steps, left: Steps) -> Option<Steps> {
    Some((GROWTH * last as f64).min(0.7 * left as f64) as Steps).filter(|&length| length >= last)
}

/// A random number between two, even on a logarithmic scale.
fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.f64())
}
