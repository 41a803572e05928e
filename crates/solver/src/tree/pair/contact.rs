//! What keeping the two items apart demands of the poses in a cell.
//!
//! Every point of one item must stay clear of the other. That is so whichever points are probed, so their choice
//! affects only how soon a cell is closed.

use phipack_geometry::{DVec2, DVec3};

use super::body::{Body, Nearest, Side};
use super::cell::Cell;
use crate::tree::SLACK;
use crate::tree::simplex::Row;

/// Some point lies too deep in the other item for any pose of the cell to free it.
pub struct Buried;

#[derive(Default)]
pub struct Contacts {
    /// Linear conditions on the step from the cell's centre.
    pub rows: Vec<Row>,
    /// The deepest overlap met at the centre.
    pub depth: f64,
    /// How many distances to a side were measured.
    pub measured: usize,
}

/// The points of one body, against the other.
struct Survey<'a> {
    target: &'a Body,
    /// Whether the probed points are the mover's.
    points_move: bool,
    cell: &'a Cell,
    turn: DVec2,
    clearance: f64,
    contacts: &'a mut Contacts,
}

/// A probed point on a side.
#[derive(Clone, Copy)]
struct Station {
    fraction: f64,
    nearest: Nearest,
    travel: f64,
}

impl Contacts {
    pub fn gather(&mut self, bodies: &[Body; 2], cell: &Cell, clearance: f64) -> Result<(), Buried> {
        let turn = DVec2::from_angle(cell.centre.z);
        let mut corners = [Vec::new(), Vec::new()];
        // Corners settle most cells, so those of both bodies go before any side.
        for along_sides in [false, true] {
            for (index, (body, corners)) in bodies.iter().zip(&mut corners).enumerate() {
                let (target, points_move) = (&bodies[1 - index], index == 1);
                let mut survey = Survey { target, points_move, cell, turn, clearance, contacts: self };
                if along_sides {
                    for (side, start) in body.sides.iter().zip(corners.iter()) {
                        survey.follow(side, *start, Station { fraction: 1.0, ..corners[side.next] })?;
                    }
                } else {
                    survey.probe(body.core.0, body.core.1)?;
                    *corners =
                        body.sides.iter().map(|side| survey.probe(side.edge.start, 0.0)).collect::<Result<_, _>>()?;
                }
            }
        }
        Ok(())
    }
}

impl Survey<'_> {
    /// Looks between two stations for a crossing, or for the contact of a convex arc.
    fn follow(&mut self, side: &Side, from: Station, to: Station) -> Result<(), Buried> {
        let (length, travel) = (side.length * (to.fraction - from.fraction), from.travel.min(to.travel));
        let sagitta = side.curvature.max(0.0) * length * length / 8.0;
        let is_curved = sagitta > travel / 64.0;
        let least = (from.nearest.distance + to.nearest.distance - length) / 2.0;
        if least > self.clearance + (if is_curved { travel } else { -travel }) || length < travel {
            return Ok(());
        }
        let fraction = from.fraction.midpoint(to.fraction);
        let middle = Station { fraction, ..self.probe(side.edge.point_at(fraction), 0.0)? };
        let faces_one_side = [from, to].iter().all(|end| end.nearest.side == middle.nearest.side);
        let lowest = from.nearest.distance.min(to.nearest.distance).min(middle.nearest.distance);
        if faces_one_side && (!is_curved || lowest - sagitta > self.clearance + travel) {
            return Ok(());
        }
        self.follow(side, from, middle)?;
        self.follow(side, middle, to)
    }

    /// Probes with a circle that lies in the body.
    fn probe(&mut self, centre: DVec2, radius: f64) -> Result<Station, Buried> {
        let (cell, back) = (self.cell, DVec2::new(self.turn.x, -self.turn.y));
        let arm = if self.points_move { self.turn.rotate(centre) } else { centre - cell.position() };
        let nearest = self.target.nearest(if self.points_move { cell.position() + arm } else { back.rotate(arm) });
        let (travel, wanted) = (cell.travel(arm.length()), self.clearance + radius);
        let depth = wanted - nearest.distance;
        self.contacts.measured += self.target.sides.len();
        self.contacts.depth = self.contacts.depth.max(depth);
        if depth > travel + SLACK {
            return Err(Buried);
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
            let curl = swing + (arm.length() * cell.half.z * cell.half.z + bend * travel * travel) / 2.0;
            let DVec3 { x, y, z } = normal.extend(arm.perp_dot(normal));
            self.contacts.rows.push(Row::new([(0, x), (1, y), (2, z)], depth - curl - SLACK));
        }
        Ok(Station { fraction: 0.0, nearest, travel })
    }
}
