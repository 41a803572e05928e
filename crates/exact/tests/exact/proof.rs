//! What is strict, and what is not.

use phipack_model::{Obstacle, Placement, Polygon};

use super::*;

/// The case touches at the positive `contact`, and has room above it.
#[track_caller]
fn assert_touches_at(contact: f64, case: impl Fn(f64) -> Case) {
    // Some numbers that round to the next double are in contact too.
    for near in [contact - OVERLAP, contact.next_down(), contact, contact.next_up()] {
        assert!(!case(near).is_strict(), "{near}");
    }
    assert!(case(contact + HAIR).is_strict());
    for near in [contact - OVERLAP, contact] {
        case(near).repaired().unwrap();
    }
}

#[test]
fn items_that_touch_are_not_apart() {
    let (square, origin) = (square(2.0), at(0.0, 0.0, 0.0));
    assert_touches_at(1.6, |y| Case::open(&[(&DISC, origin), (&DISC, at(1.2, y, 0.0))]));
    assert_touches_at(2.0, |x| Case::open(&[(&square, origin), (&square, at(x, 0.5, 270.0))]));
    assert_touches_at(1.8, |y| Case::open(&[(&square, origin), (&DISC, at(1.6, y, 0.0))]));
    assert_touches_at(1.0 + 2_f64.sqrt(), |x| Case::open(&[(&square, origin), (&square, at(x, 0.3, 45.0))]));
}

#[test]
fn solids_that_touch_are_not_apart() {
    let origin = unturned([0.0; 3]);
    assert_touches_at(2.0, |z| {
        Case::open(&[(&BALL, origin), (&Shape::Sphere { radius: 2.0 }, unturned([1.0, 2.0, z]))])
    });
    for cube in [cube(2.0), mesh_cube(2.0)] {
        assert_touches_at(2.0, |x| Case::open(&[(&cube, origin), (&cube, unturned([x, 0.5, 0.25]))]));
        assert_touches_at(1.8, |y| Case::open(&[(&cube, origin), (&BALL, unturned([1.6, y, 0.0]))]));
        let [first, second] = [DVec3::Z, DVec3::Y].map(|axis| DQuat::from_axis_angle(axis, 45_f64.to_radians()));
        let edge_to_edge =
            |x| Case::open(&[(&cube, in_space([0.0; 3], first)), (&cube, in_space([x, 0.0, 0.0], second))]);
        assert_touches_at(8_f64.sqrt(), edge_to_edge);
    }
}

#[test]
fn a_mesh_counts_by_its_triangles_and_not_by_its_cover() {
    let globe = solid(&Mesh::ball(1.0, 12));
    assert!(globe.solid().unwrap().added_volume() > 0.0);
    assert_touches_at(2.0, |z| Case::open(&[(&globe, unturned([0.0; 3])), (&cube(2.0), unturned([0.0, 0.0, z]))]));
}

#[test]
fn an_item_that_touches_the_wall_is_not_inside() {
    let (square, cube) = (square(2.0), cube(2.0));
    assert_touches_at(3.0, |side| Case::new(ContainerShape::Square, &[side], &[(&DISC, at(2.0, 1.5, 0.0))]));
    assert_touches_at(1.0, |y| Case::new(ContainerShape::Rectangle, &[4.0, 3.0], &[(&square, at(2.0, y, 90.0))]));
    assert_touches_at(5.0, |radius| Case::new(ContainerShape::Circle, &[radius], &[(&square, at(2.0, 3.0, 0.0))]));
    assert_touches_at(4.0, |radius| {
        Case::new(ContainerShape::Sphere, &[radius], &[(&BALL, unturned([1.0, 2.0, 2.0]))])
    });
    let can = |sizes: [f64; 2]| Case::new(ContainerShape::Cylinder, &sizes, &[(&cube, unturned([2.0, 3.0, 7.0]))]);
    assert_touches_at(5.0, |radius| can([radius, 9.0]));
    assert_touches_at(8.0, |height| can([6.0, height]));
    let triangle = Polygon::from_rings(ring(&[[0.0, 0.0], [0.0, 3.0], [4.0, 0.0]]), Vec::new()).unwrap();
    let in_triangle =
        |scale| Case::new(ContainerShape::Polygon(triangle.clone()), &[scale], &[(&DISC, at(2.0, 3.25, 0.0))]);
    assert_touches_at(2.0, in_triangle);
    assert!(!in_triangle(0.5).is_strict());
}

#[test]
fn clearances_obstacles_holes_and_mirrors_count() {
    assert_touches_at(2.5, |x| {
        let mut case = Case::open(&[(&DISC, at(0.0, 0.0, 0.0)), (&DISC, at(x, 0.0, 0.0))]);
        case.problem.clearance = 0.5;
        case
    });
    assert_touches_at(2.25, |x| {
        let mut case = Case::open(&[(&DISC, at(x, 0.0, 0.0))]);
        case.problem.items[0].wall = 0.25;
        case.problem.container.obstacles.push(Obstacle::new(square(2.0), at(0.0, 0.5, 0.0)));
        case
    });
    let frame = Polygon::from_rings(Ring::rectangle(9.0, 9.0), vec![Ring::rectangle(2.0, 2.0)]).unwrap();
    let beside_hole = |x| Case::new(ContainerShape::Polygon(frame.clone()), &[2.0], &[(&DISC, at(x, 0.0, 0.0))]);
    assert_touches_at(3.0, beside_hole);
    assert!(!beside_hole(0.0).is_strict());
    let wedge = polygon(ring(&[[0.0, 0.0], [3.0, 0.0], [0.0, 1.0]]), &[]);
    assert_touches_at(3.0, |x| {
        let mut case = Case::new(ContainerShape::Square, &[7.0], &[(&wedge, at(x, 1.0, 0.0))]);
        case.problem.items[0].mirror = true;
        case.layout.placements[0] = Placement { mirrored: true, ..case.layout.placements[0] };
        case
    });
}

#[test]
fn an_item_within_another_is_not_apart_unless_it_is_in_a_hole() {
    // The rays from these centres run through corners and along diagonals.
    let (origin, centre) = (at(0.0, 0.0, 0.0), unturned([0.0; 3]));
    let diamond = ring(&[[5.0, 0.0], [0.0, 5.0], [-5.0, 0.0], [0.0, -5.0]]);
    for inner in [DISC, square(1.0)] {
        let within = |outer: Shape| Case::open(&[(&inner, origin), (&outer, origin)]).is_strict();
        assert!(!within(polygon(diamond.clone(), &[])));
        assert!(within(polygon(diamond.clone(), &[Ring::rectangle(3.0, 3.0)])));
    }
    for inner in [BALL, cube(1.0), mesh_cube(1.0)] {
        for outer in [cube(4.0), mesh_cube(4.0)] {
            assert!(!Case::open(&[(&outer, centre), (&inner, centre)]).is_strict());
        }
    }
}
