//! Nearly valid layouts in one container of stock.

use phipack_geometry::{DQuat, DVec3};
use phipack_model::{Layout, Placement, Problem, check_layout};
use rand::{RngExt, SeedableRng};

use super::{in_frame, parse, place};
use crate::Random;
use crate::rotation::allowed_pose;

/// The layout in the user's units if it can be fitted, and the work that this took.
fn fitted(problem: &Problem, start: &Layout, allowance: u64) -> (Option<Layout>, u64) {
    in_frame(problem, start, |polisher, layout, run| {
        let layout = polisher.fit(layout, allowance, run).map(|layout| run.frame.restored(&layout, problem));
        assert_eq!(run.incumbent(), None);
        (layout, run.record.work)
    })
}

/// Copies of the first item in the last kind of stock, each shifted and turned from its point by up to `noise`.
fn shaken(problem: &Problem, points: &[DVec3], noise: f64) -> Layout {
    let mut random = Random::seed_from_u64(1);
    let mut draw = || noise * (2.0 * DVec3::from(random.random::<[f64; 3]>()) - 1.0);
    let shake = |point: &DVec3| {
        Placement::new(0, allowed_pose(&problem.items[0], point + draw(), DQuat::from_scaled_axis(draw())))
    };
    Layout::in_stock(problem, problem.stock.len() - 1, points.iter().map(shake).collect())
}

/// The middles of the unit cells of a block.
fn cells([x, y, z]: [u32; 3]) -> Vec<DVec3> {
    (0..x * y * z).map(|cell| DVec3::from([cell % x, cell / x % y, cell / x / y].map(f64::from)) + 0.5).collect()
}

#[test]
fn shaken_copies_return_to_an_exact_fit_or_stay_near_a_loose_one() {
    let tile = "shape = 'rectangle', width = 1, height = 1";
    let disc = "shape = 'circle', radius = 0.5";
    let cube = "shape = 'box', width = 1, depth = 1, height = 1";
    let notched = "'polygon', points = [[0, 0], [5, 0], [5, 3], [4, 3], [4, 4], [0, 4]]";
    let clamped = format!("'rectangle', width = 5, height = 4, obstacles = [{{ {tile}, position = [4.5, 3.5] }}]");
    let chamber = format!("'cube', side = 2, obstacles = [{{ {cube}, position = [1.5, 1.5, 1.5] }}]");
    let cases = [
        (notched, tile, [5, 4, 1]),
        (notched, disc, [5, 4, 1]),
        (&clamped, tile, [5, 4, 1]),
        ("'rectangle', width = 9, height = 7", tile, [5, 4, 1]),
        ("'square', side = 10", tile, [10, 10, 1]),
        (&chamber, cube, [2, 2, 2]),
    ];
    for (stock, item, block) in cases {
        let other = if block[2] == 1 { "square" } else { "cube" };
        let problem = parse(&format!(
            "stock = [{{ shape = '{other}', side = 30 }}, {{ shape = {stock} }}]\nitems = [{{ {item}, count = 200 }}]"
        ));
        let mut points = cells(block);
        points.pop();
        for noise in [1e-5, 1e-3, 5e-3] {
            let start = shaken(&problem, &points, noise);
            assert!(check_layout(&problem, &start).is_err());
            let layout = fitted(&problem, &start, u64::MAX).0.unwrap_or_else(|| panic!("{stock}, {item}, {noise}"));
            assert_eq!((check_layout(&problem, &layout), layout.placements.len()), (Ok(()), points.len()));
            for (placement, point) in layout.placements.iter().zip(&points) {
                let shift = (placement.pose.in_space().0 - point).truncate().length();
                assert!(shift < 20.0 * noise, "{stock}, {item}, {noise}: {shift}");
            }
        }
    }
}

#[test]
fn what_cannot_fit_or_is_too_dear_is_given_up_early() {
    let row = |width: f64| {
        parse(&format!(
            "stock = [{{ shape = 'rectangle', width = {width}, height = 1 }}]
            items = [{{ shape = 'rectangle', width = 1, height = 1, count = 9 }}]"
        ))
    };
    let points = cells([6, 1, 1]);
    let [exact, short] = [6.0, 5.999].map(row);
    let (layout, work_to_fit) = fitted(&exact, &shaken(&exact, &points, 1e-3), u64::MAX);
    assert!(layout.is_some());
    let (layout, work) = fitted(&short, &shaken(&short, &points, 1e-3), u64::MAX);
    assert!(layout.is_none() && work < 3 * work_to_fit, "{work} against {work_to_fit}");
    let (layout, work) = fitted(&exact, &shaken(&exact, &points, 1e-3), 500);
    assert!(layout.is_none() && work < 500, "{work}");
}

#[test]
fn a_valid_layout_is_only_checked() {
    let problem = parse("stock = [{ shape = 'square', side = 3 }]\nitems = [{ shape = 'circle', radius = 1 }]");
    let start = Layout::in_stock(&problem, 0, vec![place(&problem, 0, DVec3::splat(1.5))]);
    assert!(matches!(fitted(&problem, &start, 0), (Some(_), crate::run::CHECK_WORK)));
}
