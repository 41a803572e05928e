//! What a run prints at its end: each study's result, how to go on, and last of all the warnings.

use std::io::{Write, stdout};
use std::path::Path;
use std::time::Duration;

use phipack_process::{LogFormat, Signals, outlet};
use serde_json::json;
use tokio::time::sleep;

use super::shortfall;
use crate::dashboard::REPORT;
use crate::folder::{BEST_JSON, BEST_SVG};
use crate::text::{counted, json_line, span};
use crate::view::{State, View, proof};

const READER_PATIENCE: Duration = Duration::from_secs(1);

pub fn conclusion(views: &[View], was_finished: bool, summary: Option<&Path>, log_format: LogFormat) -> String {
    let summary = summary.map(|summary| summary.display().to_string());
    let notes = summary.into_iter().chain(way_on(views, was_finished).map(str::to_owned));
    let warnings = views.iter().flat_map(|view| {
        view.warnings.iter().cloned().chain(shortfall::warnings(view)).map(move |warning| (view, warning))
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
