//! An `.xlsx` or `.ods` file as tables, once it is seen to unpack to a fair size.

mod ods;
mod xlsx;

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use calamine::Data;
use jiff::civil::Date;

use super::{MAX_MEGABYTES, Table, Value};
use crate::plan::{Place, PlanError};
use crate::problem::excerpt;

/// An `.ods` file can repeat one cell without limit. These count from A1 to the last cell in use, over all sheets.
const MAX_ODS_CELLS: u64 = 4_000_000;

#[derive(Default)]
struct Page {
    title: String,
    /// By row and column, from 0.
    cells: BTreeMap<(u32, u32), Value>,
    /// Each merged cell, with its last row.
    merged: Vec<((u32, u32), u32)>,
}

pub(in crate::plan) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(OLD_EXCEL)
}

const OLD_EXCEL: &[u8] = b"\xD0\xCF\x11\xE0";

/// Each sheet with its title.
pub(in crate::plan) fn workbook_tables(name: &str, bytes: &[u8]) -> Result<Vec<(String, Table)>, PlanError> {
    let mut pages = pages(bytes).map_err(|cause| Place::rows_of(name).error(cause))?;
    let mut room = MAX_MEGABYTES << 20;
    pages.iter_mut().try_for_each(|page| page.unmerge(&mut room)).map_err(|cause| Place::rows_of(name).error(cause))?;
    let table = |Page { title, cells, .. }| {
        let mut rows: Vec<(usize, Vec<(usize, Value)>)> = Vec::new();
        for ((row, column), value) in cells {
            match rows.last_mut().filter(|(number, _)| *number == row as usize + 1) {
                Some((_, cells)) => cells.push((column as usize, value)),
                None => rows.push((row as usize + 1, vec![(column as usize, value)])),
            }
        }
        let place = Place::rows_of(&format!("{name}, sheet {}", excerpt(&title)));
        (title, Table { place, rows, is_csv: false })
    };
    Ok(pages.into_iter().map(table).collect())
}

impl Page {
    /// A cell that is merged over several rows speaks for each that has cells of its own. Copies use up `room`.
    fn unmerge(&mut self, room: &mut u64) -> Result<(), String> {
        for &((first, column), last) in &self.merged {
            let Some(value) = self.cells.get(&(first, column)).cloned() else { continue };
            let next_row = |&row: &u32| self.cells.range((row.checked_add(1)?, 0)..).next().map(|(&(row, _), _)| row);
            let rows: Vec<u32> = std::iter::successors(Some(first), next_row).take_while(|&row| row <= last).collect();
            *room = room.checked_sub((rows.len() * (64 + value.to_string().len())) as u64).ok_or_else(too_large)?;
            self.cells.extend(rows.into_iter().map(|row| ((row, column), value.clone())));
        }
        Ok(())
    }
}

fn damaged(error: impl ToString) -> String {
    format!("it is not a workbook that can be read: {}", excerpt(&error.to_string()))
}

fn too_large() -> String {
    format!("it unpacks to more than the limit of {MAX_MEGABYTES} MB, or of {MAX_ODS_CELLS} cells")
}

fn pages(bytes: &[u8]) -> Result<Vec<Page>, String> {
    if bytes.starts_with(OLD_EXCEL) {
        return Err("it is an old .xls workbook or has a password; save it as .xlsx without one".into());
    }
    // The sizes that an archive states may be false, so it is unpacked to see.
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut room, mut ods_content) = (MAX_MEGABYTES << 20, None);
    for index in 0..archive.len() {
        let (mut file, mut unpacked) = (archive.by_index(index).map_err(damaged)?, Vec::new());
        let size = file.by_ref().take(room + 1).read_to_end(&mut unpacked).map_err(damaged)?;
        room = room.checked_sub(size as u64).ok_or_else(too_large)?;
        ods_content = if file.name_raw() == b"content.xml" { Some(unpacked) } else { ods_content };
    }
    ods_content.map_or_else(|| xlsx::pages(bytes), |content| ods::pages(bytes, &content))
}

/// A number that is shown as a percentage, as it would be typed.
fn percent(value: Value) -> Value {
    if let Value::Number(share) = value {
        Value::Text(format!("{:.4}%", 100.0 * share).replace(".0000", ""))
    } else {
        value
    }
}

fn value_of(cell: &Data) -> Option<Value> {
    match cell {
        Data::Empty => None,
        Data::Int(whole) => Some(Value::Number(*whole as f64)),
        Data::Float(number) => Some(Value::Number(*number)),
        Data::String(text) | Data::DateTimeIso(text) => Value::of_text(text),
        Data::Bool(truth) => Value::of_text(&truth.to_string().to_uppercase()),
        Data::DateTime(moment) if moment.is_datetime() && moment.as_f64() >= 1.0 => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            Some(
                Date::new(year as i16, month as i8, day as i8)
                    .map_or(Value::Unusable("no real date".into()), Value::Date),
            )
        }
        Data::DateTime(_) | Data::DurationIso(_) => Some(Value::Unusable("a time of day; write hours as 4h".into())),
        Data::Error(error) => Some(Value::Unusable(format!("the error {error}"))),
    }
}
