//! Standard output and error. Colour reaches only a terminal, and a closed pipe is no error.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result};

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
const NOTABLE: Style = AnsiColor::Yellow.on_default().bold();

/// Prints data exactly as it is.
pub fn print(data: impl AsRef<[u8]>) -> Result<()> {
    write_out(io::stdout().lock(), data.as_ref())
}

/// Prints text for a person, without its colours where they are unwanted.
pub fn print_styled(text: &str) -> Result<()> {
    write_out(anstream::stdout().lock(), text.as_bytes())
}

pub fn print_json(value: &serde_json::Value) -> Result<()> {
    print(format!("{value}\n"))
}

fn write_out(mut stdout: impl Write, bytes: &[u8]) -> Result<()> {
    unless_pipe_closed(stdout.write_all(bytes).and_then(|()| stdout.flush())).context("cannot write to standard output")
}

pub fn unless_pipe_closed(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

/// Prints a line to stderr. If that fails there is nowhere left to say so.
pub fn say(line: &str) {
    let _ = writeln!(anstream::stderr(), "{line}");
}

pub fn warning(text: &str) {
    say(&format!("{NOTABLE}warning:{NOTABLE:#} {text}"));
}

pub fn error(text: &str) {
    say(&format!("{BAD}error:{BAD:#} {text}"));
}

/// A gap as a percentage, never rounded down to a zero that would read as a proof.
pub fn percent(gap: f64) -> String {
    if gap > 0.0 && gap < 0.00005 { "<0.01%".into() } else { format!("{:.2}%", 100.0 * gap) }
}

/// The gap also in days of bonus, since goals' fixed points can make a long delay look small.
pub fn gap(score: u64, bound: u64) -> String {
    let percent = percent(crewplan::gap(score, bound));
    match crewplan::gap_days(score, bound) {
        0 => percent,
        1 => format!("{percent}, or 1 day of bonus"),
        days => format!("{percent}, or {days} days of bonus"),
    }
}

/// Rows in columns: the first and last to the left, the others to the right.
pub fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rows: Vec<[String; N]> = std::iter::once(header.map(String::from)).chain(rows).collect();
    let widths: [usize; N] =
        std::array::from_fn(|at| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0));
    let cell = |(at, text): (usize, &String)| match widths[at] {
        width if at == 0 || at == N - 1 => format!("{text:width$}"),
        width => format!("{text:>width$}"),
    };
    let line = |row: &[String; N]| {
        row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
