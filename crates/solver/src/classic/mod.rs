//! The papers' methods. Every stage is the same non-linear program on near pairs, re-centred until it stops improving.

mod growth;
mod multistage;
mod tiny;

use phipack_model::Problem;
use rand::SeedableRng;

use crate::polish::{Condition, Polisher};
use crate::run::Run;
use crate::{Error, Random, Strategy, Task};

impl Strategy {
    /// Whether this strategy can solve the problem.
    #[doc(hidden)]
    pub fn admit(self, problem: &Problem) -> Result<(), Error> {
        match self {
            Self::Classic if !problem.stock.is_empty() => {
                Err(Error::NotClassic("packs every copy into one container, so it cannot choose among stock"))
            }
            Self::Classic | Self::Search => Ok(()),
        }
    }
}

pub fn solve(polisher: &Polisher, task: &Task, run: &mut Run) {
    let mut random = Random::seed_from_u64(task.seed);
    let given = task.from.as_ref().and_then(|solution| run.frame.normalised_whole(solution, run.original));
    let clustered = || multistage::suits(polisher.problem).then(|| multistage::start(polisher, &mut random, run))?;
    match given.or_else(clustered) {
        Some(start) => polisher.polish(start, Condition::Loose, u64::MAX, run),
        None => growth::from_tiny_copies(polisher, &mut random, run),
    }
}
