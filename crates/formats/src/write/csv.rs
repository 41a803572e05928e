//! The placements as a table.

use phipack_model::{Layout, Pose, Problem};

/// One row for each copy, with all digits: `item, copy, x, y, angle, scale`, or in 3D
/// `item, copy, x, y, z, qw, qx, qy, qz, scale`.
pub fn placements_csv(problem: &Problem, layout: &Layout) -> String {
    let pose_titles = if problem.dimension() == 2 { "x,y,angle" } else { "x,y,z,qw,qx,qy,qz" };
    let mut table = format!("item,copy,{pose_titles},scale\n");
    let mut counts = vec![0; problem.items.len()];
    for placement in &layout.placements {
        counts[placement.item] += 1;
        let item = &problem.items[placement.item];
        let copy = counts[placement.item];
        let numbers = match placement.pose {
            Pose::Planar { position, degrees } => vec![position.x, position.y, degrees],
            Pose::Spatial { position, rotation } => {
                [&position.to_array()[..], &[rotation.w], &rotation.xyz().to_array()].concat()
            }
        };
        let numbers: String = numbers.iter().map(|number| format!("{number:?},")).collect();
        table += &format!("{},{copy},{numbers}{:?}\n", cell(&item.name), layout.scale);
    }
    table
}

/// Always in quotes, and with an apostrophe where a spreadsheet would see a formula.
fn cell(text: &str) -> String {
    let is_formula = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\""))
}
