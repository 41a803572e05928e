//! Ellipsoids, cylinders and capsules, against the check.

use phipack_geometry::DVec3;
use phipack_model::{DistanceRule, Objective, check_layout};
use rand::SeedableRng;

use super::spatial::{random_layout, random_shape};
use super::{assert_derivatives, program, shortfall};
use crate::{Random, samples};

#[test]
fn phi_functions_are_negative_exactly_where_the_check_fails() {
    let mut random = Random::seed_from_u64(1);
    let mut verdicts = [0; 2];
    for (case, container) in samples::solid_containers().iter().cycle().take(900).enumerate() {
        let other = if case % 5 == 0 { random_shape(&mut random).0 } else { samples::smooth(case / 3, &mut random) };
        let mut problem = samples::problem(vec![samples::smooth(case, &mut random), other], 1, container.clone());
        problem.clearance = [0.0, 0.1][case / 4 % 2];
        let (size, centre) = [(3.6, DVec3::splat(1.8)), (2.1, DVec3::ZERO), (2.0, DVec3::Z)][(case % 4).max(1) - 1];
        let layout = random_layout(&problem, size, centre, &mut random);
        let miss = check_layout(&problem, &layout).map_or_else(|violations| violations[0].amount, |()| 0.0);
        let shortfall = shortfall(&problem, &[], &layout);
        assert!((shortfall > 0.0) == (miss > 0.0) || miss.max(shortfall) < 1e-6, "case {case}: {miss}, {shortfall}");
        verdicts[usize::from(miss > 0.0)] += 1;
    }
    assert!(verdicts.iter().all(|count| *count > 150), "{verdicts:?}");
}

#[test]
fn derivatives_agree_with_finite_differences() {
    let mut random = Random::seed_from_u64(2);
    for (case, container) in samples::solid_containers().iter().cycle().take(48).enumerate() {
        let mut problem = samples::problem(
            (0..3).map(|kind| samples::smooth(case + kind, &mut random)).collect(),
            1,
            container.clone(),
        );
        problem.clearance = [0.05, 0.0][case / 4 % 2];
        problem.distances.push(DistanceRule { between: [0, 1], min: None, max: Some(0.1) });
        if case / 8 % 2 == 0 {
            problem.objective = Objective::Scale;
            problem.container.sizes.fill(Some(2.0));
        }
        let layout = random_layout(&problem, 2.0, DVec3::ZERO, &mut random);
        assert_derivatives(program(&problem, &[], &layout, 0.2), &mut random, case);
    }
}
