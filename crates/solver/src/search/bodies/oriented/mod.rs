//! Outlines that take only a few angles. The overlap of a pair then depends on its offset alone, and is looked up.

mod no_fit;
mod table;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::Range;

use glam::{DVec2, Quat, Vec2, Vec3A};
use phipack_model::{Item, Problem, Rotation};
use rand::RngExt;

use self::no_fit::NoFit;
use self::table::Table;
use super::interface::{Bodies, Flush, Measures};
use super::polygons::PlanarPrototype;
use super::sketched::Sketched;
use crate::Random;
use crate::search::bodies::contacts::Sink;
use crate::search::numeric::lanes::Instructions;
use crate::search::numeric::pose::{Bounds, Pose, in_plane};
use crate::search::tuning::Tuning;

/// Beyond these, making the tables would take seconds. A table's effort is the product of its outlines' corners.
const MOST_ORIENTATIONS: usize = 400;
const MOST_TABLES: usize = 2500;
const MOST_EFFORT: usize = 1_500_000;
/// Tables reach this far beyond the widest gap.
const MARGIN: f32 = 0.02;

pub struct Oriented {
    outlines: Vec<Sketched>,
    prototypes: Vec<PlanarPrototype>,
    orientations: Vec<Orientation>,
    /// The first orientation of each item.
    firsts: Vec<usize>,
    /// Each copy's position and orientation.
    placed: Vec<(Vec2, usize)>,
    /// For each two orientations, their pairing and the heading of its frame.
    links: Vec<(u32, Vec2)>,
    pairings: Vec<Pairing>,
    margin: f32,
    instructions: Instructions,
}

/// One item at one of its angles.
struct Orientation {
    item: usize,
    degrees: f64,
    turn: Quat,
    heading: Vec2,
    bounds: Bounds,
    /// All orientations of the same item.
    siblings: Range<usize>,
}

/// Two items, the second turned against the first. Its table is made when first needed.
struct Pairing {
    items: [usize; 2],
    degrees: f64,
    table: OnceCell<Table>,
}

impl Oriented {
    /// `None` unless every item has listed angles, and there are not too many of them.
    pub fn new(items: &[Item], outlines: &[Sketched], widest_gap: f64, instructions: Instructions) -> Option<Self> {
        let (mut orientations, mut firsts) = (Vec::new(), Vec::new());
        for (index, (item, outline)) in items.iter().zip(outlines).enumerate() {
            let angles = match &item.rotation {
                Rotation::Listed(angles) if !outline.measures.is_ball => &angles[..],
                rotation if outline.measures.is_ball || *rotation == Rotation::None => &[0.0],
                _ => return None,
            };
            let siblings = orientations.len()..orientations.len() + angles.len();
            firsts.push(siblings.start);
            orientations
                .extend(angles.iter().map(|degrees| Orientation::new(index, outline, *degrees, siblings.clone())));
        }
        let (links, pairings) = (orientations.len() <= MOST_ORIENTATIONS).then(|| link(&orientations))?;
        let effort = |pairing: &Pairing| pairing.items.map(|item| outlines[item].edges.len()).iter().product::<usize>();
        (pairings.len() <= MOST_TABLES && pairings.iter().map(effort).sum::<usize>() <= MOST_EFFORT).then(|| Self {
            prototypes: outlines.iter().map(PlanarPrototype::new).collect(),
            placed: Vec::new(),
            firsts,
            margin: widest_gap as f32 + MARGIN,
            outlines: outlines.to_vec(),
            orientations,
            links,
            pairings,
            instructions,
        })
    }

    /// The table of two orientations, and the heading of its frame.
    #[inline(always)]
    fn table(&self, first: usize, second: usize) -> (&Table, Vec2) {
        let (pairing, heading) = self.links[first * self.orientations.len() + second];
        let Pairing { items, degrees, table } = &self.pairings[pairing as usize];
        let make = || {
            let [fixed, moving] = items.map(|item| &self.outlines[item].pieces);
            let heading = DVec2::from_angle(degrees.to_radians());
            let turned = |piece: &Vec<DVec2>| piece.iter().map(|corner| heading.rotate(*corner)).collect();
            Table::new(&NoFit::new(fixed, &moving.iter().map(turned).collect::<Vec<Vec<DVec2>>>()), self.margin)
        };
        (table.get_or_init(make), heading)
    }
}

impl Orientation {
    fn new(item: usize, outline: &Sketched, degrees: f64, siblings: Range<usize>) -> Self {
        let angle = (degrees % 360.0).to_radians();
        let heading = DVec2::from_angle(angle).as_vec2();
        let bounds = Bounds::of(outline.hull.iter().map(|corner| in_plane(heading.rotate(*corner))));
        Self { item, degrees, turn: Quat::from_rotation_z(angle as f32), heading, bounds, siblings }
    }
}

/// Pairs of orientations share a table if they differ only in their order, or by a turn of both.
fn link(orientations: &[Orientation]) -> (Vec<(u32, Vec2)>, Vec<Pairing>) {
    let (mut links, mut pairings, mut known) = (Vec::new(), Vec::new(), HashMap::new());
    for (first, second) in orientations.iter().flat_map(|first| orientations.iter().map(move |second| (first, second)))
    {
        let (fixed, moving, sign) =
            if first.item <= second.item { (first, second, 1.0) } else { (second, first, -1.0) };
        let items = [fixed.item, moving.item];
        let degrees = (moving.degrees - fixed.degrees).rem_euclid(360.0);
        let pairing = *known.entry((items, degrees.to_bits())).or_insert_with(|| {
            pairings.push(Pairing { items, degrees, table: OnceCell::new() });
            pairings.len() as u32 - 1
        });
        links.push((pairing, sign * fixed.heading));
    }
    (links, pairings)
}

impl Bodies for Oriented {
    const DIMENSION: usize = 2;
    const TURNS: usize = 0;
    const CURVED: bool = false;
    type Hint = ();

    fn populate(&mut self, item_of: &[u32]) {
        self.placed = item_of.iter().map(|&item| (Vec2::ZERO, self.firsts[item as usize])).collect();
    }

    fn tuning(&self, _: &Problem) -> Tuning {
        if self.is_coarse() { Tuning::COARSE_ORIENTED } else { Tuning::ORIENTED }
    }

    fn is_coarse(&self) -> bool {
        Sketched::are_coarse(&self.outlines)
    }

    fn measures(&self, item: usize) -> Measures {
        Measures { cost: 200, ..self.outlines[item].measures }
    }

    fn reshape(&mut self, copy: usize, item: usize) {
        self.placed[copy].1 = self.firsts[item];
    }

    #[inline(always)]
    fn place(&mut self, copy: usize, pose: &Pose) -> Bounds {
        let (position, orientation) = &mut self.placed[copy];
        if self.orientations[*orientation].turn != pose.turn {
            let likeness = |orientation: &usize| self.orientations[*orientation].turn.dot(pose.turn).abs().to_bits();
            *orientation =
                self.orientations[*orientation].siblings.clone().max_by_key(likeness).unwrap_or(*orientation);
        }
        *position = pose.position.truncate();
        let Bounds { low, high } = self.orientations[*orientation].bounds;
        Bounds { low: low + pose.position, high: high + pose.position }
    }

    #[inline(always)]
    fn overlap<S: Sink>(&mut self, first: usize, second: usize, gap: f32, (): &mut (), sink: &mut S) -> f32 {
        let (first, second) = (self.placed[first], self.placed[second]);
        let (table, heading) = self.table(first.1, second.1);
        let offset = Vec2::new(heading.x, -heading.y).rotate(second.0 - first.0);
        let Some((depth, away)) = table.depth(offset, gap, S::IS_ROUGH, self.instructions) else { return 0.0 };
        sink.add(depth, in_plane(heading.rotate(away)), in_plane(first.0));
        depth * depth
    }

    #[inline(always)]
    fn tips(&self, copy: usize, _: Vec3A, visit: impl FnMut(Vec3A, f32)) {
        let (position, Orientation { item, heading, .. }) =
            (self.placed[copy].0, &self.orientations[self.placed[copy].1]);
        self.outlines[*item].tips(position, *heading, visit);
    }

    fn covers(&mut self, copy: usize, point: Vec3A) -> bool {
        let (position, Orientation { item, heading, .. }) =
            (self.placed[copy].0, &self.orientations[self.placed[copy].1]);
        self.prototypes[*item].covers(position, *heading, point)
    }

    /// Any point of the no-fit polygon's boundary is a way to touch, and its corners are the snug ones.
    fn flush(&self, copy: usize, other: Option<(usize, &Pose)>, random: &mut Random) -> Option<Flush> {
        let (position, other) = self.placed[other?.0];
        let orientation = random.random_range(self.orientations[self.placed[copy].1].siblings.clone());
        let (table, heading) = self.table(other, orientation);
        let edge = table.edges[random.random_range(0..table.edges.len())];
        let along = (3.0 * random.random::<f32>()).min(1.0) * edge.length;
        let target = in_plane(position + heading.rotate(edge.start + along * edge.direction));
        Some(Flush { turn: self.orientations[orientation].turn, point: Vec3A::ZERO, target })
    }
}
