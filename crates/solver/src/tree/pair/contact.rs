//! What keeping the two items apart demands of the poses in a cell.
//!
//! Every point of one item must stay clear of the other. That is so whichever points are probed, so their choice
//! affects only how soon a cell is closed.

use phipack_geometry::{DVec2, DVec3};

use super::cell::Cell;
use super::profile::{Nearest, Profile, Side};
use crate::tree::SLACK;
use crate::tree::simplex::Row;

/// An arc counts as straight while its sagitta is under this share of the travel.
const STRAIGHT: f64 = 1.0 / 64.0;

/// Some point lies too deep in the other item for any pose of the cell to free it.
pub struct DeepOverlap;

#[derive(Default)]
pub struct Contacts {
    /// Linear conditions on the step from the cell's centre.
    pub rows: Vec<Row>,
    /// The greatest penetration depth met at the centre.
    pub depth: f64,
    /// How many distances to a side were measured.
    pub measured: usize,
}

/// The points of one profile, against the other.
struct Survey<'a> {
    target: &'a Profile,
    /// Whether the probed points are the mover's.
    points_move: bool,
    cell: &'a Cell,
    turn: DVec2,
    clearance: f64,
    contacts: &'a mut Contacts,
}

/// A probed point on a side.
#[derive(Clone, Copy)]
struct Sample {
    fraction: f64,
    nearest: Nearest,
    travel: f64,
}

impl Contacts {
    pub fn gather(&mut self, profiles: &[Profile; 2], cell: &Cell, clearance: f64) -> Result<(), DeepOverlap> {
        let turn = DVec2::from_angle(cell.centre.z);
        let mut corners = [Vec::new(), Vec::new()];
        // Corners settle most cells, so those of both profiles go before any side.
        for along_sides in [false, true] {
            for (index, (profile, corners)) in profiles.iter().zip(&mut corners).enumerate() {
                let target = &profiles[1 - index];
                let points_move = index == 1;
                let mut survey = Survey { target, points_move, cell, turn, clearance, contacts: self };
                if along_sides {
                    for (side, start) in profile.sides.iter().zip(corners.iter()) {
                        survey.follow(side, *start, Sample { fraction: 1.0, ..corners[side.next] })?;
                    }
                } else {
                    survey.probe(profile.core.0, profile.core.1)?;
                    *corners = profile
                        .sides
                        .iter()
                        .map(|side| survey.probe(side.edge.start, 0.0))
                        .collect::<Result<_, _>>()?;
                }
            }
        }
        Ok(())
    }
}

impl Survey<'_> {
    /// Looks between two samples for a crossing, or for the contact of a convex arc.
    fn follow(&mut self, side: &Side, from: Sample, to: Sample) -> Result<(), DeepOverlap> {
        let length = side.length * (to.fraction - from.fraction);
        let travel = from.travel.min(to.travel);
        let sagitta = side.curvature.max(0.0) * length * length / 8.0;
        let is_curved = sagitta > STRAIGHT * travel;
        let least = (from.nearest.distance + to.nearest.distance - length) / 2.0;
        if least > self.clearance + (if is_curved { travel } else { -travel }) || length < travel {
            return Ok(());
        }
        let fraction = from.fraction.midpoint(to.fraction);
        let middle = Sample { fraction, ..self.probe(side.edge.point_at(fraction), 0.0)? };
        let faces_one_side = [from, to].iter().all(|end| end.nearest.side == middle.nearest.side);
        let lowest = from.nearest.distance.min(to.nearest.distance).min(middle.nearest.distance);
        if faces_one_side && (!is_curved || lowest - sagitta > self.clearance + travel) {
            return Ok(());
        }
        self.follow(side, from, middle)?;
        self.follow(side, middle, to)
    }

    /// Probes with a circle that lies in the item.
    fn probe(&mut self, centre: DVec2, radius: f64) -> Result<Sample, DeepOverlap> {
        let cell = self.cell;
        let back = DVec2::new(self.turn.x, -self.turn.y);
        let arm = if self.points_move { self.turn.rotate(centre) } else { centre - cell.position() };
        let nearest = self.target.nearest(if self.points_move { cell.position() + arm } else { back.rotate(arm) });
        let travel = cell.travel(arm.length());
        let wanted = self.clearance + radius;
        let depth = wanted - nearest.distance;
        self.contacts.measured += self.target.sides.len();
        self.contacts.depth = self.contacts.depth.max(depth);
        if depth > travel + SLACK {
            return Err(DeepOverlap);
        }
        let bend = match nearest {
            _ if depth < -travel => None,
            // As far as the point can reach, the target is bounded by one line or circle.
            Nearest { room, bend, .. } if room > travel + wanted + SLACK => Some(bend),
            // The point must keep its distance from the target's nearest point.
            Nearest { distance, .. } if distance > SLACK && wanted > 0.0 => Some(distance.recip()),
            _ => None,
        };
        if let Some(bend) = bend {
            let (normal, swing) = match self.points_move {
                true => (nearest.normal, 0.0),
                false => (-self.turn.rotate(nearest.normal), cell.travel(0.0) * cell.half.z),
            };
            // A bound on the terms of second order.
            let remainder = swing + (arm.length() * cell.half.z * cell.half.z + bend * travel * travel) / 2.0;
            let DVec3 { x, y, z } = normal.extend(arm.perp_dot(normal));
            self.contacts.rows.push(Row::new([(0, x), (1, y), (2, z)], depth - remainder - SLACK));
        }
        Ok(Sample { fraction: 0.0, nearest, travel })
    }
}
