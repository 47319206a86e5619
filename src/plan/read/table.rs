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
        let (mut records, mut unheaded) = (Vec::new(), None);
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
                    None => unheaded = unheaded.or(Some(row)),
                    Some(_) => {}
                }
            }
            let repeats_header =
                fields.len() > 1 && fields.iter().all(|field| sheet.key(&field.value.to_string()) == Some(field.key));
            if !fields.is_empty() && !repeats_header {
                records.push(Record { place, fields });
            }
        }
        ignored.extend(unheaded.map(|row| format!("cells under no heading in {}, from row {row}", sheet.name())));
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
            // "% done" holds no days.
            let key = sheet.key(&heading).filter(|_| !heading.contains('%'));
            match key {
                Some(key) if columns.iter().any(|&(_, other)| other == Some(key)) => {
                    return Err(self.place.at(*row).error(format!("there are two columns \"{key}\"")));
                }
                None if sheet.near_key(&heading).is_some() && !heading.contains('%') => {
                    return Err(self.place.at(*row).error(sheet.unknown_key(&heading)));
                }
                None if sheet == Sheet::TasksV1 && Sheet::Tasks.key(&heading).is_some() && !heading.contains('%') => {
                    ignored.push(format!("{} in Tasks (read only with version = 2 in Settings)", quoted(&heading)));
                }
                None => ignored.push(format!("{} in {}", quoted(&heading), sheet.name())),
                Some(_) => {}
            }
            columns.push((column, key));
        }
        Ok(columns)
    }
}
