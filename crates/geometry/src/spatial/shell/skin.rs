//! What is left of the shells' surface once all that lies inside another shell is taken away.
//!
//! Each shell is first shifted by a hair, in a direction of its own. No two faces then lie in one plane, so every piece
//! of a triangle is either inside the other shells or outside them.

use glam::DVec3;

use super::pairing::shells;
use crate::spatial::hull::sides;
use crate::spatial::surface::{Surface, tree_of};
use crate::spatial::tree::Tree;
use crate::spatial::{Bounds, Mesh, Plane, Polygon};

/// The most that a shell is shifted along an axis, as a share of the diagonal.
const HAIR: f64 = 1e-9;
/// The multiples of these, less their whole parts, spread evenly over a cube.
const IRRATIONAL: DVec3 = DVec3::new(0.819_172_513_396_164_4, 0.671_043_606_703_789_2, 0.549_700_477_901_970_2);
/// A piece narrower than so many hairs comes of the shifting.
const SLIVER: f64 = 10.0;
/// A point within this share of a hair from a cut lies on it.
const ON_CUT: f64 = 1e-3;
/// The most triangles, crossings and shells that are looked at, which takes a few seconds.
const MOST_STEPS: usize = 100_000_000;

pub(in crate::spatial) struct Skin {
    pub polygons: Vec<Polygon>,
    /// What they enclose.
    pub volume: f64,
}

struct Shell {
    /// About the origin, and shifted.
    mesh: Mesh,
    tree: Tree,
    offset: DVec3,
}

/// The line in which a triangle of another shell crosses the one at hand.
#[derive(Clone, Copy)]
struct Crossing {
    ends: [DVec3; 2],
    /// The unit vector across it, in the triangle at hand.
    across: DVec3,
}

struct Peeler<'a> {
    shells: &'a [Shell],
    /// Over the shells.
    tree: Tree,
    hair: f64,
    steps: usize,
}

/// The skin of a closed mesh, or `None` if its shells cross too often.
pub(in crate::spatial) fn skin(mesh: &Mesh) -> Option<Skin> {
    let groups = shells(mesh);
    let whole = || Skin { polygons: mesh.facets().filter_map(Polygon::triangle).collect(), volume: mesh.volume() };
    if groups.len() == 1 {
        return Some(whole());
    }
    let bounds = mesh.bounds();
    let hair = HAIR * bounds.size().length();
    let shifted = |(index, group): (usize, &Vec<usize>)| {
        let shift = hair * (index as f64 * IRRATIONAL).fract();
        let mut mesh = mesh.subset(group);
        mesh.vertices.iter_mut().for_each(|vertex| *vertex = (*vertex - bounds.centre()) + shift);
        Shell { tree: tree_of(&mesh), mesh, offset: shift - bounds.centre() }
    };
    let shells: Vec<Shell> = groups.iter().enumerate().map(shifted).collect();
    let tree = Tree::new(shells.iter().map(|shell| shell.tree.bounds()));
    let mut peeler = Peeler { shells: &shells, tree, hair, steps: 0 };
    let mut skin = Skin { polygons: Vec::new(), volume: 0.0 };
    let mut is_whole = true;
    for (index, shell) in shells.iter().enumerate() {
        // In front of a cavity's wall, the winding number of its own shell is -1.
        let most_winding = i32::from(shell.mesh.volume() < 0.0);
        for triangle in shell.mesh.facets().filter_map(Polygon::triangle) {
            let pieces = peeler.pieces(triangle, index)?;
            let is_cut = pieces.len() > 1;
            for mut piece in pieces {
                if peeler.winding_of_others(piece.centre(), index)? > most_winding {
                    is_whole = false;
                    continue;
                }
                let area = piece.area();
                skin.volume += area * piece.plane().offset / 3.0;
                if !is_cut || area > SLIVER * hair * Bounds::around(piece.corners.iter().copied()).size().length() {
                    piece.corners.iter_mut().for_each(|corner| *corner -= shell.offset);
                    skin.polygons.push(piece);
                }
            }
        }
    }
    Some(if is_whole { whole() } else { skin })
}

impl Peeler<'_> {
    fn count(&mut self, steps: usize) -> Option<()> {
        self.steps += steps;
        (self.steps <= MOST_STEPS).then_some(())
    }

    fn others_at(&mut self, bounds: &Bounds, own: usize) -> Option<Vec<usize>> {
        let mut others = self.tree.within(bounds, 0.0);
        others.retain(|other| *other != own);
        self.count(others.len())?;
        Some(others)
    }

    fn winding_of_others(&mut self, point: DVec3, own: usize) -> Option<i32> {
        /// A ray takes as long as so many other steps.
        const RAY_STEPS: usize = 20;
        let others = self.others_at(&Bounds::around([point]), own)?;
        self.count(RAY_STEPS * others.len())?;
        let winding = |Shell { mesh, tree, .. }: &Shell| Surface { mesh, tree }.winding(point, |_| true);
        Some(others.into_iter().map(|other| winding(&self.shells[other])).sum())
    }

    /// Convex pieces of the triangle that no other shell crosses: the leaves of a binary space partition.
    fn pieces(&mut self, triangle: Polygon, own: usize) -> Option<Vec<Polygon>> {
        let tolerance = ON_CUT * self.hair;
        let crossings = self.crossings(&triangle, own)?;
        let mut pending = vec![(triangle, crossings)];
        let mut pieces = Vec::new();
        while let Some((piece, mut crossings)) = pending.pop() {
            if crossings.is_empty() {
                pieces.push(piece);
                continue;
            }
            self.count(crossings.len())?;
            let cut = crossings.swap_remove(crossings.len() / 2);
            let plane = Plane::through(cut.ends[0], cut.across);
            for (half, side) in piece.split(&plane, tolerance).into_iter().zip([plane, plane.flipped()]) {
                let within = crossings.iter().filter_map(|crossing| crossing.behind(&side, tolerance));
                pending.extend(half.map(|half| (half, within.collect())));
            }
        }
        Some(pieces)
    }

    fn crossings(&mut self, triangle: &Polygon, own: usize) -> Option<Vec<Crossing>> {
        let bounds = Bounds::around(triangle.corners.iter().copied());
        let rim: Vec<Plane> = triangle
            .edges()
            .map(|[from, to]| Plane::through(from, (to - from).cross(triangle.normal).normalize_or_zero()))
            .collect();
        let inside = |crossing: Crossing| rim.iter().try_fold(crossing, |rest, side| rest.behind(side, 0.0));
        let mut crossings = Vec::new();
        for other in self.others_at(&bounds, own)? {
            let near = self.shells[other].tree.within(&bounds, 0.0);
            self.count(near.len())?;
            let facets = near.into_iter().map(|index| self.shells[other].mesh.corners(index));
            crossings.extend(facets.filter_map(|facet| inside(Crossing::of(facet, &triangle.plane())?)));
        }
        Some(crossings)
    }
}

impl Crossing {
    fn of(facet: [DVec3; 3], plane: &Plane) -> Option<Self> {
        let mut ends = sides(facet).into_iter().filter_map(|[start, end]| {
            let (from, to) = (plane.height(start), plane.height(end));
            ((from > 0.0) != (to > 0.0)).then(|| start.lerp(end, from / (from - to)))
        });
        let ends = [ends.next()?, ends.next()?];
        let normal = (facet[1] - facet[0]).cross(facet[2] - facet[0]);
        Some(Self { ends, across: normal.reject_from_normalized(plane.normal).try_normalize()? })
    }

    /// The stretch behind the plane, if it reaches farther than `tolerance`.
    fn behind(&self, plane: &Plane, tolerance: f64) -> Option<Self> {
        let [start, end] = self.ends;
        let (from, to) = (plane.height(start), plane.height(end));
        let clipped =
            |point: DVec3, height: f64| if height > 0.0 { start.lerp(end, from / (from - to)) } else { point };
        (from.min(to) < -tolerance).then(|| Self { ends: [clipped(start, from), clipped(end, to)], ..*self })
    }
}
