//! What the page is told about a study.

use std::collections::BTreeMap;

use phipack_formats::{Arrangement, MOST_COPIES_DRAWN, OBSTACLE, item_colour, item_triangles, solution_svg};
use phipack_geometry::{DQuat, DVec3, Shape};
use phipack_model::{ContainerShape, Item, Layout, Objective, Obstacle, Pose, Problem};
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
        "unlimited": problem.items.iter().any(|item| item.demand.is_unlimited),
        "container": if problem.stock.is_empty() { container(&problem.container.shape) } else { "stock".into() },
        "containers": (!problem.stock.is_empty()).then(|| view.usage.containers()),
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
        "breeding": view.breeding,
        "machines": machines(view),
        "warnings": view.warnings,
    })
}

/// The best packing: a picture in 2D, a scene in 3D unless the copies are very many, and null while there is none.
pub(super) fn packing(view: &View) -> Value {
    let Some(packing) = &view.packing else { return Value::Null };
    let problem = &view.problem;
    let solution = packing.solution(problem);
    let counts = solution.counts(problem);
    let entry = |(index, item): (usize, &Item)| json!({ "name": item.name, "count": counts[index], "colour": item_colour(index) });
    let legend: Value = problem.items.iter().enumerate().filter(|(index, _)| counts[*index] > 0).map(entry).collect();
    let patterns =
        view.usage.patterns.iter().map(|pattern| json!({ "text": pattern.to_string(), "fill": pattern.fill }));
    let mut packing = json!({ "legend": legend, "patterns": patterns.collect::<Value>() });
    if problem.dimension() == 2 || !(1..=MOST_COPIES_DRAWN).contains(&counts.iter().sum()) {
        packing["svg"] = solution_svg(problem, &solution).into();
    } else {
        packing["scene"] = scene(problem, &solution.layouts);
    }
    packing
}

/// Each item's shape once, and a pose for each copy and obstacle. The containers lie side by side.
fn scene(problem: &Problem, layouts: &[Layout]) -> Value {
    let body = |shape: &Shape, item: usize, scale: f64| {
        let mut body = match shape {
            Shape::Sphere { radius } => json!({ "radius": radius }),
            _ => json!(item_triangles(shape, MOST_TRIANGLES)),
        };
        body["colour"] = item_colour(item).into();
        body["scale"] = scale.into();
        body
    };
    let items = problem.items.iter().enumerate();
    let mut shapes: Vec<_> = items.map(|(index, item)| body(&item.shape, index, layouts[0].scale)).collect();
    let mut containers = Vec::new();
    let mut copies = Vec::new();
    let mut removal = Vec::new();
    for (layout, shift) in layouts.iter().zip(Arrangement::new(problem, layouts).shifts) {
        let own = layout.container(problem);
        containers.push(json!({ "shape": container(&own.shape), "sizes": layout.sizes, "shift": shift }));
        removal.extend(layout.removal.iter().map(|pull| (copies.len() + pull.placement, pull.direction)));
        copies.extend(layout.placements.iter().map(|placement| (placement.item, shifted(placement.pose, shift))));
        for Obstacle { shape, pose } in &own.obstacles {
            copies.push((shapes.len(), shifted(*pose, shift)));
            shapes.push(body(shape, OBSTACLE, 1.0));
        }
    }
    json!({ "containers": containers, "shapes": shapes, "copies": copies, "removal": removal })
}

fn shifted(pose: Pose, shift: DVec3) -> (DVec3, DQuat) {
    let (position, rotation) = pose.in_space();
    (position + shift, rotation)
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
