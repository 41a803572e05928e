//! What shows that a well-formed solution is one of some other problem.

use std::collections::HashMap;

use phipack_model::{ContainerShape, Objective, Problem};

use crate::keywords::container_name;
use crate::read::document::{Node, Table};
use crate::read::fault::Fault;
use crate::read::problem::container::polygon;
use crate::read::problem::{check_format, item};
use crate::wording::suggestion;

pub(super) fn mismatch(top: Table<'_>, problem: &Problem) -> Result<Option<Fault>, Fault> {
    check_format(top)?;
    let placements = top.need("placements")?;
    let of_containers = match (problem.stock.is_empty(), top.get("container"), top.get("containers")) {
        (true, None, Some(stray)) => Some(stray.fault("it uses stock, but the problem has one container")),
        (false, Some(stray), None) => Some(stray.fault("it has one container, but the problem has stock")),
        (true, ..) => of_container(top.need("container")?.table("container")?, &problem.container.shape)?,
        (false, ..) => of_stock(top.need("containers")?, problem)?,
    };
    if of_containers.is_some() { Ok(of_containers) } else { of_items(placements, problem) }
}

fn of_container(container: Table<'_>, shape: &ContainerShape) -> Result<Option<Fault>, Fault> {
    let name = container.need("shape")?;
    if !name.text("shape")?.trim().eq_ignore_ascii_case(container_name(shape)) {
        let expected = format!("{:?}, as in the problem", container_name(shape));
        return Ok(Some(name.mismatch("the container's shape", &expected)));
    }
    let ContainerShape::Polygon(given) = shape else { return Ok(None) };
    let points = container.need("points")?;
    let is_same = polygon(container).is_ok_and(|stated| stated.outline() == given.outline());
    Ok((!is_same).then(|| points.fault("the container's points differ from the problem's")))
}

fn of_stock(containers: &Node, problem: &Problem) -> Result<Option<Fault>, Fault> {
    let known: Vec<_> = problem.stock.iter().map(|stock| stock.name.as_str()).collect();
    for container in containers.list("containers")? {
        let node = container.table("a container")?.need("stock")?;
        let name = node.text("stock")?;
        if !known.contains(&name) {
            return Ok(Some(node.fault(format!("the problem has no stock {name:?}; {}", suggestion(name, &known)))));
        }
    }
    Ok(None)
}

/// How many placements each item has. The inner error is for an item that the problem lacks.
pub(super) fn counts(placements: &Node, problem: &Problem) -> Result<Result<Vec<usize>, Fault>, Fault> {
    let mut counts: HashMap<&str, usize> = problem.items.iter().map(|item| (item.name.as_str(), 0)).collect();
    for placement in placements.list("placements")? {
        let name = placement.table("a placement")?.need("item")?;
        match counts.get_mut(name.text("item")?) {
            Some(count) => *count += 1,
            None => return Ok(Err(item::unknown(name, &problem.items))),
        }
    }
    Ok(Ok(problem.items.iter().map(|item| counts[item.name.as_str()]).collect()))
}

fn of_items(placements: &Node, problem: &Problem) -> Result<Option<Fault>, Fault> {
    let mut counted = match counts(placements, problem)? {
        Ok(counts) => problem.items.iter().zip(counts),
        Err(unknown) => return Ok(Some(unknown)),
    };
    let miscounted = counted.find(|(item, count)| item.count != *count && problem.objective != Objective::Value);
    Ok(miscounted.map(|(item, count)| {
        placements.fault(format!("item {:?} has {count} placements, but its count is {}", item.name, item.count))
    }))
}
