//! Reads a solution, whoever wrote it.

use std::collections::HashMap;
use std::path::Path;

use phipack_geometry::planar::Ring;
use phipack_geometry::{DQuat, DVec2, DVec3};
use phipack_model::{ContainerShape, Layout, Pose, Problem};

use crate::Error;
use crate::document::{self, Node, Table};
use crate::error::Fault;
use crate::problem::container::{corners, shape_name};
use crate::problem::shape::ring;
use crate::problem::{check_format, item};
use crate::text::read_text;

/// Reads a solution of `problem`, with its placements in any order. Whether it is a valid packing is for
/// [`phipack_model::check`] to say. Keys that a layout does not need, such as `value`, are ignored.
pub fn read_solution(path: impl AsRef<Path>, problem: &Problem) -> Result<Layout, Error> {
    parse_solution(&read_text(path.as_ref())?, path, problem)
}

/// As [`read_solution`], from the file's text.
pub fn parse_solution(text: &str, path: impl AsRef<Path>, problem: &Problem) -> Result<Layout, Error> {
    let path = path.as_ref();
    let layout = document::parse(text, path).and_then(|root| layout(root.table("a solution")?, problem));
    layout.map_err(|fault| fault.locate(path, text))
}

fn layout(top: Table<'_>, problem: &Problem) -> Result<Layout, Fault> {
    check_format(top)?;
    let poses = poses(top.need("placements")?, problem)?;
    let (sizes, hull) = container(top.need("container")?, problem).map_err(|fault| fault.within("container"))?;
    Ok(Layout { sizes, hull, scale: top.optional("scale", Node::number)?.unwrap_or(1.0), poses })
}

fn container(node: &Node, problem: &Problem) -> Result<(Vec<f64>, Ring), Fault> {
    let (table, shape) = (node.table("it")?, &problem.container.shape);
    let name = table.need("shape")?;
    if !name.text("shape")?.trim().eq_ignore_ascii_case(shape_name(shape)) {
        return Err(name.mismatch("shape", &format!("{:?}, as in the problem", shape_name(shape))));
    }
    let hull = match shape {
        ContainerShape::Hull { .. } => ring(table.need("points")?, "points")?,
        ContainerShape::Polygon { points } if corners(table.need("points")?)? != *points => {
            return Err(table.need("points")?.fault("the points differ from the problem's"));
        }
        _ => Ring::default(),
    };
    let sizes = shape.size_names().iter().map(|name| table.number(name)).collect::<Result<_, _>>()?;
    Ok((sizes, if hull.area() < 0.0 { hull.reversed() } else { hull }))
}

fn poses(node: &Node, problem: &Problem) -> Result<Vec<Pose>, Fault> {
    let indices: HashMap<&str, usize> = problem.items.iter().map(|item| item.name.as_str()).zip(0..).collect();
    let mut by_item = vec![Vec::new(); problem.items.len()];
    for (index, placement) in node.list("placements")?.iter().enumerate() {
        let mut read = || {
            let table = placement.table("it")?;
            let name = table.need("item")?;
            let item = *indices.get(name.text("item")?).ok_or_else(|| item::unknown(name, &problem.items))?;
            by_item[item].push(pose(table, problem.dimension())?);
            Ok(())
        };
        read().map_err(|fault: Fault| fault.within(format!("placement {}", index + 1)))?;
    }
    match problem.items.iter().zip(&by_item).find(|(item, poses)| item.count != poses.len()) {
        Some((item, poses)) => Err(node.fault(format!(
            "item {:?} has {} placements, but its count is {}",
            item.name,
            poses.len(),
            item.count
        ))),
        None => Ok(by_item.concat()),
    }
}

fn pose(table: Table<'_>, dimension: usize) -> Result<Pose, Fault> {
    let position = table.need("position")?;
    Ok(if dimension == 2 {
        let degrees = table.optional("angle", Node::number)?.unwrap_or(0.0);
        Pose::Planar { position: DVec2::from(position.array("position")?), degrees }
    } else {
        let [w, x, y, z] = table.optional("quaternion", Node::array)?.unwrap_or([1.0, 0.0, 0.0, 0.0]);
        Pose::Spatial { position: DVec3::from(position.array("position")?), rotation: DQuat::from_xyzw(x, y, z, w) }
    })
}
