//! An `.xlsx` or `.ods` file as tables, once it is seen to unpack to a fair size.

use std::io::{Cursor, Read};

use calamine::{Data, DataRef, Ods, Reader, Xlsx};
use jiff::civil::Date;
use quick_xml::events::{BytesStart, Event};

use super::{MAX_MEGABYTES, Table, Value};
use crate::plan::{Place, PlanError};
use crate::problem::excerpt;

/// An `.ods` file can repeat one cell without limit. These count from A1 to the last cell in use, over all sheets.
const MAX_ODS_CELLS: u64 = 4_000_000;

type Cells = Vec<(u32, u32, Value)>;

pub(in crate::plan) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(OLD_EXCEL)
}

const OLD_EXCEL: &[u8] = b"\xD0\xCF\x11\xE0";

/// Each sheet with its title.
pub(in crate::plan) fn workbook_tables(name: &str, bytes: &[u8]) -> Result<Vec<(String, Table)>, PlanError> {
    let table = |(title, mut cells): (String, Cells)| {
        cells.sort_by_key(|&(row, column, _)| (row, column));
        let mut rows: Vec<(usize, Vec<(usize, Value)>)> = Vec::new();
        for (row, column, value) in cells {
            match rows.last_mut().filter(|(number, _)| *number == row as usize + 1) {
                Some((_, cells)) => cells.push((column as usize, value)),
                None => rows.push((row as usize + 1, vec![(column as usize, value)])),
            }
        }
        let place = Place::rows_of(&format!("{name}, sheet {}", excerpt(&title)));
        (title, Table { place, rows, is_csv: false })
    };
    let sheets = sheets(bytes).map_err(|cause| Place::rows_of(name).error(cause))?;
    Ok(sheets.into_iter().map(table).collect())
}

fn damaged(error: impl ToString) -> String {
    format!("it is not a workbook that can be read: {}", excerpt(&error.to_string()))
}

fn too_large() -> String {
    format!("it unpacks to more than the limit of {MAX_MEGABYTES} MB, or of {MAX_ODS_CELLS} cells")
}

fn sheets(bytes: &[u8]) -> Result<Vec<(String, Cells)>, String> {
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
    match ods_content {
        Some(content) if ods_size(&content)? > MAX_ODS_CELLS => Err(too_large()),
        Some(_) => ods_sheets(bytes),
        None => xlsx_sheets(bytes),
    }
}

/// Cell by cell, since a sheet's rectangle may be vast and nearly empty.
fn xlsx_sheets(bytes: &[u8]) -> Result<Vec<(String, Cells)>, String> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut room) = (Vec::new(), MAX_MEGABYTES << 20);
    for title in book.sheet_names() {
        // A chart has a sheet of its own, without cells.
        let Ok(mut reader) = book.worksheet_cells_reader(&title) else { continue };
        let mut cells = Vec::new();
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            // One long text can be shared by any number of cells.
            let size = if let DataRef::SharedString(text) = cell.get_value() { text.len() + 1 } else { 1 };
            room = room.checked_sub(size as u64).ok_or_else(too_large)?;
            let (row, column) = cell.get_position();
            cells.extend(value_of(&cell.get_value().clone().into()).map(|value| (row, column, value)));
        }
        sheets.push((title, cells));
    }
    Ok(sheets)
}

fn ods_sheets(bytes: &[u8]) -> Result<Vec<(String, Cells)>, String> {
    let cells = |range: calamine::Range<Data>| {
        let (top, left) = range.start().unwrap_or_default();
        range
            .used_cells()
            .filter_map(|(row, column, cell)| Some((top + row as u32, left + column as u32, value_of(cell)?)))
            .collect()
    };
    let mut book = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    Ok(book.worksheets().into_iter().map(|(title, range)| (title, cells(range))).collect())
}

/// The cells that reading would lay out, with every 32 bytes of repeated text as one more.
fn ods_size(content: &[u8]) -> Result<u64, String> {
    let attribute =
        |tag: &BytesStart, name: &str| tag.try_get_attribute(name).ok().flatten().map(|found| found.value.to_string());
    let repeats = |tag: &BytesStart, name: &str| {
        attribute(tag, name).and_then(|text| text.parse::<u64>().ok()).unwrap_or(1).min(1 << 24)
    };
    let mut reader = quick_xml::Reader::from_reader(content);
    let (mut total, mut row, mut column, mut height, mut width, mut copies) = (0_u64, 0, 0, 0, 0, [1, 1]);
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => match tag.local_name().as_ref() {
                "table" => {
                    (total, row, height, width) = (total.saturating_add(u64::saturating_mul(height, width)), 0, 0, 0)
                }
                "table-row" => {
                    copies[0] = repeats(&tag, "table:number-rows-repeated");
                    (row, column) = (row + copies[0], 0);
                }
                "table-cell" | "covered-table-cell" => {
                    copies[1] = repeats(&tag, "table:number-columns-repeated");
                    column += copies[1];
                    if tag
                        .attributes()
                        .flatten()
                        .any(|found| found.key.as_ref().contains("value") || found.key.as_ref().contains("formula"))
                    {
                        (height, width) = (row, column.max(width));
                    }
                }
                _ => {}
            },
            Event::Text(text) => {
                total = total.saturating_add((text.len() as u64 / 32).saturating_mul(copies[0] * copies[1]))
            }
            Event::Eof => return Ok(total.saturating_add(u64::saturating_mul(height, width))),
            _ => {}
        }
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
