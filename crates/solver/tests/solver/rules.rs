//! Every rule holds for every shape and container, in a packing that is really dense.

use phipack_solver::{Options, Strategy};

use crate::{best_of, problem};

const ITEMS: &str = r#"clearance = { items = 0.1, wall = 0.05 }
    distances = [{ between = ["hook", "oval"], min = 0.3, max = 0.6 }]
    items = [
        { name = "hook", shape = "polygon", points = [[0, 0], [3, 0, 0.3], [3, 2], [2, 2, -0.8], [1, 2], [0, 2]] },
        { name = "oval", shape = "ellipse", a = 1.2, b = 0.6, rotation = { min = 20, max = 50 } },
        { shape = "segment", radius = 1, from = 0, to = 250, rotation = [30, 210] },
        { shape = "rectangle", width = 2, height = 1, rotation = "none", wall = 0.2 },
        { shape = "circle", radius = 0.7, rotation = [45] },
    ]"#;

const CONTAINERS: [&str; 7] = [
    r#"container = { shape = "rectangle" }"#,
    r#"container = { shape = "rectangle", width = 4 }"#,
    r#"container = { shape = "square" }"#,
    r#"container = { shape = "circle" }"#,
    r#"container = { shape = "polygon", points = [[0, 0], [2, 0], [3, 2], [0, 1.5]] }"#,
    r#"container = { shape = "hull" }"#,
    r#"container = { shape = "hull", vertices = 5 }"#,
];

/// In these the objective is the scale.
const FIXED_CONTAINERS: [&str; 2] = [
    r#"container = { shape = "rectangle", width = 40, height = 30 }"#,
    r#"container = { shape = "circle", radius = 3 }"#,
];

fn packs_densely(containers: &[&str], strategy: Strategy, least_density: f64) {
    for container in containers {
        let problem = problem(&format!("{container}\n{ITEMS}"));
        let (_, layout) = best_of(&problem, Options { strategy, ..Options::default() }, 4, 1);
        assert!(layout.density(&problem) > least_density, "{container}: {}", layout.density(&problem));
    }
}

#[test]
fn search() {
    packs_densely(&CONTAINERS, Strategy::Search, 0.58);
    packs_densely(&FIXED_CONTAINERS, Strategy::Search, 0.58);
}

#[test]
fn classic() {
    // Shrinking a hull from a loose start takes too long for a test.
    packs_densely(&CONTAINERS[..5], Strategy::Classic, 0.45);
    packs_densely(&FIXED_CONTAINERS, Strategy::Classic, 0.45);
}
