//! Ellipsoids, cylinders and capsules, against known optima.

use phipack_solver::{Options, Strategy};

use crate::resuming::assert_resumes;
use crate::{best_of, problem, reaches};

const MIXED: &str = "{ shape = 'ellipsoid', a = 1, b = 0.6, c = 0.4, count = 2 },
    { shape = 'cylinder', radius = 0.5, height = 1.5, name = 'can' }, { shape = 'capsule', radius = 0.3, length = 2, name = 'pill' },
    { shape = 'box', width = 1, depth = 1, height = 0.5 }, { shape = 'sphere', radius = 0.5 }";

#[test]
fn two_ellipsoids_reach_kallraths_box() {
    reaches(
        32.4,
        "container = { shape = 'box' }
         items = [{ shape = 'ellipsoid', a = 2, b = 1.5, c = 1 }, { shape = 'ellipsoid', a = 1.5, b = 1, c = 0.7 }]",
    );
}

#[test]
fn one_solid_gets_its_least_container() {
    // On the cube's diagonal, where its reach along each axis is the same.
    reaches(
        2.0 * (14.0_f64 / 3.0).sqrt(),
        "container = { shape = 'cube' }\nitems = [{ shape = 'ellipsoid', a = 3, b = 2, c = 1 }]",
    );
    reaches(
        1.0 + 3.0_f64.sqrt(),
        "container = { shape = 'cube' }\nitems = [{ shape = 'capsule', radius = 0.5, length = 3 }]",
    );
    reaches(5.0, "container = { shape = 'sphere' }\nitems = [{ shape = 'cylinder', radius = 3, height = 8 }]");
}

#[test]
fn cans_stand_as_circles_lie() {
    reaches(
        3.0,
        "container = { shape = 'cylinder', height = 2 }\nitems = [{ shape = 'cylinder', radius = 1, height = 2, count = 7 }]",
    );
}

#[test]
fn every_rule_and_strategy_gives_a_dense_packing() {
    let rules = [
        "rotation = 'none'",
        "rotation = 'axes'",
        "rotation = 'upright'",
        "clearance = { items = 0.1, wall = 0.1 }",
        "separable = true",
        "distances = [{ between = ['can', 'pill'], max = 0.01 }]",
    ];
    for (index, rule) in rules.into_iter().enumerate() {
        let container = ["box", "cylinder", "sphere"][index % 3];
        let problem = problem(&format!("{rule}\ncontainer = {{ shape = '{container}' }}\nitems = [{MIXED}]"));
        let strategy = if index == 1 { Strategy::Classic } else { Strategy::Search };
        let (_, solution) = best_of(&problem, Options { strategy, ..Options::default() }, 1, 2);
        assert!(solution.density(&problem) > 0.3, "{rule}: {}", solution.density(&problem));
    }
}

#[test]
fn a_task_resumes() {
    assert_resumes(&problem(&format!("container = {{ shape = 'cube' }}\nitems = [{MIXED}]")), 100_000);
}
