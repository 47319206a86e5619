//! Arguments that several commands share.

use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::ValueEnum;
use crewplan::{Instance, LateGoals, Model, Options, Rules};

use super::input;

#[derive(clap::Args)]
pub struct Problem {
    /// The instance, in the contest's format
    pub input: PathBuf,
    /// Allow at most N workers on a task in one day
    #[arg(long, value_name = "N", value_parser = at_least_one::<NonZeroU32>, help_heading = "Rules")]
    max_crew: Option<NonZeroU32>,
    /// What a goal scores after its deadline
    #[arg(long, value_name = "SCORE", default_value = "zero", help_heading = "Rules")]
    late_goals: LateGoalsArg,
}

#[derive(Clone, Copy, ValueEnum)]
enum LateGoalsArg {
    Zero,
    Base,
}

impl Problem {
    pub fn rules(&self) -> Rules {
        let mut rules = Rules::default();
        rules.max_crew = self.max_crew;
        rules.late_goals = match self.late_goals {
            LateGoalsArg::Zero => LateGoals::Zero,
            LateGoalsArg::Base => LateGoals::Base,
        };
        rules
    }

    pub fn read(&self) -> Result<Instance> {
        input::instance(&self.input, &input::bytes(&self.input)?)
    }
}

#[derive(clap::Args)]
pub struct Effort {
    /// Wall time for the whole command [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Stop after N units of counted work, each about a millisecond; with one thread, such a run repeats exactly
    #[arg(long, value_name = "N")]
    pub work_limit: Option<u64>,
    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = at_least_one::<NonZeroUsize>)]
    threads: Option<NonZeroUsize>,
    /// Seed for the random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print no progress or summary to stderr; warnings and errors still appear
    #[arg(long, short)]
    pub quiet: bool,
}

impl Effort {
    pub fn options(&self, rules: Rules) -> Options {
        let mut options = Options::default();
        options.rules = rules;
        options.time_limit = self.time_limit.unwrap_or(options.time_limit);
        options.work_limit = self.work_limit;
        options.threads = self.threads;
        options.seed = self.seed;
        options
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ModelArg {
    /// Pools of workers and merged tasks: exact, and much smaller
    Pooled,
    /// One binary for each worker, task and day
    Worker,
}

impl From<ModelArg> for Model {
    fn from(arg: ModelArg) -> Self {
        match arg {
            ModelArg::Pooled => Self::Pooled,
            ModelArg::Worker => Self::Worker,
        }
    }
}

fn at_least_one<T: std::str::FromStr>(text: &str) -> Result<T, &'static str> {
    text.parse().map_err(|_| "expected a whole number, 1 or more")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 && seconds.is_finite() => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, 0 or more"),
    }
}
