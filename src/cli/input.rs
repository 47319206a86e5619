//! Reading files, with errors that name them.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, anyhow, ensure};
use crewplan::{Certificate, Instance, ParseError, Schedule};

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
    const SHOWN: usize = 10;
    let instance = Instance::parse(bytes).map_err(|error| located(path, &error))?;
    let warnings = instance.warnings();
    warnings.iter().take(SHOWN).for_each(|warning| terminal::warning(&format!("{}: {warning}", name(path))));
    if warnings.len() > SHOWN {
        terminal::warning(&format!("{}: and {} more warnings", name(path), warnings.len() - SHOWN));
    }
    Ok(instance)
}

pub fn schedule(path: &Path) -> Result<Schedule> {
    Schedule::parse(bytes(path)?).map_err(|error| located(path, &error))
}

pub fn certificate(path: &Path) -> Result<Certificate> {
    Certificate::parse(bytes(path)?).with_context(|| name(path))
}

fn located(path: &Path, error: &ParseError) -> anyhow::Error {
    anyhow!("{}, {error}", name(path))
}
