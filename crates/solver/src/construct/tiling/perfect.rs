//! A depth-first search for a tiling without waste, with restarts. It always fills a corner that some box must fill,
//! and turns back where a length is left that no row of the remaining boxes has (Lesh et al. 2004).

use phipack_geometry::SortByNumber;
use rand::RngExt;

use super::effort::Effort;
use super::target::{Step, Target};
use super::terrain::{Corner, Terrain};
use crate::Random;
use crate::construct::part::HAIR;

/// Counted nanoseconds for looking at one way or one terrace.
const WAY_WORK: u64 = 8;
const TERRACE_WORK: u64 = 30;
/// The nodes of the first attempt, and the factor on them from one attempt to the next.
const FIRST_NODES: f64 = 2000.0;
const GROWTH: f64 = 1.2;
/// Ways are tried by falling content, with each one's taken as up to this share more.
const SHUFFLE: f64 = 1.0;
/// A set of lengths has a bit for each multiple of a step.
type Lengths = u128;
const MOST_STEPS: f64 = (Lengths::BITS - 2) as f64;
/// A length that misses a multiple of the step by less than this share of it is that multiple.
const ROUNDING: f64 = 1e-6;

struct Search<'a> {
    target: &'a Target<'a>,
    /// For each axis, how many steps make a length of 1.
    resolution: [f64; 3],
    /// For each part and axis, the numbers of steps that its side may have, rounded either way.
    spans: Vec<[Vec<u32>; 3]>,
    order: Vec<usize>,
    left: Vec<usize>,
    /// One for each depth.
    terrains: Vec<Terrain>,
    steps: Vec<Step>,
    nodes_left: u64,
}

/// A tiling of a target that has no space to spare, if it finds one.
pub fn search(target: &Target, effort: &mut Effort, random: &mut Random) -> Option<Vec<Step>> {
    let mut search = Search::new(target);
    let mut nodes = FIRST_NODES;
    while !effort.is_spent() {
        let weight = |way: usize| target.ways[way].sides.element_product() * random.random_range(1.0..1.0 + SHUFFLE);
        let weights: Vec<f64> = (0..target.ways.len()).map(weight).collect();
        search.order.sort_by_number(|index| -weights[*index]);
        search.nodes_left = nodes as u64;
        if search.descend(effort) {
            return Some(search.steps);
        }
        // Nodes to spare mean that it has seen everything.
        if search.nodes_left > 0 {
            break;
        }
        nodes *= GROWTH;
    }
    None
}

/// The whole numbers of steps next to a length.
fn rounded(steps: f64) -> [u32; 2] {
    let below = (steps + ROUNDING) as u32;
    [below, below + u32::from(steps - f64::from(below) > ROUNDING)]
}

impl<'a> Search<'a> {
    fn new(target: &'a Target<'a>) -> Self {
        let resolution = [0, 1, 2].map(|axis| {
            let finest = MOST_STEPS / target.sides[axis];
            target.units[axis].map_or(finest, |unit| unit.recip().min(finest))
        });
        let mut spans = vec![[const { Vec::new() }; 3]; target.counts.len()];
        for way in &target.ways {
            for (axis, spans) in spans[way.part].iter_mut().enumerate() {
                spans.extend(rounded(way.sides[axis] * resolution[axis]));
                spans.sort_unstable();
                spans.dedup();
            }
        }
        let mut terrains = vec![Terrain::default(); target.copy_count() + 1];
        terrains[0].reset(target.sides);
        let order = (0..target.ways.len()).collect();
        Self {
            target,
            resolution,
            spans,
            order,
            left: target.counts.clone(),
            terrains,
            steps: Vec::new(),
            nodes_left: 0,
        }
    }

    /// For each axis, the lengths of all rows of the remaining boxes.
    fn rows(&self) -> [Lengths; 3] {
        let mut rows = [1; 3];
        for (spans, left) in self.spans.iter().zip(&self.left) {
            for _ in 0..*left {
                for (row, spans) in rows.iter_mut().zip(spans) {
                    *row = spans.iter().fold(*row, |longer, span| longer | *row << span);
                }
            }
        }
        rows
    }

    fn is_row(&self, rows: &[Lengths; 3], axis: usize, length: f64) -> bool {
        rounded(length * self.resolution[axis]).iter().any(|steps| rows[axis] >> steps & 1 == 1)
    }

    /// The corner to fill next: in the plane that of the narrowest valley. `None` if some space cannot be filled.
    fn corner(&self, rows: &[Lengths; 3]) -> Option<Corner> {
        let terrain = &self.terrains[self.steps.len()];
        if !terrain.terraces.iter().all(|terrace| self.is_row(rows, 2, self.target.sides.z - terrace.level)) {
            return None;
        }
        let mut best = Corner::default();
        terrain.survey(&terrain.lowest(), &mut best);
        if self.target.is_planar() {
            let mut other = Corner::default();
            for terrace in &terrain.terraces {
                terrain.survey(terrace, &mut other);
                if other.neighbours[0].min(other.neighbours[2]) > terrace.level + HAIR {
                    if !self.is_row(rows, 0, other.space.x) {
                        return None;
                    } else if other.space.x < best.space.x {
                        std::mem::swap(&mut best, &mut other);
                    }
                }
            }
        }
        Some(best)
    }

    fn descend(&mut self, effort: &mut Effort) -> bool {
        let depth = self.steps.len();
        if depth + 1 == self.terrains.len() {
            return true;
        }
        self.nodes_left -= 1;
        effort.spend(WAY_WORK * self.order.len() as u64 + TERRACE_WORK * self.terrains[depth].terraces.len() as u64);
        let rows = self.rows();
        let Some(corner) = self.corner(&rows) else { return false };
        for rank in 0..self.order.len() {
            let index = self.order[rank];
            let way = self.target.ways[index];
            if self.left[way.part] == 0
                || !corner.takes(way.sides)
                || !(0..3).all(|axis| self.is_row(&rows, axis, corner.space[axis] - way.sides[axis]))
            {
                continue;
            }
            if self.nodes_left == 0 || effort.is_spent() {
                return false;
            }
            let (done, rest) = self.terrains.split_at_mut(depth + 1);
            rest[0].copy_from(&done[depth]);
            rest[0].raise(&corner, way.sides);
            self.left[way.part] -= 1;
            self.steps.push((index, corner.point));
            if self.descend(effort) {
                return true;
            }
            self.steps.pop();
            self.left[way.part] += 1;
        }
        false
    }
}
