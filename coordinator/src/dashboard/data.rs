//! What the page is told about a study.

use std::collections::BTreeMap;

use phipack_formats::{MOST_COPIES_DRAWN, item_colour, item_triangles, picture_svg};
use phipack_geometry::Shape;
use phipack_model::{ContainerShape, Layout, Objective, Problem};
use phipack_study::{Tally, host_of};
use serde::Serialize;
use serde_json::{Value, json};

use crate::view::View;

/// A finer mesh is simplified, so that the page stays small.
const MOST_TRIANGLES: usize = 20_000;

/// Everything but the packing. Its size does not grow with the number of items or starts.
pub(super) fn study(view: &View) -> Value {
    let problem = &view.problem;
    json!({
        "version": env!("CARGO_PKG_VERSION"),
        "name": view.name,
        "copies": problem.copy_count(),
        "container": container(&problem.container.shape),
        "objective": objective(view),
        "maximised": problem.objective.is_maximised(),
        "state": view.state,
        "phase": view.phase(),
        "seed": view.seed.to_string(),
        "seconds": view.elapsed_seconds,
        "starts": view.starts_done,
        "best": view.best,
        "density": view.density,
        "hits": view.hits,
        "bests": view.history.iter().map(|step| [step.elapsed, step.value]).collect::<Vec<_>>(),
        "bounds": view.proof.bound_history.iter().map(|step| [step.elapsed, step.value]).collect::<Vec<_>>(),
        "optimal": view.proof.optimal,
        "spread": view.spread,
        "machines": machines(view),
        "warnings": view.warnings,
    })
}

/// The best packing: a picture in 2D, a scene in 3D unless the copies are very many, and null while there is none.
pub(super) fn packing(view: &View) -> Value {
    let Some(packing) = &view.packing else { return Value::Null };
    let problem = &view.problem;
    let solution = packing.solution(problem);
    let Some(layout) = solution.layouts.first() else { return Value::Null };
    let items = problem.items.iter().enumerate();
    let legend =
        items.map(|(index, item)| json!({ "name": item.name, "count": item.count, "colour": item_colour(index) }));
    let legend: Value = legend.collect();
    if problem.dimension() == 2 || layout.placements.len() > MOST_COPIES_DRAWN {
        json!({ "legend": legend, "svg": picture_svg(problem, layout) })
    } else {
        json!({ "legend": legend, "scene": scene(problem, layout) })
    }
}

/// Each item's shape once, and a pose for each copy.
fn scene(problem: &Problem, layout: &Layout) -> Value {
    let shapes = problem.items.iter().map(|item| match &item.shape {
        Shape::Sphere { radius } => json!({ "radius": radius }),
        Shape::Solid(_) => json!(item_triangles(&item.shape, MOST_TRIANGLES)),
        _ => Value::Null,
    });
    let copies = layout.placements.iter().map(|placement| (placement.item, placement.pose.in_space()));
    json!({
        "container": { "shape": container(&problem.container.shape), "sizes": layout.sizes },
        "scale": layout.scale,
        "shapes": shapes.collect::<Value>(),
        "copies": copies.collect::<Vec<_>>(),
    })
}

/// What a machine has done, and how many of its processes are connected.
#[derive(Default, Serialize)]
struct Machine {
    #[serde(flatten)]
    tally: Tally,
    connected: usize,
}

fn machines(view: &View) -> BTreeMap<&str, Machine> {
    let mut machines: BTreeMap<_, _> =
        view.hosts.iter().map(|(host, &tally)| (host.as_str(), Machine { tally, connected: 0 })).collect();
    for worker in &view.connected {
        machines.entry(host_of(&worker.name)).or_default().connected += 1;
    }
    machines
}

/// "width" says more than "size".
fn objective(view: &View) -> &str {
    let container = &view.problem.container;
    match container.sizes.iter().position(Option::is_none) {
        Some(free) if view.problem.objective == Objective::Size => container.shape.size_names()[free],
        _ => &view.objective,
    }
}

fn container(shape: &ContainerShape) -> String {
    format!("{shape:?}").chars().take_while(char::is_ascii_alphabetic).collect::<String>().to_lowercase()
}
