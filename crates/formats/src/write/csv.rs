//! The placements as a table.

use phipack_model::{Pose, Problem, Solution};

/// One row for each copy, with all digits: `item, copy, x, y, angle, scale`, or in 3D
/// `item, copy, x, y, z, qw, qx, qy, qz, scale`. Where the problem has them, `mirrored` follows, and then `container`,
/// which counts from 1, and `stock`. Positions are in their container's own frame.
pub fn placements_csv(problem: &Problem, solution: &Solution) -> String {
    let pose_titles = if problem.dimension() == 2 { "x,y,angle" } else { "x,y,z,qw,qx,qy,qz" };
    let may_mirror = problem.items.iter().any(|item| item.mirror);
    let mut table = format!("item,copy,{pose_titles},scale");
    table.extend(may_mirror.then_some(",mirrored"));
    table += if problem.stock.is_empty() { "\n" } else { ",container,stock\n" };
    let mut counts = vec![0; problem.items.len()];
    for (index, layout) in solution.layouts.iter().enumerate() {
        let container = layout.stock.map(|kind| format!(",{},{}", index + 1, cell(&problem.stock[kind].name)));
        for placement in &layout.placements {
            counts[placement.item] += 1;
            let item = &problem.items[placement.item];
            let copy = counts[placement.item];
            let numbers: String = numbers(placement.pose).iter().map(|number| format!("{number:?},")).collect();
            table += &format!("{},{copy},{numbers}{:?}", cell(&item.name), layout.scale);
            table.extend(may_mirror.then(|| format!(",{}", placement.mirrored)));
            table.extend(container.as_deref());
            table.push('\n');
        }
    }
    table
}

fn numbers(pose: Pose) -> Vec<f64> {
    match pose {
        Pose::Planar { position, degrees } => vec![position.x, position.y, degrees],
        Pose::Spatial { position, rotation } => {
            [&position.to_array()[..], &[rotation.w], &rotation.xyz().to_array()].concat()
        }
    }
}

/// Always in quotes, and with an apostrophe where a spreadsheet would see a formula.
fn cell(text: &str) -> String {
    let is_formula = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\""))
}
