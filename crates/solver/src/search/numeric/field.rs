//! The signed distance to an outline, in constant time: a grid whose cells list the edges that may be nearest.

use glam::{UVec2, Vec2};

use super::edge::Edge;

/// The grid has about this many cells for each edge, within limits.
const CELLS_AN_EDGE: usize = 8;
const CELLS: [usize; 2] = [144, 10_000];

pub struct DistanceField {
    edges: Vec<Edge>,
    low: Vec2,
    inverse_side: f32,
    counts: UVec2,
    half_diagonal: f32,
    /// For each cell, the signed distance of its centre, and where its edges begin in `listed`.
    cells: Vec<(f32, u32)>,
    listed: Vec<u32>,
}

impl DistanceField {
    /// It is exact from near the boundary out to the distance `band`.
    pub fn new(sides: &[[Vec2; 2]], band: f32) -> Self {
        let edges: Vec<Edge> = sides.iter().map(|side| Edge::new(side.map(|end| end.as_dvec2()))).collect();
        let low = edges.iter().fold(Vec2::MAX, |low, edge| low.min(edge.start)) - band;
        let size = edges.iter().fold(Vec2::MIN, |high, edge| high.max(edge.start)) + band - low;
        let wanted = (CELLS_AN_EDGE * edges.len()).clamp(CELLS[0], CELLS[1]) as f32;
        let side = (size.element_product() / wanted).sqrt().max(size.max_element() / wanted);
        let counts = (size / side).ceil().as_uvec2().max(UVec2::ONE);
        let half_diagonal = side * std::f32::consts::FRAC_1_SQRT_2;
        let (mut cells, mut listed) = (Vec::new(), Vec::new());
        let mut squares: Vec<f32> = Vec::new();
        for row in 0..counts.y {
            let y = low.y + side * (row as f32 + 0.5);
            let crossings = crossings(sides, y);
            for column in 0..counts.x {
                let centre = Vec2::new(low.x + side * (column as f32 + 0.5), y);
                squares.clear();
                squares.extend(edges.iter().map(|edge| edge.squared_distance(centre)));
                let least = squares.iter().copied().fold(f32::MAX, f32::min);
                let is_inside = crossings.partition_point(|x| *x < centre.x) % 2 == 1;
                let distance = if is_inside { -least.sqrt() } else { least.sqrt() };
                let is_exact = (-2.0 * half_diagonal..band + half_diagonal).contains(&distance);
                let most = if is_exact { (distance.abs() + 2.0 * half_diagonal).powi(2) } else { least };
                cells.push((distance, listed.len() as u32));
                listed.extend(squares.iter().zip(0..).filter(|(square, _)| **square <= most).map(|(_, edge)| edge));
            }
        }
        cells.push((0.0, listed.len() as u32));
        Self { edges, low, inverse_side: side.recip(), counts, half_diagonal, cells, listed }
    }

    /// No more than the signed distance of the point.
    #[inline(always)]
    pub fn lower_bound(&self, point: Vec2) -> f32 {
        let (cell, outside) = self.cell(point);
        let within = self.cells[cell].0 - self.half_diagonal;
        if outside > 0.0 { within.max(outside) } else { within }
    }

    pub fn covers(&self, point: Vec2) -> bool {
        self.lower_bound(point) < 0.0 && self.distance(point).0 < 0.0
    }

    /// The signed distance, and the direction in which it grows.
    #[inline(always)]
    pub fn distance(&self, point: Vec2) -> (f32, Vec2) {
        let cell = self.cell(point).0;
        let (of_centre, first) = self.cells[cell];
        // `min_by_key` would be a call for each point.
        let (mut nearest, mut least) = (0, u32::MAX);
        for &edge in &self.listed[first as usize..self.cells[cell + 1].1 as usize] {
            let square = self.edges[edge as usize].squared_distance(point).to_bits();
            if square < least {
                (nearest, least) = (edge, square);
            }
        }
        let (distance, away) = self.edges[nearest as usize].signed_distance(point);
        // A cell that the boundary does not cross knows the side better than an edge that may not be the nearest.
        let is_wrong_side = of_centre.abs() > self.half_diagonal && (distance < 0.0) != (of_centre < 0.0);
        if is_wrong_side { (-distance, -away) } else { (distance, away) }
    }

    /// The nearest cell, and about how far the point lies outside the grid.
    #[inline(always)]
    fn cell(&self, point: Vec2) -> (usize, f32) {
        let at = (point - self.low) * self.inverse_side;
        let inside = at.max(Vec2::ZERO).min(self.counts.as_vec2() - 1e-3);
        let UVec2 { x, y } = inside.as_uvec2();
        ((y * self.counts.x + x) as usize, (at - inside).abs().max_element() / self.inverse_side)
    }
}

/// Where the sides cross a level line, from left to right.
fn crossings(sides: &[[Vec2; 2]], y: f32) -> Vec<f32> {
    let crossing = sides.iter().filter(|[start, end]| (start.y <= y) != (end.y <= y));
    let mut crossings: Vec<f32> =
        crossing.map(|[start, end]| start.x + (end.x - start.x) * (y - start.y) / (end.y - start.y)).collect();
    crossings.sort_by(f32::total_cmp);
    crossings
}
