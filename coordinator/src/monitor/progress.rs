//! Progress: one line that is redrawn on a terminal, and now and then a log line anywhere else.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::text::{counted, figure, span};
use crate::view::{State, View, proof};

const STEPS: u64 = 1000;
/// A log line comes at most this often while the best improves, and at least this often while it does not.
const LOG_PAUSES: [Duration; 2] = [Duration::from_secs(1), Duration::from_secs(60)];

pub enum Progress {
    Line(ProgressBar),
    Log { last: Option<Instant>, best: [Option<f64>; 2] },
}

impl Progress {
    pub fn new(interactive: bool) -> Self {
        if !interactive {
            return Self::Log { last: None, best: [None; 2] };
        }
        let style = ProgressStyle::with_template("{bar:10.cyan/blue} {wide_msg}").expect("the template is valid");
        Self::Line(ProgressBar::new(STEPS).with_style(style.progress_chars("━╸─")))
    }

    pub fn show(&mut self, views: &[View]) {
        let Some(position) = views.iter().position(|view| view.state == State::Running) else { return };
        let view = &views[position];
        match self {
            Self::Line(bar) => {
                let by_time = view.limits.seconds.map_or(0.0, |limit| view.elapsed_seconds / limit);
                let by_starts = view
                    .limits
                    .starts
                    .filter(|limit| *limit > 0)
                    .map_or(0.0, |limit| view.starts_done as f64 / limit as f64);
                let time = match view.limits.seconds {
                    Some(limit) => format!("{} left", span((limit - view.elapsed_seconds).max(0.0))),
                    None => span(view.elapsed_seconds),
                };
                let which = if views.len() > 1 { format!("{}/{} ", position + 1, views.len()) } else { String::new() };
                let (standing, starts, workers) =
                    (view.standing(), counted(view.starts_done, "start"), counted(view.workers as u64, "worker"));
                let nodes = proof::brief_nodes(view);
                bar.set_position((STEPS as f64 * by_time.max(by_starts)) as u64);
                bar.set_message(format!("{which}{standing}{nodes}, {starts}, {workers}, {time}"));
            }
            Self::Log { last, best } => {
                let since = last.map(|last| last.elapsed());
                let is_news =
                    [view.best, view.proof.bound] != *best && since.is_none_or(|since| since >= LOG_PAUSES[0]);
                if is_news || since.is_some_and(|since| since >= LOG_PAUSES[1]) {
                    (*last, *best) = (Some(Instant::now()), [view.best, view.proof.bound]);
                    tracing::info!(
                        study = view.name,
                        best = view.best.map(figure),
                        density = view.density.map(|density| (density * 1e4).round() / 1e4),
                        bound = view.proof.bound.map(figure),
                        gap = view.proof.gap.map(|gap| (gap * 1e8).round() / 1e8),
                        nodes_open = view.proof.nodes.map(|nodes| nodes.open),
                        nodes_solved = view.proof.nodes.map(|nodes| nodes.counts.solved),
                        nodes_beaten = view.proof.nodes.map(|nodes| nodes.counts.beaten),
                        nodes_infeasible = view.proof.nodes.map(|nodes| nodes.counts.infeasible),
                        starts = view.starts_done,
                        workers = view.workers,
                        seconds = (view.elapsed_seconds * 10.0).round() / 10.0,
                        "progress"
                    );
                }
            }
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Self::Line(bar) = self {
            bar.finish_and_clear();
        }
    }
}
