//! What holds one copy back, as linear conditions on its step.

use phipack_geometry::DVec3;
use phipack_geometry::spatial::{Bounds, Contact, Convex, Motion, Solid};
use phipack_model::{ContainerShape, Layout, Pose, Problem, Rotation, TOLERANCE};

use super::projection::{Row, Step};

/// No point of a copy goes more than this many times the length of its step.
const TRAVEL: f64 = 1.5;
/// One unit of work measures so many pairs of cells, or looks at so many vertices or boxes.
const PAIRS: u64 = 2;
const GLANCES: usize = 100;
/// Near cells are listed as far as a copy goes in so many steps.
const LISTED_STEPS: f64 = 2.5;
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
    near: Option<NearCells>,
}

/// A list of near pairs (Verlet 1967) for one copy. It holds until a point of that has gone `skin` from `motion`.
struct NearCells {
    copy: usize,
    motion: Motion,
    skin: f64,
    /// For each near body, its index, the distance to keep from it, and the pairs of cells.
    bodies: Vec<(usize, f64, Vec<[usize; 2]>)>,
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
        Self { problem, room: layout.room(problem), bodies: copies.chain(obstacles).flatten().collect(), near: None }
    }

    pub fn place(&mut self, copy: usize, motion: Motion) {
        let body = &mut self.bodies[copy];
        body.motion = motion;
        body.bounds = body.solid.bounds_after(&motion);
    }

    /// Whether it lies within a body whose surface it does not come near, or the reverse.
    pub fn is_buried(&self, copy: usize) -> bool {
        let body = &self.bodies[copy];
        let is_nested = |other: &Body| body.solid.is_nested_with(&other.solid, &other.motion.seen_from(&body.motion));
        self.near.iter().flat_map(|near| &near.bodies).any(|(other, ..)| is_nested(&self.bodies[*other]))
    }

    fn is_listed(&self, copy: usize, reach: f64) -> bool {
        let Body { solid, motion, .. } = &self.bodies[copy];
        let holds = |near: &NearCells| {
            let travel = |corner: &DVec3| motion.apply(*corner).distance(near.motion.apply(*corner));
            near.copy == copy && solid.bounds().corners().iter().all(|corner| travel(corner) + reach <= near.skin)
        };
        self.near.as_ref().is_some_and(holds)
    }

    fn list(&self, copy: usize, skin: f64, work: &mut u64) -> NearCells {
        let body = &self.bodies[copy];
        let others = self.bodies.iter().enumerate().filter(|(index, _)| *index != copy);
        let near = others.filter_map(|(index, other)| {
            let between = |(own, theirs)| self.problem.distances_between(own, theirs).min;
            let least = body.item.zip(other.item).map_or(body.wall(self.problem), between);
            (body.bounds.distance(&other.bounds) <= least + skin).then(|| {
                let (pairs, measured) =
                    body.solid.near_cells(&other.solid, &other.motion.seen_from(&body.motion), least + skin);
                *work += measured / PAIRS;
                (index, least, pairs)
            })
        });
        NearCells { copy, motion: body.motion, skin, bodies: near.collect() }
    }

    /// For a step of at most this length, in the copy's own frame.
    pub fn rows(&mut self, copy: usize, length: f64, work: &mut u64) -> Vec<Row> {
        let reach = TRAVEL * length;
        if !self.is_listed(copy, reach) {
            self.near = Some(self.list(copy, LISTED_STEPS * reach, work));
        }
        let Self { problem, room, bodies, near } = &*self;
        let body = &bodies[copy];
        let Some(item) = body.item else { return Vec::new() };
        let centre = body.solid.bounds().centre();
        let levers = match problem.items[item].rotation {
            Rotation::Free => DVec3::ONE,
            Rotation::Upright => DVec3::Z,
            _ => DVec3::ZERO,
        } / body.radius();
        let rounding = ROUNDING * TOLERANCE * room.size().max_element();
        let mut rows = Vec::new();
        let mut hold = |Contact { point, normal, gap }: Contact, least: f64| {
            if gap - least < reach {
                let slope = Step { shift: normal, turn: (point - centre).cross(normal) * levers };
                rows.push(Row { slope, slack: gap - least + rounding });
            }
        };
        for (other, least, pairs) in near.iter().flat_map(|near| &near.bodies) {
            let view = bodies[*other].motion.seen_from(&body.motion);
            body.solid.contacts(&bodies[*other].solid, pairs, &view, least + reach, |contact| hold(contact, *least));
            *work += pairs.len() as u64;
        }

        let smooth = body.solid.smooth();
        let points = smooth.map_or_else(|| body.solid.vertices(), |smooth| smooth.core().into());
        let whole = Convex { points: &points, rounding: smooth.map_or(DVec3::ZERO, |smooth| smooth.half_axes) };
        let mut hold_behind = |piece: Convex, normal: DVec3, offset: f64| {
            let room = offset - normal.dot(body.motion.position);
            let normal = body.motion.unturn(normal);
            let bulge = piece.bulge(normal);
            for point in piece.points.iter().map(|point| *point + bulge) {
                hold(Contact { point, normal, gap: room - point.dot(normal) }, body.wall(problem));
            }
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
