//! A whole model as a file for another solver.

use super::lp::Lp;
use super::mps::Mps;
use super::{Model, pooled, worker};
use crate::booking::Timetable;
use crate::problem::{Instance, Rules, Schedule};
use crate::reduce::Reduced;

const MAX_NONZEROS: u64 = 12_000_000;

/// A file format for integer programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFormat {
    /// CPLEX's LP format.
    Lp,
    /// Free MPS, with an `OBJSENSE` section.
    Mps,
}

/// Why a model was not exported.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// The model is too large to build.
    #[error("the model is too large to export: an estimated {nonzeros} nonzeros, above the limit of {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// The estimated number of nonzero coefficients.
        nonzeros: u64,
        /// The most allowed.
        limit: u64,
    },
    /// No longer returned: HiGHS takes no part in an export.
    #[error("HiGHS could not write the model: {0}")]
    Highs(String),
    /// No longer returned: an export uses no file.
    #[error("cannot use a temporary file: {0}")]
    Io(#[from] std::io::Error),
}

/// The text of a model that maximises the score in points.
pub fn export(instance: &Instance, rules: Rules, model: Model, format: ModelFormat) -> Result<String, ExportError> {
    let fits = |nonzeros| match nonzeros {
        ..=MAX_NONZEROS => Ok(()),
        _ => Err(ExportError::TooLarge { nonzeros, limit: MAX_NONZEROS }),
    };
    let mut program = match model {
        Model::Worker => {
            fits(worker::size(instance))?;
            worker::build(instance, rules, &Schedule::default())
        }
        Model::Pooled => {
            let problem = Reduced::new(instance, rules);
            fits(pooled::size(&problem, &problem.windows))?;
            pooled::build(&problem, instance, &problem.windows, &Timetable::new(&problem, Vec::new()))
        }
    };
    if program.columns.is_empty() {
        // Most solvers refuse a file without columns or rows.
        let nothing = program.binary("nothing".into(), 1, false, None);
        program.row("no_goal_in_reach".into(), (1 * nothing).leq(0));
    }
    Ok(match format {
        ModelFormat::Lp => Lp(&program).to_string(),
        ModelFormat::Mps => Mps(&program).to_string(),
    })
}
