//! Why a problem is not built or not solved.

/// What [`ProblemBuilder::build`](crate::ProblemBuilder::build) and [`solve`](crate::solve) fail with.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The problem makes no sense, or plainly has no packing. The text names the item and the cause.
    #[error("{0}")]
    Problem(String),
    /// A setting is out of range.
    #[error("{0}")]
    Settings(String),
    /// The run ended before a valid packing was found. The text says how it ended.
    #[error("no valid packing was found: {0}")]
    NoPacking(String),
    #[error("cannot start a thread")]
    Thread(#[source] std::io::Error),
}
