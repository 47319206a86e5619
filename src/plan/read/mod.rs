//! Reading a plan. Each kind of file becomes the same records, and those become the plan.

mod amounts;
mod build;
mod csv;
mod dates;
mod record;
mod settings;
mod table;
mod toml;
mod workbook;

use std::io::Read;
use std::path::Path;

pub(super) use self::csv::csv_table;
pub(super) use self::toml::toml_sheets;
pub(super) use amounts::{amount_of_text, number_of};
pub(super) use dates::{DateOrder, date_of, date_of_text, dates_of_text};
pub(super) use record::{Record, Sheet, Value, name_of};
pub(super) use table::Table;
pub(super) use workbook::{is_workbook, workbook_tables};

use super::{Place, Plan, PlanError};
use crate::format::decode;

/// The latest version of the format.
pub(super) const VERSION: u32 = 2;
/// The largest file of a plan, and the most that a workbook may unpack to.
const MAX_MEGABYTES: u64 = 64;

/// All that a plan's files say.
pub(super) struct Sheets {
    pub settings: Record,
    pub people: Vec<Record>,
    pub tasks: Vec<Record>,
    pub warnings: Vec<String>,
}

impl Plan {
    /// Reads a TOML file, an `.xlsx` or `.ods` workbook, or a folder with `people.csv`, `tasks.csv` and `settings.csv`.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, PlanError> {
        let (path, name) = (path.as_ref(), path.as_ref().display().to_string());
        if !path.is_dir() {
            return Self::parse(&name, bytes_of(path)?);
        }
        let files = std::fs::read_dir(path).map_err(|error| Place::lines_of(&name).error(error.to_string()))?;
        let files: Vec<_> = files.filter_map(|entry| Some(entry.ok()?.path())).collect();
        let mut doubts = Vec::new();
        let mut sheets = Sheets::of_tables(|sheet| {
            let wanted = format!("{}.csv", sheet.name().to_lowercase());
            let file =
                files.iter().find(|file| file.file_name().is_some_and(|name| name.eq_ignore_ascii_case(&wanted)));
            let file = file.ok_or_else(|| Place::lines_of(&name).error(format!("the folder has no {wanted}")))?;
            let (name, bytes) = (file.display().to_string(), bytes_of(file)?);
            doubts.extend(doubt_about_encoding(&name, &bytes));
            csv_table(&name, &bytes, sheet)
        })?;
        sheets.warnings.extend(doubts);
        sheets.build()
    }

    /// Reads the contents of a TOML file or a workbook. Messages call it `name`.
    pub fn parse(name: &str, file: impl AsRef<[u8]>) -> Result<Self, PlanError> {
        let bytes = file.as_ref();
        if !is_workbook(bytes) {
            let mut sheets = toml_sheets(name, &decode(bytes))?;
            sheets.warnings.extend(doubt_about_encoding(name, bytes));
            return sheets.build();
        }
        let mut tables = workbook_tables(name, bytes)?;
        let titles: Vec<String> = tables.iter().map(|(title, _)| crate::problem::quoted(title)).collect();
        Sheets::of_tables(|sheet| {
            let at = tables.iter().position(|(title, _)| title.trim().eq_ignore_ascii_case(sheet.name()));
            let cause = || format!("it has no sheet {}, only {}", sheet.name(), titles.join(", "));
            Ok(tables.swap_remove(at.ok_or_else(|| Place::rows_of(name).error(cause()))?).1)
        })?
        .build()
    }
}

impl Sheets {
    fn of_tables(mut table: impl FnMut(Sheet) -> Result<Table, PlanError>) -> Result<Self, PlanError> {
        let (mut ignored, mut warnings) = (Vec::new(), Vec::new());
        let settings = table(Sheet::Settings)?.settings(&mut warnings)?;
        let task_sheet = if version(&settings)? == 1 { Sheet::TasksV1 } else { Sheet::Tasks };
        let people = table(Sheet::People)?.records(Sheet::People, &mut ignored)?;
        let tasks = table(task_sheet)?.records(task_sheet, &mut ignored)?;
        warnings.extend((!ignored.is_empty()).then(|| format!("these columns are ignored: {}", ignored.join(", "))));
        Ok(Self { settings, people, tasks, warnings })
    }
}

/// The format's version, if it is one that can be read.
fn version(settings: &Record) -> Result<u32, PlanError> {
    let version = settings.get("version", |value| match amounts::count_of(value, u32::MAX)? {
        known @ ..=VERSION => Ok(known),
        other => Err(format!("the plan has format version {other}, but this crewplan reads only up to {VERSION}")),
    });
    Ok(version?.unwrap_or(1))
}

/// Western text rarely has three accented letters in a row, but text in another code page, read as Western, does.
fn doubt_about_encoding(name: &str, bytes: &[u8]) -> Option<String> {
    let is_legacy = str::from_utf8(bytes).is_err() && !bytes.contains(&0);
    let at = bytes.windows(3).position(|run| run.iter().all(|byte| !byte.is_ascii())).filter(|_| is_legacy)?;
    let line = 1 + bytes[..at].iter().filter(|&&byte| byte == b'\n').count();
    Some(format!(
        "{name}, line {line}: it is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8"
    ))
}

fn bytes_of(path: &Path) -> Result<Vec<u8>, PlanError> {
    let (place, mut bytes) = (Place::lines_of(&path.display().to_string()), Vec::new());
    let read = std::fs::File::open(path).and_then(|file| file.take((MAX_MEGABYTES << 20) + 1).read_to_end(&mut bytes));
    match read.map_err(|error| place.error(format!("cannot be read: {error}")))? as u64 {
        size if size > MAX_MEGABYTES << 20 => {
            Err(place.error(format!("it is larger than the limit of {MAX_MEGABYTES} MB")))
        }
        _ => Ok(bytes),
    }
}
