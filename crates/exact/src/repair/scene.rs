//! A layout's contacts, to first order in a step.

use phipack_geometry::{BoxTree, DVec2, DVec3};
use phipack_model::{ContainerShape, Layout, Pose, Problem, Rotation};
use rand::RngExt;

use super::freedom::{Concession, Freedom};
use super::pieces::{Pieces, Placed};
use super::program::{Program, Row};
use crate::proof::least_distance;

/// How far off the plane between two pieces a point can matter, as a multiple of the most that an unknown changes.
const LEVERAGE: f64 = 4.0;

pub struct Scene<'a> {
    problem: &'a Problem,
    layout: &'a Layout,
    /// The copies, the obstacles, and last the outside of a polygon or a hull.
    bodies: Vec<Placed>,
    /// The first unknowns, each as its share times `extent`.
    concessions: Vec<Concession>,
    /// Of each copy.
    freedoms: Vec<Freedom>,
    /// The number of all those.
    unknowns: usize,
    /// The largest coordinate.
    pub extent: f64,
}

impl<'a> Scene<'a> {
    /// `pieces` has those of each item.
    pub fn new(problem: &'a Problem, layout: &'a Layout, pieces: &[Pieces]) -> Self {
        let concessions = Concession::all(problem, layout);
        let (mut bodies, mut freedoms) = (Vec::new(), Vec::new());
        let mut unknowns = concessions.len();
        for placement in &layout.placements {
            let body = pieces[placement.item].placed(&placement.pose, placement.mirrored, layout.scale);
            let is_ball = body.cores.iter().map(Vec::len).eq([1]);
            let rotation = if is_ball { &Rotation::None } else { &problem.items[placement.item].rotation };
            let freedom = Freedom::new(unknowns, rotation, &placement.pose, body.centre(), body.bounds.extent());
            unknowns += freedom.count();
            freedoms.push(freedom);
            bodies.push(body);
        }
        let corners = bodies.iter().flat_map(|body| [body.bounds.low.into(), body.bounds.high.into(), body.origin]);
        let extent = corners.map(|corner: DVec3| corner.abs().max_element()).fold(0.0, f64::max);

        let container = layout.container(problem);
        bodies.extend(container.obstacles.iter().map(|body| Pieces::of(&body.shape).placed(&body.pose, false, 1.0)));
        if matches!(container.shape, ContainerShape::Polygon(_) | ContainerShape::Hull { .. }) {
            let unmoved = Pose::Planar { position: DVec2::ZERO, degrees: 0.0 };
            bodies.push(Pieces::outside(&layout.outline(problem)).placed(&unmoved, false, 1.0));
        }
        Self { problem, layout, bodies, concessions, freedoms, unknowns, extent }
    }

    /// Asks for `margin` more than every least distance, at each place that steps of up to `trust` can close.
    pub fn program(&self, margin: f64, trust: f64) -> Program {
        let reach = margin + LEVERAGE * trust;
        let prices = self.concessions.iter().map(|concession| concession.price(self.problem, self.layout)).collect();
        let mut program = Program { prices, unknowns: self.unknowns, contacts: Vec::new() };
        program.contacts.extend((0..self.freedoms.len()).map(|copy| self.at_walls(copy, reach)));

        let walls = self.problem.items.iter().map(|item| item.wall);
        let widest = walls.fold(self.problem.widest_gap().max(self.layout.clearance), f64::max) + reach;
        BoxTree::new(self.bodies.iter().map(|body| body.bounds)).own_pairs(widest, |first, second| {
            if first.min(second) < self.freedoms.len() {
                self.add_contacts([first.min(second), first.max(second)], reach, &mut program);
            }
            widest
        });
        program.contacts.retain(|rows| !rows.is_empty());
        program.contacts.iter_mut().flatten().for_each(|row| row.gap -= margin);
        program
    }

    pub fn after(&self, step: &[f64]) -> Layout {
        let mut layout = self.layout.clone();
        for (concession, amount) in self.concessions.iter().zip(step) {
            concession.make(&mut layout, amount / self.extent);
        }
        for (freedom, placement) in self.freedoms.iter().zip(&mut layout.placements) {
            freedom.apply(step, &mut placement.pose);
        }
        layout
    }

    /// With every copy moved at random, by up to a `share` of the extent.
    pub fn shaken(&self, share: f64, random: &mut impl RngExt) -> Layout {
        let mut step = vec![0.0; self.concessions.len()];
        step.resize_with(self.unknowns, || share * self.extent * random.random_range(-1.0..1.0));
        self.after(&step)
    }

    /// The rows of a copy against flat and round walls.
    fn at_walls(&self, copy: usize, reach: f64) -> Vec<Row> {
        let body = &self.bodies[copy];
        let least = self.problem.items[self.layout.placements[copy].item].wall;
        let mut rows = Vec::new();
        for &point in body.cores.iter().flatten() {
            for (outward, size) in walls_facing(&self.layout.container(self.problem).shape, point) {
                let offset = size.map_or(0.0, |size| self.layout.sizes[size]);
                let gap = offset - outward.dot(point) - body.radius - least;
                if gap <= reach {
                    let mut slopes = self.retreat(copy, point, outward);
                    slopes.extend(size.and_then(|size| self.slope(Concession::Size(size), offset)));
                    rows.push(Row { gap, slopes });
                }
            }
        }
        rows
    }

    /// For each two pieces, a plane stays between each point of one and each of the other. It is free to tilt.
    fn add_contacts(&self, [first, second]: [usize; 2], reach: f64, program: &mut Program) {
        let (ours, theirs) = (&self.bodies[first], &self.bodies[second]);
        let (least, is_clearance) = self.least(first, second);
        ours.tree.pairs(&theirs.tree, least + reach, |our_piece, their_piece| {
            let Some(normal) = ours.normal(our_piece, theirs, their_piece, least + reach) else { return least + reach };
            let near = foremost(&ours.cores[our_piece], normal, reach);
            let across = foremost(&theirs.cores[their_piece], -normal, reach);
            let tangents = if near.len() + across.len() > 2 { self.tangents(normal) } else { Vec::new() };
            let tilts = program.add_unknowns(tangents.len());
            let size = ours.bounds.extent().min(theirs.bounds.extent());
            let row = |from: DVec3, to: DVec3| {
                let mut slopes = [self.retreat(first, from, normal), self.retreat(second, to, -normal)].concat();
                slopes.extend((tilts..).zip(tangents.iter().map(|tangent| tangent.dot(to - from) / size)));
                slopes.extend(self.slope(Concession::Clearance, least).filter(|_| is_clearance));
                Row { gap: normal.dot(to - from) - ours.radius - theirs.radius - least, slopes: merged(slopes) }
            };
            program.contacts.push(near.iter().flat_map(|&from| across.iter().map(move |&to| row(from, to))).collect());
            least + reach
        });
    }

    /// The least distance from a copy to a later body, and whether that is the layout's clearance.
    fn least(&self, copy: usize, body: usize) -> (f64, bool) {
        let item = self.layout.placements[copy].item;
        let Some(other) = self.layout.placements.get(body) else { return (self.problem.items[item].wall, false) };
        let least = least_distance(self.problem, self.layout, item, other.item);
        (least, least > self.problem.distances_between(item, other.item).min)
    }

    /// How far each unknown draws a body's surface back, at a point of a core and against an `outward` direction.
    fn retreat(&self, index: usize, point: DVec3, outward: DVec3) -> Vec<(usize, f64)> {
        let body = &self.bodies[index];
        let height = outward.dot(point - body.origin) + body.radius;
        if let Some(freedom) = self.freedoms.get(index) {
            return freedom.slopes(point, -outward).chain(self.slope(Concession::Scale, height)).collect();
        }
        let is_obstacle = index < self.freedoms.len() + self.layout.container(self.problem).obstacles.len();
        let growths = [Concession::Size(0), Concession::Hull].into_iter().filter(|_| !is_obstacle);
        growths.filter_map(|growth| self.slope(growth, -height)).collect()
    }

    /// That of a gap which gains `length` times the share that is conceded, if it can be.
    fn slope(&self, concession: Concession, length: f64) -> Option<(usize, f64)> {
        Some((self.concessions.iter().position(|&own| own == concession)?, length / self.extent))
    }

    fn tangents(&self, normal: DVec3) -> Vec<DVec3> {
        match self.problem.dimension() {
            2 => vec![normal.cross(DVec3::Z)],
            _ => <[DVec3; 2]>::from(normal.any_orthonormal_pair()).into(),
        }
    }
}

/// The outward normal of each flat or round wall, and the size that is its distance from the origin, unless that is 0.
fn walls_facing(shape: &ContainerShape, point: DVec3) -> Vec<(DVec3, Option<usize>)> {
    let slab = |axis: usize, size: usize| [(-DVec3::AXES[axis], None), (DVec3::AXES[axis], Some(size))];
    let round = |radial: DVec3| (radial.normalize_or(DVec3::X), Some(0));
    let axes = 0..shape.dimension();
    match shape {
        ContainerShape::Rectangle | ContainerShape::Box => axes.flat_map(|axis| slab(axis, axis)).collect(),
        ContainerShape::Square | ContainerShape::Cube => axes.flat_map(|axis| slab(axis, 0)).collect(),
        ContainerShape::Circle | ContainerShape::Sphere => vec![round(point)],
        ContainerShape::Cylinder => slab(2, 1).into_iter().chain([round(point.with_z(0.0))]).collect(),
        ContainerShape::Polygon(_) | ContainerShape::Hull { .. } => Vec::new(),
    }
}

/// The points that are within `reach` of the farthest along a direction.
fn foremost(points: &[DVec3], direction: DVec3, reach: f64) -> Vec<DVec3> {
    let top = points.iter().map(|point| point.dot(direction)).fold(f64::MIN, f64::max);
    points.iter().copied().filter(|point| point.dot(direction) >= top - reach).collect()
}

/// With each unknown once.
fn merged(mut slopes: Vec<(usize, f64)>) -> Vec<(usize, f64)> {
    slopes.sort_by_key(|&(unknown, _)| unknown);
    slopes.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|(_, slope)| slope).sum())).collect()
}
