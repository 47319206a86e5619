//! A CSV file as a table, whatever its separator and encoding.

use super::{Sheet, Table, Value};
use crate::format::decode;
use crate::plan::{Place, PlanError};

/// The separator is the one under which most cells of the first rows are the sheet's keys.
pub(in crate::plan) fn csv_table(name: &str, bytes: &[u8], sheet: Sheet) -> Result<Table, PlanError> {
    const ROWS_TO_JUDGE: usize = 100;
    let (place, text) = (Place::rows_of(name), decode(bytes));
    let keys = |separator: u8| {
        let rows = rows(&text, separator).take(ROWS_TO_JUDGE).flatten().filter(|(_, cells)| cells.len() > 1);
        rows.flat_map(|(_, cells)| cells).filter(|(_, cell)| sheet.key(&cell.to_string()).is_some()).count()
    };
    // Of equals the last is taken.
    let separator = [b'|', b'\t', b';', b','].into_iter().max_by_key(|&separator| keys(separator)).unwrap_or(b',');
    if text.matches('"').count() % 2 == 1
        && rows(&text, separator).flatten().last().is_some_and(|(_, cells)| swallows_rows(&cells))
    {
        let (row, _) = rows(&text, separator).flatten().last().unwrap_or_default();
        return Err(place.at(row).error("a quote is opened and never closed"));
    }
    let rows = rows(&text, separator).collect::<Result<_, _>>().map_err(|error| place.error(error.to_string()))?;
    Ok(Table { place, rows, is_csv: true })
}

fn swallows_rows(cells: &[(usize, Value)]) -> bool {
    cells.last().is_some_and(|(_, cell)| cell.to_string().contains('\n'))
}

/// Numbered by the line on which they begin.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = csv::Result<(usize, Vec<(usize, Value)>)>> {
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let (mut counted, mut line) = (0, 1);
    reader.into_records().map(move |record| {
        let record = record?;
        // The reader puts a record's position before the empty lines above it.
        let from = record.position().map_or(counted, |position| position.byte() as usize);
        let begins = from + text.as_bytes()[from..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        line += text.as_bytes()[std::mem::replace(&mut counted, begins)..begins]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count();
        Ok((
            line,
            record.iter().enumerate().filter_map(|(column, cell)| Some((column, Value::of_text(cell)?))).collect(),
        ))
    })
}
