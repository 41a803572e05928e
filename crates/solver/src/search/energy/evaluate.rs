//! The energy of a soft layout: weighted squared overlaps, plus pressure times the container's content.

use glam::{Vec2, Vec3A};

use super::neighbours::CopySet;
use super::pinned::{self, Reaction};
use super::scene::Scene;
use super::symmetry;
use crate::search::bodies::Bodies;
use crate::search::bodies::contacts::{Loads, Push, Sink, Wrench};
use crate::search::container::Form;
use crate::search::container::Wall;
use crate::search::numeric::pose::Pose;

/// About the nanoseconds of an evaluation of no copies, and of wrapping one copy in a hull.
const CALL_EFFORT: u64 = 100;
const WRAP_EFFORT: u64 = 1500;

impl<B: Bodies> Scene<'_, B> {
    /// The energy of all contacts that a member of `group` has, leaving its gradient in `self.gradient`.
    /// With a pressure the group is every copy, and a hull's own share is included.
    pub fn evaluate(&mut self, group: &CopySet, pressure: Option<f32>) -> f64 {
        self.evaluate_inline(group, pressure)
    }

    /// The same, to be compiled into a descent.
    #[inline(always)]
    pub fn evaluate_inline(&mut self, group: &CopySet, pressure: Option<f32>) -> f64 {
        debug_assert!(pressure.is_none() || self.grid_is_current());
        self.follow_container();
        let Self { bodies, items, container, gradient, poses, .. } = self;
        let neighbours = if pressure.is_some() { &mut self.all_pairs } else { &mut self.group_pairs };
        neighbours.refresh(&self.grid, items);
        debug_assert!(neighbours.matches_rebuild(group, &self.grid, items));
        for wrenches in gradient.wrenches.chunks_mut(items.copy_count().max(1)) {
            group.iter().for_each(|copy| wrenches[copy] = Wrench::default());
        }
        gradient.extent = Vec3A::ZERO;
        gradient.corners.clear();
        gradient.corners.resize(container.size.corners.len(), Vec2::ZERO);
        let softening = self.tuning.softening;
        let mut loads = Loads { poses, wrenches: &mut gradient.wrenches, softening, energy: 0.0, worst: 0.0 };
        bodies.press(&mut neighbours.pairs, &mut loads);
        if let Some(symmetry) = &container.symmetry {
            symmetry::gather(loads.wrenches, group, symmetry);
        }

        let has_walls = pressure.is_none() || !matches!(container.form, Form::Hull(_));
        for copy in group.iter().filter(|&copy| self.shapes[copy].is_some()) {
            let item = items.of(copy);
            let position = poses[copy].position;
            let wall_weight = self.tuning.wall * item.stiffness * item.stiffness;
            self.effort += item.measures.cost;
            if has_walls {
                container.contacts(
                    *bodies,
                    (copy, item),
                    (position, &self.bounds[copy]),
                    #[inline(always)]
                    |depth, normal, point, wall| {
                        let factor = loads.count(depth * depth, wall_weight);
                        let mut push = Push::new(position, B::TURNS);
                        push.add(depth, normal, point);
                        loads.push(copy, factor, &push);
                        match wall {
                            Wall::Axis(axis) => gradient.extent -= Vec3A::AXES[axis] * (factor * depth),
                            Wall::Edge(edge) => {
                                let force = factor * push.wrench.force.truncate();
                                share(&container.size.corners, edge, point.truncate(), force, &mut gradient.corners);
                            }
                            Wall::Fixed => {}
                        }
                    },
                );
            }
            for (place, pin, gap) in self.pinned.near(items, (item, self.bounds[copy]), &mut self.effort) {
                let mut push = Push::new(position, B::TURNS);
                let mut reaction = Reaction::new(&mut push);
                let factor = loads.count(pinned::overlap(*bodies, [pin, copy], gap, &mut reaction), wall_weight);
                let virial = reaction.virial;
                loads.push(copy, factor, &push);
                gradient.extent +=
                    factor * container.pins[place].slope(container.size.extent, -push.wrench.force, virial);
            }
            for (others, length) in &item.tethers {
                for other in others.clone().filter(|&other| other > copy || !group.contains(other)) {
                    let mut push = Push::new(position, B::TURNS);
                    let energy = tether(*bodies, (copy, position), (other, &poses[other]), *length, &mut push);
                    loads.add_pair(copy, other, energy, items.gap_and_weight(copy, other).1, push);
                }
            }
        }

        if let Some(pressure) = pressure {
            let size = match &container.form {
                Form::Corners(_, gauge) => {
                    gauge.measure(&container.size.corners, |corner, pull| gradient.corners[corner] += pressure * pull)
                }
                Form::Hull(gauge) => {
                    self.wrap.corners(*bodies, items, &mut container.size.corners);
                    self.effort += WRAP_EFFORT * items.copy_count() as u64;
                    let pull =
                        |corner: usize, pull: Vec2| self.wrap.pull(corner, pressure * pull, B::TURNS, &mut loads);
                    gauge.measure(&container.size.corners, pull)
                }
                Form::Polygon(corners) => {
                    gradient.extent.x += corners.iter().zip(&gradient.corners).map(|(a, b)| a.dot(*b)).sum::<f32>();
                    0.0
                }
                Form::Box | Form::Round(_) | Form::Compartments(_) => 0.0,
            };
            loads.energy += f64::from(pressure) * size;
        }
        self.worst = loads.worst;
        self.effort += CALL_EFFORT;
        loads.energy
    }
}

/// Shares the reaction to a force on an edge between its ends, by the lever rule.
fn share(corners: &[Vec2], edge: usize, point: Vec2, force: Vec2, gradient: &mut [Vec2]) {
    let next = (edge + 1) % corners.len();
    let chord = corners[next] - corners[edge];
    let along = (point - corners[edge]).dot(chord) / chord.length_squared().max(1e-6);
    gradient[edge] -= (1.0 - along) * force;
    gradient[next] -= along * force;
}

/// The squared amount by which two copies are more than `length` apart, measured along the line of their centres.
pub fn tether<B: Bodies>(
    bodies: &B,
    (copy, position): (usize, Vec3A),
    (other, pose): (usize, &Pose),
    length: f32,
    sink: &mut impl Sink,
) -> f32 {
    let towards = (pose.position - position).normalize_or(Vec3A::X);
    let ((own, own_radius), (far, far_radius)) = (bodies.farthest(copy, towards), bodies.farthest(other, -towards));
    let excess = own.distance(far) - own_radius - far_radius - length;
    if excess <= 0.0 || towards.dot(far - own) <= own_radius + far_radius {
        return 0.0;
    }
    sink.add(excess, (own - far).normalize_or(Vec3A::X), own);
    excess * excess
}
