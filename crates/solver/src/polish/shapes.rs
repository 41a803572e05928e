//! What the polish asks of 2D and 3D shapes alike.

use phipack_geometry::DVec3;
use phipack_model::{Layout, Placement, Pose, Problem};

use super::subproblem::Subproblem;

/// Writes a solution of a subproblem into its layout.
pub type Decoder<'a> = Box<dyn FnOnce(&[f64], &mut Layout) + 'a>;

/// The exact shapes of a problem's items, by the item's index.
pub trait Shapes {
    /// The radius about its origin of a ball that holds the item.
    fn radius(&self, item: usize) -> f64;

    /// How far a copy at `pose` and scale 1 reaches beyond its own position along the unit `direction`.
    fn reach(&self, item: usize, pose: &Pose, direction: DVec3) -> f64;

    /// How far a copy reaches from the origin, measured in the first `axes` coordinates.
    fn distance_out(&self, placement: &Placement, scale: f64, axes: usize) -> f64;

    /// About how many requirements one copy adds to a subproblem in a tight layout.
    fn usual_rows(&self, item: usize) -> u64;

    /// Adds the poses as variables, and all that keeps the copies apart, near each other, inside and off the pins.
    fn constrain<'a>(&'a self, subproblem: &mut Subproblem<'a>) -> Decoder<'a>;

    /// Draws a hull container tightly around the copies. Any other is left as it is.
    fn wrap(&self, _problem: &Problem, _layout: &mut Layout) {}
}
