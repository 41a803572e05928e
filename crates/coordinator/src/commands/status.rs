//! `coordinator status`: reads the folder of a study, a batch or a table, and never writes to it.

use std::io::{Write, stdout};
use std::path::PathBuf;

use phipack_process::exit;
use serde_json::json;

use crate::folder::{self, Table};
use crate::text::{printable, span};
use crate::view::{Known, Unreadable, View, batch, proof, rows, table};

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder of a study, a batch or a table
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print each start's seed, value and time as CSV; of a batch, its summary
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

pub fn run(Arguments { folder, json, csv }: &Arguments) -> anyhow::Result<u8> {
    let mut out = stdout().lock();
    let is_batch = !folder::holds_study(folder);
    let (mut views, damaged) =
        if is_batch { batch::read(folder::members(folder)?) } else { (vec![View::read(folder)?], Vec::new()) };
    let stored = Table::read(folder)?;
    if let Some(stored) = &stored {
        let known = Known::all(&stored.known);
        views.sort_by_key(|view| view.copies);
        views = views
            .into_iter()
            .map(|view| {
                let own = known.get(&view.copies).copied();
                view.against(own)
            })
            .collect();
    }
    match (json, csv, is_batch) {
        (true, _, false) => writeln!(out, "{:#}", json!(views[0]))?,
        (true, _, true) => {
            let starts_done: u64 = views.iter().map(|view| view.starts_done).sum();
            let workers = views.iter().map(|view| view.workers).max();
            let batch = json!({ "starts_done": starts_done, "best": null, "workers": workers, "studies": views, "damaged": damaged });
            writeln!(out, "{batch:#}")?;
        }
        (_, true, false) => rows::starts(folder, out)?,
        (_, true, true) => out.write_all(&rows::summary(&views, &damaged)?)?,
        _ if stored.is_some() => describe_table(&views, &mut out)?,
        _ => views.iter().try_for_each(|view| describe(view, &mut out))?,
    }
    Unreadable::ensure_none(&damaged).map(|()| exit::DONE)
}

fn describe_table(views: &[View], out: &mut impl Write) -> std::io::Result<()> {
    let warnings =
        views.iter().flat_map(|view| view.warnings.iter().map(|text| format!("warning: {}: {text}", view.title())));
    views
        .iter()
        .map(table::line)
        .chain(table::tally(views))
        .chain(warnings)
        .try_for_each(|line| writeln!(out, "{line}"))
}

fn describe(view: &View, out: &mut impl Write) -> std::io::Result<()> {
    let of = |limit: Option<String>| limit.map(|limit| format!(" of {limit}")).unwrap_or_default();
    let all_starts = of(view.limits.starts.filter(|starts| *starts > 0).map(|starts| starts.to_string()));
    writeln!(out, "{}: {}", view.title(), view.phase())?;
    writeln!(out, "  best     {}", view.standing())?;
    view.usage.lines().chain(proof::lines(view)).try_for_each(|line| writeln!(out, "  {line}"))?;
    writeln!(out, "  starts   {}{all_starts} done, {} reached the best", view.starts_done, view.hits)?;
    writeln!(out, "  time     {}{}", span(view.elapsed_seconds), of(view.limits.seconds.map(span)))?;
    writeln!(out, "  workers  {}", view.workers)?;
    for (index, cause) in &view.set_aside {
        writeln!(out, "  start {index} set aside: {}", printable(cause))?;
    }
    view.warnings.iter().try_for_each(|warning| writeln!(out, "  warning: {warning}"))
}
