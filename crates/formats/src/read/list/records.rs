//! The lines of a list, as cells.

/// The comma comes last, so that a single column with decimal commas stays whole.
pub(super) const DELIMITERS: [u8; 4] = *b";\t|,";
/// The header must be among the first so many lines that are not empty.
pub(super) const MOST_TITLE_LINES: usize = 50;

/// Each record with its cells trimmed, and where it starts.
pub(super) fn records(text: &str, delimiter: u8) -> impl Iterator<Item = (usize, Vec<String>)> {
    let reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // Text in memory, with rows of any length, cannot fail to be read.
    reader.into_records().map_while(Result::ok).map(|record| {
        let offset = record.position().map_or(0, |position| position.byte() as usize);
        let blank = text.get(offset..).map_or(0, |rest| rest.len() - rest.trim_start_matches('\n').len());
        // Quotes count as such only right after the delimiter, and people type a space there.
        let unquoted =
            |cell: &str| cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell).to_owned();
        (offset + blank, record.iter().map(|cell| unquoted(cell.trim())).collect())
    })
}
