#![doc = include_str!("../docs/library.md")]
#![warn(missing_docs)]

mod booking;
mod bound;
mod certificate;
mod count;
mod evidence;
mod explain;
mod format;
mod generate;
mod heuristic;
mod meter;
mod milp;
mod plan;
mod problem;
mod proof;
mod reduce;
mod report;
mod solve;
mod steady;
#[cfg(test)]
mod testing;
mod threads;
mod what_if;

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

// The oracle serves the integration tests too, so it knows this crate by name.
#[cfg(test)]
extern crate self as crewplan;

pub use certificate::{Certificate, CertificateError, verify};
pub use explain::{Cause, ChainLink, Cost, Explanation, MetGoal, MissedGoal, explain};
pub use format::ParseError;
pub use generate::{Recipe, RecipeError, Shape, generate};
pub use milp::{ExportError, Model, ModelFormat, export, highs_version};
pub use plan::{
    FileKind, Plan, PlanCheck, PlanError, PlanGoal, PlanOutcome, PlanRow, PlanSchedule, Standing, sample_plan,
    sample_workbook,
};
pub use problem::{
    Assignment, Check, GoalResult, GoalView, Instance, InstanceBuilder, InstanceError, Label, LateGoals, Rules,
    Schedule, TaskView, Violation, ViolationKind, WorkerView, check, limits,
};
pub use report::{Report, ReportError};
pub use solve::{
    BoundSource, Cancel, Method, Options, Outcome, Progress, SolveError, StopReason, TrimError, TrimmedModel,
    export_trimmed, gap, gap_days, solve, solve_with_progress,
};
pub use what_if::{Change, ChangeError, Fate, MovedGoal, WhatIf, suggest, what_if};
