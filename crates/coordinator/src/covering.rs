//! Covers a problem's meshes on every core, and says how far that is.

use std::time::{Duration, Instant};

use phipack_formats::cover_meshes;
use phipack_model::Problem;

/// The least time before a line of progress.
const PAUSE: Duration = Duration::from_secs(1);

/// Returns the notes on the covers.
pub fn cover_with_progress(problem: &Problem, say: impl Fn(&str)) -> Vec<String> {
    let mut last = Instant::now();
    cover_meshes(problem, phipack_process::allowed_cores(), |done, all| {
        if last.elapsed() >= PAUSE {
            say(&format!("covered {done} of {all} meshes with convex parts"));
            last = Instant::now();
        }
    })
}
