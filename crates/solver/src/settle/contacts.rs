//! What holds one copy back, as linear conditions on its step.

use phipack_geometry::DVec3;
use phipack_geometry::spatial::{Bounds, Contact, Convex, Motion, Solid};
use phipack_model::{ContainerShape, Layout, Pose, Problem, Rotation, TOLERANCE};

use super::projection::{Row, Step};

/// No point of a copy goes more than this many times the length of its step.
const TRAVEL: f64 = 1.5;
/// The work of a pair of cells is 1, and so is that of looking at so many vertices or boxes.
const GLANCES: usize = 100;
/// This share of the check's tolerance is taken for rounding.
const ROUNDING: f64 = 0.1;

pub struct Body {
    pub solid: Solid,
    pub motion: Motion,
    pub bounds: Bounds,
    /// `None` for an obstacle.
    item: Option<usize>,
}

/// The copies of a layout, and after them the obstacles, in the user's units.
pub struct Pile<'a> {
    problem: &'a Problem,
    room: Bounds,
    pub bodies: Vec<Body>,
}

impl Body {
    pub fn radius(&self) -> f64 {
        self.solid.bounds().size().length() / 2.0
    }

    pub fn wall(&self, problem: &Problem) -> f64 {
        self.item.map_or(0.0, |item| problem.items[item].wall)
    }
}

impl<'a> Pile<'a> {
    pub fn new(problem: &'a Problem, layout: &Layout) -> Self {
        let body = |solid: Option<Solid>, pose: &Pose, item: Option<usize>| {
            let (solid, (position, rotation)) = (solid?, pose.in_space());
            let motion = Motion::new(position, rotation);
            Some(Body { bounds: solid.bounds_after(&motion), solid, motion, item })
        };
        let copies =
            layout.placements.iter().map(|it| body(problem.items[it.item].shape.solid(), &it.pose, Some(it.item)));
        let obstacles = problem.container.obstacles.iter().map(|it| body(it.shape.solid(), &it.pose, None));
        Self { problem, room: layout.room(problem), bodies: copies.chain(obstacles).flatten().collect() }
    }

    pub fn place(&mut self, copy: usize, motion: Motion) {
        let body = &mut self.bodies[copy];
        body.motion = motion;
        body.bounds = body.solid.bounds_after(&motion);
    }

    /// For a step of at most this length, in the copy's own frame. Each near piece of it stays behind the plane that
    /// now parts it from a piece of another body, or from a wall.
    pub fn rows(&self, copy: usize, length: f64, work: &mut u64) -> Vec<Row> {
        let Self { problem, room, bodies } = self;
        let body = &bodies[copy];
        let Some(item) = body.item else { return Vec::new() };
        let reach = TRAVEL * length;
        let centre = body.solid.bounds().centre();
        let levers = match problem.items[item].rotation {
            Rotation::Free => DVec3::ONE,
            Rotation::Upright => DVec3::Z,
            _ => DVec3::ZERO,
        } / body.radius();
        let rounding = ROUNDING * TOLERANCE * room.size().max_element();
        let mut rows = Vec::new();
        // The piece may reach `limit` along the normal.
        let mut hold = |piece: Convex, normal: DVec3, limit: f64| {
            let bulge = piece.bulge(normal);
            for point in piece.points.iter().map(|point| *point + bulge) {
                let slack = limit - point.dot(normal) + rounding;
                if slack < reach {
                    rows.push(Row {
                        slope: Step { shift: normal, turn: (point - centre).cross(normal) * levers },
                        slack,
                    });
                }
            }
        };
        for other in bodies.iter().enumerate().filter(|(index, _)| *index != copy).map(|(_, other)| other) {
            let least = other.item.map_or(body.wall(problem), |theirs| problem.distances_between(item, theirs).min);
            if body.bounds.distance(&other.bounds) < least + reach {
                let view = other.motion.seen_from(&body.motion);
                *work += body.solid.contacts(&other.solid, &view, least + reach, |Contact { own, separation }| {
                    hold(own, separation.normal, own.support(separation.normal) + separation.gap - least);
                });
            }
        }

        let smooth = body.solid.smooth();
        let points = smooth.map_or_else(|| body.solid.vertices(), |smooth| smooth.core().into());
        let whole = Convex { points: &points, rounding: smooth.map_or(DVec3::ZERO, |smooth| smooth.half_axes) };
        let mut hold_behind = |piece: Convex, normal: DVec3, offset: f64| {
            hold(piece, body.motion.unturn(normal), offset - body.wall(problem) - normal.dot(body.motion.position));
        };
        for (axis, normal) in DVec3::AXES.into_iter().enumerate() {
            hold_behind(whole, normal, room.high[axis]);
            hold_behind(whole, -normal, -room.low[axis]);
        }
        if problem.container.shape == ContainerShape::Cylinder {
            for point in points.chunks(1) {
                let outwards = body.motion.apply(point[0]).with_z(0.0).normalize_or(DVec3::X);
                hold_behind(Convex { points: point, ..whole }, outwards, room.high.x);
            }
        }
        *work += 1 + ((8 * points.len() + bodies.len()) / GLANCES) as u64;
        rows
    }
}
