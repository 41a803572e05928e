//! Problems whose optimum is known, and those that the tree refuses.

use std::f64::consts::{PI, SQRT_2};

use super::{parse, prove};
use crate::Unwatched;
use crate::tree::{Descent, ForeignSubtree, Tree};

const DISC: &str = r#"shape = "circle", radius = 1"#;
const TILE: &str = r#"shape = "rectangle", width = 2, height = 1"#;
const ELL: &str = r#"shape = "polygon", points = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]"#;
const BITTEN: &str = r#"shape = "polygon", points = [[0, 0], [4, 0], [4, 3], [3, 3, -1], [1, 3], [0, 3]]"#;

fn text(container: &str, items: &str, rest: &str) -> String {
    format!("container = {{ shape = {container} }}\nitems = [{{ {items} }}]\n{rest}")
}

#[track_caller]
fn assert_optimum(container: &str, items: &str, rest: &str, optimum: f64) {
    let text = text(container, items, rest);
    let problem = parse(&text);
    prove(&problem, 1e-4, None, 1).assert_sound(1e-4, problem.objective.cost(optimum), &text);
}

#[test]
fn circles() {
    assert_optimum(r#""square""#, &format!("{DISC}, count = 2"), "", 2.0 + SQRT_2);
    assert_optimum(r#""square""#, &format!("{DISC}, count = 5"), "", 2.0 + 2.0 * SQRT_2);
    assert_optimum(r#""square""#, &format!("{DISC}, count = 4"), r#"objective = "area""#, 16.0);
    assert_optimum(r#""circle""#, &format!("{DISC}, count = 3"), "", 1.0 + 2.0 / 3_f64.sqrt());
    assert_optimum(
        r#""circle""#,
        &format!("{DISC}, count = 4"),
        r#"objective = "perimeter""#,
        2.0 * PI * (1.0 + SQRT_2),
    );
    assert_optimum(r#""rectangle", width = 3"#, &format!("{DISC}, count = 3"), "", 2.0 + 2.0 * 3_f64.sqrt());
}

#[test]
fn clearances_do_not_scale() {
    let clearance = "clearance = { items = 2, wall = 1 }";
    assert_optimum(r#""circle", radius = 10"#, &format!("{DISC}, count = 2"), clearance, 4.0);
    assert_optimum(r#""circle", radius = 10"#, &format!("{DISC}, count = 2"), "max_scale = 3", 3.0);
    let rest = format!("{clearance}\nrotation = \"none\"");
    assert_optimum(r#""square", side = 10"#, &format!("{TILE}, count = 2"), &rest, 3.0);
}

#[test]
fn exact_fits_at_listed_angles() {
    assert_optimum(r#""rectangle", height = 3"#, &format!("{TILE}, count = 3"), "rotation = [0, 90, 180]", 2.0);
    assert_optimum(r#""rectangle", height = 2"#, &format!("{ELL}, count = 2"), "rotation = [0, 180]", 3.0);
    let frame =
        r#"shape = "polygon", points = [[0, 0], [4, 0], [4, 4], [0, 4]], holes = [[[1, 1], [3, 1], [3, 3], [1, 3]]]"#;
    assert_optimum(r#""square""#, &format!("{frame} }}, {{ {DISC}"), r#"rotation = "none""#, 4.0);
}

#[test]
fn pairs_in_a_hull() {
    let perimeter = r#"objective = "perimeter""#;
    assert_optimum(r#""hull""#, &format!("{TILE}, count = 2"), perimeter, 8.0);
    assert_optimum(r#""hull""#, &format!("{ELL}, count = 2"), "", 6.0);
    assert_optimum(r#""hull""#, &format!("{DISC}, count = 2"), "clearance = { items = 1, wall = 1 }", 4.0 * PI + 12.0);
    let crossed = format!("{TILE}, rotation = [30] }}, {{ {TILE}, rotation = {{ min = 100, max = 215 }}");
    assert_optimum(r#""hull""#, &crossed, perimeter, 8.0);
    let small = r#"shape = "circle", radius = 0.4"#;
    assert_optimum(r#""hull""#, &format!("{small} }}, {{ {BITTEN}"), "", 12.0);
}

#[test]
fn a_hull_with_a_cap_on_its_corners_has_the_bound_of_the_true_one() {
    let perimeter = r#"objective = "perimeter""#;
    assert_optimum(r#""hull", vertices = 4"#, &format!("{TILE}, count = 2"), perimeter, 8.0);
    assert_optimum(r#""hull", vertices = 5"#, &format!("{ELL}, count = 2"), "", 6.0);
    // Here the cap binds: no quadrilateral around two circles is less than their box.
    let proved = prove(&parse(&text(r#""hull", vertices = 4"#, &format!("{DISC}, count = 2"), "")), 1e-4, None, 1);
    let true_hull = PI + 4.0;
    assert!(proved.highest <= true_hull && proved.bound > true_hull * (1.0 - 1e-4), "{proved:?}");
    assert!((8.0 - 1e-6..8.01).contains(&proved.best), "{proved:?}");
}

#[test]
fn a_container_too_small_for_the_clearances_is_infeasible() {
    let crowded = |count: usize| {
        let problem =
            parse(&text(r#""square", side = 1"#, &format!("{DISC}, count = {count}"), "clearance = { items = 0.8 }"));
        prove(&problem, 1e-3, None, 1)
    };
    assert_eq!(crowded(5).bound, f64::INFINITY);
    assert!(crowded(4).best < 0.0);
}

#[test]
fn refusals_give_the_reason() {
    let cases = [
        (r#""square""#, TILE.to_owned(), "", "rotates continuously"),
        (r#""square""#, BITTEN.to_owned(), r#"rotation = "none""#, "concave arc"),
        (r#""rectangle""#, DISC.to_owned(), "", "one free size"),
        (r#""square""#, format!("{DISC}, count = 101"), "", "101 items"),
        (r#""hull""#, format!("{DISC}, count = 3"), "", "2 items, not of 3"),
        (r#""square""#, ELL.to_owned(), "rotation = 'none'\nmirror = true", "mirroring"),
        (
            r#""square", obstacles = [{ shape = "circle", radius = 1, position = [0, 0] }]"#,
            DISC.to_owned(),
            "",
            "obstacles",
        ),
        (&ELL["shape = ".len()..], DISC.to_owned(), "", "concave"),
        (r#""polygon", points = [[1, 0, 1], [-1, 0, 1]]"#, DISC.to_owned(), "", "arcs"),
        (r#""square", side = 9"#, format!("{DISC}, count = 2"), "objective = 'clearance'", "objective clearance"),
        (r#""hull""#, r#"shape = "ellipse", a = 2, b = 1, count = 2"#.to_owned(), "", "not ellipses"),
        (r#""cube""#, r#"shape = "sphere", radius = 1"#.to_owned(), "", "2D"),
        (
            r#""square""#,
            format!("{DISC}, count = 2"),
            r#"distances = [{ between = ["item1", "item1"], max = 1 }]"#,
            "greatest",
        ),
    ];
    for (container, items, rest, reason) in cases {
        let refusal = Tree::new(&parse(&text(container, &items, rest))).err().map(|refusal| refusal.to_string());
        assert!(refusal.as_ref().is_some_and(|refusal| refusal.contains(reason)), "{refusal:?} lacks {reason:?}");
    }
}

#[test]
fn a_damaged_or_foreign_subtree_is_an_error() {
    let tree = |count: usize| Tree::new(&parse(&text(r#""square""#, &format!("{DISC}, count = {count}"), ""))).unwrap();
    let (mut large, mut small) = (tree(9), tree(2));
    let mut descent = Descent { subtree: large.root(), gap: 1e-4, work: 200, give_back: 0 };
    descent.subtree = large.explore(&descent, &mut Unwatched).unwrap().open.remove(0);
    assert_eq!(small.explore(&descent, &mut Unwatched), Err(ForeignSubtree));
    descent.subtree.state.pop();
    assert_eq!(large.explore(&descent, &mut Unwatched), Err(ForeignSubtree));
}
