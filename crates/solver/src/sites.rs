//! Where a packing's copies lie. It tells whether two packings are the same but for a symmetry and a few copies.

use glam::{Quat, Vec3A};
use phipack_model::{Problem, Solution};

use crate::container::Boundary;
use crate::isometry::Isometry;
use crate::measures::middle_of;

/// Two copies of an item are at the same site within this distance, where an average copy has content 1.
const SAME_SITE: f32 = 0.15;
/// Packings are alike unless more than so many copies miss, out of an even sample of this size.
const MOST_MISSES: usize = 4;
const PROBES: usize = 24;
/// In a round container, so many turns are tried.
const MOST_TURNS: usize = 32;

#[derive(Clone, Debug)]
pub struct Sites {
    /// Each copy's item and its offset from the middle of its container, sorted by item and then by x.
    sites: Vec<(usize, Vec3A)>,
    dimension: usize,
    is_round: bool,
}

impl Sites {
    pub fn new(problem: &Problem, solution: &Solution) -> Self {
        let dimension = problem.dimension();
        let unit = (problem.content() / problem.copy_count() as f64).powf(1.0 / dimension as f64);
        let middles: Vec<_> = problem.items.iter().map(|item| middle_of(&item.shape)).collect();
        let mut sites = Vec::new();
        let mut is_round = false;
        for layout in &solution.layouts {
            let boundary = Boundary::new(&layout.container(problem).shape);
            is_round |= boundary.round_wall.is_some();
            let centre = boundary.centre(&layout.sizes);
            for placement in &layout.placements {
                let mut middle = middles[placement.item];
                middle.x *= if placement.mirrored { -1.0 } else { 1.0 };
                let (position, rotation) = placement.pose.in_space();
                let offset = (position - centre) / layout.scale + rotation * middle;
                sites.push((placement.item, (offset / unit).as_vec3a()));
            }
        }
        Self { is_round, ..Self::of(sites, dimension) }
    }

    /// Of items and offsets in the solver's units.
    pub(crate) fn of(mut sites: Vec<(usize, Vec3A)>, dimension: usize) -> Self {
        sites.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.x.total_cmp(&b.1.x)));
        Self { sites, dimension, is_round: false }
    }

    /// Whether some symmetry takes nearly every copy to a copy of the same item in `other`.
    pub fn resembles(&self, other: &Self) -> bool {
        Isometry::of_axes(self.dimension).chain(self.aligning(other)).any(|isometry| self.falls_on(other, isometry))
    }

    /// Whether this one does.
    pub(crate) fn falls_on(&self, other: &Self, isometry: Isometry) -> bool {
        let probes = PROBES.min(self.sites.len());
        let sample = (0..probes).map(|probe| self.sites[probe * self.sites.len() / probes]);
        let mut misses = sample.filter(|(item, site)| !other.has(*item, isometry.point(*site)));
        misses.nth(MOST_MISSES * probes / PROBES).is_none()
    }

    fn has(&self, item: usize, site: Vec3A) -> bool {
        let first = self.sites.partition_point(|(other, at)| (*other, at.x) < (item, site.x - SAME_SITE));
        let near = self.sites[first..].iter().take_while(|(other, at)| *other == item && at.x <= site.x + SAME_SITE);
        near.into_iter().any(|(_, at)| at.distance_squared(site) <= SAME_SITE * SAME_SITE)
    }

    /// In a round container, the turns about z that take the outermost copy to one that lies as far out in `other`.
    fn aligning(&self, other: &Self) -> impl Iterator<Item = Isometry> {
        let radius = |site: Vec3A| site.truncate().length();
        let outermost = self.sites.iter().max_by(|a, b| radius(a.1).total_cmp(&radius(b.1))).filter(|_| self.is_round);
        outermost.into_iter().flat_map(move |&(item, anchor)| {
            let is_like =
                move |(own, at): &&(usize, Vec3A)| *own == item && (radius(*at) - radius(anchor)).abs() < SAME_SITE;
            other.sites.iter().filter(is_like).take(MOST_TURNS).flat_map(move |(_, target)| {
                Isometry::both(Quat::IDENTITY).map(|isometry| {
                    let angle = target.truncate().to_angle() - isometry.point(anchor).truncate().to_angle();
                    Isometry { turn: Quat::from_rotation_z(angle), ..isometry }
                })
            })
        })
    }
}
