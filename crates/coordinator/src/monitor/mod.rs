//! Watching a running study: a progress line for a person, log lines for a pipe, and metrics for Prometheus.

pub mod metrics;
mod progress;

pub use progress::Progress;
