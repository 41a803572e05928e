//! Layouts that hold only some of a problem's copies, in any order, polished with the whole problem's shapes.

use std::f64::consts::TAU;

use phipack_geometry::DVec3;
use phipack_model::{Layout, Problem};

use super::{parse, place, prepared};
use crate::frame::Frame;
use crate::polish::{Condition, Polisher};
use crate::run::Run;
use crate::{Backend, Unwatched};

/// Four copies each of three circles or spheres, named by their radii: r5, r1 and r2.
fn three_balls(container: &str, ball: &str, rule: &str) -> Problem {
    let item = |radius: i32| format!("{{ name = 'r{radius}', shape = '{ball}', radius = {radius}, count = 4 }}");
    let text = format!("container = {container}\n{rule}\nitems = [{}, {}, {}]", item(5), item(1), item(2));
    parse(&text)
}

/// Polishes copies of these items, which start at these points in a container of these sizes.
fn polished(problem: &Problem, sizes: &[f64], copies: &[(usize, DVec3)]) -> Layout {
    let placements = copies.iter().map(|&(item, position)| place(problem, item, position)).collect();
    let start = Layout::new(sizes.to_vec(), placements);
    let shapes = prepared(problem);
    let backend = Backend::Embedded.load().unwrap();
    let frame = Frame::new(problem).unwrap();
    let mut watch = Unwatched;
    let mut run = Run::new(problem, &frame, &mut watch);
    let polisher = Polisher { problem, pins: &[], shapes: &*shapes, backend: &*backend };
    let layout = polisher.improve(start, Condition::Loose, u64::MAX, &mut run, |_, _| Ok(())).unwrap();
    assert!(layout.placements.iter().map(|placement| placement.item).eq(copies.iter().map(|copy| copy.0)));
    layout
}

#[track_caller]
fn assert_near(value: f64, optimum: f64) {
    assert!((value / optimum - 1.0).abs() < 1e-6, "{value} instead of {optimum}");
}

#[test]
fn two_copies_come_to_rest_at_their_own_least_distance() {
    let rule = "distances = [{ between = ['r1', 'r2'], min = 1 }]";
    for ball in ["circle", "sphere"] {
        let problem = three_balls(&format!("{{ shape = '{ball}' }}"), ball, rule);
        for (items, radius) in [([2, 1], 3.5), ([1, 2], 3.5), ([2, 2], 4.0), ([1, 1], 2.0)] {
            let copies = [(items[0], DVec3::new(-2.2, 0.1, 0.0)), (items[1], DVec3::new(2.2, 0.0, 0.0))];
            assert_near(polished(&problem, &[4.5], &copies).sizes[0], radius);
        }
    }
}

#[test]
fn a_greatest_distance_binds_the_copies_of_its_items() {
    // Only the tether moves the small ball, which has room to spare.
    let rule = "distances = [{ between = ['r1', 'r2'], max = 0.1 }]";
    for ball in ["circle", "sphere"] {
        let problem = three_balls(&format!("{{ shape = '{ball}' }}"), ball, rule);
        let copies = [(2, DVec3::new(5.1, 0.0, 0.0)), (0, DVec3::new(-2.1, 0.0, 0.0)), (1, DVec3::new(4.0, 3.4, 0.0))];
        let layout = polished(&problem, &[7.3], &copies);
        assert_near(layout.sizes[0], 7.0);
        let [middling, small] = [0, 2].map(|copy| layout.placements[copy].pose.in_space().0);
        assert!((3.0 - 1e-6..3.1 + 1e-6).contains(&middling.distance(small)), "{layout:?}");
    }
}

#[test]
fn a_hull_wraps_only_the_copies_that_are_there() {
    let problem = three_balls("{ shape = 'hull' }\nobjective = 'perimeter'", "circle", "");
    let layout = polished(&problem, &[], &[(2, DVec3::ZERO), (2, DVec3::new(4.3, 0.2, 0.0))]);
    assert_near(layout.hull.perimeter(), 2.0 * TAU + 8.0);
}

#[test]
fn the_scale_is_that_of_the_copies_that_are_there() {
    let problem = three_balls("{ shape = 'circle', radius = 6 }", "circle", "");
    let layout = polished(&problem, &[6.0], &[(2, DVec3::new(2.0, 0.1, 0.0)), (1, DVec3::new(-3.0, 0.0, 0.0))]);
    assert_near(layout.scale, 2.0);
}
