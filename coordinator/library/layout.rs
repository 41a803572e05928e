//! The packing of one container, with a pose for each copy. Programs build and match this type, so its fields are fixed.

use std::path::Path;

use phipack_formats::{Error as FileError, Proof};
use phipack_geometry::planar::Ring;
use phipack_geometry::spatial::Bounds;
use phipack_model::{self as model, Pose, Solution, Violation};
use serde::{Deserialize, Serialize};

use crate::problem::Problem;

/// A candidate packing, in the user's units. Only [`check`] says whether it is valid, and the measures below expect one
/// that has passed it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    /// Every size of the container, such as its width and then its height.
    pub sizes: Vec<f64>,
    /// The counter-clockwise boundary of a hull container; empty for any other.
    pub hull: Ring,
    pub scale: f64,
    /// One pose for each copy, in the order of [`Problem::copies`].
    pub poses: Vec<Pose>,
}

impl Layout {
    /// The value of the problem's objective.
    pub fn value(&self, problem: &Problem) -> f64 {
        self.measured(problem, model::Layout::value)
    }

    /// The share of the container that the items fill.
    pub fn density(&self, problem: &Problem) -> f64 {
        self.measured(problem, model::Layout::density)
    }

    /// The counter-clockwise boundary of a 2D container; empty in 3D.
    pub fn boundary(&self, problem: &Problem) -> Ring {
        self.measured(problem, model::Layout::boundary)
    }

    /// The box around a 3D container; a point in 2D.
    pub fn room(&self, problem: &Problem) -> Bounds {
        self.measured(problem, model::Layout::room)
    }

    fn measured<T>(&self, problem: &Problem, measure: impl FnOnce(&model::Layout, &model::Problem) -> T) -> T {
        let problem = problem.to_model();
        measure(&self.to_model(&problem), &problem)
    }

    pub(crate) fn from_solution(solution: &Solution) -> Self {
        let model::Layout { sizes, hull, scale, mut placements, .. } = solution.first_layout().clone();
        placements.sort_by_key(|placement| placement.item);
        Self { sizes, hull, scale, poses: placements.iter().map(|placement| placement.pose).collect() }
    }

    pub(crate) fn to_model(&self, problem: &model::Problem) -> model::Layout {
        let Self { sizes, hull, scale, poses } = self.clone();
        model::Layout { hull, scale, ..model::Layout::new(sizes, problem.placements(poses)) }
    }
}

/// The layout's value if it is a valid packing, and otherwise what is wrong, the worst first.
///
/// The problem must have passed [`Problem::validate`]; the layout may hold anything.
pub fn check(problem: &Problem, layout: &Layout) -> Result<f64, Vec<Violation>> {
    layout.measured(problem, |layout, problem| model::check(problem, &layout.clone().into()))
}

/// A picture of a layout that has passed the check.
pub fn picture_svg(problem: &Problem, layout: &Layout) -> String {
    layout.measured(problem, |layout, problem| phipack_formats::picture_svg(problem, layout))
}

/// The text of a solution file, with all digits. The layout must have passed the check.
pub fn solution_json(problem: &Problem, layout: &Layout, proof: Option<Proof>) -> String {
    layout.measured(problem, |layout, problem| phipack_formats::solution_json(problem, &layout.clone().into(), proof))
}

/// Reads a solution of `problem`, with its placements in any order. Whether it is valid is for [`check`] to say.
pub fn read_solution(path: impl AsRef<Path>, problem: &Problem) -> Result<Layout, FileError> {
    let solution = phipack_formats::read_solution(&path, &problem.to_model())?;
    if solution.first_layout().placements.iter().any(|placement| placement.mirrored) {
        let cause = "it has mirrored copies, which the problem does not allow".into();
        return Err(FileError { path: path.as_ref().to_owned(), place: None, cause });
    }
    Ok(Layout::from_solution(&solution))
}
