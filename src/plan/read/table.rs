//! A sheet's cells, from a workbook or a CSV file, and the records in them.

use super::record::{Field, Record, Sheet, Value};
use crate::plan::{Place, PlanError};
use crate::problem::quoted;

pub(in crate::plan) struct Table {
    pub place: Place,
    /// Each row's number, and its cells that are not blank with their columns.
    pub rows: Vec<(usize, Vec<(usize, Value)>)>,
    /// In a CSV file, a cell under no heading most likely belongs to a list that lacks its quotes.
    pub is_csv: bool,
}

impl Table {
    /// The position of the row with the most of the sheet's keys, among the first that has its main one.
    /// Rows above it are titles.
    pub fn header(&self, sheet: Sheet) -> Option<(usize, usize)> {
        let keys = |cells: &[(usize, Value)]| {
            cells.iter().filter_map(|(_, cell)| sheet.key(&cell.to_string())).collect::<Vec<_>>()
        };
        let with_keys = self.rows.iter().take(100).map(|(_, cells)| keys(cells)).enumerate();
        with_keys
            .filter(|(_, keys)| !keys.is_empty())
            .map(|(at, keys)| (at, keys.len()))
            .min_by_key(|&(_, count)| usize::MAX - count)
    }

    /// Adds the headings that are no keys to `ignored`.
    pub fn records(self, sheet: Sheet, ignored: &mut Vec<String>) -> Result<Vec<Record>, PlanError> {
        let no_header =
            || self.place.error(format!("no row names its columns, such as {}", sheet.keys()[..3].join(", ")));
        let (at, _) = self.header(sheet).ok_or_else(no_header)?;
        let columns = self.columns(sheet, at, ignored)?;
        let mut records = Vec::new();
        for (row, cells) in self.rows.into_iter().skip(at + 1) {
            let (place, mut fields) = (self.place.at(row), Vec::new());
            for (column, value) in cells {
                match columns.iter().find(|&&(other, _)| other == column) {
                    Some(&(_, Some(key))) => fields.push(Field { key, value, place: place.clone() }),
                    None if self.is_csv => {
                        let cell = quoted(&value.to_string());
                        return Err(place.error(format!(
                            "{cell} is under no heading; a cell with a list or a decimal comma needs quotes"
                        )));
                    }
                    _ => {}
                }
            }
            let repeats_header =
                fields.len() > 1 && fields.iter().all(|field| sheet.key(&field.value.to_string()) == Some(field.key));
            if !fields.is_empty() && !repeats_header {
                records.push(Record { place, fields });
            }
        }
        Ok(records)
    }

    /// Each column that has a heading, with its key if it is one.
    fn columns(
        &self,
        sheet: Sheet,
        header: usize,
        ignored: &mut Vec<String>,
    ) -> Result<Vec<(usize, Option<&'static str>)>, PlanError> {
        let (row, cells) = &self.rows[header];
        let mut columns = Vec::new();
        for (column, heading) in cells.iter().map(|(column, cell)| (*column, cell.to_string())) {
            match sheet.key(&heading) {
                Some(key) if columns.iter().any(|&(_, other)| other == Some(key)) => {
                    return Err(self.place.at(*row).error(format!("there are two columns \"{key}\"")));
                }
                None if sheet.near_key(&heading).is_some() => {
                    return Err(self.place.at(*row).error(sheet.unknown_key(&heading)));
                }
                None => ignored.push(format!("{} in {}", quoted(&heading), sheet.name())),
                Some(_) => {}
            }
            columns.push((column, sheet.key(&heading)));
        }
        Ok(columns)
    }

    /// A key and a value on each row, in either order. Other rows may come before the first key, or stand alone as headings.
    pub fn settings(self) -> Result<Record, PlanError> {
        let mut fields: Vec<Field> = Vec::new();
        for (row, mut cells) in self.rows {
            let is_key = |cell: &Value| Sheet::Settings.key(&cell.to_string()).is_some();
            if let [(_, first), (_, second)] = &mut cells[..]
                && is_key(second)
                && !is_key(first)
            {
                std::mem::swap(first, second);
            }
            let (place, mut cells) = (self.place.at(row), cells.into_iter());
            let Some((column, name)) = cells.next().map(|(column, cell)| (column, cell.to_string())) else { continue };
            let values: Vec<(usize, Value)> = cells.collect();
            match Sheet::Settings.key(&name) {
                Some(key) if fields.iter().any(|field| field.key == key) => {
                    return Err(place.error(format!("\"{key}\" is set twice")));
                }
                Some(key) => fields.extend(setting(key, column, values).map(|value| Field { key, value, place })),
                None if values.is_empty() || (fields.is_empty() && Sheet::Settings.near_key(&name).is_none()) => {}
                None => return Err(place.error(Sheet::Settings.unknown_key(&name))),
            }
        }
        Ok(Record { place: self.place, fields })
    }
}

/// The cell beside the key. A list may go on in the next cells, for as long as they look like more of it.
fn setting(key: &str, column: usize, cells: Vec<(usize, Value)>) -> Option<Value> {
    let goes_on = |cell: &Value| match key {
        "week" => super::dates::week_of(cell).is_ok(),
        "closed" | "hours_per_day" => cell.to_string().starts_with(|c: char| c.is_ascii_digit()),
        _ => false,
    };
    let beside = cells
        .into_iter()
        .zip(column + 1..)
        .take_while(|((at, cell), next)| at == next && (*at == column + 1 || goes_on(cell)));
    let mut values: Vec<Value> = beside.map(|((_, cell), _)| cell).collect();
    if values.len() > 1 { Some(Value::List(values)) } else { values.pop() }
}
