//! Seeded mutations of good files. Whatever is read must also be drawn, checked and exported without a panic.

use phipack_formats::{
    Options, layout_dxf, layout_svg, parse_problem, parse_solution, picture_svg, read_input, solution_json,
};
use phipack_model::check;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::export::spread;
use crate::{dxf, lists, problems, svg};

const NUMBERS: [&str; 16] =
    ["0", "-0", "1", "-1", "2", "3", "0.5", "64", "360", "1e-9", "1e-300", "1e9", "1e308", "nan", "4294967296", ""];

/// `PHIPACK_FUZZ=100` runs a hundred times as many cases.
fn cases() -> u64 {
    250 * std::env::var("PHIPACK_FUZZ").map_or(1, |factor| factor.parse().unwrap())
}

fn mutated(text: &str, seed: u64) -> Vec<u8> {
    let (mut random, mut bytes) = (Random::seed_from_u64(seed), text.as_bytes().to_vec());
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

fn fuzz(name: &str, text: &str) {
    let (folder, mut accepted) = (tempfile::tempdir().unwrap(), 0);
    let path = folder.path().join(name);
    for seed in 0..cases() {
        std::fs::write(&path, mutated(text, seed)).unwrap();
        let survived = std::panic::catch_unwind(|| {
            let input =
                read_input(&[&path], &Options::default()).ok().filter(|input| input.problem.copy_count() < 100)?;
            let (problem, layout) = (&input.problem, spread(&input.problem));
            let _ = (input.summary(), input.catalogue_svg(), check(problem, &layout));
            Some((layout_dxf(problem, &layout, &input.sources), layout_svg(problem, &layout, &input.sources)))
        });
        accepted += u64::from(survived.unwrap_or_else(|_| panic!("seed {seed} of {name}")).is_some());
    }
    assert!(accepted > cases() / 50 && accepted < cases(), "{accepted} mutations of {name} were accepted");
}

#[test]
fn drawings() {
    fuzz("a.dxf", &dxf::sample());
    fuzz("a.svg", &svg::sample());
}

#[test]
fn problems_and_lists() {
    fuzz("a.csv", lists::SAMPLE);
    fuzz("a.toml", problems::TOML);
    fuzz("a.json", problems::JSON);
    fuzz("a.json", problems::JAGUA);
}

#[test]
fn solutions() {
    let problem = parse_problem(&problems::TOML.replace("height = 40", "height = 400"), "a.toml").unwrap();
    let text = solution_json(&problem, &spread(&problem), None);
    let read = |seed: u64| parse_solution(&String::from_utf8_lossy(&mutated(&text, seed)), "best.json", &problem).ok();
    let layouts: Vec<_> = (0..cases()).filter_map(read).collect();
    assert!(layouts.len() > 10);
    for layout in layouts {
        assert!(check(&problem, &layout).is_err() && picture_svg(&problem, &layout).starts_with("<svg"));
    }
}
