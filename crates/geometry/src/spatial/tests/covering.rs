//! The convex parts of meshes.

use super::*;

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
    assert!(scan.parts().len() <= 72 && scan.parts().iter().all(|part| part.vertices.len() <= 128));
    assert!(scan.added_volume() > 0.0 && scan.added_volume() < 0.1 * scan.volume(), "{}", scan.added_volume());
    assert!(scan.parts().iter().all(|part| part.height(DVec3::ZERO) > 1.5));
    assert_covered(&scan);
    assert!(scan.mesh().unwrap().simplified(500).triangles.len() <= 500);
}

#[test]
fn a_thin_cup_and_a_grille_get_thin_covers() {
    const AROUND: usize = 48;
    let profile = [[22.0, 0.0], [32.0, 50.0], [31.0, 50.0], [21.4, 2.0]];
    let ring = |[radius, z]: [f64; 2]| {
        (0..AROUND).map(move |step| (radius * DVec2::from_angle(TAU * step as f64 / AROUND as f64)).extend(z))
    };
    let wall = |at: usize| {
        let next = at - at % AROUND + (at + 1) % AROUND;
        vec![at, next, next + AROUND, at + AROUND]
    };
    let ends = [(0..AROUND).rev().collect(), (3 * AROUND..4 * AROUND).collect()];
    let cup = (profile.into_iter().flat_map(ring).collect(), (0..3 * AROUND).map(wall).chain(ends).collect());
    let bars = (0..8).map(|index| 13.0 * f64::from(index) + 1.0).flat_map(|at| {
        [block([at, 0.0, 0.0], [at + 2.0, 100.0, 10.0]), block([0.0, at, 0.0], [100.0, at + 2.0, 10.0])]
    });
    let grille = solid(&together(bars));
    assert!((grille.volume() - (16.0 * 2000.0 - 64.0 * 40.0)).abs() < 1e-3);
    for thin in [solid(&cup), grille] {
        assert!(thin.added_volume() < 0.2 * thin.volume(), "{} of {}", thin.added_volume(), thin.volume());
        assert_covered(&thin);
    }
}
