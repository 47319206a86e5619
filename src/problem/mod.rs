//! The problem itself: instances, rules, schedules and their scores. Imports nothing else in the crate.

mod builder;
mod chains;
mod check;
mod error;
mod graph;
mod holidays;
mod instance;
pub mod limits;
mod remainder;
mod replay;
mod rules;
mod schedule;
mod skills;
mod terms;
mod view;
mod violation;
mod warnings;

pub use builder::InstanceBuilder;
pub use check::{Check, GoalResult, check};
pub use error::InstanceError;
pub(crate) use error::{Record, excerpt, quoted};
pub(crate) use graph::order_or_cycle;
pub use instance::Instance;
pub(crate) use instance::{Goal, Task, Worker};
pub(crate) use remainder::{Remainder, legal_part, with_all_work};
pub use rules::{LateGoals, Rules};
pub(crate) use rules::{POINTS_PER_UNIT, Reward};
pub use schedule::{Assignment, Schedule};
pub use terms::Label;
pub(crate) use terms::{TaskTerms, Terms, listed, people_of_skill, skill_of_people};
pub use view::{GoalView, TaskView, WorkerView};
pub use violation::{Violation, ViolationKind};
