//! The library's threads run the same study as the coordinator's workers.

use phipack::{Instance, Settings, solve};

use crate::harness::Scratch;

#[test]
fn under_starts_alone_any_number_of_threads_gives_the_result_of_the_coordinator() {
    let scratch = Scratch::new();
    scratch.run("mixed.toml --starts 12 --seed 5 --workers 2 --out study", 0);
    let problem = Instance::read(scratch.path("mixed.toml")).unwrap();
    let solved = |seed, threads| solve(&problem, Settings::new().starts(12).seed(seed).threads(threads)).unwrap();
    for threads in [1, 2, 5] {
        assert_eq!(solved(5, threads).best.to_json(), scratch.read("study/best.json"), "{threads} threads");
    }
    assert_ne!(solved(6, 2).best.to_json(), scratch.read("study/best.json"));
}
