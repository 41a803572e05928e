//! Whether a solid may pass between two sides of a container.

use phipack_geometry::DVec3;
use phipack_geometry::spatial::Solid;

use crate::{ContainerShape, Rotation};

/// Directions that are tried, after which a solid gets the benefit of the doubt.
const TRIALS: usize = 2000;
/// Of a larger mesh, only some vertices are measured. That can only make it narrower.
const MOST_MEASURED: usize = 2000;

/// Whether the solid may be at most `room` wide along the container's size with this index.
pub(super) fn can_pass(solid: &Solid, rotation: &Rotation, container: &ContainerShape, size: usize, room: f64) -> bool {
    let all = solid.vertices();
    let vertices: Vec<DVec3> = all.iter().copied().step_by(all.len().div_ceil(MOST_MEASURED)).collect();
    let width = |direction: DVec3| {
        let reach = |along: DVec3| vertices.iter().map(|vertex| vertex.dot(along)).fold(f64::NEG_INFINITY, f64::max);
        (reach(direction) + reach(-direction)) / direction.length()
    };
    let diameter = solid.bounds().size().length();
    let excess = |direction: DVec3| (width(direction) - room) / diameter;
    let [x, y, z] = DVec3::AXES;
    let passes = |axis: DVec3| match rotation {
        Rotation::Axes => [x, y, z].into_iter().any(|direction| width(direction) <= room),
        Rotation::Upright if axis != z => may_reach(&excess, vec![[x, y, DVec3::ZERO], [y, x, DVec3::ZERO]]),
        Rotation::None | Rotation::Upright => width(axis) <= room,
        _ => may_reach(&excess, vec![[x, y, z], [y, z, x], [z, x, y]]),
    };
    match (container, size) {
        (ContainerShape::Sphere, _) => vertices.iter().all(|a| vertices.iter().all(|b| a.distance(*b) <= room)),
        (ContainerShape::Cube, _) => passes(x) && passes(y) && passes(z),
        (ContainerShape::Cylinder, 0) => passes(x) && passes(y),
        (ContainerShape::Cylinder, _) => passes(z),
        _ => passes(DVec3::AXES[size]),
    }
}

/// Whether the solid may fit all three sides of a box at once.
pub(super) fn may_fit_box(solid: &Solid, rotation: &Rotation, room: DVec3) -> bool {
    let size = solid.bounds().size();
    let sorted = |sides: DVec3| {
        let mut sides = sides.to_array();
        sides.sort_by(f64::total_cmp);
        DVec3::from(sides)
    };
    match rotation {
        Rotation::Axes => sorted(size).cmple(sorted(room)).all(),
        Rotation::Upright => size.truncate().max_element() <= room.truncate().length(),
        _ => size.max_element() <= room.length(),
    }
}

/// Whether a function of direction with a slope of at most 1 may be 0 or less on one of the patches. A patch is a
/// parallelogram on the cube around the unit sphere: its middle, and half of each side.
fn may_reach(excess: &impl Fn(DVec3) -> f64, mut patches: Vec<[DVec3; 3]>) -> bool {
    for _ in 0..TRIALS {
        let Some([middle, long, short]) = patches.pop() else { return false };
        let here = excess(middle);
        if here <= 0.0 {
            return true;
        }
        if here <= (long + short).length() {
            let [long, short] = if long.length() < short.length() { [short, long] } else { [long, short] };
            patches.extend([-0.5, 0.5].map(|side| [middle + side * long, long / 2.0, short]));
        }
    }
    true
}
