//! The approximate division of any mesh: it is cut too finely, and the pieces that fit best are joined again.

use glam::DVec3;

use super::join;
use super::region::{Region, Subject};
use super::witnesses::Witnesses;
use crate::SortByNumber;
use crate::spatial::{Plane, Polytope};

/// Up to so many parts may add this share of the volume. Every part slows the search, so more must gain more.
const ALLOWANCES: [(usize, f64); 3] = [(24, 0.02), (72, 0.044), (127, 0.17)];
/// The cutting goes on to this many regions for each part, and until they add only `FINER` of the allowance.
const REGIONS_A_PART: f64 = 1.3;
const FINER: f64 = 0.8;
/// There are more cuts than regions, since one that only takes away empty space makes none.
const MOST_CUTS: usize = 400;
/// The pairs of witnesses that give a plane between them, and those that give planes along the axes.
const BISECTED_PAIRS: usize = 24;
const SQUARED_PAIRS: usize = 8;
/// The planes along faces whose hulls are measured. Of each other kind it is one.
const FACE_TRIALS: usize = 3;
/// Parting all the witnesses is worth this share of the volume that the region's hull adds.
const WITNESS_WEIGHT: f64 = 0.5;

/// The points of each part.
pub(super) fn divide(subject: &Subject, volume: f64) -> Vec<Vec<DVec3>> {
    let allowance = |parts: usize| {
        ALLOWANCES.iter().find(|(most, _)| parts <= *most).map_or(f64::INFINITY, |(_, share)| share * volume)
    };
    let rated = |region: Region| (region.excess(), region);
    let excess = |regions: &[(f64, Region)]| regions.iter().map(|(excess, _)| excess).sum::<f64>();
    let mut open = Vec::from_iter(Region::whole(subject).map(rated));
    let mut indivisible = Vec::new();
    for _ in 0..MOST_CUTS {
        let parts = (open.len() + indivisible.len()) as f64 / REGIONS_A_PART;
        if excess(&open) <= FINER * allowance(parts as usize) {
            break;
        }
        open.sort_by_number(|entry| entry.0);
        let Some((own, region)) = open.pop() else { break };
        match best_cut(&region, own, subject) {
            Some(plane) => open.extend(region.cut(&plane, subject).into_iter().flatten().map(rated)),
            None => indivisible.push((own, region)),
        }
    }
    open.append(&mut indivisible);
    let excess = excess(&open);
    let regions = open.into_iter().map(|(_, region)| region).collect();
    join::cheapest(regions, subject, |parts, added| excess + added <= allowance(parts))
}

/// The witnesses choose a few planes of each kind, and the hulls that these would leave decide.
fn best_cut(region: &Region, excess: f64, subject: &Subject) -> Option<Plane> {
    let witnesses = Witnesses::of(region, subject);
    let shortlist = |planes: Vec<Plane>, most: usize| {
        let dividing = planes.into_iter().filter(|plane| region.is_divided_by(plane, subject));
        let mut rated: Vec<(f64, Plane)> = dividing.map(|plane| (witnesses.left_by(&plane), plane)).collect();
        rated.sort_by_number(|entry| entry.0);
        subject.distinct(rated.into_iter().map(|(_, plane)| plane), most)
    };
    let along_axes = |point: DVec3| DVec3::AXES.map(|axis| Plane::through(point, axis));
    let planes = [
        shortlist(witnesses.faces().collect(), FACE_TRIALS),
        shortlist(witnesses.bisectors(BISECTED_PAIRS).collect(), 1),
        shortlist(witnesses.midpoints(SQUARED_PAIRS).flat_map(along_axes).collect(), 1),
        shortlist(vec![halving(&region.hull)], 1),
    ];
    let cost = |plane| region.volume_after_cut(&plane, subject) + WITNESS_WEIGHT * excess * witnesses.left_by(&plane);
    let rated = planes.into_iter().flatten().map(|plane| (cost(plane), plane));
    rated.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, plane)| plane)
}

/// The plane through the middle of the hull, across its longest direction.
fn halving(hull: &Polytope) -> Plane {
    let centre = hull.centre();
    let longest = hull.vertices.iter().map(|vertex| *vertex - centre).max_by(|a, b| a.length().total_cmp(&b.length()));
    let normal = longest.unwrap_or_default().normalize_or(DVec3::X);
    Plane { normal, offset: (hull.support(normal) - hull.support(-normal)) / 2.0 }
}
