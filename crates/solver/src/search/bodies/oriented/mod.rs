//! Outlines that take only a few angles. The overlap of a pair then depends on its offset alone, and is looked up.

mod no_fit;
mod table;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::Range;

use glam::{DVec2, Quat, Vec2, Vec3A};
use phipack_model::{Problem, Rotation};
use rand::RngExt;

use self::no_fit::NoFit;
use self::table::Table;
use super::outline::Outline;
use super::polygons::Figure;
use super::{Bodies, Flush, Measures};
use crate::Random;
use crate::measures::widest_gap;
use crate::search::lanes::Instructions;
use crate::search::loads::Sink;
use crate::search::pose::{Bounds, Pose, in_plane};
use crate::search::tuning::Tuning;

/// Beyond these, making the tables would take seconds. A table's effort is the product of its outlines' corners.
const MOST_STANCES: usize = 400;
const MOST_TABLES: usize = 2500;
const MOST_EFFORT: usize = 1_500_000;
/// Tables reach this far beyond the widest gap.
const MARGIN: f32 = 0.02;

pub struct Oriented {
    outlines: Vec<Outline>,
    figures: Vec<Figure>,
    stances: Vec<Stance>,
    /// Each item's position and stance.
    placed: Vec<(Vec2, usize)>,
    /// For each two stances, their pairing and the heading of its frame.
    links: Vec<(u32, Vec2)>,
    pairings: Vec<Pairing>,
    margin: f32,
    instructions: Instructions,
}

/// One kind at one of its angles.
struct Stance {
    kind: usize,
    degrees: f64,
    turn: Quat,
    heading: Vec2,
    bounds: Bounds,
    /// All stances of the same kind.
    siblings: Range<usize>,
}

/// Two kinds, the second turned against the first. Its table is made when first needed.
struct Pairing {
    kinds: [usize; 2],
    degrees: f64,
    table: OnceCell<Table>,
}

impl Oriented {
    /// `None` unless every item has listed angles, and there are not too many of them.
    pub fn new(problem: &Problem, outlines: &[Outline], instructions: Instructions) -> Option<Self> {
        let (mut stances, mut firsts) = (Vec::new(), Vec::new());
        for (kind, (item, outline)) in problem.items.iter().zip(outlines).enumerate() {
            let angles = match &item.rotation {
                Rotation::Listed(angles) if !outline.measures.is_ball => &angles[..],
                rotation if outline.measures.is_ball || *rotation == Rotation::None => &[0.0],
                _ => return None,
            };
            let siblings = stances.len()..stances.len() + angles.len();
            firsts.push(siblings.start);
            stances.extend(angles.iter().map(|degrees| Stance::new(kind, outline, *degrees, siblings.clone())));
        }
        let (links, pairings) = (stances.len() <= MOST_STANCES).then(|| link(&stances))?;
        let effort = |pairing: &Pairing| pairing.kinds.map(|kind| outlines[kind].edges.len()).iter().product::<usize>();
        (pairings.len() <= MOST_TABLES && pairings.iter().map(effort).sum::<usize>() <= MOST_EFFORT).then(|| Self {
            figures: outlines.iter().map(Figure::new).collect(),
            placed: problem.copies().map(|kind| (Vec2::ZERO, firsts[kind])).collect(),
            margin: widest_gap(problem) as f32 + MARGIN,
            outlines: outlines.to_vec(),
            stances,
            links,
            pairings,
            instructions,
        })
    }

    /// The table of two stances, and the heading of its frame.
    #[inline(always)]
    fn table(&self, first: usize, second: usize) -> (&Table, Vec2) {
        let (pairing, heading) = self.links[first * self.stances.len() + second];
        let Pairing { kinds, degrees, table } = &self.pairings[pairing as usize];
        let make = || {
            let [fixed, moving] = kinds.map(|kind| &self.outlines[kind].pieces);
            let heading = DVec2::from_angle(degrees.to_radians());
            let turned = |piece: &Vec<DVec2>| piece.iter().map(|corner| heading.rotate(*corner)).collect();
            Table::new(&NoFit::new(fixed, &moving.iter().map(turned).collect::<Vec<Vec<DVec2>>>()), self.margin)
        };
        (table.get_or_init(make), heading)
    }
}

impl Stance {
    fn new(kind: usize, outline: &Outline, degrees: f64, siblings: Range<usize>) -> Self {
        let angle = (degrees % 360.0).to_radians();
        let heading = DVec2::from_angle(angle).as_vec2();
        let bounds = Bounds::of(outline.hull.iter().map(|corner| in_plane(heading.rotate(*corner))));
        Self { kind, degrees, turn: Quat::from_rotation_z(angle as f32), heading, bounds, siblings }
    }
}

/// Pairs of stances share a table if they differ only in their order, or by a turn of both.
fn link(stances: &[Stance]) -> (Vec<(u32, Vec2)>, Vec<Pairing>) {
    let (mut links, mut pairings, mut known) = (Vec::new(), Vec::new(), HashMap::new());
    for (first, second) in stances.iter().flat_map(|first| stances.iter().map(move |second| (first, second))) {
        let (fixed, moving, sign) =
            if first.kind <= second.kind { (first, second, 1.0) } else { (second, first, -1.0) };
        let (kinds, degrees) = ([fixed.kind, moving.kind], (moving.degrees - fixed.degrees).rem_euclid(360.0));
        let pairing = *known.entry((kinds, degrees.to_bits())).or_insert_with(|| {
            pairings.push(Pairing { kinds, degrees, table: OnceCell::new() });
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

    fn tuning(&self) -> Tuning {
        Tuning::ORIENTED
    }

    fn measures(&self, kind: usize) -> Measures {
        Measures { cost: 200, ..self.outlines[kind].measures }
    }

    #[inline(always)]
    fn place(&mut self, item: usize, pose: &Pose) -> Bounds {
        let (position, stance) = &mut self.placed[item];
        if self.stances[*stance].turn != pose.turn {
            let likeness = |stance: &usize| self.stances[*stance].turn.dot(pose.turn).abs().to_bits();
            *stance = self.stances[*stance].siblings.clone().max_by_key(likeness).unwrap_or(*stance);
        }
        *position = pose.position.truncate();
        let Bounds { low, high } = self.stances[*stance].bounds;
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
    fn tips(&self, item: usize, _: Vec3A, visit: impl FnMut(Vec3A, f32)) {
        let (position, Stance { kind, heading, .. }) = (self.placed[item].0, &self.stances[self.placed[item].1]);
        self.outlines[*kind].tips(position, *heading, visit);
    }

    fn covers(&mut self, item: usize, point: Vec3A) -> bool {
        let (position, Stance { kind, heading, .. }) = (self.placed[item].0, &self.stances[self.placed[item].1]);
        self.figures[*kind].covers(position, *heading, point)
    }

    /// Any point of the no-fit polygon's boundary is a way to touch, and its corners are the snug ones.
    fn flush(&self, item: usize, other: Option<(usize, &Pose)>, random: &mut Random) -> Option<Flush> {
        let (position, other) = self.placed[other?.0];
        let stance = random.random_range(self.stances[self.placed[item].1].siblings.clone());
        let (table, heading) = self.table(other, stance);
        let edge = table.edges[random.random_range(0..table.edges.len())];
        let along = (3.0 * random.random::<f32>()).min(1.0) * edge.length;
        let target = in_plane(position + heading.rotate(edge.start + along * edge.direction));
        Some(Flush { turn: self.stances[stance].turn, point: Vec3A::ZERO, target })
    }
}
