//! Solids against known values and brute force.

mod covering;
mod mending;
mod smooth;

use std::f64::consts::TAU;

use glam::{DQuat, DVec2, DVec3};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{Bounds, Mesh, Motion, Polytope, Solid, SolidError, separation};

type Faces = (Vec<DVec3>, Vec<Vec<usize>>);

fn point(random: &mut Random) -> DVec3 {
    DVec3::from_array([(); 3].map(|()| random.random_range(-1.0..1.0)))
}

fn motion(random: &mut Random, spread: f64) -> Motion {
    Motion::new(spread * point(random), DQuat::from_scaled_axis(3.0 * point(random)))
}

fn shift(x: f64, y: f64, z: f64) -> Motion {
    Motion::new(DVec3::new(x, y, z), DQuat::IDENTITY)
}

/// A prism of height 1 over a counter-clockwise ring, with whole faces for its ends.
fn prism(ring: &[[f64; 2]]) -> Faces {
    let count = ring.len();
    let vertices = [0.0, 1.0].iter().flat_map(|z| ring.iter().map(|corner| DVec2::from(*corner).extend(*z))).collect();
    let mut faces = vec![(0..count).rev().collect(), (count..2 * count).collect()];
    faces.extend((0..count).map(|k| vec![k, (k + 1) % count, (k + 1) % count + count, k + count]));
    (vertices, faces)
}

fn cube() -> Faces {
    prism(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])
}

fn ell() -> Faces {
    prism(&[[2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0], [0.0, 0.0]])
}

/// A ring of `around` by `tube` quads.
fn torus(around: usize, tube: usize) -> Faces {
    let cells = || (0..around).flat_map(|u| (0..tube).map(move |v| (u, v)));
    let vertex = |(u, v): (usize, usize)| {
        let [big, small] = [u as f64 / around as f64, v as f64 / tube as f64].map(|turn| DVec2::from_angle(TAU * turn));
        (big * (3.0 + small.x)).extend(small.y)
    };
    let at = |u: usize, v: usize| u % around * tube + v % tube;
    (
        cells().map(vertex).collect(),
        cells().map(|(u, v)| vec![at(u, v), at(u + 1, v), at(u + 1, v + 1), at(u, v + 1)]).collect(),
    )
}

fn block(low: [f64; 3], high: [f64; 3]) -> Faces {
    let (vertices, faces) = cube();
    let (low, high) = (DVec3::from(low), DVec3::from(high));
    (vertices.iter().map(|vertex| low + *vertex * (high - low)).collect(), faces)
}

fn together(shells: impl IntoIterator<Item = Faces>) -> Faces {
    let mut all = Faces::default();
    for (vertices, faces) in shells {
        all.1.extend(faces.iter().map(|face| face.iter().map(|corner| corner + all.0.len()).collect()));
        all.0.extend(vertices);
    }
    all
}

fn solid((vertices, faces): &Faces) -> Solid {
    Solid::from_faces(vertices, faces).unwrap().0
}

fn assert_covered(solid: &Solid) {
    let mut random = Random::seed_from_u64(1);
    let (mesh, bounds) = (solid.mesh().unwrap(), solid.bounds());
    let inner = (0..2000).map(|_| bounds.centre() + point(&mut random) * bounds.size() / 2.0);
    let inner = inner.filter(|probe| solid.gap_to_point(*probe, 0.0) < 0.0);
    for probe in mesh.facets().flat_map(|[a, b, c]| [a, a.midpoint(b), (a + b + c) / 3.0]).chain(inner) {
        assert!(solid.parts().iter().any(|part| part.height(probe) < 1e-10), "{probe} is not covered");
    }
}

#[test]
fn a_hull_keeps_only_true_corners() {
    let mut random = Random::seed_from_u64(2);
    for _ in 0..50 {
        let turn = motion(&mut random, 10.0);
        let grid: Vec<DVec3> =
            (0..64).map(|k| turn.apply(DVec3::new((k % 4).into(), (k / 4 % 4).into(), (k / 16).into()))).collect();
        let hull = Polytope::hull(&grid).unwrap();
        assert_eq!((hull.vertices.len(), hull.faces.len(), hull.edges.len()), (8, 6, 12));
        assert!((hull.volume() - 27.0).abs() < 1e-10);
        assert_eq!(Polytope::hull(&grid[..16]), None);
    }
}

#[test]
fn separation_is_the_distance_to_the_set_of_differences() {
    let mut random = Random::seed_from_u64(3);
    for _ in 0..300 {
        let [a, b] =
            [6, 9].map(|count| Polytope::hull(&(0..count).map(|_| point(&mut random)).collect::<Vec<_>>()).unwrap());
        let moved = motion(&mut random, 1.5);
        let differences: Vec<DVec3> =
            a.vertices.iter().flat_map(|p| b.vertices.iter().map(|q| moved.apply(*q) - *p)).collect();
        let set = Polytope::hull(&differences).unwrap();
        let found = separation(&a, &b, &moved, f64::INFINITY);
        assert!((-set.support(-found.normal) - found.gap).abs() < 1e-12);
        // The plane is the best one exactly if its foot lies on the surface of the set.
        assert!(set.height(found.gap * found.normal).abs() < 1e-10);
        assert!(found.gap >= set.height(DVec3::ZERO) - 1e-12);
    }
}

#[test]
fn overlapping_parts_count_once() {
    let block = |low: [f64; 3], high: [f64; 3]| Bounds { low: low.into(), high: high.into() }.corners().to_vec();
    let bar = block([0.0; 3], [3.0, 1.0, 1.0]);
    let parts = vec![bar.clone(), block([0.0; 3], [1.0, 3.0, 1.0]), block([3.0, 0.0, 0.0], [4.0, 1.0, 1.0]), bar];
    assert!((Solid::from_parts(parts).unwrap().volume() - 6.0).abs() < 1e-12);
    assert_eq!(Solid::from_parts(vec![vec![DVec3::X, DVec3::Y, DVec3::Z]]), Err(SolidError::FlatPart { index: 0 }));
}

#[test]
fn a_mesh_measures_like_its_parts() {
    let mesh = solid(&ell());
    let parts = Solid::from_parts(mesh.parts().iter().map(|part| part.vertices.clone()).collect()).unwrap();
    let mut random = Random::seed_from_u64(6);
    for round in 0..600 {
        // Half the poses are on a grid, where faces share planes.
        let quarter = DQuat::from_rotation_z(TAU / 4.0 * f64::from(round / 2 % 4));
        let on_grid = Motion::new((4.0 * point(&mut random)).round() / 2.0, quarter);
        let moved = if round % 2 == 0 { motion(&mut random, 2.0) } else { on_grid };
        let expected = parts.gap(&parts, &moved, 9.0);
        for found in [mesh.gap(&mesh, &moved, 9.0), mesh.gap(&parts, &moved, 9.0), parts.gap(&mesh, &moved, 9.0)] {
            assert!(
                if expected < -1e-9 { found < -1e-9 } else { (found - expected).abs() < 1e-10 },
                "{found} {expected}"
            );
        }
    }
    assert!(mesh.gap(&mesh, &Motion::IDENTITY, 0.0) < -0.01);
}

#[test]
fn a_ball_is_closed() {
    let ball = Mesh::ball(2.0, 24);
    assert!((ball.volume() / (32.0 / 6.0 * TAU) - 1.0).abs() < 0.01);
}
