//! How long to search, and with what.

use std::ops::ControlFlow;
use std::time::Duration;

use phipack_study::Limits;

use super::progress::Progress;
use crate::error::Error;

pub(super) type Callback<'a> = Box<dyn FnMut(&Progress<'_>) -> ControlFlow<()> + 'a>;

/// The settings of [`solve`](crate::solve). A run ends at the first limit that it reaches: its time, its starts or its
/// target. Without any of them it takes 10 seconds.
#[derive(Default)]
#[must_use]
pub struct Settings<'a> {
    limits: Limits,
    threads: Option<usize>,
    pub(super) seed: Option<u64>,
    pub(super) on_progress: Option<Callback<'a>>,
}

impl<'a> Settings<'a> {
    pub fn new() -> Self {
        Self::default()
    }

    /// The search plans its runs to fit this time, so a limit gives better packings than stopping by the callback.
    pub fn time(mut self, limit: Duration) -> Self {
        self.limits.seconds = Some(limit.as_secs_f64());
        self
    }

    /// Ends after this many starts. As the only limit, it gives the same packing on any number of threads, and the
    /// same as `coordinator --starts`.
    pub fn starts(mut self, count: u64) -> Self {
        self.limits.starts = Some(count);
        self
    }

    /// Ends as soon as a packing's value is this good. As the only limit, it goes on until then.
    pub fn target(mut self, value: f64) -> Self {
        self.limits.target = Some(value);
        self
    }

    /// By default there is one for each core that the process may use.
    pub fn threads(self, count: usize) -> Self {
        Self { threads: Some(count), ..self }
    }

    /// The seed from which every start is derived. It is 1 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Called on the thread that called `solve`, for each better packing and otherwise about ten times a second.
    /// [`ControlFlow::Break`] stops the run. No new start begins during a call, so it should be brief.
    pub fn on_progress(self, callback: impl FnMut(&Progress<'_>) -> ControlFlow<()> + 'a) -> Self {
        Self { on_progress: Some(Box::new(callback)), ..self }
    }

    pub(super) fn checked_limits(&self) -> Result<Limits, Error> {
        let fault = match self.limits {
            Limits { seconds: Some(0.0), .. } => "the time limit must be more than 0".into(),
            Limits { starts: Some(0), .. } => "starts must be at least 1".into(),
            Limits { target: Some(target), .. } if !(target.is_finite() && target > 0.0) => {
                format!("the target must be a positive number, not {target}")
            }
            limits if limits == Limits::default() => return Ok(Limits::FALLBACK),
            limits => return Ok(limits),
        };
        Err(Error::Settings(fault))
    }

    pub(super) fn checked_threads(&self) -> Result<usize, Error> {
        match self.threads {
            Some(0) => Err(Error::Settings("threads must be at least 1".into())),
            Some(count) => Ok(count),
            None => Ok(std::thread::available_parallelism().map_or(1, usize::from)),
        }
    }
}
