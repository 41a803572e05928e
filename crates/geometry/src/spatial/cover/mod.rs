//! Convex parts that cover a closed mesh: a convex decomposition, exact for a simple mesh and approximate otherwise.
//!
//! Planes cut space into convex regions, always the region in which the solid is most hollow. Each region gives one
//! part: the hull of what it holds of the solid. Every scrap of the surface is in some region, so stopping early adds
//! material and never removes any.

mod cuts;
mod region;
mod wrap;

use glam::DVec3;

use self::region::{Region, Subject};
use super::surface::{Surface, tree_of};
use super::{Mesh, Plane, Polygon, Polytope};

/// A mesh of up to this many triangles and notches is split exactly, if that takes no more than `EXACT_PARTS`.
const EXACT_TRIANGLES: usize = 4000;
const EXACT_NOTCHES: usize = 128;
const EXACT_PARTS: usize = 48;
/// Any other gets at most this many parts, and fewer once they add less than `ROUGH_EXCESS` of its volume.
const ROUGH_PARTS: usize = 24;
const ROUGH_EXCESS: f64 = 0.02;
/// Its cuts are tried on a simplified mesh of this many triangles.
const SKETCH_TRIANGLES: usize = 1200;
/// The faces that the parts with many vertices may have, all together.
const FACE_BUDGET: usize = 480;
/// Whatever the budget, each of them gets between these numbers of faces.
const FEWEST_FACES: usize = 16;
const MOST_FACES: usize = 64;

pub(super) fn convex_parts(mesh: &Mesh) -> Vec<Polytope> {
    // Near the origin, planes keep their digits.
    let centre = mesh.bounds().centre();
    let vertices = mesh.vertices.iter().map(|vertex| *vertex - centre).collect();
    let mesh = Mesh { vertices, triangles: mesh.triangles.clone() };
    let tree = tree_of(&mesh);
    let subject = Subject::new(Surface { mesh: &mesh, tree: &tree });
    let simple = mesh.triangles.len() <= EXACT_TRIANGLES && subject.notches.len() <= EXACT_NOTCHES;
    let regions = simple.then(|| divide_exactly(&subject)).flatten().unwrap_or_else(|| divide_roughly(&subject));

    let faces = (FACE_BUDGET / regions.len().max(1)).clamp(FEWEST_FACES, MOST_FACES);
    let mut parts: Vec<Polytope> = regions.iter().filter_map(|region| wrap::around(&region.points, faces)).collect();
    if simple {
        merge(&mut parts, &subject);
    }
    let moved_back = |part: &Polytope| part.vertices.iter().map(|vertex| *vertex + centre).collect::<Vec<DVec3>>();
    parts.iter().filter_map(|part| Polytope::hull(&moved_back(part))).collect()
}

/// Regions in each of which the solid is convex, or `None` if that takes too many.
fn divide_exactly(subject: &Subject) -> Option<Vec<Region>> {
    let mut open = vec![Region::whole(subject, &subject.polygons)?];
    let mut convex = Vec::new();
    // There are more steps than parts, since a cut that only takes away empty space makes no new region.
    for _ in 0..4 * EXACT_PARTS {
        let Some(region) = open.pop() else { return (convex.len() <= EXACT_PARTS).then_some(convex) };
        if region.hollow(subject) == 0.0 {
            convex.push(region);
        } else {
            open.extend(region.cut(&cuts::exact(&region, subject)?, subject).into_iter().flatten());
        }
    }
    None
}

/// Cuts the region whose hull adds the most volume, until there are enough regions or they add little.
fn divide_roughly(subject: &Subject) -> Vec<Region> {
    let mesh = subject.surface.mesh;
    let sketch: Vec<Polygon> = mesh.simplified(SKETCH_TRIANGLES).facets().filter_map(Polygon::triangle).collect();
    let rated = |region: Option<Region>, sketch: Option<Region>| region.map(|region| (region.excess(), region, sketch));
    let mut regions = Vec::from_iter(rated(Region::whole(subject, &subject.polygons), Region::whole(subject, &sketch)));
    let enough = ROUGH_EXCESS * mesh.volume();
    for _ in 0..2 * ROUGH_PARTS {
        if regions.len() >= ROUGH_PARTS || regions.iter().map(|(excess, ..)| excess).sum::<f64>() <= enough {
            break;
        }
        regions.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, region, sketch)) = regions.pop() else { break };
        match sketch.and_then(|sketch| Some((cuts::rough(&region, &sketch, subject)?, sketch))) {
            Some((plane, sketch)) => {
                let halves = region.cut(&plane, subject).into_iter().zip(sketch.cut(&plane, subject));
                regions.extend(halves.filter_map(|(half, sketch)| rated(half, sketch)));
            }
            None => regions.push((0.0, region, None)),
        }
    }
    regions.into_iter().map(|(_, region, _)| region).collect()
}

/// Joins two parts wherever their hull stays inside the solid. It may run through other parts.
fn merge(parts: &mut Vec<Polytope>, subject: &Subject) {
    let mut first = 0;
    while first < parts.len() {
        let joined = (first + 1..parts.len()).find_map(|second| {
            let midway = parts[first].centre().midpoint(parts[second].centre());
            let points = [&parts[first].vertices[..], &parts[second].vertices[..]].concat();
            let hull = subject.surface.contains(midway).then(|| Polytope::hull(&points))??;
            let clear = hull.vertices.len() <= wrap::EXACT_VERTICES
                && !subject.polygons.iter().any(|polygon| enters(polygon, &hull, subject.tolerance));
            clear.then_some((second, hull))
        });
        match joined {
            Some((second, hull)) => {
                parts[first] = hull;
                parts.remove(second);
            }
            None => first += 1,
        }
    }
}

/// Whether the polygon reaches more than `depth` into the polytope.
fn enters(polygon: &Polygon, polytope: &Polytope, depth: f64) -> bool {
    let clip = |rest: Polygon, plane: Plane| {
        let [inside, _] = rest.split(&Plane { offset: plane.offset - depth, ..plane }, 0.0);
        inside
    };
    polytope.faces.iter().map(|face| face.plane).try_fold(polygon.clone(), clip).is_some()
}
