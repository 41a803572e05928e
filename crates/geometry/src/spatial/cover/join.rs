//! Makes fewer parts of many.

use glam::DVec3;

use super::region::{Region, Subject};
use super::wrap;
use crate::spatial::{Bounds, Plane, Polygon, Polytope, hull};

/// The hulls by which a join is judged have at most this many vertices.
const GUIDE_VERTICES: usize = 48;
/// Regions are neighbours if their boxes are within so many tolerances.
const NEIGHBOURING: f64 = 1000.0;

/// Regions that are to be one part.
struct Group {
    points: Vec<DVec3>,
    /// The vertices of their hull, or of a slightly smaller one.
    guide: Vec<DVec3>,
    bounds: Bounds,
    volume: f64,
}

impl Group {
    fn new(points: Vec<DVec3>, guide: &Polytope) -> Self {
        Self { points, bounds: guide.bounds(), volume: guide.volume(), guide: guide.vertices.clone() }
    }

    /// The volume that joining adds. `None` for groups that lie apart.
    fn cost(&self, other: &Self, subject: &Subject) -> Option<f64> {
        let together = || hull::volume(&[&self.guide[..], &other.guide].concat(), usize::MAX);
        let touches = self.bounds.distance(&other.bounds) <= NEIGHBOURING * subject.tolerance;
        touches.then(|| (together() - self.volume - other.volume).max(0.0))
    }
}

/// Joins the neighbours whose hull adds least, while `allows` agrees to the number of parts and the volume that they
/// would add, beyond what the regions do. Gives the points of each part.
pub(super) fn cheapest(
    regions: Vec<Region>,
    subject: &Subject,
    allows: impl Fn(usize, f64) -> bool,
) -> Vec<Vec<DVec3>> {
    let mut groups: Vec<Option<Group>> = Vec::new();
    let mut joins: Vec<(f64, [usize; 2])> = Vec::new();
    let add = |group: Group, groups: &mut Vec<Option<Group>>, joins: &mut Vec<_>| {
        let cost = |other: &Option<Group>| group.cost(other.as_ref()?, subject);
        joins
            .extend(groups.iter().enumerate().filter_map(|(index, other)| Some((cost(other)?, [index, groups.len()]))));
        groups.push(Some(group));
    };
    let mut count = regions.len();
    regions.into_iter().for_each(|region| add(Group::new(region.points, &region.hull), &mut groups, &mut joins));
    let mut added = 0.0;
    while let Some(&(cost, pair)) = joins.iter().min_by(|a, b| a.0.total_cmp(&b.0)) {
        let members = || pair.iter().filter_map(|index| groups[*index].as_ref());
        let corners: Vec<DVec3> = members().flat_map(|group| &group.guide).copied().collect();
        let Some(guide) = Polytope::inner_hull(&corners, GUIDE_VERTICES).filter(|_| allows(count - 1, added + cost))
        else {
            break;
        };
        let points = pair.iter().filter_map(|index| groups[*index].take()).flat_map(|group| group.points).collect();
        joins.retain(|(_, other)| !other.iter().any(|index| pair.contains(index)));
        add(Group::new(points, &guide), &mut groups, &mut joins);
        added += cost;
        count -= 1;
    }
    groups.into_iter().flatten().map(|group| group.points).collect()
}

/// Joins two parts wherever their hull stays inside the solid. It may run through other parts.
pub(super) fn within_the_solid(parts: &mut Vec<Polytope>, subject: &Subject) {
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
