//! A depth-first search for polygons that tile a polygon without waste, with restarts.
//!
//! Some part has a vertex in each convex corner of the free region, and an edge along the corner's first side. The
//! search fills the corner where the fewest parts can do that, and is done when nothing is left of the region.

use phipack_geometry::planar::Ring;
use phipack_geometry::{DVec2, Shape, SortByNumber};
use phipack_model::{Placement, Pose, Problem, Rotation};
use rand::RngExt;

use super::effort::Effort;
use super::shore::{Corner, NEAR, Shore, opening};
use crate::Random;
use crate::construct::part::Part;
use crate::rotation::allowed_degrees;

/// Counted nanoseconds for looking at one grip, and for holding an edge against one side of the shore.
const GRIP_WORK: u64 = 12;
const SIDE_WORK: u64 = 6;
/// The nodes of the first attempt, and the factor on them from one attempt to the next.
const FIRST_NODES: f64 = 300.0;
const GROWTH: f64 = 1.1;
/// Parts are tried by falling content, with each one's taken as up to this factor more. It counts so many times for
/// filling the corner's whole angle, and again for filling its whole side.
const SHUFFLE: f64 = 4.0;
const EXACT: f64 = 4.0;

/// A part, or its mirror image, held by one convex vertex.
struct Grip {
    part: usize,
    item: usize,
    /// Its corners, with that vertex at the origin and the next on the x axis, and where its own origin then lies.
    points: Vec<DVec2>,
    origin: DVec2,
    angle: f64,
    /// The direction of that first edge in the item's own frame, and in each allowed turn; `None` if it turns freely.
    own_direction: DVec2,
    directions: Option<Vec<DVec2>>,
    /// The first grip of the same part that has the same points.
    twin: usize,
}

pub struct Jigsaw<'a> {
    problem: &'a Problem,
    parts: &'a [Part],
    grips: Vec<Grip>,
    sharpest: f64,
}

struct Search<'a> {
    jigsaw: &'a Jigsaw<'a>,
    left: &'a mut [usize],
    placements: Vec<Placement>,
    nodes_left: u64,
}

impl<'a> Jigsaw<'a> {
    /// `None` unless all parts are polygons without holes, and may touch each other and the wall.
    pub fn new(problem: &'a Problem, parts: &'a [Part]) -> Option<Self> {
        let mut grips: Vec<Grip> = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let first = grips.len();
            let image = part.turns.iter().map(|turn| turn.item).find(|item| *item != part.item);
            for item in std::iter::once(part.item).chain(image) {
                for grip in Grip::all(problem, index, item)? {
                    let twin = (first..grips.len()).find(|known| grips[*known].is_like(&grip)).unwrap_or(grips.len());
                    grips.push(Grip { twin, ..grip });
                }
            }
        }
        let sharpest = grips.iter().map(|grip| grip.angle).fold(f64::INFINITY, f64::min);
        (problem.widest_gap() == 0.0).then_some(Self { problem, parts, grips, sharpest })
    }

    /// A tiling of a counter-clockwise polygon, if it finds one. Its copies are taken from those that are left.
    pub fn search(
        &self,
        ring: &Ring,
        left: &mut [usize],
        effort: &mut Effort,
        random: &mut Random,
    ) -> Option<Vec<Placement>> {
        let shore = Shore::new(ring);
        let mut search = Search { jigsaw: self, left, placements: Vec::new(), nodes_left: 0 };
        let mut nodes = FIRST_NODES;
        // Nodes to spare mean that it has seen everything.
        while search.nodes_left == 0 && !effort.is_spent() {
            search.nodes_left = nodes as u64;
            if search.descend(&shore, effort, random) {
                return Some(search.placements);
            }
            nodes *= GROWTH;
        }
        None
    }
}

impl Grip {
    fn all(problem: &Problem, part: usize, item: usize) -> Option<Vec<Self>> {
        let Shape::Outline(outline) = &problem.items[item].shape else { return None };
        let ring = &outline.outer.0;
        if !outline.holes.is_empty() || ring.iter().any(|vertex| vertex.bulge != 0.0) || problem.items[item].wall > 0.0
        {
            return None;
        }
        let turns = match &problem.items[item].rotation {
            Rotation::Free => None,
            Rotation::Listed(angles) => Some(angles.clone()),
            Rotation::Range { min, max } => Some(vec![*min, *max]),
            _ => Some(vec![0.0]),
        };
        let grip = |first: usize| {
            let point = |step: usize| ring[(first + step) % ring.len()].point;
            let own_direction = (point(1) - point(0)).normalize();
            let held = |other: DVec2| own_direction.with_y(-own_direction.y).rotate(other - point(0));
            let points: Vec<DVec2> = (0..ring.len()).map(|step| held(point(step))).collect();
            let turned = |degrees: &f64| DVec2::from_angle(degrees.to_radians()).rotate(own_direction);
            let directions = turns.as_ref().map(|turns| turns.iter().map(turned).collect());
            let angle = opening(DVec2::X, points[ring.len() - 1]);
            Self { part, item, points, origin: held(DVec2::ZERO), angle, own_direction, directions, twin: 0 }
        };
        Some((0..ring.len()).map(grip).filter(|grip| grip.angle < std::f64::consts::PI).collect())
    }

    fn is_like(&self, other: &Self) -> bool {
        self.points.len() == other.points.len()
            && self.points.iter().zip(&other.points).all(|(a, b)| a.abs_diff_eq(*b, NEAR))
    }

    fn put(&self, corner: &Corner, points: &mut Vec<DVec2>) {
        points.clear();
        points.extend(self.points.iter().map(|point| corner.point + corner.direction.rotate(*point)));
    }
}

impl<'a> Search<'a> {
    fn descend(&mut self, shore: &Shore, effort: &mut Effort, random: &mut Random) -> bool {
        let Jigsaw { problem, parts, .. } = self.jigsaw;
        if shore.is_empty() {
            return true;
        } else if self.nodes_left == 0 || effort.is_spent() {
            return false;
        }
        self.nodes_left -= 1;
        let mut tightest: Option<(Corner, Vec<&Grip>)> = None;
        for corner in shore.corners() {
            let fewest = tightest.as_ref().map_or(usize::MAX, |(_, grips)| grips.len());
            let grips = self.fitting(shore, &corner, fewest, effort);
            if grips.len() < fewest {
                tightest = Some((corner, grips));
            }
        }
        let Some((corner, grips)) = tightest else { return false };
        let weighed = |grip: &'a Grip| {
            let misses = [grip.angle - corner.angle, grip.points[1].x - corner.length];
            let exact = misses.iter().filter(|miss| miss.abs() < NEAR).count();
            (parts[grip.part].envelope.content * EXACT.powi(exact as i32) * random.random_range(1.0..SHUFFLE), grip)
        };
        let mut grips: Vec<(f64, &Grip)> = grips.into_iter().map(weighed).collect();
        grips.sort_by_number(|entry| -entry.0);
        let mut points = Vec::new();
        for (_, grip) in grips {
            grip.put(&corner, &mut points);
            effort.spend(2 * SIDE_WORK * (shore.len() * (shore.len() + points.len())) as u64);
            let turn = grip.own_direction.angle_to(corner.direction).to_degrees();
            let degrees = allowed_degrees(&problem.items[grip.item].rotation, turn);
            let position = corner.point + corner.direction.rotate(grip.origin);
            self.left[grip.part] -= 1;
            self.placements.push(Placement::new(grip.item, Pose::Planar { position, degrees }));
            if self.descend(&shore.without(&points), effort, random) {
                return true;
            }
            self.placements.pop();
            self.left[grip.part] += 1;
        }
        false
    }

    /// Up to `most` of the grips that go into the corner.
    fn fitting(&self, shore: &Shore, corner: &Corner, most: usize, effort: &mut Effort) -> Vec<&'a Grip> {
        let mut fitting: Vec<&Grip> = Vec::new();
        let mut points = Vec::new();
        let mut work = 0;
        for grip in self.jigsaw.grips.iter().filter(|grip| self.left[grip.part] > 0) {
            if fitting.len() >= most {
                break;
            }
            work += GRIP_WORK;
            let rest = corner.angle - grip.angle;
            let is_along = |direction: &DVec2| direction.abs_diff_eq(corner.direction, NEAR);
            if (rest.abs() < NEAR || rest > self.jigsaw.sharpest - NEAR)
                && grip.directions.as_ref().is_none_or(|directions| directions.iter().any(is_along))
                && fitting.iter().all(|known| known.twin != grip.twin)
            {
                grip.put(corner, &mut points);
                work += SIDE_WORK * (shore.len() * points.len()) as u64 / 2;
                fitting.extend((!shore.cuts(&points)).then_some(grip));
            }
        }
        effort.spend(work);
        fitting
    }
}
