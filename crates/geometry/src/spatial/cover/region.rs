//! A convex region of space, with what it holds of the solid.

use std::collections::HashMap;

use glam::DVec3;

use crate::spatial::hull::{self, sides};
use crate::spatial::shell::skin;
use crate::spatial::surface::Surface;
use crate::spatial::{Bounds, Plane, Polygon, Polytope};

/// The hulls that guide the cutting have at most this many vertices.
const GUIDE_VERTICES: usize = 40;
/// The hull that measures the added volume may have more.
const MEASURING_VERTICES: usize = 4 * GUIDE_VERTICES;
/// The tolerance, as a share of the mesh's diagonal.
const TOLERANCE: f64 = 1e-6;
/// A depth in the hull of at most so many tolerances counts as none.
pub(super) const DEPTH_NOISE: f64 = 4.0;
/// A corner on the surface is moved this share of the way to its cell's centre, to tell inside from outside.
const NUDGE: f64 = 1e-3;
/// A face of the hull lies ahead of a polygon if the cosine between their normals is above this.
const FACING: f64 = 1e-3;
/// Normals nearer than this are the same.
const SAME_NORMAL: f64 = 1e-5;

/// The solid that is being covered.
pub(super) struct Subject<'a> {
    pub surface: Surface<'a>,
    /// The surface, without what is buried in another shell.
    pub polygons: Vec<Polygon>,
    /// The edges at which the solid is concave.
    pub notches: Vec<[DVec3; 2]>,
    /// Files keep about seven digits, so faces that are flat to this length are taken as flat.
    pub tolerance: f64,
}

pub(super) struct Region {
    cell: Polytope,
    /// The pieces of the surface in the cell.
    pub polygons: Vec<Polygon>,
    /// Fans in the cell's faces that close those pieces. Where a fan folds over, its signed volumes cancel.
    caps: Vec<Polygon>,
    /// Points whose hull is that of the solid within the cell.
    pub points: Vec<DVec3>,
    /// That hull, or a slightly smaller one.
    pub hull: Polytope,
}

impl<'a> Subject<'a> {
    pub fn new(surface: Surface<'a>) -> Self {
        let mesh = surface.mesh;
        let tolerance = TOLERANCE * mesh.bounds().size().length();
        let facing = |&[a, b, c]: &[u32; 3]| [([a, b], c), ([b, c], a), ([c, a], b)];
        let opposite: HashMap<[u32; 2], u32> = mesh.triangles.iter().flat_map(facing).collect();
        let mut notches = Vec::new();
        for (triangle, corners) in mesh.triangles.iter().zip(mesh.facets()) {
            let Some(plane) = Polygon::triangle(corners).map(|polygon| polygon.plane()) else { continue };
            for [from, to] in sides(*triangle).into_iter().filter(|[from, to]| from < to) {
                if opposite.get(&[to, from]).is_some_and(|apex| plane.height(mesh.vertices[*apex as usize]) > tolerance)
                {
                    notches.push([from, to].map(|end| mesh.vertices[end as usize]));
                }
            }
        }
        let whole = || mesh.facets().filter_map(Polygon::triangle).collect();
        Self { surface, polygons: skin(mesh).map_or_else(whole, |skin| skin.polygons), notches, tolerance }
    }

    /// The first `most` planes that differ.
    pub fn distinct(&self, planes: impl Iterator<Item = Plane>, most: usize) -> Vec<Plane> {
        let mut kept: Vec<Plane> = Vec::new();
        for plane in planes {
            let same = |other: Plane| {
                other.normal.distance(plane.normal) < SAME_NORMAL
                    && (other.offset - plane.offset).abs() < self.tolerance
            };
            if kept.len() < most && !kept.iter().any(|other| same(*other) || same(other.flipped())) {
                kept.push(plane);
            }
        }
        kept
    }

    /// Whether the solid fills the cell at this corner.
    fn fills(&self, cell: &Polytope, corner: DVec3) -> bool {
        let on_surface = self.surface.distance(corner, 2.0 * self.tolerance) < 2.0 * self.tolerance;
        self.surface.contains(if on_surface { corner.lerp(cell.centre(), NUDGE) } else { corner })
    }
}

impl Region {
    pub fn whole(subject: &Subject) -> Option<Self> {
        let bounds = subject.surface.tree.bounds();
        let margin = bounds.size().length() / 8.0;
        let cell = Polytope::hull(&Bounds { low: bounds.low - margin, high: bounds.high + margin }.corners())?;
        Self::new(cell, subject.polygons.clone(), Vec::new(), subject)
    }

    /// `None` if the cell holds nothing.
    fn new(cell: Polytope, polygons: Vec<Polygon>, caps: Vec<Polygon>, subject: &Subject) -> Option<Self> {
        let mut points: Vec<DVec3> = polygons.iter().flat_map(|polygon| &polygon.corners).copied().collect();
        points.sort_unstable_by_key(|point| point.to_array().map(f64::to_bits));
        points.dedup();
        points.extend(cell.vertices.iter().filter(|corner| subject.fills(&cell, **corner)));
        let hull = Polytope::inner_hull(&points, GUIDE_VERTICES).or_else(|| {
            // A scrap of surface without depth still has to be covered.
            let scrap = polygons.first()?;
            let (along, across) = scrap.normal.any_orthonormal_pair();
            points.extend([-scrap.normal, along, across].map(|step| scrap.centre() + subject.tolerance * step));
            Polytope::inner_hull(&points, GUIDE_VERTICES)
        })?;
        Some(Self { cell, polygons, caps, points, hull })
    }

    /// The regions behind and in front of the plane.
    pub fn cut(&self, plane: &Plane, subject: &Subject) -> [Option<Self>; 2] {
        let halves = |polygons: &[Polygon]| {
            let mut halves: [Vec<Polygon>; 2] = Default::default();
            for polygon in polygons {
                let pieces = polygon.clone().split(plane, subject.tolerance);
                halves.iter_mut().zip(pieces).for_each(|(half, piece)| half.extend(piece));
            }
            halves
        };
        let apex = self.hull.centre() - plane.height(self.hull.centre()) * plane.normal;
        let region = |side: Plane, polygons: Vec<Polygon>, mut caps: Vec<Polygon>| {
            let edges = polygons.iter().chain(&caps).flat_map(Polygon::edges);
            let rim = edges.filter(|edge| edge.iter().all(|end| side.height(*end).abs() <= subject.tolerance));
            let lid: Vec<Polygon> = rim.filter_map(|[from, to]| Polygon::triangle([to, from, apex])).collect();
            caps.extend(lid);
            Self::new(self.cell.behind(&side)?, polygons, caps, subject)
        };
        let [behind, front] = halves(&self.polygons);
        let [caps_behind, caps_in_front] = halves(&self.caps);
        [region(*plane, behind, caps_behind), region(plane.flipped(), front, caps_in_front)]
    }

    pub fn is_divided_by(&self, plane: &Plane, subject: &Subject) -> bool {
        let reaches = |side: Plane| self.hull.support(side.normal) > side.offset + 2.0 * subject.tolerance;
        reaches(*plane) && reaches(plane.flipped())
    }

    /// About the volume of the two hulls that [`Self::cut`] would give, in far less time.
    pub fn volume_after_cut(&self, plane: &Plane, subject: &Subject) -> f64 {
        let tolerance = subject.tolerance;
        let planes = [*plane, plane.flipped()];
        let behind = |side: Plane| self.points.iter().copied().filter(move |point| side.height(*point) < -tolerance);
        let mut halves: [Vec<DVec3>; 2] = planes.map(|side| behind(side).collect());
        let is_on_plane = |point: &DVec3| plane.height(*point).abs() <= tolerance;
        for polygon in &self.polygons {
            let (low, high) = polygon.heights(plane);
            if low <= tolerance && high >= -tolerance {
                for (half, piece) in halves.iter_mut().zip(polygon.clone().split(plane, tolerance)) {
                    half.extend(piece.into_iter().flat_map(|piece| piece.corners).filter(is_on_plane));
                }
            }
        }
        let corners: Vec<DVec3> = self.cell.section(plane, tolerance).collect();
        let middle = corners.iter().sum::<DVec3>() / corners.len() as f64;
        for (half, side) in halves.iter_mut().zip(planes) {
            let nudged = |corner: DVec3| corner.lerp(middle, NUDGE) - DEPTH_NOISE * tolerance * side.normal;
            half.extend(corners.iter().filter(|corner| subject.surface.contains(nudged(**corner))));
        }
        halves.iter().map(|half| hull::volume(half, GUIDE_VERTICES)).sum()
    }

    /// The volume that the hull adds to the solid.
    pub fn excess(&self) -> f64 {
        let hull = hull::volume(&self.points, MEASURING_VERTICES);
        let cone = |face: &Polygon| -face.area() * face.plane().height(self.hull.vertices[0]) / 3.0;
        (hull - self.polygons.iter().chain(&self.caps).map(cone).sum::<f64>()).max(0.0)
    }

    /// Like [`Self::excess`], but it already falls with the first cut through a ring or a cavity.
    pub fn hollow(&self, subject: &Subject) -> f64 {
        self.polygons.iter().map(|polygon| self.hollow_over(polygon, subject)).sum()
    }

    /// The volume swept by the polygon on its way out to the hull.
    pub fn hollow_over(&self, polygon: &Polygon, subject: &Subject) -> f64 {
        let centre = polygon.centre();
        let mut way = f64::INFINITY;
        for face in &self.hull.faces {
            let depth = -face.plane.height(centre);
            let slope = face.plane.normal.dot(polygon.normal);
            if slope > FACING {
                way = way.min(depth / slope);
            }
        }
        if way > DEPTH_NOISE * subject.tolerance && way.is_finite() { way * polygon.area() } else { 0.0 }
    }
}
