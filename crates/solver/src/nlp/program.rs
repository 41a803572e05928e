//! Builds a non-linear program from small formulas.

use super::jet::Jet;

/// The bounds of a variable that has none.
pub const ANYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
/// A variable whose bounds are nearer than this is a constant.
const NARROWEST_RANGE: f64 = 1e-12;

/// An argument of a formula.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Fixed(f64),
    /// A multiple of a variable.
    Free {
        column: usize,
        factor: f64,
    },
}

impl Term {
    pub fn at(self, point: &[f64]) -> f64 {
        match self {
            Self::Fixed(value) => value,
            Self::Free { column, factor } => factor * point[column],
        }
    }

    pub fn times(self, by: f64) -> Self {
        match self {
            Self::Fixed(value) => Self::Fixed(by * value),
            Self::Free { column, factor } => Self::Free { column, factor: by * factor },
        }
    }

    pub fn is_free(self) -> bool {
        self.column().is_some()
    }

    fn column(self) -> Option<usize> {
        if let Self::Free { column, .. } = self { Some(column) } else { None }
    }
}

/// Gives a formula's value at a point, and writes its gradient and then the lower triangle of its Hessian.
type Evaluate = Box<dyn Fn(&[f64], &mut [f64]) -> f64>;

pub(super) struct Formula {
    /// The variables that it depends on.
    pub columns: Vec<usize>,
    pub evaluate: Evaluate,
}

/// Minimise the sum of the costs, with every requirement at least 0 and every variable within its bounds.
#[derive(Default)]
pub struct Program {
    pub start: Vec<f64>,
    pub(super) bounds: Vec<[f64; 2]>,
    pub(super) costs: Vec<Formula>,
    pub(super) requirements: Vec<Formula>,
}

impl Program {
    pub fn variable(&mut self, start: f64, [low, high]: [f64; 2]) -> Term {
        if high - low < NARROWEST_RANGE {
            return Term::Fixed(low);
        }
        self.start.push(start.max(low).min(high));
        self.bounds.push([low, high]);
        Term::Free { column: self.start.len() - 1, factor: 1.0 }
    }

    /// A variable without bounds.
    pub fn free(&mut self, start: f64) -> Term {
        self.variable(start, ANYWHERE)
    }

    pub fn minimise<const N: usize>(&mut self, terms: [Term; N], cost: impl Fn([Jet<N>; N]) -> Jet<N> + 'static) {
        self.costs.push(formula(terms, cost));
    }

    /// Requires the formula, which should be about a length, to be at least 0.
    pub fn require<const N: usize>(&mut self, terms: [Term; N], room: impl Fn([Jet<N>; N]) -> Jet<N> + 'static) {
        self.requirements.push(formula(terms, room));
    }

    pub fn requirement_count(&self) -> usize {
        self.requirements.len()
    }
}

fn formula<const N: usize>(terms: [Term; N], function: impl Fn([Jet<N>; N]) -> Jet<N> + 'static) -> Formula {
    // A variable that is named twice is differentiated in the slot where it came first.
    let slots = terms.map(|term| terms.iter().position(|other| other.column() == term.column()).unwrap_or(0));
    let free = |slot: usize| terms[slot].column().filter(|_| slots[slot] == slot).map(|column| (slot, column));
    let (live, columns): (Vec<usize>, Vec<usize>) = (0..N).filter_map(free).unzip();
    let evaluate = move |point: &[f64], derivatives: &mut [f64]| {
        let result = function(std::array::from_fn(|slot| {
            let mut jet = Jet::constant(terms[slot].at(point));
            if let Term::Free { factor, .. } = terms[slot] {
                jet.gradient[slots[slot]] = factor;
            }
            jet
        }));
        let (gradient, hessian) = derivatives.split_at_mut(live.len());
        let mut hessian = hessian.iter_mut();
        for (row, (entry, &i)) in gradient.iter_mut().zip(&live).enumerate() {
            *entry = result.gradient[i];
            live[..=row].iter().zip(&mut hessian).for_each(|(&j, entry)| *entry = result.hessian[i][j]);
        }
        result.value
    };
    Formula { columns, evaluate: Box::new(evaluate) }
}
