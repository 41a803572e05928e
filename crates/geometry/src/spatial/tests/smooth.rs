use glam::{DMat3, DVec3};
use rand::{RngExt, SeedableRng};

use super::{Random, motion, point};
use crate::spatial::{Convex, Motion, Smooth, Solid};

fn smooth(kind: usize, random: &mut Random) -> Smooth {
    let [a, b, c] = [(); 3].map(|()| random.random_range(0.05..1.0));
    [Smooth::ellipsoid(DVec3::new(a, b, c)), Smooth::cylinder(a, b), Smooth::capsule(a, b)][kind % 3]
}

fn meshed(solid: &Solid) -> Solid {
    let mesh = solid.triangles();
    let faces: Vec<Vec<usize>> = mesh.triangles.iter().map(|corners| corners.map(|at| at as usize).to_vec()).collect();
    Solid::from_faces(&mesh.vertices, &faces).unwrap().0
}

/// Two solids whose farthest points face each other along a normal are just as far apart as those points.
#[test]
fn gaps_are_exact_where_solids_touch() {
    let mut random = Random::seed_from_u64(1);
    for case in 0..1800 {
        let first = smooth(case, &mut random);
        let second = smooth(case / 3, &mut random);
        let is_box = case % 4 == 0;
        let other = if is_box { Solid::cuboid(second.bounds().size()) } else { Solid::from_smooth(second) }.unwrap();
        // Flat faces and straight sides lie flush along the axes.
        let normal = if case % 5 < 2 { DVec3::AXES[2 * (case % 5)] } else { point(&mut random).normalize() };
        let turn = if case % 7 < 2 { DMat3::IDENTITY } else { motion(&mut random, 0.0).turn };
        let (points, rounding) =
            if is_box { (other.vertices().to_vec(), DVec3::ZERO) } else { (second.core(), second.half_axes) };
        let near = Convex { points: &first.core(), rounding: first.half_axes }.farthest(normal);
        let far = turn * Convex { points: &points, rounding }.farthest(turn.transpose() * -normal);
        for gap in [0.0, 1e-8, 0.3] {
            let motion = Motion { position: near + gap * normal - far, turn };
            let found = Solid::from_smooth(first).unwrap().gap(&other, &motion, 1.0);
            assert!((found - gap).abs() < 1e-10, "case {case}: {found} instead of {gap}");
        }
    }
}

#[test]
fn measures_agree_with_those_of_a_fine_mesh() {
    let mut random = Random::seed_from_u64(2);
    let mut overlaps = 0;
    for case in 0..27 {
        let [first, second] = [case, case / 3].map(|kind| Solid::from_smooth(smooth(kind, &mut random)).unwrap());
        let [first_mesh, second_mesh] = [&first, &second].map(meshed);
        assert!((0.99..1.0).contains(&(first_mesh.volume() / first.volume())), "case {case}");
        assert!(first.vertices().iter().all(|vertex| first.parts()[0].height(*vertex) < 1e-12));
        let motion = motion(&mut random, 1.2);
        for axes in [2, 3] {
            let excess = first.distance_out(&motion, axes) - first_mesh.distance_out(&motion, axes);
            assert!((-1e-12..0.004).contains(&excess), "case {case}: {excess}");
        }
        let coarse = first_mesh.gap(&second_mesh, &motion, 9.0);
        overlaps += usize::from(coarse < 0.0);
        for gap in [first.gap(&second, &motion, 9.0), first_mesh.gap(&second, &motion, 9.0)] {
            assert!(if coarse < 0.0 { gap < 0.0 } else { (-1e-12..0.008).contains(&(coarse - gap)) }, "case {case}");
        }
    }
    assert!((4..23).contains(&overlaps));
}
