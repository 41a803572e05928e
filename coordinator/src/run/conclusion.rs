//! What a run prints at its end: each study's result, how to go on, and last of all the warnings.

use std::io::{Write, stdout};
use std::path::Path;

use phipack_process::LogFormat;

use super::shortfall;
use crate::dashboard::REPORT;
use crate::folder::{BEST_JSON, BEST_SVG};
use crate::text::{counted, span};
use crate::view::{State, View, proof};

pub fn conclude(views: &[View], was_finished: bool, summary: Option<&Path>, log_format: LogFormat) {
    let mut lines: Vec<String> = views.iter().flat_map(result).collect();
    lines.extend(summary.map(|summary| summary.display().to_string()));
    lines.extend(way_on(views, was_finished).map(str::to_owned));
    for view in views {
        for warning in view.warnings.iter().cloned().chain(shortfall::warnings(view)) {
            if log_format == LogFormat::Json {
                tracing::warn!(study = view.name, "{warning}");
            }
            lines.push(format!("warning: {}: {warning}", view.title()));
        }
    }
    // The results are in the folder, even if nobody reads this.
    let _ = writeln!(stdout(), "{}", lines.join("\n"));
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
