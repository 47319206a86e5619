//! Reading and writing schedule files.

use std::fmt;

use super::text::{self, Line, ParseError, is_number};
use crate::problem::{Assignment, Schedule};

impl Schedule {
    /// Reads a schedule in the contest's format, in UTF-8, UTF-16 or Windows-1252.
    /// Only its form is checked here; [`check`](crate::check) applies the rules.
    pub fn parse(file: impl AsRef<[u8]>) -> Result<Self, ParseError> {
        let text = text::decode(file.as_ref());
        let lines = text::lines(&text).map(read_day).collect::<Result<Vec<_>, _>>()?;
        if lines.is_empty() { Err(ParseError::empty_file()) } else { Ok(Self { lines }) }
    }
}

fn read_day(line: Line) -> Result<(u64, Vec<Assignment>), ParseError> {
    let mut words = line.words();
    let first = words.next();
    if first.is_some_and(|word| !is_number(word) && word.contains(char::is_alphabetic)) {
        return Err(line.error("expected a day number; a schedule has no title, header or comments"));
    }
    let day = line.number(first, "the day")?;
    let assignment = |word| {
        let (worker, task) = line.pair(word, "WORKER:TASK", ["the worker's id", "the task's id"])?;
        Ok(Assignment { worker, task })
    };
    Ok((day, words.map(assignment).collect::<Result<_, _>>()?))
}

/// The contest's format.
impl fmt::Display for Schedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (day, pairs) in self.days() {
            write!(f, "{day}")?;
            pairs.iter().try_for_each(|pair| write!(f, " {}:{}", pair.worker, pair.task))?;
            writeln!(f)?;
        }
        Ok(())
    }
}
