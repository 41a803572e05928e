//! How the `coordinator` and the `worker` behave as processes: what they learn from their machine, their flags and
//! their signals, and how they log and exit. Nothing here knows about packing.

mod cores;
mod duration;
pub mod exit;
mod host;
mod logging;
pub mod open_files;
pub mod outlet;
mod program;
mod signals;

pub use cores::allowed_cores;
pub use duration::parse_duration;
pub use host::host_name;
pub use logging::LogFormat;
pub use program::{own_program, set_own_program};
pub use signals::{Signal, Signals};
