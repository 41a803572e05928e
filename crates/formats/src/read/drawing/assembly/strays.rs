//! Tells outlines that are open from strokes that were never meant as one.

use phipack_geometry::planar::{Motion, Region, spot};
use phipack_geometry::{Bounds, BoxTree, DVec2, STOP_SEARCH};

use super::groups::Groups;
use super::polygons::hull;
use super::report::{Doubt, Remark, Report};
use crate::artwork::Curve;
use crate::read::drawing::limits::{MOST_PAIRS, TOLERANCE};
use crate::wording::excerpt;

/// Curves belong to one outline if their ends are nearer than this share of the smaller one's size.
const WIDEST_BREAK: f64 = 0.25;
/// Curves look like an outline if they are this share of their hull's perimeter long. A straight line is half.
const LEAST_ENCLOSURE: f64 = 0.55;
/// Their hull must have this share of its size squared as its area,
const LEAST_BREADTH: f64 = 0.005;
/// and they must be this share of the largest part's size, which letters and arrows seldom are.
const LEAST_SIZE: f64 = 0.05;
/// The most ends of one outline that are marked.
const MOST_SPOTS: usize = 16;

/// Reports the open outlines among curves that lie on no part. Returns the indices of the parts within those: they
/// may be holes. Each part is given by its box and a point of its outline.
pub(super) fn judge(curves: &[Curve], parts: &[(Bounds<2>, DVec2)], report: &mut Report) -> Vec<usize> {
    let largest = parts.iter().map(|part| part.0.extent()).fold(0.0, f64::max);
    let tree = BoxTree::new(parts.iter().map(|part| part.0));
    let mut enclosed = Vec::new();
    for set in neighbours(curves).sets() {
        let members: Vec<&Curve> = set.iter().map(|&index| &curves[index]).collect();
        let lines: Vec<_> =
            members.iter().map(|curve| curve.corners(TOLERANCE * curve.bounds().extent(), false)).collect();
        let length: f64 = lines.iter().flat_map(|line| line.windows(2)).map(|pair| pair[0].distance(pair[1])).sum();
        let ring = hull(lines.concat());
        let region = Region::new([&ring], &Motion::IDENTITY);
        let bounds = region.bounds();
        let known = enclosed.len();
        tree.near(&bounds, 0.0, |index| {
            let (own, point) = parts[index];
            enclosed.extend((bounds.union(own) == bounds && region.contains(point)).then_some(index));
            0.0
        });
        let looks_like_outline = length >= LEAST_ENCLOSURE * ring.perimeter()
            && ring.area() >= LEAST_BREADTH * bounds.extent().powi(2)
            && bounds.extent() >= LEAST_SIZE * largest;
        if looks_like_outline || enclosed.len() > known {
            report.doubts.push(open_outline(&members));
        } else {
            members.iter().for_each(|curve| report.tally(Remark::STRAY, curve.ends()[0]));
        }
    }
    enclosed
}

fn neighbours(curves: &[Curve]) -> Groups {
    let ends = |curve: &Curve| curve.ends().map(|end| (end, WIDEST_BREAK * curve.bounds().extent()));
    let ends: Vec<(DVec2, f64)> = curves.iter().flat_map(ends).collect();
    let mut groups = Groups::new(curves.len());
    let mut pairs = 0;
    BoxTree::new(ends.iter().map(|&(end, reach)| Bounds::<2>::point(end).grown(reach / 2.0))).own_pairs(
        0.0,
        |first, second| {
            let ((ours, our_reach), (theirs, their_reach)) = (ends[first], ends[second]);
            if ours.distance(theirs) <= our_reach.min(their_reach) {
                groups.unite(first / 2, second / 2);
            }
            pairs += 1;
            if pairs > MOST_PAIRS { STOP_SEARCH } else { 0.0 }
        },
    );
    groups
}

fn open_outline(members: &[&Curve]) -> Doubt {
    let [start, end] = members[0].ends().map(|end| spot(&end));
    let layer = excerpt(&members[0].pen().layer);
    let how = match members.len() {
        1 => "it runs".to_owned(),
        count => format!("it is in {count} pieces, of which the first runs"),
    };
    let spots = members.iter().flat_map(|curve| curve.ends()).take(MOST_SPOTS).collect();
    Doubt { cause: format!("an outline on layer {layer:?} is open: {how} from {start} to {end}"), spots }
}
