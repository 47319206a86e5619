//! Reading files, with errors that name them.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, anyhow, ensure};
use crewplan::{Certificate, CertificateError, Check, Instance, ParseError, Plan, PlanSchedule, Schedule};

use super::output::ending;
use super::terminal;

const MAX_MEGABYTES: u64 = 512;

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn bytes(path: &Path) -> Result<Vec<u8>> {
    static STDIN_TAKEN: AtomicBool = AtomicBool::new(false);
    let limit = MAX_MEGABYTES << 20;
    let read = || {
        let too_large = format!("it is larger than the limit of {MAX_MEGABYTES} MB");
        let source: Box<dyn Read> = if is_standard_stream(path) {
            ensure!(!STDIN_TAKEN.swap(true, Ordering::Relaxed), "only one file can be -");
            Box::new(std::io::stdin())
        } else {
            let file = File::open(path)?;
            ensure!(file.metadata()?.len() <= limit, too_large);
            Box::new(file)
        };
        let mut bytes = Vec::new();
        ensure!(source.take(limit + 1).read_to_end(&mut bytes)? as u64 <= limit, too_large);
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", name(path)))
}

/// Parses an instance and prints its warnings.
pub fn instance(path: &Path, bytes: &[u8]) -> Result<Instance> {
    let instance = Instance::parse(bytes).map_err(|error| located(path, bytes, Kind::Instance, &error))?;
    warn(&format!("{}: ", name(path)), instance.warnings());
    Ok(instance)
}

/// By the file's ending, or else by its first bytes. A file that reads as an instance is always one.
pub fn is_plan(path: &Path, bytes: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 16)]).replace('\0', "");
    let has_table =
        head.lines().any(|line| ["[[people]]", "[[tasks]]"].iter().any(|table| line.trim_start().starts_with(table)));
    let has_ending = ["toml", "xlsx", "xlsm", "xls", "ods"].contains(&ending(path).as_str());
    (has_table || has_ending || bytes.starts_with(b"PK\x03\x04")) && Instance::parse(bytes).is_err()
}

/// Parses a plan, or reads it from a folder, and prints its warnings.
pub fn plan(path: &Path, bytes: Option<Vec<u8>>) -> Result<Plan> {
    let plan = bytes.map_or_else(|| Plan::read(path), |bytes| Plan::parse(&name(path), bytes))?;
    warn("", plan.warnings());
    Ok(plan)
}

pub fn plan_schedule(plan: &Plan, path: &Path) -> Result<PlanSchedule> {
    Ok(plan.parse_schedule(&name(path), bytes(path)?)?)
}

pub fn warn(prefix: &str, warnings: &[String]) {
    const SHOWN: usize = 10;
    warnings.iter().take(SHOWN).for_each(|warning| terminal::warning(&format!("{prefix}{warning}")));
    if warnings.len() > SHOWN {
        terminal::warning(&format!("{prefix}and {} more warnings", warnings.len() - SHOWN));
    }
}

pub fn schedule(path: &Path) -> Result<Schedule> {
    parse_schedule(path, &bytes(path)?)
}

pub fn parse_schedule(path: &Path, bytes: &[u8]) -> Result<Schedule> {
    Schedule::parse(bytes).map_err(|error| located(path, bytes, Kind::Schedule, &error))
}

pub fn certificate(path: &Path) -> Result<Certificate> {
    parse_certificate(&bytes(path)?).with_context(|| name(path))
}

pub fn parse_certificate(bytes: &[u8]) -> Result<Certificate, CertificateError> {
    Certificate::parse(bytes)
        .map_err(|error| mistaken(bytes, Kind::Certificate).map_or(error, CertificateError::Damaged))
}

pub fn warn_of_waste(path: &Path, check: &Check) {
    if check.wasted > 0 {
        let (file, wasted) = (name(path), check.wasted);
        terminal::warning(&format!("{file}: {wasted} worker-days are wasted on tasks that were already finished"));
    }
}

fn located(path: &Path, bytes: &[u8], expected: Kind, error: &ParseError) -> anyhow::Error {
    match mistaken(bytes, expected) {
        Some(mistake) => anyhow!("{}: {mistake}", name(path)),
        None if expected == Kind::Instance && path.with_file_name("tasks.csv").exists() && ending(path) == "csv" => {
            anyhow!("{}, {error}; for a plan in CSV files, give their folder", name(path))
        }
        None => anyhow!("{}, {error}", name(path)),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Instance,
    Schedule,
    Certificate,
}

impl Kind {
    fn reads(self, bytes: &[u8]) -> bool {
        match self {
            Self::Instance => Instance::parse(bytes).is_ok(),
            Self::Schedule => {
                Schedule::parse(bytes).is_ok_and(|schedule| schedule.days().next().is_some_and(|(day, _)| day == 1))
            }
            Self::Certificate => !matches!(Certificate::parse(bytes), Err(CertificateError::Damaged(_))),
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Instance => "an instance",
            Self::Schedule => "a schedule",
            Self::Certificate => "a certificate",
        }
    }
}

/// What to say of a file that could not be read as `expected`, if it is of another kind.
pub fn mistaken(bytes: &[u8], expected: Kind) -> Option<String> {
    let kinds = [Kind::Instance, Kind::Schedule, Kind::Certificate];
    let found = kinds.into_iter().find(|&kind| kind != expected && kind.reads(bytes))?;
    Some(format!("it looks like {}, not {}; check the arguments and their order", found.noun(), expected.noun()))
}
