//! The two integer programs, built with good_lp and solved or exported by HiGHS.
//! `models/README.md` states them in mathematical form.

mod export;
mod highs;
pub(crate) mod pooled;
mod program;
pub(crate) mod worker;

pub use export::{ExportError, ModelFormat, export};
pub use highs::highs_version;
pub(crate) use highs::{Report, Settings, solve_in_child};
pub(crate) use program::Fact;

/// Which integer program to build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// Pools of workers and merged tasks within time windows: exact, and much smaller.
    #[default]
    Pooled,
    /// One binary for each worker, task and day: the plain statement of the problem.
    Worker,
}

#[cfg(test)]
mod tests;
