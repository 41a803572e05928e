//! Writes a solution, one placement to a line.

use std::fmt::Display;

use phipack_geometry::planar::{Ring, Vertex};
use phipack_model::removal::Pull;
use phipack_model::{ContainerShape, Layout, Objective, Placement, Pose, Problem, Solution};
use serde_json::{Value, json};

use super::pattern::Cut;
use crate::keywords::{container_name, format_of, objective_name};

/// What is proven about a problem.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Proof {
    /// No packing has a better value than this.
    pub bound: f64,
    /// Whether the solution's value is within the requested gap of the bound.
    pub optimal: bool,
}

/// The text of `best.json`, with all digits. The solution must have passed the check.
pub fn solution_json(problem: &Problem, solution: &Solution, proof: Option<Proof>) -> String {
    let mut head = vec![
        ("format", json!(format_of(problem))),
        ("objective", json!(objective_name(problem.objective))),
        ("value", json!(solution.value(problem))),
    ];
    if problem.stock.is_empty() {
        head.extend([("container", container(problem, solution.first_layout())), ("scale", json!(solution.scale()))]);
    }
    head.push(("status", json!(if proof.is_some_and(|proof| proof.optimal) { "optimal" } else { "feasible" })));
    head.extend(proof.filter(|proof| proof.bound.is_finite()).map(|proof| ("bound", json!(proof.bound))));
    let mut entries: Vec<String> = head.iter().map(|(key, value)| format!("  \"{key}\": {value}")).collect();
    if !problem.stock.is_empty() {
        entries.push(list("containers", stock(problem, solution)));
    }
    if problem.objective == Objective::Value {
        let left_over = problem.items.iter().zip(solution.left_over(problem)).filter(|(_, count)| *count > 0);
        entries.push(list("left_over", left_over.map(|(item, count)| json!({ "item": item.name, "count": count }))));
    }
    entries.push(list("placements", placements(problem, solution)));
    if problem.separable {
        entries.push(list("removal", removal(solution)));
    }
    format!("{{\n{}\n}}\n", entries.join(",\n"))
}

/// A key whose list has one entry to a line.
fn list(key: &str, entries: impl IntoIterator<Item = impl Display>) -> String {
    let lines: Vec<String> = entries.into_iter().map(|entry| format!("\n    {entry}")).collect();
    format!("  \"{key}\": [{}\n  ]", lines.join(","))
}

fn placements(problem: &Problem, solution: &Solution) -> Vec<String> {
    let names: Vec<String> = problem.items.iter().map(|item| json!(item.name).to_string()).collect();
    let mut lines = Vec::new();
    for (index, layout) in solution.layouts.iter().enumerate() {
        let container = layout.stock.map_or_else(String::new, |_| format!(" \"container\": {index},"));
        for &Placement { item, mirrored, pose } in &layout.placements {
            // Debug prints the shortest digits that read back as the same number.
            let place = match pose {
                Pose::Planar { position, degrees } => format!("{:?}, \"angle\": {degrees:?}", position.to_array()),
                Pose::Spatial { position, rotation } => {
                    let quaternion = [rotation.w, rotation.x, rotation.y, rotation.z];
                    format!("{:?}, \"quaternion\": {quaternion:?}", position.to_array())
                }
            };
            let mirrored = if mirrored { ", \"mirrored\": true" } else { "" };
            lines.push(format!("{{\"item\": {},{container} \"position\": {place}{mirrored}}}", names[item]));
        }
    }
    lines
}

/// Container by container, with the placements numbered through all of them.
fn removal(solution: &Solution) -> Vec<String> {
    let mut lines = Vec::new();
    let mut first = 0;
    for layout in &solution.layouts {
        for Pull { placement, direction } in &layout.removal {
            lines.push(format!("{{\"placement\": {}, \"direction\": {:?}}}", first + placement, direction.to_array()));
        }
        first += layout.placements.len();
    }
    lines
}

/// Each container with its fill, and the one whose offcut counts with its cut.
fn stock(problem: &Problem, solution: &Solution) -> Vec<Value> {
    let entry = |layout: &Layout| json!({ "stock": layout.stock.map(|kind| &problem.stock[kind].name), "fill": layout.density(problem) });
    let mut entries: Vec<Value> = solution.layouts.iter().map(entry).collect();
    if let Some((index, cut)) = Cut::of(problem, solution) {
        entries[index]["offcut"] = json!(cut);
    }
    entries
}

fn container(problem: &Problem, layout: &Layout) -> Value {
    let shape = &problem.container.shape;
    let mut container = json!({ "shape": container_name(shape) });
    for (&name, size) in shape.size_names().iter().zip(&layout.sizes) {
        container[name] = json!(size);
    }
    match shape {
        ContainerShape::Polygon(polygon) => {
            container["points"] = as_written(&polygon.given().outer);
            if format_of(problem) > 1 {
                container["holes"] = polygon.given().holes.iter().map(as_written).collect();
            }
        }
        ContainerShape::Hull { vertices } => {
            if let Some(cap) = vertices {
                container["vertices"] = json!(cap);
            }
            container["points"] = layout.hull.0.iter().map(point).collect();
        }
        _ => {}
    }
    container
}

/// A bulge of -0 is one that the problem wrote out as 0.
fn as_written(ring: &Ring) -> Value {
    let entry = |vertex: &Vertex| match vertex.bulge.is_sign_negative() && vertex.bulge == 0.0 {
        true => json!([vertex.point.x, vertex.point.y, 0.0]),
        false => point(vertex),
    };
    ring.0.iter().map(entry).collect()
}

fn point(&Vertex { point, bulge }: &Vertex) -> Value {
    if bulge == 0.0 { json!([point.x, point.y]) } else { json!([point.x, point.y, bulge]) }
}
