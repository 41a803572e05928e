//! A place for one copy in an empty container that it only just fits: aslant, between pins, or against a round wall.
//!
//! From many starts, a (1+1) evolution strategy moves and turns the true shape until it overlaps nothing.

use std::f64::consts::TAU;

use phipack_geometry::planar::PlacedShape;
use phipack_geometry::spatial::Motion;
use phipack_geometry::{DQuat, DVec3, Shape};
use phipack_model::{Placement, Pose, Rotation};
use rand::{RngExt, SeedableRng};

use super::kind::Kind;
use crate::Random;
use crate::construct::part::{BoundingBox, HAIR, Part};
use crate::frame::moved_to;
use crate::rotation::allowed_pose;

const STARTS: usize = 40;
const MOST_STEPS: usize = 600;
/// The first step and the last, as shares of the part's radius.
const FIRST_STEP: f64 = 0.2;
const LAST_STEP: f64 = 1e-7;
/// A start is given up once its step is below this share of its overlap.
const STUCK: f64 = 0.01;
/// The factors on the step after a success and a failure. They balance at one success in five.
const BOLDER: f64 = 1.5;
const MORE_TIMID: f64 = 0.9;
/// The search aims this far beyond touching, so that it gets there in finitely many steps.
const OVERSHOOT: f64 = 1e-7;
/// The halvings of the step by which the copy is at last pushed towards the origin.
const PUSHES: i32 = 30;

struct Fitting<'a> {
    kind: &'a Kind<'a>,
    part: &'a Part,
    /// The container's pins in the plane.
    flat_pins: Vec<PlacedShape>,
}

pub fn place(kind: &Kind, part: &Part) -> Option<Placement> {
    let items = &kind.frame.problem.items;
    let dimension = part.envelope.dimension;
    let longest = part.boxes[0].sides.to_array()[..dimension].iter().copied().fold(0.0, f64::max);
    if longest > kind.sides().length() || items[part.item].shape.content() > kind.content * (1.0 + HAIR) {
        return None;
    }
    let pins = kind.frame.pins(Some(kind.index)).iter();
    let flat_pins = pins.filter_map(|pin| items[pin.item].shape.placed(&pin.pose.motion(1.0))).collect();
    let fitting = Fitting { kind, part, flat_pins };
    let (low, high) = kind.boundary.bounds(&kind.sizes);
    let centred = |turn: Placement| {
        let bounding = BoundingBox::new(kind.shapes, turn, dimension);
        shifted(turn, low.midpoint(high) - bounding.low - bounding.sides / 2.0)
    };
    let mut random = Random::seed_from_u64(0);
    let mut exact = part.boxes.iter().map(|bounding| bounding.turn).chain(part.turns.iter().copied()).map(centred);
    let found = exact.find(|placement| fitting.fits(placement)).or_else(|| {
        (0..STARTS).find_map(|start| {
            let mut turn = part.turns[start % part.turns.len()];
            if start >= part.turns.len() && items[turn.item].rotation != Rotation::Axes {
                let rotation = DQuat::from_scaled_axis(TAU * fitting.random_spin(&mut random));
                turn.pose = allowed_pose(&items[turn.item], DVec3::ZERO, rotation);
            }
            let stray = (high - low) / 2.0 * random_vector(&mut random) * start as f64 / STARTS as f64;
            fitting.descend(shifted(centred(turn), stray), &mut random)
        })
    })?;
    Some(fitting.pushed_home(found))
}

impl Fitting<'_> {
    fn descend(&self, mut placement: Placement, random: &mut Random) -> Option<Placement> {
        let item = &self.kind.frame.problem.items[placement.item];
        let may_turn = matches!(item.rotation, Rotation::Free | Rotation::Range { .. } | Rotation::Upright);
        let radius = self.part.envelope.radius;
        let mut step = FIRST_STEP * radius;
        let mut overlap = self.overlap(&placement, OVERSHOOT);
        for _ in 0..MOST_STEPS {
            if overlap == 0.0 || step < (LAST_STEP * radius).max(STUCK * overlap) {
                break;
            }
            let mut next = shifted(placement, step * random_vector(random));
            if may_turn {
                let (position, rotation) = next.pose.in_space();
                let spin = DQuat::from_scaled_axis(step / radius * self.random_spin(random));
                next.pose = allowed_pose(item, position, spin * rotation);
            }
            let next_overlap = self.overlap(&next, OVERSHOOT);
            step *= if next_overlap < overlap { BOLDER } else { MORE_TIMID };
            if next_overlap < overlap {
                placement = next;
                overlap = next_overlap;
            }
        }
        self.fits(&placement).then_some(placement)
    }

    /// The same as near the origin as it will go along each axis, which leaves the most for an offcut and for others.
    fn pushed_home(&self, mut placement: Placement) -> Placement {
        for axis in 0..self.part.envelope.dimension {
            for halvings in 1..=PUSHES {
                let next = shifted(placement, -self.kind.sides() * DVec3::AXES[axis] * 0.5_f64.powi(halvings));
                placement = if self.fits(&next) { next } else { placement };
            }
        }
        placement
    }

    fn random_spin(&self, random: &mut Random) -> DVec3 {
        let is_free = self.kind.frame.problem.items[self.part.item].rotation == Rotation::Free;
        random_vector(random) * if is_free && self.part.envelope.dimension == 3 { DVec3::ONE } else { DVec3::Z }
    }

    fn fits(&self, placement: &Placement) -> bool {
        self.overlap(placement, 0.0) <= HAIR
    }

    /// The root of the summed squares by which the copy is nearer to walls and pins than its distance and this margin.
    fn overlap(&self, placement: &Placement, margin: f64) -> f64 {
        let Kind { frame, shapes, boundary, sizes, index, .. } = self.kind;
        let Placement { item, pose, .. } = placement;
        let shape = &frame.problem.items[*item].shape;
        let distance = frame.problem.items[*item].wall + margin;
        let position = pose.in_space().0;
        let mut gaps: Vec<f64> = Vec::new();
        for wall in &boundary.flat_walls {
            gaps.push(wall.offset(sizes) - wall.normal.dot(position) - shapes.reach(*item, pose, wall.normal));
        }
        gaps.extend(boundary.round_wall.map(|wall| sizes[wall.size] - shapes.distance_out(placement, 1.0, wall.axes)));
        if shape.dimension() == 3 {
            let pins = frame.pins(Some(*index)).iter();
            gaps.extend(
                pins.map(|pin| gap((shape, pose), (&frame.problem.items[pin.item].shape, &pin.pose), distance)),
            );
        } else if !self.flat_pins.is_empty()
            && let Some(placed) = shape.placed(&pose.motion(1.0))
        {
            gaps.extend(self.flat_pins.iter().map(|pin| placed.gap(pin, distance, HAIR)));
        }
        gaps.iter().map(|gap| (distance - gap).max(0.0).powi(2)).sum::<f64>().sqrt()
    }
}

/// The distance between two 3D shapes, up to `reach`.
fn gap(first: (&Shape, &Pose), second: (&Shape, &Pose), reach: f64) -> f64 {
    let [here, there] = [first.1, second.1].map(Pose::in_space).map(|(at, rotation)| Motion::new(at, rotation));
    first.0.solid_gap(second.0, &there.seen_from(&here), reach)
}

fn shifted(placement: Placement, by: DVec3) -> Placement {
    Placement { pose: moved_to(&placement.pose, placement.pose.in_space().0 + by), ..placement }
}

fn random_vector(random: &mut Random) -> DVec3 {
    2.0 * DVec3::from(random.random::<[f64; 3]>()) - 1.0
}
