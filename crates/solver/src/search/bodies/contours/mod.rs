//! Outlines in full detail, for the last pass. A pair costs the squared depths of each one's points in the other's
//! distance field. That is right only for shallow overlaps, but its cost hardly grows with the number of vertices.

mod contour;
#[cfg(test)]
mod tests;

use glam::{Vec2, Vec3A};
use phipack_model::{Item, Problem};

use self::contour::Contour;
use super::contacts::Sink;
use super::interface::{Bodies, Measures};
use super::sketched::Sketched;
use crate::search::numeric::pose::{Bounds, Pose, in_plane};
use crate::search::tuning::Tuning;

/// How far a contour may stray from its shape, where an average item has area 1: about what single precision can tell.
const TOLERANCE: f64 = 2e-5;
/// Distances are exact up to this factor on the widest gap, and this much more.
const BAND_FACTOR: f32 = 1.5;
const BAND_MARGIN: f32 = 0.01;

pub struct Contours {
    contours: Vec<Contour>,
    placed: Vec<Placed>,
    band: f32,
}

#[derive(Clone, Copy)]
struct Placed {
    item: usize,
    position: Vec2,
    heading: Vec2,
}

impl Placed {
    #[inline(always)]
    fn to_own(self, direction: Vec2) -> Vec2 {
        Vec2::new(self.heading.x, -self.heading.y).rotate(direction)
    }
}

impl Contours {
    /// `None` unless every item is flat.
    pub fn new(items: &[Item], widest_gap: f64) -> Option<Self> {
        let contour =
            |item: &Item| Some(Contour::new(Sketched::new(&item.shape, &item.shape.sketch(TOLERANCE)?, Vec::new())));
        let contours = items.iter().map(contour).collect::<Option<_>>()?;
        Some(Self { contours, placed: Vec::new(), band: BAND_FACTOR * widest_gap as f32 + BAND_MARGIN })
    }

    /// The summed squared depths of the intruder's points. `sign` is 1 if the sink is the owner's, and otherwise -1.
    #[inline(always)]
    fn intrusion<S: Sink>(&self, owner: Placed, intruder: Placed, gap: f32, sign: f32, sink: &mut S) -> f32 {
        let field = self.contours[owner.item].field(self.band);
        let turn = owner.to_own(intruder.heading);
        let shift = owner.to_own(intruder.position - owner.position);
        let mut energy = 0.0;
        self.contours[intruder.item].near(
            field,
            gap,
            |point| turn.rotate(point) + shift,
            |point| {
                let (distance, away) = field.distance(point);
                if distance < gap {
                    energy += (gap - distance).powi(2);
                    let contact = owner.position + owner.heading.rotate(point);
                    sink.add(gap - distance, in_plane(sign * owner.heading.rotate(away)), in_plane(contact));
                }
            },
        );
        energy
    }
}

impl Bodies for Contours {
    const DIMENSION: usize = 2;
    const TURNS: usize = 1;
    const CURVED: bool = false;
    type Hint = ();

    fn populate(&mut self, item_of: &[u32]) {
        let unmoved = |&item: &u32| Placed { item: item as usize, position: Vec2::ZERO, heading: Vec2::X };
        self.placed = item_of.iter().map(unmoved).collect();
    }

    fn tuning(&self, _: &Problem) -> Tuning {
        Tuning::CONTOURS
    }

    fn measures(&self, item: usize) -> Measures {
        let outline = &self.contours[item].outline;
        Measures { cost: 4000 + 10 * outline.edges.len() as u64, ..outline.measures }
    }

    fn reshape(&mut self, copy: usize, item: usize) {
        self.placed[copy].item = item;
    }

    fn place(&mut self, copy: usize, pose: &Pose) -> Bounds {
        let placed = &mut self.placed[copy];
        (placed.position, placed.heading) = (pose.position.truncate(), pose.heading());
        let corners = self.contours[placed.item].outline.hull.iter();
        Bounds::of(corners.map(|corner| in_plane(placed.position + placed.heading.rotate(*corner))))
    }

    #[inline(always)]
    fn overlap<S: Sink>(&mut self, first: usize, second: usize, gap: f32, (): &mut (), sink: &mut S) -> f32 {
        let (first, second) = (self.placed[first], self.placed[second]);
        self.intrusion(first, second, gap, 1.0, sink) + self.intrusion(second, first, gap, -1.0, sink)
    }

    #[inline(always)]
    fn tips(&self, copy: usize, _: Vec3A, visit: impl FnMut(Vec3A, f32)) {
        let Placed { item, position, heading } = self.placed[copy];
        self.contours[item].outline.tips(position, heading, visit);
    }

    fn covers(&mut self, copy: usize, point: Vec3A) -> bool {
        let placed = self.placed[copy];
        let field = self.contours[placed.item].field(self.band);
        field.covers(placed.to_own(point.truncate() - placed.position))
    }
}
