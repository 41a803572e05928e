//! The time of one evaluation of the search's energy, by the number of items and the instruction set.

use std::path::Path;
use std::time::{Duration, Instant};

use phipack_solver::bench::repeat_evaluation;

/// A name, a container, and two shapes.
const FAMILIES: [(&str, &str, [&str; 2]); 4] = [
    ("circles", "square", [r#"shape = "circle", radius = 1"#, r#"shape = "circle", radius = 1.4"#]),
    ("ellipses", "square", [r#"shape = "ellipse", a = 2, b = 1"#, r#"shape = "ellipse", a = 1.5, b = 1.2"#]),
    (
        "outlines",
        "square",
        [
            r#"shape = "rectangle", width = 2, height = 1"#,
            r#"shape = "polygon", points = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]"#,
        ],
    ),
    (
        "polyhedra",
        "cube",
        [
            r#"shape = "box", width = 2, depth = 1, height = 1"#,
            r#"shape = "polyhedron", parts = [[[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]]"#,
        ],
    ),
];

fn main() -> Result<(), phipack_formats::Error> {
    println!("nanoseconds an item\n{:10}{:>8}{:>8}{:>10}", "", "items", "vector", "portable");
    for (name, container, [first, second]) in FAMILIES {
        for items in [200, 2_000, 20_000] {
            let half = items / 2;
            let text = format!(
                "container = {{ shape = \"{container}\" }}\nitems = [{{ {first}, count = {half} }}, {{ {second}, count = {half} }}]"
            );
            let problem = phipack_formats::parse_problem(&text, Path::new("energy.toml"))?;
            let [vector, portable] = [true, false].map(|vectors| {
                let mut seconds = f64::NAN;
                repeat_evaluation(&problem, vectors, &mut |evaluate| seconds = seconds_each(evaluate));
                1e9 * seconds / f64::from(items)
            });
            println!("{name:10}{items:8}{vector:8.0}{portable:10.0}");
        }
    }
    Ok(())
}

/// The median, which other processes disturb far less than the mean.
fn seconds_each(evaluate: &mut dyn FnMut() -> f64) -> f64 {
    let (started, mut times) = (Instant::now(), Vec::new());
    while started.elapsed() < Duration::from_millis(500) {
        let before = Instant::now();
        std::hint::black_box(evaluate());
        times.push(before.elapsed());
    }
    times.sort();
    times[times.len() / 2].as_secs_f64()
}
