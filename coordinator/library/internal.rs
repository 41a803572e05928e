//! What the binary and the Python module need of this crate. It is no part of the stable interface.

use std::sync::Arc;

use phipack_model::{Problem, Solution};

use crate::{Instance, Packing};

/// The commit that was checked out for this build, or `unknown`.
pub const COMMIT: &str = env!("PHIPACK_COMMIT");

pub fn instance(problem: Arc<Problem>) -> Instance {
    Instance(problem)
}

pub fn solution(packing: Packing) -> Solution {
    packing.solution
}
