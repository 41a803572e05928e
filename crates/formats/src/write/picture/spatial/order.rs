//! The order for the painter's algorithm. Solids that interlock have none, so their faces are cut by a binary space
//! partition (Fuchs, Kedem and Naylor, 1980).

use phipack_geometry::spatial::{Bounds, Plane};
use phipack_geometry::{DVec3, SortByNumber};

use super::facets::Facet;

/// More patches than this are small in the picture, and are only sorted by depth.
const MOST_PARTITIONED: usize = 12_000;
/// In the units of the picture.
const ON_PLANE: f64 = 1e-3;
/// About so many facets are tried as the dividing plane.
const TRIED_DIVIDERS: usize = 12;

pub(super) struct Patch {
    pub item: usize,
    pub primitive: Primitive,
}

/// In the camera's view.
pub(super) enum Primitive {
    Facet(Facet),
    Ball { centre: DVec3, radius: f64 },
}

enum Step {
    Divide(Vec<Patch>),
    Paint(Vec<Patch>),
}

pub(super) fn back_to_front(patches: Vec<Patch>) -> Vec<Patch> {
    let mut painted = Vec::new();
    let mut steps = vec![if patches.len() > MOST_PARTITIONED { Step::Paint(patches) } else { Step::Divide(patches) }];
    while let Some(step) = steps.pop() {
        match step {
            Step::Paint(mut patches) => {
                patches.sort_by_number(|patch| patch.centre().z);
                painted.extend(patches);
            }
            Step::Divide(patches) => match divider(&patches) {
                Some(plane) => {
                    let [behind, within, before] = divide(patches, &plane);
                    steps.extend([Step::Divide(before), Step::Paint(within), Step::Divide(behind)]);
                }
                None => steps.push(Step::Paint(patches)),
            },
        }
    }
    painted
}

/// Of the planes of a few facets, the one that cuts the fewest others. Its front is the viewer's side.
fn divider(patches: &[Patch]) -> Option<Plane> {
    let facets = patches.iter().filter_map(|patch| match &patch.primitive {
        Primitive::Facet(facet) => Some(&facet.polygon),
        Primitive::Ball { .. } => None,
    });
    let cuts = |plane: &Plane| {
        let spans = patches.iter().map(|patch| patch.heights(plane));
        spans.filter(|(low, high)| *low < -ON_PLANE && *high > ON_PLANE).count()
    };
    facets.clone().step_by(facets.count() / TRIED_DIVIDERS + 1).map(|polygon| polygon.plane()).min_by_key(cuts)
}

fn divide(patches: Vec<Patch>, plane: &Plane) -> [Vec<Patch>; 3] {
    let [mut behind, mut within, mut before] = [(); 3].map(|()| Vec::new());
    for patch in patches {
        let (low, high) = patch.heights(plane);
        match patch.primitive {
            Primitive::Ball { .. } if low + high < 0.0 => behind.push(patch),
            Primitive::Ball { .. } => before.push(patch),
            Primitive::Facet(_) if low >= -ON_PLANE && high <= ON_PLANE => within.push(patch),
            Primitive::Facet(Facet { polygon, creases }) => {
                let piece = |polygon| Patch {
                    item: patch.item,
                    primitive: Primitive::Facet(Facet { polygon, creases: creases.clone() }),
                };
                let [back, front] = polygon.split(plane, ON_PLANE);
                behind.extend(back.map(piece));
                before.extend(front.map(piece));
            }
        }
    }
    [behind, within, before]
}

impl Patch {
    fn centre(&self) -> DVec3 {
        match &self.primitive {
            Primitive::Facet(facet) => Bounds::around(facet.polygon.corners.iter().copied()).centre(),
            Primitive::Ball { centre, .. } => *centre,
        }
    }

    fn heights(&self, plane: &Plane) -> (f64, f64) {
        match &self.primitive {
            Primitive::Facet(facet) => facet.polygon.heights(plane),
            Primitive::Ball { centre, radius } => (plane.height(*centre) - radius, plane.height(*centre) + radius),
        }
    }
}
