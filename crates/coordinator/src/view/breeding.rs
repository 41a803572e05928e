//! How a study has spent its work, and where its best packing came from.

use phipack_solver::Operator;
use phipack_study::{Ancestor, Ledger, Yield};
use serde::Serialize;

#[derive(Clone, Serialize)]
pub struct Breeding {
    /// The packings in the pool.
    population: usize,
    operators: Vec<Spending>,
    /// The best packing's ancestors, the oldest first, and then itself.
    descent: Vec<Ancestor>,
}

#[derive(Clone, Serialize)]
struct Spending {
    operator: Operator,
    starts: u64,
    seconds: f64,
    kept: u64,
    leads: u64,
}

impl Breeding {
    pub fn new(ledger: &Ledger) -> Self {
        let spending = |(&operator, &Yield { starts, seconds, kept, leads, .. })| Spending {
            operator,
            starts,
            seconds,
            kept,
            leads,
        };
        Self {
            population: ledger.pool.len(),
            operators: ledger.breeding.yields.iter().map(spending).filter(|own| own.starts > 0).collect(),
            descent: ledger.descent().to_vec(),
        }
    }
}
