//! Reading files, with errors that name them.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, anyhow, ensure};
use crewplan::{Certificate, CertificateError, Check, FileKind, Instance, ParseError, Plan, PlanSchedule, Schedule};

use super::output::ending;
use super::terminal;

pub const MAX_MEGABYTES: u64 = 512;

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
    let instance = Instance::parse(bytes).map_err(|error| located(path, bytes, FileKind::Instance, &error))?;
    warn(&format!("{}: ", name(path)), instance.warnings());
    Ok(instance)
}

/// By the file's ending, or else by its first bytes. A file that reads as an instance is always one.
pub fn is_plan(path: &Path, bytes: &[u8]) -> bool {
    let has_ending = ["toml", "xlsx", "xlsm", "xls", "ods"].contains(&ending(path).as_str());
    (has_ending || FileKind::Plan.fits(bytes)) && !FileKind::Instance.fits(bytes)
}

/// Parses a plan, or reads it from a folder, and prints its warnings.
pub fn plan(path: &Path, bytes: Option<Vec<u8>>) -> Result<Plan> {
    let plan = bytes.map_or_else(|| Plan::read(path), |bytes| Plan::parse(&name(path), bytes))?;
    warn("", plan.warnings());
    Ok(plan)
}

pub fn plan_schedule(plan: &Plan, path: &Path) -> Result<PlanSchedule> {
    parse_plan_schedule(plan, &name(path), &bytes(path)?)
}

/// Parses a plan's schedule and prints its warnings.
pub fn parse_plan_schedule(plan: &Plan, name: &str, bytes: &[u8]) -> Result<PlanSchedule> {
    let schedule = plan.parse_schedule(name, bytes)?;
    warn("", schedule.warnings());
    Ok(schedule)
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
    Schedule::parse(bytes).map_err(|error| located(path, bytes, FileKind::Schedule, &error))
}

pub fn certificate(path: &Path) -> Result<Certificate> {
    parse_certificate(&bytes(path)?).with_context(|| name(path))
}

pub fn parse_certificate(bytes: &[u8]) -> Result<Certificate, CertificateError> {
    Certificate::parse(bytes)
        .map_err(|error| FileKind::Certificate.mistaken(bytes).map_or(error, CertificateError::Damaged))
}

pub fn warn_of_waste(path: &Path, check: &Check) {
    if check.wasted > 0 {
        let (file, wasted) = (name(path), check.wasted);
        terminal::warning(&format!("{file}: {wasted} worker-days are wasted on tasks that were already finished"));
    }
}

fn located(path: &Path, bytes: &[u8], expected: FileKind, error: &ParseError) -> anyhow::Error {
    match expected.mistaken(bytes) {
        Some(mistake) => anyhow!("{}: {mistake}", name(path)),
        None => anyhow!("{}, {error}", name(path)),
    }
}
