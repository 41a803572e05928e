//! Says and shows what was understood of a user's files.

use std::path::Path;

use phipack_geometry::spatial::Bounds;
use phipack_geometry::{DQuat, DVec2, DVec3, Shape};
use phipack_model::{Container, ContainerShape, Item, Layout, Objective, Pose, Problem, Rotation, Stock};
use serde_json::{Value, json};

use crate::extent::Extent;
use crate::keywords::{ROTATIONS, container_name, objective_name};
use crate::read::{self, Doubts, Input, Options, plain_problem};
use crate::write::{Marked, marked_svg, picture_svg};

/// The catalogue's margins are a typical item's side divided by this.
const MARGINS_PER_ITEM: f64 = 6.0;
/// Its rows end at this multiple of the side of a square that holds all the items.
const ROW_LENGTH: f64 = 1.5;

impl Input {
    /// The totals, the container and each item. `items` counts copies, and `area` or `volume` is theirs.
    pub fn summary(&self) -> Value {
        let Self { problem, sources, notes, extents } = self;
        let content = if problem.dimension() == 2 { "area" } else { "volume" };
        let describe = |item: &Item| {
            let (low, high) = bounds(&item.shape);
            let artwork = sources.artwork.get(&item.name);
            let (shape, vertices) = match &item.shape {
                Shape::Circle { .. } => ("circle", 0),
                Shape::Ellipse { .. } => ("ellipse", 0),
                Shape::Outline(outline) => ("outline", outline.rings().map(|ring| ring.0.len()).sum()),
                Shape::Sphere { .. } => ("sphere", 0),
                Shape::Solid(solid) => match solid.smooth() {
                    Some(smooth) => (smooth.name(), 0),
                    None => ("solid", solid.parts().iter().map(|part| part.vertices.len()).sum()),
                },
            };
            let mut description = json!({
                "name": item.name,
                "shape": shape,
                "count": if item.demand.is_unlimited { json!("any") } else { json!(item.count) },
                content: item.shape.content(),
                "corner": low.to_array()[..problem.dimension()],
                "size": (high - low).to_array()[..problem.dimension()],
                "vertices": vertices,
                "holes": holes(item),
                "markings": artwork.map_or(0, |artwork| artwork.markings.len() + artwork.labels.len()),
                "rotation": rotation(&item.rotation),
                "wall": item.wall,
                "mirror": item.mirror,
            });
            if problem.objective == Objective::Value {
                description["value"] = json!(item.value());
                description["required"] = json!(item.demand.required);
            }
            if let Shape::Solid(solid) = &item.shape {
                description["convex_parts"] = json!(solid.parts().len());
                description["added_volume"] = json!(solid.added_volume());
            }
            description
        };
        let file = |Extent { path, size, unit }: &Extent| json!({ "path": path.to_string_lossy(), "size": size, "unit": unit.map(|unit| unit.to_string()) });
        json!({
            "name": problem.name,
            "dimension": problem.dimension(),
            "separable": problem.separable,
            "unit": sources.unit.map(|unit| unit.to_string()),
            "items": problem.copy_count(),
            content: problem.content(),
            "holes": problem.items.iter().map(|item| item.count * holes(item)).sum::<usize>(),
            "container": problem.stock.is_empty().then(|| container(&problem.container)),
            "stock": problem.stock.iter().map(|kind| stock(kind, content)).collect::<Value>(),
            "objective": objective_name(problem.objective),
            "clearance": problem.clearance,
            "distances": problem.distances.len(),
            "types": problem.items.iter().map(describe).collect::<Value>(),
            "files": extents.iter().map(file).collect::<Value>(),
            "notes": notes,
        })
    }

    /// A picture of one copy of each item, in rows.
    pub fn catalogue_svg(&self) -> String {
        let boxes: Vec<_> = self.problem.items.iter().map(|item| bounds(&item.shape)).collect();
        let footprint: f64 = boxes.iter().map(|(low, high)| (high.x - low.x) * (high.y - low.y)).sum();
        let margin = (footprint / boxes.len() as f64).sqrt() / MARGINS_PER_ITEM;
        let mut corner = DVec2::splat(margin);
        let mut reach = DVec3::ZERO;
        let mut poses = Vec::new();
        for (low, high) in boxes {
            if corner.x > ROW_LENGTH * footprint.sqrt() {
                corner = DVec2::new(margin, reach.y);
            }
            let position = corner.extend(0.0) - low;
            poses.push(match self.problem.dimension() {
                2 => Pose::Planar { position: position.truncate(), degrees: 0.0 },
                _ => Pose::Spatial { position, rotation: DQuat::IDENTITY },
            });
            reach = reach.max(position + high + margin);
            corner.x = position.x + high.x + margin;
        }
        let shape = if self.problem.dimension() == 2 { ContainerShape::Rectangle } else { ContainerShape::Box };
        let sizes = reach.to_array()[..shape.dimension()].to_vec();
        let singles = self.problem.items.iter().map(|item| Item { count: 1, ..item.clone() }).collect();
        let shelf: Problem =
            plain_problem(self.problem.name.clone(), Container::new(shape, vec![None; sizes.len()]), singles);
        picture_svg(&shelf, &Layout::new(sizes, shelf.placements(poses)))
    }
}

/// A picture of each drawing that has outlines in doubt, with the spots marked. `None` if there is no such drawing.
pub fn doubts_svg(paths: &[impl AsRef<Path>], options: &Options) -> Option<String> {
    let marked = |(title, Doubts { spots, curves, .. })| Marked { title, curves, spots };
    let drawings: Vec<Marked> = read::doubts(paths, options).into_iter().map(marked).collect();
    (!drawings.is_empty()).then(|| marked_svg(&drawings))
}

fn container(container: &Container) -> Value {
    let mut description = json!({ "shape": container_name(&container.shape) });
    for (&name, size) in container.shape.size_names().iter().zip(&container.sizes) {
        description[name] = json!(size);
    }
    if let ContainerShape::Polygon(polygon) = &container.shape
        && !polygon.outline().holes.is_empty()
    {
        description["holes"] = json!(polygon.outline().holes.len());
    }
    if !container.obstacles.is_empty() {
        description["obstacles"] = json!(container.obstacles.len());
    }
    description
}

/// `content` is the word for its area or volume.
fn stock(stock: &Stock, content: &str) -> Value {
    let Stock { name, container: own, count, cost } = stock;
    json!({ "name": name, "container": container(own), "count": count, "cost": cost, content: stock.content() })
}

fn holes(item: &Item) -> usize {
    if let Shape::Outline(outline) = &item.shape { outline.holes.len() } else { 0 }
}

fn bounds(shape: &Shape) -> (DVec3, DVec3) {
    let about_origin = |half: DVec3| (-half, half);
    match shape {
        Shape::Circle { radius } => about_origin(DVec3::new(*radius, *radius, 0.0)),
        Shape::Ellipse { a, b } => about_origin(DVec3::new(*a, *b, 0.0)),
        Shape::Sphere { radius } => about_origin(DVec3::splat(*radius)),
        Shape::Outline(outline) => {
            let (low, high) = outline.outer.bounds();
            (low.extend(0.0), high.extend(0.0))
        }
        Shape::Solid(solid) => {
            let around = Bounds::around(solid.parts().iter().flat_map(|part| &part.vertices).copied());
            (around.low, around.high)
        }
    }
}

/// As a problem file has it.
fn rotation(rotation: &Rotation) -> Value {
    match rotation {
        Rotation::Listed(angles) => json!(angles),
        Rotation::Range { min, max } => json!({ "min": min, "max": max }),
        named => json!(ROTATIONS.iter().find(|entry| entry.1 == *named).map(|entry| entry.0)),
    }
}
