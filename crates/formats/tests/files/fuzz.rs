//! Seeded mutations of good files. Whatever is read must also be drawn, checked and exported without a panic.

use phipack_formats::{
    Input, Options, Sources, doubts_svg, layout_dxf, layout_dxf_r12, layout_svg, parse_problem, parse_solution,
    picture_svg, read_input, scene_3mf, scene_glb, scene_stl, solution_json,
};
use phipack_geometry::{DQuat, DVec3};
use phipack_model::{Layout, Pose, Problem, check};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::export::spread;
use crate::{conventions, dxf, lists, mending, meshes, patterns, problems, styles, svg, three_mf};

const NUMBERS: [&str; 16] =
    ["0", "-0", "1", "-1", "2", "3", "0.5", "64", "360", "1e-9", "1e-300", "1e9", "1e308", "nan", "4294967296", ""];

/// `PHIPACK_FUZZ=100` runs a hundred times as many cases.
fn cases() -> u64 {
    250 * std::env::var("PHIPACK_FUZZ").map_or(1, |factor| factor.parse().unwrap())
}

fn mutated(good: &[u8], seed: u64) -> Vec<u8> {
    let (mut random, mut bytes) = (Random::seed_from_u64(seed), good.to_vec());
    for _ in 0..random.random_range(1..4) {
        let at = random.random_range(0..bytes.len());
        let span = at..(at + random.random_range(1..40)).min(bytes.len());
        match random.random_range(0..10) {
            0 => bytes[at] = random.random(),
            1 if span.len() < bytes.len() => drop(bytes.drain(span)),
            2 => drop(bytes.splice(at..at, bytes[span].to_vec())),
            _ => {
                let start = (at..bytes.len()).find(|&index| bytes[index].is_ascii_digit()).unwrap_or(at);
                let length = bytes[start..].iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
                bytes.splice(start..start + length, NUMBERS.choose(&mut random).unwrap().bytes());
            }
        }
    }
    bytes
}

fn fuzz(name: &str, content: impl AsRef<[u8]>) {
    fuzz_with(name, content.as_ref(), |input| {
        let (problem, layout) = (&input.problem, spread(&input.problem));
        let _ = check(problem, &layout.clone().into());
        let _ = (layout_dxf(problem, &layout, &input.sources), layout_svg(problem, &layout, &input.sources));
        let _ = layout_dxf_r12(problem, &layout, &input.sources);
    });
}

fn fuzz_with(name: &str, good: &[u8], exercise: fn(&Input)) {
    fuzz_each(name, |seed| mutated(good, seed), exercise);
}

fn fuzz_each(name: &str, case: impl Fn(u64) -> Vec<u8>, exercise: fn(&Input)) {
    let (folder, mut accepted) = (tempfile::tempdir().unwrap(), 0);
    let path = folder.path().join(name);
    for seed in 0..cases() {
        std::fs::write(&path, case(seed)).unwrap();
        let survived = std::panic::catch_unwind(|| {
            let _ = doubts_svg(&[&path], &Options::default());
            let input =
                read_input(&[&path], &Options::default()).ok().filter(|input| input.problem.copy_count() < 100)?;
            exercise(&input);
            Some((input.summary(), input.catalogue_svg()))
        });
        accepted += u64::from(survived.unwrap_or_else(|_| panic!("seed {seed} of {name}")).is_some());
    }
    assert!(accepted > cases() / 50 && accepted < cases(), "{accepted} mutations of {name} were accepted");
}

#[test]
fn drawings() {
    fuzz("a.dxf", dxf::sample());
    fuzz("a.svg", svg::sample());
}

#[test]
fn binary_files_and_patterns() {
    fuzz("a.dxf", dxf::binary(&dxf::sample(), true));
    fuzz("a.dxf", patterns::sample());
}

#[test]
fn untidy_and_styled_drawings() {
    fuzz("a.dxf", mending::sample());
    fuzz("a.svg", conventions::sample());
    fuzz("a.svg", styles::sample());
}

#[test]
fn problems_and_lists() {
    fuzz("a.csv", lists::SAMPLE);
    fuzz("a.toml", problems::TOML);
    fuzz("a.json", problems::JSON);
    fuzz("a.json", problems::JAGUA);
    fuzz("a.json", problems::JAGUA_2);
}

#[test]
fn meshes() {
    fn alone(problem: &Problem) -> Layout {
        let poses = vec![Pose::Spatial { position: DVec3::ZERO, rotation: DQuat::IDENTITY }; problem.copy_count()];
        Layout::new(vec![10.0; 3], problem.placements(poses))
    }
    let exercise = |input: &Input| {
        let (problem, layout) = (&input.problem, alone(&input.problem));
        let _ = (
            check(problem, &layout.clone().into()),
            scene_3mf(problem, &layout, &Sources::default()),
            scene_glb(problem, &layout, &Sources::default()),
        );
    };
    let corners = [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)];
    let vertices = [0, 1].map(|z| corners.map(|(x, y)| format!("v {x} {y} {z}\n")).concat()).concat();
    let walls = [1, 2, 3, 4, 5, 6].map(|at| format!("f {at} {} {} {}\n", at % 6 + 1, at % 6 + 7, at + 6)).concat();
    let obj = format!("{vertices}{walls}f 6 5 4 3 2 1\nf 7 8 9 10 11 12\n");
    fuzz_with("a.obj", obj.as_bytes(), exercise);

    let problem = crate::read("a.obj", &obj).unwrap().problem;
    let binary = scene_stl(&problem, &alone(&problem), &Sources::default());
    fuzz_with("a.stl", &binary, exercise);

    let facet = |record: &[u8; 50]| {
        let number = |index: usize| f32::from_le_bytes(record.as_chunks().0[index]);
        let vertices = [3, 6, 9].map(|at| format!("vertex {} {} {}\n", number(at), number(at + 1), number(at + 2)));
        format!("facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n", vertices.concat())
    };
    let facets: String = binary[84..].as_chunks().0.iter().map(facet).collect();
    fuzz_with("a.stl", format!("solid a\n{facets}endsolid a\n").as_bytes(), exercise);

    fuzz_with("a.ply", &meshes::ply("ascii"), exercise);
    fuzz_with("a.ply", &meshes::ply("binary_big_endian"), exercise);
    let model = three_mf::order();
    let parts = [(three_mf::ROOT, model.as_bytes()), ("Metadata/thumbnail.png", &binary)];
    fuzz_with("a.3mf", &three_mf::package(&parts), exercise);
    // Past the archive's checksum.
    fuzz_each("a.3mf", |seed| three_mf::package(&[(three_mf::ROOT, &mutated(model.as_bytes(), seed))]), exercise);
}

#[test]
fn solutions() {
    let problem = parse_problem(&problems::TOML.replace("height = 40", "height = 400"), "a.toml").unwrap();
    let text = solution_json(&problem, &spread(&problem).into(), None);
    let read = |seed: u64| {
        parse_solution(&String::from_utf8_lossy(&mutated(text.as_bytes(), seed)), "best.json", &problem).ok()
    };
    let solutions: Vec<_> = (0..cases()).filter_map(read).collect();
    assert!(solutions.len() > 10);
    for solution in solutions {
        assert!(
            check(&problem, &solution).is_err() && picture_svg(&problem, solution.first_layout()).starts_with("<svg")
        );
    }
}
