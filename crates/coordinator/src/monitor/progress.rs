//! Progress: one line that is redrawn on a terminal, and now and then a log line anywhere else.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::text::{counted, rounded, span};
use crate::view::{State, View, proof};

const BAR_STEPS: u64 = 1000;
/// Between log lines, while the best or the bound improves.
const SHORTEST_PAUSE: Duration = Duration::from_secs(1);
/// Between log lines, while they do not.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
const CLEARING_PATIENCE: Duration = Duration::from_secs(1);

pub enum Progress {
    Line(Line),
    Log(Option<Logged>),
}

/// The last log line.
pub struct Logged {
    time: Instant,
    best: Option<f64>,
    bound: Option<f64>,
}

impl Progress {
    pub fn new(interactive: bool) -> Self {
        interactive.then(Line::start).flatten().map_or(Self::Log(None), Self::Line)
    }

    pub fn show(&mut self, views: &[View]) {
        let Some(position) = views.iter().position(|view| view.state == State::Running) else { return };
        let view = &views[position];
        match self {
            Self::Line(line) => {
                let which = if views.len() > 1 { format!("{}/{} ", position + 1, views.len()) } else { String::new() };
                line.draw((BAR_STEPS as f64 * share_done(view)) as u64, which + &message(view));
            }
            Self::Log(last) if is_due(view, last.as_ref()) => {
                *last = Some(Logged { time: Instant::now(), best: view.best, bound: view.proof.bound });
                log(view);
            }
            Self::Log(_) => {}
        }
    }
}

/// Drawn by a thread of its own, since a terminal that is stopped makes a writer wait.
pub struct Line {
    /// The position of the bar, and the message. `None` clears the line for good.
    frames: Sender<Option<(u64, String)>>,
    is_drawn: Receiver<()>,
    is_busy: bool,
}

impl Line {
    fn start() -> Option<Self> {
        let (frames, received) = channel::<Option<(u64, String)>>();
        let (drawn, is_drawn) = channel();
        let draw = move || {
            let style = ProgressStyle::with_template("{bar:10.cyan/blue} {wide_msg}").expect("the template is valid");
            let bar = ProgressBar::new(BAR_STEPS).with_style(style.progress_chars("━╸─"));
            while let Ok(Some((position, message))) = received.recv() {
                bar.set_position(position);
                bar.set_message(message);
                let _ = drawn.send(());
            }
            bar.finish_and_clear();
        };
        std::thread::Builder::new().name("progress".into()).spawn(draw).ok()?;
        Some(Self { frames, is_drawn, is_busy: false })
    }

    fn draw(&mut self, position: u64, message: String) {
        if !self.is_busy || self.is_drawn.try_recv().is_ok() {
            self.is_busy = self.frames.send(Some((position, message))).is_ok();
        }
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        let _ = self.frames.send(None);
        while self.is_drawn.recv_timeout(CLEARING_PATIENCE).is_ok() {}
    }
}

/// Of the limit that is nearest.
fn share_done(view: &View) -> f64 {
    let by_time = view.limits.seconds.map_or(0.0, |limit| view.elapsed_seconds / limit);
    let starts = view.limits.starts.filter(|limit| *limit > 0);
    by_time.max(starts.map_or(0.0, |limit| view.starts_done as f64 / limit as f64))
}

fn message(view: &View) -> String {
    let nodes = proof::brief_nodes(view);
    let starts = counted(view.starts_done, "start");
    let workers = counted(view.workers as u64, "worker");
    let time = match view.limits.seconds {
        Some(limit) => format!("{} left", span((limit - view.elapsed_seconds).max(0.0))),
        None => span(view.elapsed_seconds),
    };
    format!("{}{nodes}, {starts}, {workers}, {time}", view.standing())
}

fn is_due(view: &View, last: Option<&Logged>) -> bool {
    let Some(last) = last else { return view.best.is_some() || view.proof.bound.is_some() };
    let has_changed = view.best != last.best || view.proof.bound != last.bound;
    last.time.elapsed() >= if has_changed { SHORTEST_PAUSE } else { LONGEST_PAUSE }
}

fn log(view: &View) {
    let to_decimals = |value: f64, decimals: i32| (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals);
    let nodes = view.proof.nodes;
    tracing::info!(
        study = view.name,
        best = view.best.map(rounded),
        density = view.density.map(|density| to_decimals(density, 4)),
        bound = view.proof.bound.map(rounded),
        gap = view.proof.gap.map(|gap| to_decimals(gap, 8)),
        nodes_open = nodes.map(|nodes| nodes.open),
        nodes_solved = nodes.map(|nodes| nodes.counts.solved),
        nodes_beaten = nodes.map(|nodes| nodes.counts.beaten),
        nodes_infeasible = nodes.map(|nodes| nodes.counts.infeasible),
        starts = view.starts_done,
        workers = view.workers,
        seconds = to_decimals(view.elapsed_seconds, 1),
        "progress"
    );
}
