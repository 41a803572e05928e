//! The order in which to paint. Solids that interlock have none, so their faces are cut by a partition of space.

use phipack_geometry::DVec3;
use phipack_geometry::spatial::{Bounds, Plane};

use super::facets::Facet;

/// More patches than this are small in the picture, and are only sorted by depth.
const MOST_PARTITIONED: usize = 12_000;
/// In the units of the picture.
const ON_PLANE: f64 = 1e-3;

pub(super) struct Patch {
    pub item: usize,
    pub figure: Figure,
}

/// In the camera's view.
pub(super) enum Figure {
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
                patches.sort_by(|a, b| a.centre().z.total_cmp(&b.centre().z));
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
    let facets = patches.iter().filter_map(|patch| match &patch.figure {
        Figure::Facet(facet) => Some(&facet.polygon),
        Figure::Ball { .. } => None,
    });
    let cuts = |plane: &Plane| {
        let spans = patches.iter().map(|patch| patch.heights(plane));
        spans.filter(|(low, high)| *low < -ON_PLANE && *high > ON_PLANE).count()
    };
    facets.clone().step_by(facets.count() / 12 + 1).map(|polygon| polygon.plane()).min_by_key(cuts)
}

fn divide(patches: Vec<Patch>, plane: &Plane) -> [Vec<Patch>; 3] {
    let [mut behind, mut within, mut before] = [(); 3].map(|()| Vec::new());
    for patch in patches {
        let (low, high) = patch.heights(plane);
        match patch.figure {
            Figure::Ball { .. } if low + high < 0.0 => behind.push(patch),
            Figure::Ball { .. } => before.push(patch),
            Figure::Facet(_) if low >= -ON_PLANE && high <= ON_PLANE => within.push(patch),
            Figure::Facet(Facet { polygon, creases }) => {
                let piece = |polygon| Patch {
                    item: patch.item,
                    figure: Figure::Facet(Facet { polygon, creases: creases.clone() }),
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
        match &self.figure {
            Figure::Facet(facet) => Bounds::around(facet.polygon.corners.iter().copied()).centre(),
            Figure::Ball { centre, .. } => *centre,
        }
    }

    fn heights(&self, plane: &Plane) -> (f64, f64) {
        match &self.figure {
            Figure::Facet(facet) => facet.polygon.heights(plane),
            Figure::Ball { centre, radius } => (plane.height(*centre) - radius, plane.height(*centre) + radius),
        }
    }
}
