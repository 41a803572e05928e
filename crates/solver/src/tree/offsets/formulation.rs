//! The variables and rows of the linear programs. Copy `k` lies at variables `2k` and `2k + 1`; the level comes last.

use phipack_geometry::{DVec2, SortByNumber};
use phipack_model::{Layout, Placement, Pose, Problem};

use super::orientation::Orientation;
use super::sector::HalfPlane;
use super::sizing::{LinearWall, Sizing};
use crate::container::Boundary;
use crate::measures::is_disc;
use crate::tree::simplex::{LinearProgram, Row};
use crate::tree::{SLACK, Unsupported};

/// Beyond these, one node takes too long and too much memory for even a weak bound.
const MOST_COPIES: usize = 100;
const MOST_PIECES: usize = 500;

pub struct Formulation {
    pub sizing: Sizing,
    /// The item of each copy.
    pub items: Vec<usize>,
    orientations: Vec<Vec<Orientation>>,
    wall_clearances: Vec<f64>,
    clearances: Vec<Vec<f64>>,
    /// Rows that rule out renumbered, mirrored and turned repeats of a packing.
    symmetry: Vec<Row>,
}

impl Formulation {
    pub fn new(problem: &Problem, boundary: &Boundary) -> Result<Self, Unsupported> {
        let too_many = |what: &str, count: usize, most: usize| match count > most {
            true => Err(Unsupported(format!("it has {count} {what}, and proofs cover at most {most}"))),
            false => Ok(()),
        };
        too_many("items", problem.copy_count(), MOST_COPIES)?;
        let sizing = Sizing::new(problem, boundary);
        let orientations = problem.items.iter().map(|item| Orientation::all(item, sizing.scale / sizing.unit));
        let items = 0..problem.items.len();
        let clearance = |first: usize, second: usize| problem.distances_between(first, second).min / sizing.unit;
        let mut formulation = Self {
            items: problem.copies().collect(),
            orientations: orientations.collect::<Result<_, _>>()?,
            wall_clearances: problem.items.iter().map(|item| item.wall / sizing.unit).collect(),
            clearances: items.clone().map(|a| items.clone().map(|b| clearance(a, b)).collect()).collect(),
            symmetry: Vec::new(),
            sizing,
        };
        too_many(
            "convex pieces",
            (0..formulation.items.len()).map(|copy| formulation.pieces(copy)).sum(),
            MOST_PIECES,
        )?;
        formulation.symmetry = formulation.symmetry_rows(problem, boundary);
        Ok(formulation)
    }

    /// The copy at each of its angles.
    pub fn orientations(&self, copy: usize) -> &[Orientation] {
        &self.orientations[self.items[copy]]
    }

    pub fn pieces(&self, copy: usize) -> usize {
        self.orientations(copy)[0].pieces.len()
    }

    pub fn clearance(&self, [first, second]: [usize; 2]) -> f64 {
        self.clearances[self.items[first]][self.items[second]]
    }

    /// The index of the level.
    pub fn level(&self) -> usize {
        2 * self.items.len()
    }

    /// The factor on the items at this point of a program.
    pub fn scale(&self, point: &[f64]) -> f64 {
        if self.sizing.scales_items { point[self.level()].max(0.0) } else { 1.0 }
    }

    /// A program without rows.
    pub fn program(&self) -> LinearProgram {
        let mut cost = vec![0.0; self.level()];
        cost.push(if self.sizing.scales_items { -1.0 } else { 1.0 });
        let (low, high) = (self.sizing.bounds.0 - SLACK, self.sizing.bounds.1 + SLACK);
        let ranges = self.items.iter().flat_map(|_| [(low.x, high.x), (low.y, high.y)]).chain([(0.0, 1.0)]);
        LinearProgram::new(cost, ranges.collect())
    }

    /// The rows that hold before any decision.
    pub fn root_rows(&self) -> impl Iterator<Item = Row> {
        let walls = (0..self.items.len()).flat_map(|copy| self.wall_rows(copy, self.orientations(copy)));
        walls.chain(self.symmetry.iter().copied())
    }

    /// Keeps the copy inside the walls, as far as that holds for each of these orientations.
    pub fn wall_rows(&self, copy: usize, orientations: &[Orientation]) -> impl Iterator<Item = Row> {
        self.sizing.walls.iter().map(move |wall| {
            let reach =
                orientations.iter().map(|orientation| orientation.support(wall.normal)).fold(f64::INFINITY, f64::min);
            self.wall_row(copy, wall, reach)
        })
    }

    /// How far the copy sticks out of a round container at this point, and the tangent that would stop it.
    pub fn tangent(&self, copy: usize, orientation: &Orientation, point: &[f64]) -> (f64, Row) {
        let (normal, distance) = orientation.farthest(position(point, copy), self.scale(point));
        let wall = LinearWall { normal, ..self.sizing.walls[0] };
        let room = wall.fixed + wall.growing * point[self.level()] - self.wall_clearances[self.items[copy]];
        (distance - room, self.wall_row(copy, &wall, orientation.support(normal)))
    }

    /// Keeps the offset from the first copy to the second in a half plane.
    pub fn offset_row(&self, [first, second]: [usize; 2], half: HalfPlane) -> Row {
        let DVec2 { x, y } = half.normal;
        let (fixed, growing) = self.scaled(half.reach);
        let terms =
            [(2 * first, -x), (2 * first + 1, -y), (2 * second, x), (2 * second + 1, y), (self.level(), -growing)];
        Row::new(terms, fixed + half.margin)
    }

    pub fn layout(&self, orientations: &[&Orientation], point: &[f64]) -> Layout {
        let placement = |(copy, orientation): (usize, &&Orientation)| {
            let position = self.sizing.unit * (position(point, copy) + self.scale(point) * orientation.motion.position);
            let pose = Pose::Planar { position, degrees: orientation.degrees };
            Placement::new(self.items[copy], pose)
        };
        let placements = orientations.iter().enumerate().map(placement).collect();
        Layout { placements, ..self.sizing.layout(point[self.level()]) }
    }

    fn wall_row(&self, copy: usize, wall: &LinearWall, reach: f64) -> Row {
        let (fixed, growing) = self.scaled(reach);
        let terms =
            [(2 * copy, -wall.normal.x), (2 * copy + 1, -wall.normal.y), (self.level(), wall.growing - growing)];
        Row::new(terms, fixed + self.wall_clearances[self.items[copy]] - wall.fixed)
    }

    /// A length of an item, as a fixed part and a multiple of the level.
    fn scaled(&self, length: f64) -> (f64, f64) {
        if self.sizing.scales_items { (0.0, length) } else { (length, 0.0) }
    }

    fn symmetry_rows(&self, problem: &Problem, boundary: &Boundary) -> Vec<Row> {
        // Equal copies are numbered from left to right.
        let twins = (1..self.items.len()).filter(|&copy| self.items[copy - 1] == self.items[copy]);
        let mut rows: Vec<Row> = twins.map(|copy| Row::new([(2 * copy, 1.0), (2 * copy - 2, -1.0)], 0.0)).collect();
        if !problem.items.iter().all(|item| is_disc(&item.shape)) {
            return rows;
        }
        let mut by_size: Vec<usize> = (0..self.items.len()).collect();
        by_size.sort_by_number(|&index| -self.orientations(index)[0].bounds.1.x);
        let first = by_size[0];
        let last = first + problem.items[self.items[first]].count - 1;
        if self.sizing.is_round {
            // Of the largest circles, the one farthest out is turned to the left; the next is mirrored upwards.
            rows.extend([(1, 1.0), (1, -1.0), (0, -1.0)].map(|(axis, sign)| Row::new([(2 * first + axis, sign)], 0.0)));
            rows.extend(by_size.get(1).map(|next| Row::new([(2 * next + 1, 1.0)], 0.0)));
        } else if boundary.corners.is_empty()
            && let [_bottom, right, top, _left] = self.sizing.walls[..]
        {
            // In a rectangle the largest circles are mirrored to the left, and the first of them downwards.
            rows.push(Row::new([(2 * first, -1.0), (2 * last, -1.0), (self.level(), right.growing)], -right.fixed));
            rows.push(Row::new([(2 * first + 1, -2.0), (self.level(), top.growing)], -top.fixed));
        }
        rows
    }
}

pub fn position(point: &[f64], copy: usize) -> DVec2 {
    DVec2::new(point[2 * copy], point[2 * copy + 1])
}
