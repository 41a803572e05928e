//! A program in the triplet form that Ipopt reads.
//!
//! One elastic variable is added to every requirement and costs a heavy penalty. So every start is feasible, and an
//! exact fit still has the interior that an interior-point method needs.

use std::ops::Range;

use super::program::{Formula, Program};

/// Ipopt reads any bound beyond this as none.
pub const UNBOUNDED: f64 = 2e19;
/// The elastic variable starts this many barrier parameters above what the start needs.
const HEADROOM: f64 = 10.0;

pub struct Sparse {
    /// The requirements, then the costs, each with its place among the derivatives.
    formulas: Vec<(Formula, Range<usize>)>,
    pub rows: usize,
    /// The last variable is the elastic one, times the penalty.
    pub start: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// The row and column of each entry.
    pub jacobian: Vec<[i32; 2]>,
    pub hessian: Vec<[i32; 2]>,
    /// For each second derivative of each formula in turn, its entry of the Hessian.
    hessian_entries: Vec<u32>,
    penalty: f64,
    /// The point of the last evaluation, and what it gave.
    point: Vec<f64>,
    values: Vec<f64>,
    derivatives: Vec<f64>,
}

impl Sparse {
    /// `barrier` is the barrier parameter that the solve will start with.
    pub fn new(program: Program, penalty: f64, barrier: f64) -> Self {
        let Program { mut start, bounds, costs, requirements } = program;
        let rows = requirements.len();
        let elastic = start.len();
        let mut formulas = Vec::new();
        let mut jacobian = Vec::new();
        let mut pairs = Vec::new();
        let mut end = 0;
        for (row, formula) in requirements.into_iter().chain(costs).enumerate() {
            let columns = &formula.columns;
            if row < rows {
                jacobian.extend(columns.iter().chain([&elastic]).map(|&column| [row as i32, column as i32]));
            }
            for (index, &a) in columns.iter().enumerate() {
                pairs.extend(columns[..=index].iter().map(|&b| [a.max(b) as i32, a.min(b) as i32]));
            }
            let place = end..end + columns.len() * (columns.len() + 3) / 2;
            end = place.end;
            formulas.push((formula, place));
        }
        let mut hessian = pairs.clone();
        hessian.sort_unstable();
        hessian.dedup();
        let hessian_entries = pairs.iter().map(|pair| hessian.partition_point(|entry| entry < pair) as u32).collect();
        let (lower, upper) = bounds
            .iter()
            .chain([&[0.0, UNBOUNDED]])
            .map(|[low, high]| (low.max(-UNBOUNDED), high.min(UNBOUNDED)))
            .unzip();
        start.push(0.0);
        let values = vec![0.0; formulas.len()];
        let mut sparse = Self {
            formulas,
            rows,
            start,
            lower,
            upper,
            jacobian,
            hessian,
            hessian_entries,
            penalty,
            point: Vec::new(),
            values,
            derivatives: vec![0.0; end],
        };
        sparse.start[elastic] = penalty * (sparse.shortfall(&sparse.start.clone()) + HEADROOM * barrier);
        sparse
    }

    /// By how much the worst requirement is missed at `point`, without the elastic variable.
    pub fn shortfall(&mut self, point: &[f64]) -> f64 {
        self.evaluate(point);
        self.values[..self.rows].iter().fold(0.0, |worst, room| worst.max(-room))
    }

    pub fn objective(&mut self, point: &[f64]) -> f64 {
        self.evaluate(point);
        self.values[self.rows..].iter().sum::<f64>() + point[point.len() - 1]
    }

    pub fn objective_gradient(&mut self, point: &[f64], gradient: &mut [f64]) {
        self.evaluate(point);
        gradient.fill(0.0);
        gradient[point.len() - 1] = 1.0;
        for (cost, place) in &self.formulas[self.rows..] {
            cost.columns
                .iter()
                .zip(&self.derivatives[place.clone()])
                .for_each(|(&column, slope)| gradient[column] += slope);
        }
    }

    pub fn constraints(&mut self, point: &[f64], rooms: &mut [f64]) {
        self.evaluate(point);
        let elastic = point[point.len() - 1] / self.penalty;
        rooms.iter_mut().zip(&self.values).for_each(|(room, value)| *room = value + elastic);
    }

    pub fn jacobian_values(&mut self, point: &[f64], entries: &mut [f64]) {
        self.evaluate(point);
        let row = |(formula, place): &(Formula, Range<usize>)| {
            self.derivatives[place.start..place.start + formula.columns.len()]
                .iter()
                .copied()
                .chain([1.0 / self.penalty])
        };
        entries
            .iter_mut()
            .zip(self.formulas[..self.rows].iter().flat_map(row))
            .for_each(|(entry, slope)| *entry = slope);
    }

    /// The Hessian of the Lagrangian.
    pub fn hessian_values(&mut self, point: &[f64], objective_factor: f64, multipliers: &[f64], entries: &mut [f64]) {
        self.evaluate(point);
        entries.fill(0.0);
        let mut targets = self.hessian_entries.iter();
        for (row, (formula, place)) in self.formulas.iter().enumerate() {
            let factor = if row < self.rows { multipliers[row] } else { objective_factor };
            for (curvature, &target) in
                self.derivatives[place.start + formula.columns.len()..place.end].iter().zip(&mut targets)
            {
                entries[target as usize] += factor * curvature;
            }
        }
    }

    fn evaluate(&mut self, point: &[f64]) {
        if self.point != point {
            point.clone_into(&mut self.point);
            for ((formula, place), value) in self.formulas.iter().zip(&mut self.values) {
                *value = (formula.evaluate)(point, &mut self.derivatives[place.clone()]);
            }
        }
    }
}

/// Writes the rows and the columns of a matrix's entries.
pub fn write_pattern(pattern: &[[i32; 2]], rows: &mut [i32], columns: &mut [i32]) {
    for (entry, (row, column)) in pattern.iter().zip(rows.iter_mut().zip(columns)) {
        [*row, *column] = *entry;
    }
}
