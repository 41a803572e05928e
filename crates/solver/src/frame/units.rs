//! The sizes that the items are expected to have, which the solver's units go by.

use phipack_model::{Objective, Problem};

use crate::measures::padded_content;

/// The items are expected to fill this share of the container.
pub const EXPECTED_DENSITY: f64 = 0.75;
/// A scale or a clearance for that is sought by shrinking by this factor, at most so many times.
const SHRINK: f64 = 0.9;
const MOST_SHRINKS: i32 = 40;
/// Failing that, it is this share of the first.
const FALLBACK_SHARE: f64 = 1.0 / 64.0;

/// The scale and the clearance as given or, where one is the objective, as it may come out.
pub struct Expected {
    pub scale: f64,
    pub clearance: f64,
}

impl Expected {
    pub fn new(problem: &Problem) -> Option<Self> {
        let given = Self { scale: 1.0, clearance: problem.clearance };
        let root = |content: f64| content.powf(1.0 / problem.dimension() as f64);
        let room = || Some(EXPECTED_DENSITY * problem.container.shape.content(&problem.container.fixed_sizes()?));
        Some(match problem.objective {
            Objective::Scale => {
                let room = room()?;
                let fits = |scale: f64| Self { scale, ..given }.content(problem) <= room;
                let scale = largest(root(room / problem.content()), fits);
                Self { scale: scale.min(problem.max_scale.unwrap_or(f64::INFINITY)), ..given }
            }
            Objective::Clearance => {
                let room = room()?;
                let fits = |clearance: f64| Self { clearance, ..given }.content(problem) <= room;
                let clearance = largest(root(room / problem.copy_count() as f64), fits);
                Self { clearance: clearance.max(problem.clearance), ..given }
            }
            _ => given,
        })
    }

    /// The side of a square or cube with the content of an average copy.
    pub fn unit(&self, problem: &Problem) -> f64 {
        (self.content(problem) / problem.copy_count() as f64).powf(1.0 / problem.dimension() as f64)
    }

    fn content(&self, problem: &Problem) -> f64 {
        problem.items.iter().map(|item| item.count as f64 * padded_content(item, self.scale, self.clearance)).sum()
    }
}

fn largest(most: f64, fits: impl Fn(f64) -> bool) -> f64 {
    (0..MOST_SHRINKS).map(|step| most * SHRINK.powi(step)).find(|value| fits(*value)).unwrap_or(most * FALLBACK_SHARE)
}
