//! The limit on open files, which sockets and pipes count towards.

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

/// Kept free of links to workers, so that the study can always be saved and watched.
const RESERVE: usize = 16;
/// At most so many are open in a process that has no workers yet.
const AT_THE_START: usize = 16;
/// A child takes two pipes and a handle on its process, and the socket of its link.
const FOR_A_CHILD: usize = 4;

/// The usual limit is 1,024, and far more are allowed for the asking.
pub fn raise_limit() {
    let files = getrlimit(Resource::Nofile);
    let _ = setrlimit(Resource::Nofile, Rlimit { current: files.maximum, ..files });
}

/// The number from which on a descriptor must not be kept for a link.
pub fn reserve_from() -> usize {
    let limit = getrlimit(Resource::Nofile).current.and_then(|limit| usize::try_from(limit).ok());
    limit.unwrap_or(usize::MAX).saturating_sub(RESERVE)
}

/// How many solver processes this one has room for.
pub fn most_children() -> usize {
    (reserve_from().saturating_sub(AT_THE_START) / FOR_A_CHILD).max(1)
}
