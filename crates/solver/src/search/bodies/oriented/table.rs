//! The depth of any offset in a no-fit polygon, in constant time: a grid whose cells name the edges nearest to them.

use glam::Vec2;
use phipack_geometry::SortByNumber;

use super::no_fit::NoFit;
use crate::search::numeric::edge::{ALONG_BIAS, Edge};
use crate::search::numeric::lanes::{Block, Instructions, Kernel, Lanes};

/// Cells along each side of the grid.
const CELLS: usize = 32;
/// The steps in which a cell's distance is stored, to half of its diagonal.
const STEPS: f32 = 64.0;

pub struct Table {
    /// The centre of the first cell.
    low: Vec2,
    inverse_cell: Vec2,
    step: f32,
    cells: Box<[Cell; CELLS * CELLS]>,
    groups: Vec<Group>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    /// From its centre to the boundary, in steps; negative inside.
    distance: i16,
    group: u16,
}

/// Eight edges: the x and y of their starts and of their directions, and their lengths.
#[repr(align(32))]
struct Group([Block; 5]);

impl Table {
    /// The grid reaches `margin` beyond the polygon.
    pub fn new(no_fit: &NoFit, margin: f32) -> Self {
        let mut edges: Vec<Edge> = no_fit.boundary().into_iter().map(Edge::new).collect();
        if edges.is_empty() {
            // Two specks, which never overlap.
            edges.push(Edge { start: Vec2::ZERO, direction: Vec2::X, length: 0.0 });
        }
        let low = edges.iter().fold(Vec2::MAX, |low, edge| low.min(edge.start)) - margin;
        let size = (edges.iter().fold(Vec2::MIN, |high, edge| high.max(edge.start)) + margin - low) / CELLS as f32;
        let step = size.length() / 2.0 / STEPS;
        let node = |index: usize, side: usize| Vec2::new((index % side) as f32, (index / side) as f32);
        let nearest = |point: Vec2| {
            let distances = edges.iter().map(|edge| edge.squared_distance(point).to_bits()).zip(0..);
            distances.min().map_or(0, |(_, edge)| edge)
        };
        let at_nodes: Vec<usize> =
            (0..(CELLS + 1).pow(2)).map(|at| nearest(low + size * node(at, CELLS + 1))).collect();

        let (mut cells, mut groups) = (Box::new([Cell::default(); CELLS * CELLS]), Vec::<[usize; 8]>::new());
        let (mut ranks, mut needed): (Vec<(f32, usize)>, Vec<usize>) = Default::default();
        for (index, cell) in cells.iter_mut().enumerate() {
            let centre = low + size * (node(index, CELLS) + 0.5);
            ranks.clear();
            ranks.extend(edges.iter().map(|edge| edge.squared_distance(centre)).zip(0..));
            let least = ranks.iter().map(|(square, _)| *square).fold(f32::MAX, f32::min);
            // A cell needs the edges that pass through it or close by, and those nearest to its centre and corners.
            let corners = [0, 1, CELLS + 1, CELLS + 2].map(|corner| at_nodes[index + index / CELLS + corner]);
            corners.iter().for_each(|&edge| ranks[edge].0 = 0.0);
            let close = least.max(0.6 * size.length_squared());
            needed.clear();
            needed.extend(ranks.iter().filter(|(square, _)| *square <= close).map(|(_, edge)| *edge));
            let known = groups.iter().rposition(|group| needed.iter().all(|edge| group.contains(edge)));
            let group = known.unwrap_or_else(|| {
                ranks.sort_by_number(|entry| entry.0);
                groups.push(std::array::from_fn(|lane| ranks[lane % ranks.len()].1));
                groups.len() - 1
            });
            let sign = if no_fit.contains(centre.as_dvec2()) { -1.0 } else { 1.0 };
            *cell = Cell { distance: (sign * (least / ALONG_BIAS).sqrt() / step) as i16, group: group as u16 };
        }
        let row = |Edge { start, direction, length }: Edge| [start.x, start.y, direction.x, direction.y, length];
        let pack = |group: &[usize; 8]| Group(std::array::from_fn(|entry| group.map(|edge| row(edges[edge])[entry])));
        Self {
            low: low + size / 2.0,
            inverse_cell: size.recip(),
            step,
            cells,
            groups: groups.iter().map(pack).collect(),
            edges,
        }
    }

    /// By how much an offset falls short of being `gap` outside the polygon, and the shortest way out.
    /// With `is_rough`, a deep offset gets the depth of its cell's centre, and no way out.
    #[inline(always)]
    pub fn depth(&self, offset: Vec2, gap: f32, is_rough: bool, instructions: Instructions) -> Option<(f32, Vec2)> {
        let at = ((offset - self.low) * self.inverse_cell).max(Vec2::ZERO).min(Vec2::splat(CELLS as f32 - 1.0));
        // Adding 2^23 leaves the nearest whole number in the lowest bits.
        let [column, row] = (at + 8_388_608.0).to_array().map(|at| at.to_bits() as usize % CELLS);
        let Cell { distance, group } = self.cells[row * CELLS + column];
        let centre = f32::from(distance);
        if (centre - STEPS) * self.step > gap {
            return None;
        }
        if is_rough && centre < -STEPS {
            return Some((gap - centre * self.step, Vec2::ZERO));
        }
        let (distance, away) = instructions.run(Nearest { group: &self.groups[usize::from(group)], offset, centre });
        (distance < gap).then_some((gap - distance, away))
    }
}

/// The distance to the nearest edge of a group, negative inside, and the direction in which it grows.
struct Nearest<'a> {
    group: &'a Group,
    offset: Vec2,
    /// The distance of the offset's cell, in steps.
    centre: f32,
}

impl Kernel for Nearest<'_> {
    type Output = (f32, Vec2);

    #[inline(always)]
    fn run<L: Lanes>(self) -> Self::Output {
        let Self { group, offset, centre } = self;
        let Group([start_x, start_y, along_x, along_y, length]) = group;
        let (x, y) = (L::splat(offset.x) - L::load(start_x), L::splat(offset.y) - L::load(start_y));
        let along = x * L::load(along_x) + y * L::load(along_y);
        let across = x * L::load(along_y) - y * L::load(along_x);
        let beyond = along - along.max(L::splat(0.0)).min(L::load(length));
        let squares = across * across + L::splat(ALONG_BIAS) * beyond * beyond;
        let least = squares.least();
        let lane = (!(least - squares).negatives()).trailing_zeros() as usize % 8;
        let across = across.store()[lane];
        let beyond = beyond.store()[lane];
        let distance = least.store()[0].sqrt();
        let distance = distance.copysign(if centre.abs() > STEPS { centre } else { across });
        let direction = Vec2::new(along_x[lane], along_y[lane]);
        let away = (ALONG_BIAS * beyond * direction - across * direction.perp()) * distance.recip();
        (distance, if distance == 0.0 { -direction.perp() } else { away })
    }
}
