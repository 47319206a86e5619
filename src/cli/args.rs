//! Arguments that several commands share.

use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use crewplan::{Instance, LateGoals, Model, Options, Plan, Rules};

use super::input;

/// With no limit given, how long a plan's run waits for an improvement. Later ones are rare, and worth a day or so.
const PATIENCE: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
pub struct Problem {
    /// A plan (TOML, a workbook or a folder of CSV files), or an instance in the contest's format
    pub input: PathBuf,
    /// Allow at most N workers on a task in one day
    #[arg(long, value_name = "N", value_parser = at_least_one::<NonZeroU32>, help_heading = "Rules")]
    max_crew: Option<NonZeroU32>,
    /// What a goal scores after its deadline
    #[arg(long, value_name = "SCORE", default_value = "zero", help_heading = "Rules")]
    late_goals: LateGoalsArg,
}

#[derive(clap::Args, Default)]
pub struct Past {
    /// Take the schedule's work before this date, or day number, as fact
    #[arg(long, value_name = "DATE", help_heading = "Rules")]
    pub from: Option<String>,
}

pub enum Input {
    Contest(Instance, Rules),
    Plan(Plan, Rules),
}

#[derive(Clone, Copy, ValueEnum)]
enum LateGoalsArg {
    Zero,
    Base,
}

impl Problem {
    fn rules(&self) -> Rules {
        let mut rules = Rules::default();
        rules.max_crew = self.max_crew;
        rules.late_goals = match self.late_goals {
            LateGoalsArg::Zero => LateGoals::Zero,
            LateGoalsArg::Base => LateGoals::Base,
        };
        rules
    }

    pub fn read(&self, past: &Past) -> Result<Input> {
        self.parse(self.bytes()?, past)
    }

    /// `None` for a folder.
    pub fn bytes(&self) -> Result<Option<Vec<u8>>> {
        (!self.input.is_dir()).then(|| input::bytes(&self.input)).transpose()
    }

    pub fn parse(&self, bytes: Option<Vec<u8>>, past: &Past) -> Result<Input> {
        let mut rules = self.rules();
        if let Some(bytes) = bytes.as_ref().filter(|bytes| !input::is_plan(&self.input, bytes)) {
            let day = past
                .from
                .as_ref()
                .map(|day| day.parse().context("--from takes a day number, 1 or more, for this kind of input"));
            rules.facts_before = day.transpose()?;
            return Ok(Input::Contest(input::instance(&self.input, bytes)?, rules));
        }
        ensure!(
            rules.late_goals == LateGoals::Zero,
            "--late-goals does not apply to a plan, whose late work is always planned"
        );
        let plan = input::plan(&self.input, bytes)?;
        let replanned = past.from.as_ref().map(|date| plan.replanned_from(date).context("--from")).transpose()?;
        Ok(Input::Plan(replanned.unwrap_or(plan), rules))
    }

    /// The files that hold the input, which no output may replace.
    pub fn files(&self) -> Vec<PathBuf> {
        let within = std::fs::read_dir(&self.input).into_iter().flatten().flatten();
        let is_sheet = |name: &std::ffi::OsStr| {
            ["people.csv", "tasks.csv", "settings.csv"].iter().any(|sheet| name.eq_ignore_ascii_case(sheet))
        };
        within
            .filter(|entry| is_sheet(&entry.file_name()))
            .map(|entry| entry.path())
            .chain([self.input.clone()])
            .collect()
    }
}

#[derive(clap::Args)]
pub struct Effort {
    /// Wall time for the whole command [default: 60, or less once a plan stops improving; 25 for explain and what-if]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Stop after N units of counted work, each about a millisecond; with one thread, such a run repeats exactly
    #[arg(long, value_name = "N")]
    pub work_limit: Option<u64>,
    /// The most threads to use [default: one for each core, up to 16]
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
    /// The time limit counts from `started`.
    pub fn options(&self, rules: Rules, started: Instant) -> Options {
        let mut options = Options::default();
        options.started = Some(started);
        options.rules = rules;
        options.time_limit = self.time_limit.unwrap_or(options.time_limit);
        options.work_limit = self.work_limit;
        options.patience = (self.time_limit.is_none() && self.work_limit.is_none()).then_some(PATIENCE);
        options.threads = self.threads;
        options.seed = self.seed;
        options
    }

    /// Someone is waiting for the answer, so the default limit is shorter.
    pub fn for_a_question(&self, rules: Rules, started: Instant) -> Options {
        let mut options = self.options(rules, started);
        (options.time_limit, options.patience) = (self.time_limit.unwrap_or(Duration::from_secs(25)), None);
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
