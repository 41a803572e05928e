//! The dual simplex against another solver.

use microlp::{ComparisonOp, OptimizationDirection};
use rand::{RngExt, SeedableRng};

use super::Random;
use crate::tree::simplex::{LinearProgram, Proven, Row};

#[test]
fn certificates_match_another_solver_and_survive_a_ruined_warm_start() {
    let mut infeasible = 0;
    for seed in 0..300 {
        let mut random = Random::seed_from_u64(seed);
        // Small whole numbers make ties and degenerate vertices common.
        let mut number = || f64::from(random.random_range(-3..=3));
        let cost: Vec<f64> = (0..5).map(|_| number()).collect();
        let mut other = microlp::Problem::new(OptimizationDirection::Minimize);
        let variables: Vec<_> = cost.iter().map(|&cost| other.add_var(cost, (-1.0, 2.0))).collect();
        let mut program = LinearProgram::new(cost, vec![(-1.0, 2.0); 5]);
        let mut basis = program.corner();
        for row in 0..8 {
            let terms = [0, 1, 3].map(|step| ((row + step) % 5, number()));
            let least = number() - 0.5;
            program.rows.push(Row::new(terms, least));
            other.add_constraint(terms.map(|(index, factor)| (variables[index], factor)), ComparisonOp::Ge, least);
            program.solve(&mut basis, f64::INFINITY);
        }
        let optimum = super::enumeration::optimum(&other);
        let mut ruined = basis.clone();
        ruined.point.iter_mut().for_each(|coordinate| *coordinate += number());
        let mut bound = |basis| match program.solve(basis, f64::INFINITY) {
            Proven::AtLeast(bound) => bound,
            Proven::Infeasible => f64::INFINITY,
        };
        let (found, despite) = (bound(&mut basis), bound(&mut ruined));
        assert!(found == optimum || (found - optimum).abs() < 1e-7, "seed {seed}: {found} for {optimum}");
        assert!(found.max(despite) <= optimum + 1e-12, "seed {seed}: {despite} exceeds {optimum}");
        infeasible += usize::from(optimum.is_infinite());
    }
    assert!((30..270).contains(&infeasible), "{infeasible}");
}
