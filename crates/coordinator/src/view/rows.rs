//! The CSV files: a batch's summary and a study's starts.

use std::io::Write;
use std::path::Path;

use phipack_study::Start;

use super::{Unreadable, Usage, View};
use crate::folder;

const SUMMARY_COLUMNS: &[&str] = &[
    "name",
    "folder",
    "state",
    "objective",
    "best",
    "density",
    "starts_done",
    "hits",
    "seconds",
    "bound",
    "gap",
    "containers",
    "fills",
    "left_over",
    "copies",
    "known_value",
    "known_gap",
    "verdict",
];

pub fn summary<'a>(views: impl IntoIterator<Item = &'a View>, damaged: &[Unreadable]) -> anyhow::Result<Vec<u8>> {
    let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
    table.write_record(SUMMARY_COLUMNS)?;
    for view in views {
        let View { state, objective, best, density, starts_done, hits, elapsed_seconds, .. } = view;
        let seconds = format!("{elapsed_seconds:.3}");
        let in_stock = Some(&view.usage).filter(|_| best.is_some() && !view.problem.stock.is_empty());
        let known = (
            view.known.map(|known| known.value),
            view.known.and_then(|known| known.gap),
            view.known.map(|known| known.verdict),
        );
        table.serialize((
            cell(&view.name),
            folder_cell(&view.folder),
            state,
            objective,
            best,
            density,
            starts_done,
            hits,
            seconds,
            view.proof.bound,
            view.proof.gap,
            in_stock.map(Usage::containers),
            in_stock.map(|usage| usage.fills().iter().map(|fill| format!("{fill:.4}")).collect::<Vec<_>>().join(" ")),
            in_stock.map(Usage::copies_left_over),
            view.copies,
            known,
        ))?;
    }
    for member in damaged {
        let mut row = vec![String::new(), folder_cell(&member.folder), "damaged".into()];
        row.resize(SUMMARY_COLUMNS.len(), String::new());
        table.write_record(row)?;
    }
    Ok(table.into_inner()?)
}

/// How the summary names a member.
pub fn folder_cell(folder: &Path) -> String {
    cell(&folder.file_name().unwrap_or_default().to_string_lossy())
}

pub fn starts(study: &Path, out: impl Write) -> anyhow::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(["index", "seed", "value", "seconds", "elapsed", "work", "checked", "continued", "worker"])?;
    folder::each_start(study, |start| {
        let seconds = format!("{:.6}", start.seconds);
        let elapsed = format!("{:.3}", start.elapsed);
        let Start { index, seed, value, work, checked, continued, .. } = start;
        let row = (index, seed, value, seconds, elapsed, work, checked, continued, cell(&start.worker));
        table.serialize(row).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error.into(),
            other => anyhow::anyhow!("{other:?}"),
        })
    })?;
    Ok(table.flush()?)
}

/// Keeps a spreadsheet from taking the text for a formula.
fn cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if is_formula { format!("'{text}") } else { text.to_owned() }
}
