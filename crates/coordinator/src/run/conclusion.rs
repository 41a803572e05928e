//! What a run prints at its end: each study's result, how to go on, and last of all the warnings.

use std::io::{Write, stdout};
use std::path::Path;
use std::time::Duration;

use phipack_process::{LogFormat, Signals, outlet};
use serde_json::json;
use tokio::time::sleep;

use super::shortfall;
use crate::dashboard::{REPORT, TABLE_PAGE};
use crate::folder::{BEST_JSON, BEST_SVG, SUMMARY};
use crate::text::{counted, json_line, span};
use crate::view::{State, View, proof, table};

const READER_PATIENCE: Duration = Duration::from_secs(1);

/// What was run, with the folder of a batch or a table.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    Study,
    Batch(&'a Path),
    Table(&'a Path),
}

pub fn conclusion(views: &[View], was_finished: bool, scope: Scope, log_format: LogFormat) -> String {
    let files = match scope {
        Scope::Study => Vec::new(),
        Scope::Batch(root) => vec![root.join(SUMMARY)],
        Scope::Table(root) => vec![root.join(SUMMARY), root.join(TABLE_PAGE)],
    };
    let files = files.iter().map(|file| file.display().to_string());
    let notes = table::tally(views).into_iter().chain(files).chain(way_on(views, was_finished).map(str::to_owned));
    let is_table = matches!(scope, Scope::Table(_));
    let result = |view: &View| if is_table { vec![table::line(view)] } else { result(view) };
    let warnings = views.iter().enumerate().flat_map(|(position, view)| {
        let of_table = is_table.then(|| shortfall::worse_than_larger(view, &views[position + 1..])).flatten();
        let own = view.warnings.iter().cloned().chain(shortfall::warnings(view));
        own.chain(of_table).map(move |warning| (view, warning))
    });
    let lines: Vec<String> = match log_format {
        LogFormat::Text => {
            let warnings = warnings.map(|(view, warning)| format!("warning: {}: {warning}", view.title()));
            views.iter().flat_map(result).chain(notes).chain(warnings).collect()
        }
        LogFormat::Json => {
            let results = views.iter().map(|view| json_about(view, "INFO", &result(view).join("\n")));
            let notes = notes.map(|note| json_line("INFO", &note).to_string());
            results.chain(notes).chain(warnings.map(|(view, warning)| json_about(view, "WARN", &warning))).collect()
        }
    };
    lines.join("\n") + "\n"
}

/// The results are in the folder, even if nobody reads this. So a signal ends the wait for a reader.
pub async fn print(conclusion: String, signals: &mut Signals) {
    if outlet::is_also_stdout() {
        return outlet::write(conclusion);
    }
    outlet::flush();
    tokio::select! {
        biased;
        _ = tokio::task::spawn_blocking(move || stdout().write_all(conclusion.as_bytes())) => {}
        _ = async { signals.next().await; sleep(READER_PATIENCE).await } => {}
    }
}

fn json_about(view: &View, level: &str, message: &str) -> String {
    let mut line = json_line(level, message);
    line["study"] = json!(view.name);
    line["state"] = json!(view.state);
    line["best"] = json!(view.best);
    line.to_string()
}

fn result(view: &View) -> Vec<String> {
    let starts = counted(view.starts_done, "start");
    let time = span(view.elapsed_seconds);
    let mut lines = vec![format!("{}: {} ({starts} in {time}; {})", view.title(), view.standing(), view.phase())];
    lines.extend(view.usage.lines().chain(proof::lines(view)).map(|line| format!("  {line}")));
    if view.best.is_some() {
        lines.extend([BEST_JSON, BEST_SVG, REPORT].map(|file| format!("  {}", view.folder.join(file).display())));
    }
    lines
}

fn way_on(views: &[View], was_finished: bool) -> Option<&'static str> {
    if was_finished && views.iter().all(|view| view.proof.optimal || view.proof.infeasible) {
        Some("Already proven. Give a smaller --gap to go on, or a new --out to start afresh.")
    } else if was_finished {
        Some("Already finished. Raise a limit, such as --time, to go on, or give a new --out to start afresh.")
    } else {
        views.iter().any(|view| view.state != State::Finished).then_some("The same command resumes it.")
    }
}
