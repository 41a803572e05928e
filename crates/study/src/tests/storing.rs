//! The stored form of packings.

use phipack_geometry::DQuat;
use phipack_model::{Layout, Placement, Pose, Problem, Solution};

use crate::Packing;

/// Two copies of the item 0, and one of the item 1.
fn problem() -> Problem {
    let text = "container = { shape = 'square' }
        items = [{ shape = 'circle', radius = 1, count = 2 }, { shape = 'circle', radius = 2 }]";
    phipack_formats::parse_problem(text, "test.toml").unwrap()
}

fn at(item: usize, x: f64) -> Placement {
    Placement::new(item, Pose::Planar { position: [x, 0.5].into(), degrees: 90.0 })
}

fn layout(placements: &[Placement]) -> Layout {
    Layout::new(vec![9.0], placements.to_vec())
}

fn stored(solution: &Solution) -> String {
    serde_json::to_string(&Packing::new(&problem(), solution)).unwrap()
}

fn loaded(text: &str) -> Solution {
    serde_json::from_str::<Packing>(text).unwrap().solution(&problem())
}

#[test]
fn a_plain_packing_keeps_the_form_of_the_first_release() {
    let first =
        r#"{"sizes":[9.0],"hull":[],"scale":1.0,"planar":[[1.0,0.5,90.0],[3.0,0.5,90.0],[6.0,0.5,90.0]],"spatial":[]}"#;
    assert_eq!(stored(&layout(&[at(0, 1.0), at(1, 6.0), at(0, 3.0)]).into()), first);
    assert_eq!(loaded(first), layout(&[at(0, 1.0), at(0, 3.0), at(1, 6.0)]).into());
}

#[test]
fn a_packing_has_the_density_of_its_solution() {
    for placements in [&[at(0, 1.0), at(0, 3.0), at(1, 6.0)][..], &[at(1, 6.0)]] {
        let solution = Solution::from(Layout { scale: 0.5, ..layout(placements) });
        assert_eq!(Packing::new(&problem(), &solution).density(&problem()), solution.density(&problem()));
    }
}

#[test]
fn any_other_solution_comes_back_to_the_bit() {
    let mirrored = Placement { mirrored: true, ..at(1, 0.1 + 0.2) };
    let turned = Pose::Spatial { position: [1.0, 2.0, 1.0 / 3.0].into(), rotation: DQuat::from_rotation_x(1.0) };
    for layouts in [
        vec![layout(&[at(0, 1.0), at(0, 3.0), mirrored])],
        vec![layout(&[at(1, 6.0), at(0, 1.0)])],
        vec![layout(&[at(1, 1.0), at(1, 3.0), at(0, 6.0)])],
        vec![layout(&[at(1, 6.0)]), layout(&[]), layout(&[at(0, 1.0), mirrored])],
        vec![layout(&[Placement::new(1, turned)])],
    ] {
        let solution = Solution { layouts };
        assert_eq!(loaded(&stored(&solution)), solution);
    }
}
