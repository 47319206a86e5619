//! An `.ods` file's sheets. The reader lays out every repeated cell, so their number is counted first.

use std::io::Cursor;
use std::ops::Range;

use calamine::{Ods, Reader};
use quick_xml::events::{BytesStart, Event};

use super::{MAX_ODS_CELLS, Page, damaged, percent, too_large, value_of};

/// `content` is the archive's `content.xml`.
pub(super) fn pages(bytes: &[u8], content: &[u8]) -> Result<Vec<Page>, String> {
    let layouts = layouts(content)?;
    if layouts.iter().map(Layout::size).fold(0, u64::saturating_add) > MAX_ODS_CELLS {
        return Err(too_large());
    }
    let mut book = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    let titles = book.sheet_names();
    let page = |(title, layout): (String, Layout)| {
        let range = book.worksheet_range(&title).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        let cells = range.used_cells().map(|(row, column, cell)| ((top + row as u32, left + column as u32), cell));
        let mut page = Page { title, merged: layout.merged, ..Page::default() };
        page.cells.extend(cells.filter_map(|(position, cell)| Some((position, value_of(cell)?))));
        for [rows, columns] in layout.percents {
            for position in rows.flat_map(|row| columns.clone().map(move |column| (row as u32, column as u32))) {
                page.cells.entry(position).and_modify(|value| *value = percent(value.clone()));
            }
        }
        Ok(page)
    };
    titles.into_iter().zip(layouts).map(page).collect()
}

/// What the reader does not tell of a sheet.
#[derive(Default)]
struct Layout {
    /// The rows and columns of the cell at hand, which may be repeated.
    at: [Range<u64>; 2],
    height: u64,
    width: u64,
    /// Every 32 bytes of repeated text count as one more cell.
    for_text: u64,
    percents: Vec<[Range<u64>; 2]>,
    merged: Vec<((u32, u32), u32)>,
}

fn layouts(content: &[u8]) -> Result<Vec<Layout>, String> {
    let (mut reader, mut layouts) = (quick_xml::Reader::from_reader(content), Vec::<Layout>::new());
    loop {
        match (reader.read_event().map_err(damaged)?, layouts.last_mut()) {
            (Event::Start(tag) | Event::Empty(tag), _) if tag.local_name().as_ref() == "table" => {
                layouts.push(Layout::default())
            }
            (Event::Start(tag) | Event::Empty(tag), Some(layout)) => layout.enter(&tag),
            (Event::Text(text), Some(Layout { at: [rows, columns], for_text, .. })) => {
                let copies = (rows.end - rows.start) * (columns.end - columns.start);
                *for_text = for_text.saturating_add((text.len() as u64 / 32).saturating_mul(copies));
            }
            (Event::Eof, _) => return Ok(layouts),
            _ => {}
        }
    }
}

impl Layout {
    fn size(&self) -> u64 {
        self.height.saturating_mul(self.width).saturating_add(self.for_text)
    }

    fn enter(&mut self, tag: &BytesStart) {
        let attribute = |name: &str| tag.try_get_attribute(name).ok().flatten().map(|found| found.value.to_string());
        let count =
            |name: &str| attribute(name).and_then(|text| text.parse::<u64>().ok()).unwrap_or(1).clamp(1, 1 << 24);
        let [rows, columns] = &mut self.at;
        match tag.local_name().as_ref() {
            "table-row" => (*rows, *columns) = (rows.end..rows.end + count("table:number-rows-repeated"), 0..0),
            "table-cell" | "covered-table-cell" => {
                *columns = columns.end..columns.end + count("table:number-columns-repeated");
                let is_content = |key: &str| key.contains("value") || key.contains("formula");
                if !tag.attributes().flatten().any(|found| is_content(found.key.as_ref())) {
                    return;
                }
                (self.height, self.width) = (rows.end, columns.end.max(self.width));
                if let spanned @ 2.. = count("table:number-rows-spanned") {
                    self.merged.push(((rows.start as u32, columns.start as u32), (rows.start + spanned - 1) as u32));
                }
                if attribute("office:value-type").is_some_and(|kind| kind == "percentage") {
                    self.percents.push(self.at.clone());
                }
            }
            _ => {}
        }
    }
}
