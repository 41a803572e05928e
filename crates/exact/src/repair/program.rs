//! The linear program of one step.

use pounce_convex::{QpOptions, QpProblem, Triplet, solve_qp_ipm};
use pounce_feral::FeralSolverInterface;

// Lengths are in units of the worst shortfall.
/// The weight on the squares of the unknowns. It keeps still what need not move, and costs next to nothing in value.
const DAMPING: f64 = 1e-6;
/// The price of a shortfall that remains. A step thus does what it can, even where it cannot part everything.
const PENALTY: f64 = 1e4;

/// Which of the steps that meet the rows is wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    Cheapest,
    Nearest,
}

/// `gap + slopes . step >= 0`
pub struct Row {
    pub gap: f64,
    pub slopes: Vec<(usize, f64)>,
}

#[derive(Default)]
pub struct Program {
    /// Of the first unknowns, which cannot be negative. The others are free of charge.
    pub prices: Vec<f64>,
    pub unknowns: usize,
    /// The rows of each contact.
    pub contacts: Vec<Vec<Row>>,
}

impl Program {
    /// Adds so many unknowns, and gives the index of the first.
    pub fn add_unknowns(&mut self, count: usize) -> usize {
        self.unknowns += count;
        self.unknowns - count
    }

    /// By how much the worst row fails; 0 if none does.
    pub fn shortfall(&self) -> f64 {
        self.contacts.iter().flatten().map(|row| -row.gap).fold(0.0, f64::max)
    }

    /// No unknown changes by more than `trust`. A step that has not converged is taken too, since the proof judges it.
    pub fn solve(&self, aim: Aim, trust: f64) -> Option<Vec<f64>> {
        let unit = self.shortfall();
        if unit == 0.0 {
            return None;
        }
        let trust = trust / unit;
        let count = self.unknowns + self.contacts.len();
        let (mut g, mut h) = (Vec::new(), Vec::new());
        for (rows, slack) in self.contacts.iter().zip(self.unknowns..) {
            for row in rows {
                let slopes = row.slopes.iter().copied().chain([(slack, 1.0)]).filter(|&(_, slope)| slope != 0.0);
                g.extend(slopes.map(|(unknown, slope)| Triplet::new(h.len(), unknown, -slope)));
                h.push(row.gap / unit);
            }
        }
        let mut c = if aim == Aim::Cheapest { self.prices.clone() } else { Vec::new() };
        let damped = c.len()..self.unknowns;
        c.resize(self.unknowns, 0.0);
        c.resize(count, PENALTY);
        let free = self.prices.len()..self.unknowns;
        let lb: Vec<_> = (0..count).map(|unknown| if free.contains(&unknown) { -trust } else { 0.0 }).collect();
        let mut ub = vec![trust; self.unknowns];
        ub.resize(count, f64::INFINITY);
        let p_lower = damped.map(|unknown| Triplet::new(unknown, unknown, DAMPING)).collect();
        let problem = QpProblem { n: count, p_lower, c, a: Vec::new(), b: Vec::new(), g, h, lb, ub };
        let found = solve_qp_ipm(&problem, &QpOptions::default(), || Box::new(FeralSolverInterface::serial())).x;
        let step = found.iter().zip(&problem.lb).map(|(x, &low)| unit * x.clamp(low, trust));
        (found.len() == count && found.iter().all(|x| x.is_finite())).then(|| step.collect())
    }
}
