//! Studies with stock, on real workers.

use phipack::{Instance, Settings, solve};
use rustix::process::Signal;

use crate::harness::{Scratch, signal};

/// Too much for the remnant and one sheet.
const JOB: &str = r#"
mirror = true
rotation = [0, 180]
clearance = { items = 0.1, wall = 0.1 }
items = [
    { name = "wedge", shape = "polygon", points = [[0, 0], [4, 0], [0, 2]], count = 7 },
    { name = "disc", shape = "circle", radius = 1, count = 4 },
]
stock = [
    { shape = "rectangle", width = 7, height = 5, obstacles = [{ shape = "circle", radius = 0.5, position = [6, 4] }] },
    { shape = "polygon", points = [[0, 0], [5, 0], [5, 2.5, -0.2], [2.5, 4], [0, 4]], count = 1, cost = 0.1 },
]
"#;

#[test]
fn a_study_in_stock_spreads_resumes_and_repeats() {
    let scratch = Scratch::new();
    scratch.write("job.toml", JOB);
    let interrupted = scratch.start("job.toml --starts 1000000 --workers 2 --out resumed");
    scratch.await_status("resumed", "workers", 2);
    scratch.await_status("resumed", "starts_done", 1);
    signal(interrupted.id(), Signal::TERM);
    interrupted.expect(75);

    let starts = scratch.status("resumed")["starts_done"].as_u64().unwrap() + 4;
    scratch.run(&format!("job.toml --starts {starts} --workers 2 --out resumed"), 0);
    scratch.run("check job.toml resumed/best.json", 0);
    let best = scratch.json("resumed/best.json");
    assert!(best["containers"].as_array().unwrap().len() > 1 && best["placements"].as_array().unwrap().len() == 11);

    let calm = solve(&Instance::read(scratch.path("job.toml")).unwrap(), Settings::new().starts(starts).threads(1));
    assert_eq!(calm.unwrap().best.to_json(), scratch.read("resumed/best.json"));
}

#[test]
fn parts_go_onto_the_fewest_sheets_or_fill_the_given_ones() {
    let scratch = Scratch::new();
    scratch.write("tiles.csv", "name,width,height,count\ntile,2,2,5\n");
    scratch.run("tiles.csv --sheet 5x2.5 --starts 2 --workers 1 --out all", 0);
    let cost = scratch.status("all")["best"].as_f64().unwrap();
    assert!((cost - 2.4).abs() < 1e-6, "{cost}");

    let printed = scratch.run("tiles.csv --sheet 5x2.5:2 --fill --starts 2 --workers 1 --out some", 0);
    assert!(printed.contains("value 16, density 64.00 % in 2 containers"), "{printed}");
    assert!(printed.contains("left over: 1 × tile"), "{printed}");
}
