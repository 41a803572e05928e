//! A small dense dual simplex. Its answers are certificates: they are recomputed from the rows and the dual values
//! alone, and hold whatever tolerances, rounding or failures the pivots went through.

/// A row is met if it is missed by less than this.
const FEASIBLE: f64 = 1e-12;
const LEAST_PIVOT: f64 = 1e-9;
/// Costs are nudged by about this much, so that no pivot is degenerate. Certificates use the true costs.
const NUDGE: f64 = 1e-9;
/// Multiples of the golden ratio spread the nudges evenly.
const GOLDEN: f64 = 0.618_034;
/// The ratio test lets a dual value fall this far below 0.
const DUAL_TOLERANCE: f64 = 1e-4 * NUDGE;
/// A basis whose point and certificate disagree by more than this has gathered too much rounding.
const DRIFT: f64 = 1e-8;

/// The sum of the terms, each a variable's index and its coefficient, is at least `least`.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    terms: [(usize, f64); 5],
    least: f64,
}

impl Row {
    pub fn new<const N: usize>(given: [(usize, f64); N], least: f64) -> Self {
        let mut terms = [(0, 0.0); 5];
        terms[..N].copy_from_slice(&given);
        Self { terms, least }
    }

    pub fn relaxed(self, slack: f64) -> Self {
        Self { least: self.least - slack, ..self }
    }

    fn dot(&self, vector: &[f64]) -> f64 {
        self.terms.iter().map(|&(variable, coefficient)| coefficient * vector[variable]).sum()
    }
}

/// Minimises `cost` over a box, subject to rows.
pub struct LinearProgram {
    cost: Vec<f64>,
    ranges: Vec<(f64, f64)>,
    /// The sides of the box come first.
    pub rows: Vec<Row>,
    /// Roughly how many multiplications the solves have taken.
    pub operations: u64,
}

/// A vertex whose dual values are feasible. It stays so when rows are added, which makes it a warm start.
#[derive(Clone, Default)]
pub struct Basis {
    pub point: Vec<f64>,
    active: Vec<usize>,
    duals: Vec<f64>,
    /// For each active row, the move that raises it by one and keeps the others.
    edges: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Proven {
    /// No point of the box meets the rows.
    Infeasible,
    /// No such point costs less. It is the optimum, unless it has reached the cutoff or the pivots failed.
    AtLeast(f64),
}

impl LinearProgram {
    pub fn new(cost: Vec<f64>, ranges: Vec<(f64, f64)>) -> Self {
        let sides = |(index, &(low, high)): (usize, &(f64, f64))| {
            [Row::new([(index, 1.0)], low), Row::new([(index, -1.0)], -high)]
        };
        Self { rows: ranges.iter().enumerate().flat_map(sides).collect(), cost, ranges, operations: 0 }
    }

    /// The cheapest corner of the box.
    pub fn corner(&self) -> Basis {
        let size = self.cost.len();
        let mut basis = Basis { edges: vec![0.0; size * size], ..Basis::default() };
        for (index, (&cost, &(low, high))) in self.cost.iter().zip(&self.ranges).enumerate() {
            basis.point.push(if cost < 0.0 { high } else { low });
            basis.active.push(2 * index + usize::from(cost < 0.0));
            basis.duals.push(cost.abs() + NUDGE * (1.0 + (GOLDEN * index as f64).fract()));
            basis.edges[index * (size + 1)] = if cost < 0.0 { -1.0 } else { 1.0 };
        }
        basis
    }

    /// Pivots from `basis` to the optimum, or until the bound reaches `cutoff`.
    pub fn solve(&mut self, basis: &mut Basis, cutoff: f64) -> Proven {
        self.pivot_on(basis, cutoff).unwrap_or_else(|| {
            // Rounding has built up in the inherited basis.
            *basis = self.corner();
            self.pivot_on(basis, cutoff).unwrap_or_else(|| Proven::AtLeast(self.bound(basis)))
        })
    }

    /// `None` where the pivots came to an answer that its certificate does not bear out.
    fn pivot_on(&mut self, basis: &mut Basis, cutoff: f64) -> Option<Proven> {
        let size = self.cost.len();
        let mut shares = vec![0.0; size];
        let mut tolerance = FEASIBLE;
        for _ in 0..100 + 50 * size {
            self.operations += (size * size + 5 * self.rows.len()) as u64;
            let mut entering = None;
            let mut miss = tolerance;
            for (index, row) in self.rows.iter().enumerate() {
                let missed = row.least - row.dot(&basis.point);
                if missed > miss {
                    entering = Some(index);
                    miss = missed;
                }
            }
            let value = dot(&self.cost, &basis.point);
            if entering.is_none() || value >= cutoff {
                let bound = self.bound(basis);
                if bound >= cutoff || entering.is_none() {
                    return (bound >= cutoff || bound >= value - DRIFT).then_some(Proven::AtLeast(bound));
                }
            }
            let entering = entering?;
            for (share, edge) in shares.iter_mut().zip(basis.edges.chunks_exact(size)) {
                *share = self.rows[entering].dot(edge);
            }
            if let Some(leaving) = basis.leaving(&shares) {
                basis.pivot(entering, leaving, &shares, miss);
                continue;
            }
            let ray = basis.active.iter().zip(&shares).map(|(&row, &share)| (row, -share)).chain([(entering, 1.0)]);
            if self.certify(vec![0.0; size], ray) > 0.0 {
                return Some(Proven::Infeasible);
            }
            // Missed by too little to prove anything, so it counts as met.
            tolerance = (miss < DRIFT).then_some(2.0 * miss)?;
        }
        None
    }

    fn bound(&self, basis: &Basis) -> f64 {
        let duals = basis.edges.chunks_exact(self.cost.len()).map(|edge| dot(&self.cost, edge));
        self.certify(self.cost.clone(), basis.active.iter().copied().zip(duals))
    }

    /// Weak duality: for any weights y >= 0, cost x >= y least + (cost - y rows) x, and the box bounds the last term
    /// (Neumaier and Shcherbina, 2004).
    fn certify(&self, mut cost: Vec<f64>, weights: impl Iterator<Item = (usize, f64)>) -> f64 {
        let mut bound = 0.0;
        let mut magnitude = 0.0;
        for (row, weight) in weights.filter(|(_, weight)| *weight > 0.0) {
            let row = &self.rows[row];
            bound += weight * row.least;
            magnitude += weight * row.least.abs();
            for &(variable, coefficient) in &row.terms {
                let (low, high) = self.ranges[variable];
                cost[variable] -= weight * coefficient;
                magnitude += (weight * coefficient).abs() * high.max(-low);
            }
        }
        for (cost, &(low, high)) in cost.iter().zip(&self.ranges) {
            bound += (cost * low).min(cost * high);
            magnitude += cost.abs() * high.max(-low);
        }
        // No number above went through more roundings than this, each by half an epsilon.
        let safe = bound - (2 * cost.len() + 8) as f64 * f64::EPSILON * magnitude;
        if safe.is_finite() { safe } else { f64::NEG_INFINITY }
    }
}

impl Basis {
    /// Harris's ratio test: the largest pivot among the rows whose dual value reaches 0 at about the same time.
    fn leaving(&self, shares: &[f64]) -> Option<usize> {
        let candidates = || (0..shares.len()).filter(|&row| shares[row] > LEAST_PIVOT);
        let step =
            candidates().map(|row| (self.duals[row] + DUAL_TOLERANCE) / shares[row]).fold(f64::INFINITY, f64::min);
        candidates()
            .filter(|&row| self.duals[row] <= step * shares[row])
            .max_by(|&a, &b| shares[a].total_cmp(&shares[b]))
    }

    fn pivot(&mut self, entering: usize, leaving: usize, shares: &[f64], miss: f64) {
        let size = shares.len();
        let (before, rest) = self.edges.split_at_mut(leaving * size);
        let (edge, after) = rest.split_at_mut(size);
        let inverse = shares[leaving].recip();
        let step = self.duals[leaving] / shares[leaving];
        for (part, coordinate) in edge.iter_mut().zip(&mut self.point) {
            *part *= inverse;
            *coordinate += miss * *part;
        }
        let others = before.chunks_exact_mut(size).zip(shares);
        for (other, &share) in others.chain(after.chunks_exact_mut(size).zip(&shares[leaving + 1..])) {
            if share != 0.0 {
                other.iter_mut().zip(&*edge).for_each(|(part, pivot)| *part -= share * pivot);
            }
        }
        self.duals.iter_mut().zip(shares).for_each(|(dual, share)| *dual = (*dual - step * share).max(0.0));
        self.duals[leaving] = step;
        self.active[leaving] = entering;
    }
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}
