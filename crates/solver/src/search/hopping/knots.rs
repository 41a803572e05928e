//! Finds the copies of a soft layout that cannot be pulled out. Their parts are eroded first, by about as much as the
//! pressure makes them overlap.

use phipack_geometry::spatial::{Convex, Motion, Polytope};
use phipack_geometry::{DVec3, SortByNumber};
use phipack_model::Problem;
use phipack_model::removal::{Assembly, Blocker, Effort, take_apart};

use crate::search::bodies::Bodies;
use crate::search::container::Compartment;
use crate::search::energy::Scene;

/// Parts are eroded by this times the pressure, and by this much more; less half of the clearance.
const EROSION: f64 = 1.2;
const LEAST_EROSION: f64 = 2e-3;
/// Two that overlap even so are eroded by this much more.
const FURTHER_EROSION: f64 = 0.03;
/// No vertex goes more than this share of the way to its part's centre, nor deeper than this share of that centre.
const MOST_EROSION: f64 = 0.4;
/// About the nanoseconds of looking at a ball, and of a test of two parts for each of their vertices.
const BALL_EFFORT: u64 = 4;
const VERTEX_EFFORT: u64 = 30;

/// The solid of each item.
pub struct Knots(Vec<SoftSolid>);

struct SoftSolid {
    parts: Vec<SoftPart>,
    rounding: DVec3,
    radius: f64,
}

struct SoftPart {
    /// Each with its way for a unit of erosion.
    vertices: Vec<(DVec3, DVec3)>,
    most_erosion: f64,
    centre: DVec3,
    radius: f64,
}

impl Knots {
    /// `None` unless the packing has to come apart, and has solids that can link.
    pub fn new(problem: &Problem) -> Option<Self> {
        let items = problem.items.iter().take_while(|_| problem.separable);
        let solids = items.filter_map(|item| item.shape.convex_parts()).map(|(parts, rounding)| {
            let parts: Vec<SoftPart> = parts.iter().map(|part| SoftPart::new(part, rounding)).collect();
            let radius = parts.iter().map(|part| part.centre.length() + part.radius).fold(0.0, f64::max);
            SoftSolid { parts, rounding, radius }
        });
        Some(Self(solids.collect())).filter(|knots| knots.0.iter().any(|solid| solid.parts.len() > 1))
    }

    /// Those of these copies that are left when all that can have been pulled out, were there no others.
    pub fn among<B: Bodies>(
        &self,
        scene: &mut Scene<B>,
        copies: impl Iterator<Item = usize>,
        pressure: f32,
    ) -> Vec<usize> {
        let copies: Vec<usize> = copies.filter(|&copy| !scene.is_left_out(copy)).collect();
        let row = scene.container.compartments();
        let member = |&copy: &usize| {
            let pose = scene.poses[copy];
            Member {
                solid: &self.0[scene.items.item_of[copy] as usize],
                motion: Motion::new(pose.position.as_dvec3(), pose.turn.as_dquat()),
                container: if row.is_empty() { 0 } else { Compartment::place_of(row, pose.position) },
            }
        };
        let clearance = f64::from(scene.items.clearance * scene.items.spacing.factor);
        let erosion = (EROSION * f64::from(pressure) + LEAST_EROSION - clearance / 2.0).max(0.0);
        let mut group =
            Group { members: copies.iter().map(member).collect(), tester: Tester { erosion, ..Tester::default() } };
        let stuck = take_apart(&mut group, Effort::Steered).err().unwrap_or_default();
        scene.effort += group.tester.effort;
        stuck.into_iter().map(|member| copies[member]).collect()
    }
}

impl SoftPart {
    fn new(part: &Polytope, rounding: DVec3) -> Self {
        let centre = part.centre();
        let most_erosion =
            MOST_EROSION * (-part.height(centre)).min(part.bounds().size().length() + rounding.min_element());
        let mut normals = vec![Vec::new(); part.vertices.len()];
        for face in &part.faces {
            face.corners.iter().for_each(|&corner| normals[corner].push(face.plane.normal));
        }
        let with_way = |(vertex, normals): (&DVec3, Vec<DVec3>)| {
            let outwards = normals.iter().sum::<DVec3>().normalize_or_zero();
            let steepest = normals.iter().map(|normal| normal.dot(outwards)).fold(1.0, f64::min);
            let longest = MOST_EROSION * vertex.distance(centre) / most_erosion;
            (*vertex, -outwards * steepest.max(f64::EPSILON).recip().min(longest))
        };
        let radius =
            part.vertices.iter().map(|vertex| vertex.distance(centre)).fold(0.0, f64::max) + rounding.max_element();
        Self { vertices: part.vertices.iter().zip(normals).map(with_way).collect(), most_erosion, centre, radius }
    }

    /// Puts its vertices in `points`, and returns its rounding.
    fn erode(&self, depth: f64, rounding: DVec3, points: &mut Vec<DVec3>) -> DVec3 {
        points.clear();
        points.extend(self.vertices.iter().map(|(vertex, way)| *vertex + depth.min(self.most_erosion) * *way));
        (rounding - depth).max((1.0 - MOST_EROSION) * rounding)
    }
}

struct Member<'a> {
    solid: &'a SoftSolid,
    motion: Motion,
    container: usize,
}

struct Group<'a> {
    members: Vec<Member<'a>>,
    tester: Tester,
}

impl Assembly for Group<'_> {
    fn frames(&self) -> Vec<Motion> {
        self.members.iter().map(|member| member.motion).collect()
    }

    fn blocker(&mut self, copy: usize, direction: DVec3, is_there: &[bool]) -> Option<Blocker> {
        let own = &self.members[copy];
        self.tester.effort += BALL_EFFORT * self.members.len() as u64;
        let may_block = |(index, other): &(usize, &Member)| {
            let between = other.motion.position - own.motion.position;
            *index != copy
                && is_there[*index]
                && other.container == own.container
                && is_ahead(between, own.solid.radius + other.solid.radius, direction)
        };
        let mut others: Vec<(usize, &Member)> = self.members.iter().enumerate().filter(may_block).collect();
        // The nearest to where it goes first are the likeliest.
        let ahead = own.motion.position + own.solid.radius / 2.0 * direction;
        let distance = |other: &Member| other.motion.position.distance_squared(ahead);
        others.sort_by_number(|entry| distance(entry.1));
        others.into_iter().find_map(|(index, other)| {
            let view = other.motion.seen_from(&own.motion);
            let normal = self.tester.obstruction([own.solid, other.solid], &view, own.motion.unturn(direction))?;
            Some(Blocker { copy: index, normal: own.motion.turn * normal })
        })
    }
}

/// Whether a ray from the origin meets the ball.
fn is_ahead(centre: DVec3, radius: f64, direction: DVec3) -> bool {
    centre.length_squared() - centre.dot(direction).max(0.0).powi(2) < radius * radius
}

#[derive(Default)]
struct Tester {
    erosion: f64,
    effort: u64,
    own: Vec<DVec3>,
    other: Vec<DVec3>,
}

impl Tester {
    /// As [`Solid::obstruction`](phipack_geometry::spatial::Solid::obstruction) has it.
    fn obstruction(&mut self, solids: [&SoftSolid; 2], view: &Motion, direction: DVec3) -> Option<DVec3> {
        self.effort += BALL_EFFORT * (solids[0].parts.len() * solids[1].parts.len()) as u64;
        solids[1].parts.iter().find_map(|other| {
            let centre = Some(view.apply(other.centre))
                .filter(|at| is_ahead(*at, solids[0].radius + other.radius, direction))?;
            let near = solids[0]
                .parts
                .iter()
                .filter(|own| is_ahead(centre - own.centre, own.radius + other.radius, direction));
            near.into_iter().find_map(|own| self.of_parts(solids, [own, other], view, direction))
        })
    }

    fn of_parts(
        &mut self,
        solids: [&SoftSolid; 2],
        parts: [&SoftPart; 2],
        view: &Motion,
        direction: DVec3,
    ) -> Option<DVec3> {
        let between = view.apply(parts[1].centre) - parts[0].centre;
        let path = (between.length() + parts[0].radius + parts[1].radius) * direction;
        for depth in [self.erosion, self.erosion + FURTHER_EROSION] {
            let rounding = parts[0].erode(depth, solids[0].rounding, &mut self.own);
            let other_rounding = parts[1].erode(depth, solids[1].rounding, &mut self.other);
            let count = self.own.len();
            self.own.extend_from_within(..);
            self.own[count..].iter_mut().for_each(|point| *point += path);
            self.effort += VERTEX_EFFORT * (self.own.len() + self.other.len()) as u64;
            let other = Convex { points: &self.other, rounding: other_rounding };
            if (Convex { points: &self.own, rounding }).clearance(&other, view, 0.0).is_some() {
                return None;
            }
            if let Some(apart) =
                (Convex { points: &self.own[..count], rounding }).clearance(&other, view, f64::INFINITY)
            {
                return Some(apart.normal);
            }
        }
        // They have pierced each other, which is for the energy to undo.
        None
    }
}
