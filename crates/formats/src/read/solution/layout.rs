//! The container and the placements in a solution file.

use std::collections::HashMap;
use std::path::Path;

use phipack_geometry::planar::Ring;
use phipack_geometry::{DQuat, DVec2, DVec3};
use phipack_model::{ContainerShape, Layout, Pose, Problem, Solution};

use crate::error::Error;
use crate::keywords::container_name;
use crate::read::document::{self, Node, Table};
use crate::read::fault::Fault;
use crate::read::problem::container::polygon;
use crate::read::problem::shape::ring;
use crate::read::problem::{check_format, item};
use crate::read::text::read_text;

/// Reads a solution of `problem`, with its placements in any order. Whether it is a valid packing is for
/// [`phipack_model::check`] to say. Keys at the top that a solution does not need, such as `value`, are ignored.
pub fn read_solution(path: impl AsRef<Path>, problem: &Problem) -> Result<Solution, Error> {
    parse_solution(&read_text(path.as_ref())?, path, problem)
}

/// As [`read_solution`], from the file's text.
pub fn parse_solution(text: &str, path: impl AsRef<Path>, problem: &Problem) -> Result<Solution, Error> {
    let path = path.as_ref();
    let read = |root: Node| {
        let top = root.table("a solution")?;
        mismatch(top, problem)?.map_or_else(|| solution(top, problem), Err)
    };
    document::parse(text, path).and_then(read).map_err(|fault| fault.locate(path, text))
}

/// What shows that a well-formed solution is one of some other problem.
pub(super) fn mismatch(top: Table<'_>, problem: &Problem) -> Result<Option<Fault>, Fault> {
    check_format(top)?;
    let placements = top.need("placements")?;
    let container = top.need("container")?.table("container")?;
    let shape = &problem.container.shape;
    let name = container.need("shape")?;
    if !name.text("shape")?.trim().eq_ignore_ascii_case(container_name(shape)) {
        return Ok(Some(
            name.mismatch("the container's shape", &format!("{:?}, as in the problem", container_name(shape))),
        ));
    }
    if let ContainerShape::Polygon(outline) = shape
        && !polygon(container.need("points")?).is_ok_and(|stated| stated.ring() == outline.ring())
    {
        return Ok(Some(container.need("points")?.fault("the container's points differ from the problem's")));
    }
    let mut counts: HashMap<&str, usize> = problem.items.iter().map(|item| (item.name.as_str(), 0)).collect();
    for placement in placements.list("placements")? {
        let name = placement.table("a placement")?.need("item")?;
        match counts.get_mut(name.text("item")?) {
            Some(count) => *count += 1,
            None => return Ok(Some(item::unknown(name, &problem.items))),
        }
    }
    let mut counted = problem.items.iter().map(|item| (item, counts[item.name.as_str()]));
    Ok(counted.find(|(item, count)| item.count != *count).map(|(item, count)| {
        placements.fault(format!("item {:?} has {count} placements, but its count is {}", item.name, item.count))
    }))
}

/// For a solution without a [`mismatch`].
pub(super) fn solution(top: Table<'_>, problem: &Problem) -> Result<Solution, Fault> {
    let mut by_name: HashMap<&str, Vec<Pose>> = HashMap::new();
    for (index, placement) in top.need("placements")?.list("placements")?.iter().enumerate() {
        let table = placement.table("a placement")?;
        let pose =
            pose(table, problem.dimension()).map_err(|fault| fault.within(format!("placement {}", index + 1)))?;
        by_name.entry(table.need("item")?.text("item")?).or_default().push(pose);
    }
    let poses = problem.items.iter().filter_map(|item| by_name.remove(item.name.as_str())).flatten();
    let (sizes, hull) = container(top.need("container")?, problem).map_err(|fault| fault.within("container"))?;
    let scale = top.optional("scale", Node::number)?.unwrap_or(1.0);
    Ok(Layout { sizes, hull, scale, placements: problem.placements(poses), stock: None, clearance: 0.0 }.into())
}

fn container(node: &Node, problem: &Problem) -> Result<(Vec<f64>, Ring), Fault> {
    let table = node.table("it")?;
    let shape = &problem.container.shape;
    let is_hull = matches!(shape, ContainerShape::Hull { .. });
    let hull = if is_hull { ring(table.need("points")?, "points")? } else { Ring::default() };
    let sizes = shape.size_names().iter().map(|name| table.number(name)).collect::<Result<_, _>>()?;
    Ok((sizes, tidy_hull(hull)))
}

/// Counter-clockwise, and without repeated points. No point moves or goes otherwise, so that a solution reads back
/// exactly.
fn tidy_hull(ring: Ring) -> Ring {
    let vertices = ring.0.iter().zip(ring.edges()).filter(|(_, edge)| edge.start != edge.end);
    let ring = Ring(vertices.map(|(vertex, _)| *vertex).collect());
    if ring.area() < 0.0 { ring.reversed() } else { ring }
}

fn pose(table: Table<'_>, dimension: usize) -> Result<Pose, Fault> {
    let table = table.allow(&["item", "position", if dimension == 2 { "angle" } else { "quaternion" }])?;
    let position = table.need("position")?;
    Ok(if dimension == 2 {
        let degrees = table.optional("angle", Node::number)?.unwrap_or(0.0);
        Pose::Planar { position: DVec2::from(position.array("position")?), degrees }
    } else {
        let [w, x, y, z] = table.optional("quaternion", Node::array)?.unwrap_or([1.0, 0.0, 0.0, 0.0]);
        Pose::Spatial { position: DVec3::from(position.array("position")?), rotation: DQuat::from_xyzw(x, y, z, w) }
    })
}
