use glam::{Quat, Vec3A};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Problem, Rotation};
use rand::{RngExt, SeedableRng};

use super::Oriented;
use super::no_fit::NoFit;
use crate::frame::Frame;
use crate::search::bodies::Bodies;
use crate::search::bodies::polygons::Polygons;
use crate::search::bodies::sketched::Sketched;
use crate::search::numeric::lanes::Instructions;
use crate::search::numeric::pose::Pose;
use crate::{Random, samples};

const ANGLES: [f64; 3] = [0.0, 50.0, 180.0];

fn rectangle([left, bottom, right, top]: [f64; 4]) -> Vec<DVec2> {
    [(left, bottom), (right, bottom), (right, top), (left, top)].map(DVec2::from).to_vec()
}

#[test]
fn a_slot_that_fits_exactly_is_a_slit() {
    let fork = [[0.0, 0.0, 3.0, 1.0], [0.0, 1.0, 1.0, 3.0], [2.0, 1.0, 3.0, 3.0]].map(rectangle);
    let no_fit = NoFit::new(&fork, &[rectangle([0.0, 0.0, 1.0, 1.0])]);
    assert!(!no_fit.contains(DVec2::new(1.0, 1.5)) && no_fit.contains(DVec2::new(1.001, 1.5)));
    // A square of side 4, and a slit of depth 2 with its two walls and its end.
    let boundary = no_fit.boundary();
    assert_eq!(boundary.len(), 8);
    assert!((boundary.iter().map(|[start, end]| start.distance(*end)).sum::<f64>() - 20.0).abs() < 1e-3);
}

#[test]
fn a_table_finds_the_overlaps_that_the_pieces_show_and_its_depth_is_a_way_out() {
    struct Exit(Vec3A);
    impl crate::search::bodies::contacts::Sink for Exit {
        fn add(&mut self, depth: f32, normal: Vec3A, _: Vec3A) {
            self.0 = (depth + 1e-3) * normal;
        }
    }
    let (mut random, mut overlaps, mut stuck) = (Random::seed_from_u64(3), 0, 0);
    for _ in 0..30 {
        let shapes: Vec<Shape> = (0..2).map(|_| samples::shape(&mut random)).collect();
        let mut problem: Problem = samples::problem(shapes, 1, samples::containers()[0].clone());
        problem.items.iter_mut().for_each(|item| item.rotation = Rotation::Listed(ANGLES.to_vec()));
        let problem = Frame::new(&problem).unwrap().problem;
        let outlines = Sketched::of_items(&problem.items).unwrap();
        let mut tables = Oriented::new(&problem.items, &outlines, 0.0, Instructions::best()).unwrap();
        let mut pieces = Polygons::new(outlines, Instructions::best());
        tables.populate(&[0, 1]);
        pieces.populate(&[0, 1]);
        for trial in 0..300 {
            let poses = [0, 1].map(|copy| {
                let degrees = if tables.measures(copy).is_ball { 0.0 } else { ANGLES[random.random_range(0..3)] };
                let position = Vec3A::new(random.random_range(-1.0..1.0), random.random_range(-1.0..1.0), 0.0);
                Pose { position, turn: Quat::from_rotation_z(degrees.to_radians() as f32) }
            });
            for (copy, pose) in poses.iter().enumerate() {
                let _ = (tables.place(copy, pose), pieces.place(copy, pose));
            }
            let (first, second, mut exit) = (trial % 2, 1 - trial % 2, Exit(Vec3A::ZERO));
            let looked_up = tables.overlap(first, second, 0.0, &mut (), &mut exit);
            let measured = pieces.overlap(first, second, 0.0, &mut (), &mut ());
            assert!(looked_up.min(measured) > 0.0 || looked_up.max(measured) < 1e-7, "{looked_up} and {measured}");
            if looked_up > 0.0 {
                pieces.place(second, &Pose { position: poses[second].position + exit.0, ..poses[second] });
                overlaps += 1;
                stuck += usize::from(pieces.overlap(first, second, 0.0, &mut (), &mut ()) > 1e-5);
            }
        }
    }
    // Going a little past the boundary can cross a narrow gap.
    assert!(overlaps > 2000 && 200 * stuck < overlaps, "{stuck} of {overlaps}");
}
