//! The CSV tables: a batch's summary and a study's starts.

use std::io::Write;
use std::path::Path;

use crate::folder;
use crate::view::View;

pub fn summary(views: &[View]) -> anyhow::Result<Vec<u8>> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record([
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
    ])?;
    for view in views {
        let folder = view.folder.file_name().unwrap_or_default().to_string_lossy();
        let View { state, objective, best, density, starts_done, hits, elapsed_seconds, .. } = view;
        let seconds = format!("{elapsed_seconds:.3}");
        table.serialize((
            text(&view.name),
            text(&folder),
            state,
            objective,
            best,
            density,
            starts_done,
            hits,
            seconds,
            view.proof.bound,
            view.proof.gap,
        ))?;
    }
    Ok(table.into_inner()?)
}

pub fn starts(study: &Path, out: impl Write) -> anyhow::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(["index", "seed", "value", "seconds", "elapsed", "work", "checked", "continued", "worker"])?;
    folder::each_start(study, |start| {
        let (seconds, elapsed) = (format!("{:.6}", start.seconds), format!("{:.3}", start.elapsed));
        let (checked, continued, worker) = (start.checked, start.continued, text(&start.worker));
        let row = (start.index, start.seed, start.value, seconds, elapsed, start.work, checked, continued, worker);
        table.serialize(row).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error.into(),
            other => anyhow::anyhow!("{other:?}"),
        })
    })?;
    Ok(table.flush()?)
}

/// Keeps a spreadsheet from taking the text for a formula.
fn text(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if is_formula { format!("'{text}") } else { text.to_owned() }
}
