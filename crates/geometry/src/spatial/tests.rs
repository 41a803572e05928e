//! Solids against known values and brute force.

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

fn solid((vertices, faces): &Faces) -> Solid {
    Solid::from_faces(vertices, faces).unwrap()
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
fn small_meshes_are_split_exactly_into_few_parts() {
    let star = prism(&[[0., -4.], [1., -1.], [4., 0.], [1., 1.], [0., 4.], [-1., 1.], [-4., 0.], [-1., -1.]]);
    let mut random = Random::seed_from_u64(4);
    for (faces, parts) in [(cube(), 1), (ell(), 2), (star, 2), (torus(4, 4), 4), (torus(6, 4), 6)] {
        let upright = solid(&faces);
        assert_eq!((upright.parts().len(), upright.added_volume()), (parts, 0.0));
        assert_covered(&upright);
        // As a file of single precision holds it, at some slant.
        let turn = motion(&mut random, 3.0);
        let rounded =
            solid(&(faces.0.iter().map(|vertex| turn.apply(*vertex).as_vec3().as_dvec3()).collect(), faces.1));
        assert_eq!(rounded.parts().len(), parts);
        assert!(rounded.added_volume() < 1e-5 * rounded.volume());
        assert_covered(&rounded);
    }
}

#[test]
fn a_cavity_stays_empty() {
    let (mut vertices, mut faces) = cube();
    vertices.extend(cube().0.iter().map(|vertex| *vertex / 2.0 + 0.25));
    faces.extend(cube().1.iter().map(|face| face.iter().rev().map(|corner| corner + 8).collect()));
    let hollow = solid(&(vertices, faces));
    assert!((hollow.volume() - 0.875).abs() < 1e-12 && hollow.added_volume() == 0.0);
    let pebble = Solid::cuboid(DVec3::splat(0.3)).unwrap();
    assert!((hollow.gap(&pebble, &shift(0.5, 0.5, 0.5), 1.0) - 0.1).abs() < 1e-12);
}

#[test]
fn a_scan_is_wrapped_in_few_parts_and_keeps_its_hole() {
    let scan = solid(&torus(100, 40));
    assert!(scan.parts().len() <= 24 && scan.parts().iter().all(|part| part.vertices.len() <= 128));
    assert!(scan.added_volume() > 0.0 && scan.added_volume() < 0.15 * scan.volume(), "{}", scan.added_volume());
    assert!(scan.parts().iter().all(|part| part.height(DVec3::ZERO) > 1.5));
    assert_covered(&scan);
    assert!(scan.mesh().unwrap().simplified(500).triangles.len() <= 500);
}

#[test]
fn untidy_meshes_are_mended() {
    let (vertices, faces) = ell();
    let mut random = Random::seed_from_u64(5);
    let mut soup: Faces = Default::default();
    for (index, face) in faces.iter().enumerate() {
        let mut corners: Vec<DVec3> = face.iter().map(|corner| vertices[*corner]).collect();
        if index == 3 {
            corners.splice(1..1, [0.25, 0.5].map(|share| corners[0].lerp(corners[1], share)));
        }
        if index % 3 != 1 {
            corners.reverse();
        }
        soup.1.push((soup.0.len()..soup.0.len() + corners.len()).collect());
        soup.0.extend(corners.iter().map(|corner| *corner + 1e-8 * point(&mut random)));
    }
    soup.1.push(soup.1[4].clone());
    assert!((solid(&soup).volume() - 3.0).abs() < 1e-6);
}

#[test]
fn an_open_mesh_is_refused_with_the_place() {
    let (vertices, mut faces) = cube();
    faces.remove(1);
    let Err(SolidError::Open { edges: 4, from, to }) = Solid::from_faces(&vertices, &faces) else { panic!("accepted") };
    assert_eq!((from.z, to.z), (1.0, 1.0));
    assert_eq!(Solid::from_faces(&vertices, &[vec![0, 1, 8]]), Err(SolidError::MissingVertex { index: 0 }));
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
