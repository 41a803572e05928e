//! Writes a solution, one placement to a line.

use phipack_geometry::planar::Vertex;
use phipack_model::{ContainerShape, Layout, Placement, Pose, Problem, Solution};
use serde_json::{Value, json};

use crate::keywords::{FORMAT, container_name, objective_name};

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
    let layout = solution.first_layout();
    let mut head = vec![
        ("format", json!(FORMAT)),
        ("objective", json!(objective_name(problem.objective))),
        ("value", json!(solution.value(problem))),
        ("container", container(problem, layout)),
        ("scale", json!(layout.scale)),
        ("status", json!(if proof.is_some_and(|proof| proof.optimal) { "optimal" } else { "feasible" })),
    ];
    head.extend(proof.filter(|proof| proof.bound.is_finite()).map(|proof| ("bound", json!(proof.bound))));
    let head: String = head.iter().map(|(key, value)| format!("  \"{key}\": {value},\n")).collect();

    let names: Vec<String> = problem.items.iter().map(|item| json!(item.name).to_string()).collect();
    let placements = layout.placements.iter().map(|&Placement { item, pose, .. }| {
        // Debug prints the shortest digits that read back as the same number.
        let place = match pose {
            Pose::Planar { position, degrees } => format!("{:?}, \"angle\": {degrees:?}", position.to_array()),
            Pose::Spatial { position, rotation } => {
                format!(
                    "{:?}, \"quaternion\": {:?}",
                    position.to_array(),
                    [rotation.w, rotation.x, rotation.y, rotation.z]
                )
            }
        };
        format!("    {{\"item\": {}, \"position\": {place}}}", names[item])
    });
    format!("{{\n{head}  \"placements\": [\n{}\n  ]\n}}\n", placements.collect::<Vec<_>>().join(",\n"))
}

fn container(problem: &Problem, layout: &Layout) -> Value {
    let shape = &problem.container.shape;
    let mut container = json!({ "shape": container_name(shape) });
    for (&name, size) in shape.size_names().iter().zip(&layout.sizes) {
        container[name] = json!(size);
    }
    match shape {
        ContainerShape::Polygon(polygon) => {
            container["points"] =
                polygon.given().outer.0.iter().map(|vertex| json!([vertex.point.x, vertex.point.y])).collect()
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

fn point(&Vertex { point, bulge }: &Vertex) -> Value {
    if bulge == 0.0 { json!([point.x, point.y]) } else { json!([point.x, point.y, bulge]) }
}
