//! An `.xlsx` file's sheets, cell by cell, since a sheet's rectangle may be vast and nearly empty.

use std::io::Cursor;

use calamine::{DataRef, Reader, Style, Xlsx};

use super::{MAX_MEGABYTES, Page, Value, damaged, percent, too_large, value_of};

pub(super) fn pages(bytes: &[u8]) -> Result<Vec<Page>, String> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut pages, mut room) = (Vec::new(), MAX_MEGABYTES << 20);
    for title in book.sheet_names() {
        // A chart has a sheet of its own, without cells.
        let Ok(mut reader) = book.worksheet_cells_reader(&title) else { continue };
        let mut page = Page { title: title.clone(), ..Page::default() };
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            // One long text can be shared by any number of cells.
            let size = if let DataRef::SharedString(text) = cell.get_value() { text.len() + 1 } else { 1 };
            room = room.checked_sub(size as u64).ok_or_else(too_large)?;
            let value = value_of(&cell.get_value().clone().into());
            let value = if reader.styles().get(style).is_some_and(shows_percent) { value.map(percent) } else { value };
            page.cells.extend(value.map(|value| (cell.get_position(), value)));
        }
        drop(reader);

        let mut reader = book.worksheet_cells_reader(&title).map_err(damaged)?;
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            if cell.formula.is_some() && cell.value == DataRef::Empty {
                let what = "a formula without its result; open the file in a spreadsheet and save it";
                page.cells.insert(cell.pos, Value::Unusable(what.into()));
            }
        }
        drop(reader);
        let merged = book.merge_cells_by_sheet_name(&title).map_err(damaged)?;
        page.merged = merged.into_iter().map(|range| (range.start, range.end.0)).collect();
        pages.push(page);
    }
    Ok(pages)
}

fn shows_percent(style: &Style) -> bool {
    style.number_format.as_ref().is_some_and(|format| format.format_code.ends_with('%'))
}
