//! What a run comes to.

use std::fmt;
use std::time::Duration;

use super::packing::Packing;

/// The result of [`solve`](crate::solve).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solved {
    pub best: Packing,
    pub ending: Ending,
    /// The ways in which `best` may not be what was meant. A program should pass them on to its user.
    pub warnings: Vec<Warning>,
    /// How many starts ran to their end.
    pub starts: u64,
    pub elapsed: Duration,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    Time,
    Starts,
    Target,
    /// By the progress callback.
    Stopped,
    /// Every start failed.
    Failing,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The objective is `Scale`, and the items are not at their true size.
    #[non_exhaustive]
    Resized { factor: f64 },
    /// So many copies are not placed. [`Packing::left_over`] names them.
    #[non_exhaustive]
    LeftOver { copies: usize },
    /// The best is only the packing that is constructed before the search.
    #[non_exhaustive]
    Unimproved,
    /// Starts were given up after repeated failures.
    #[non_exhaustive]
    StartsSetAside { count: u64, last_cause: String },
    #[non_exhaustive]
    TargetMissed { target: f64 },
}

impl fmt::Display for Ending {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Time => "the time was up",
            Self::Starts => "all starts were done",
            Self::Target => "the target was reached",
            Self::Stopped => "the progress callback stopped the run",
            Self::Failing => "every start failed",
        })
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Resized { factor } => {
                write!(
                    formatter,
                    "the items are resized by a factor of {factor}, since every size of the container is given"
                )
            }
            Self::LeftOver { copies } => write!(formatter, "copies are left over ({copies})"),
            Self::Unimproved => {
                write!(
                    formatter,
                    "this is only the first packing, which no search improved; it may be far from the best"
                )
            }
            Self::StartsSetAside { count, last_cause } => {
                write!(formatter, "starts were set aside after repeated failures ({count}); the last: {last_cause}")
            }
            Self::TargetMissed { target } => write!(formatter, "the target {target} was not reached"),
        }
    }
}
