//! How an item of jagua-rs may turn, in the words of its versions 1 and 2.

use std::collections::HashSet;

use phipack_model::Rotation;

use crate::read::document::{Node, Table};
use crate::read::fault::Fault;

/// The most angles that a step may give.
const MOST_STEPS: f64 = 65_536.0;
/// Its angles are in single precision.
const ROUNDING: f64 = 360.0 * f32::EPSILON as f64;
/// Angles are compared to so many degrees.
const RESOLUTION: f64 = 1.0 / 1024.0;
/// The most reflection axes that are tried.
const MOST_AXES: usize = 360;

pub(super) fn rotation(item: Table<'_>) -> Result<Rotation, Fault> {
    let angles = match (item.get("orientation"), item.get("allowed_orientations")) {
        (Some(_), Some(old)) => return Err(old.fault("give orientation or allowed_orientations, not both")),
        (Some(node), None) => {
            angles(node.table("orientation")?.allow(&["rotation", "reflection_axes"])?.need("rotation")?)?
        }
        (None, old) => old.map(|node| node.numbers("allowed_orientations")).transpose()?,
    };
    Ok(match angles {
        None => Rotation::Free,
        Some(angles) if angles.iter().all(|&angle| angle == 0.0) => Rotation::None,
        Some(angles) => Rotation::Listed(angles),
    })
}

/// `None` if the item may not be reflected. Otherwise whether an axis allows all that mirroring does here, which is to
/// negate x and then turn by one of the item's angles.
pub(super) fn mirror(item: &Node, rotation: &Rotation) -> Result<Option<bool>, Fault> {
    let Some(orientation) = item.table("an item")?.get("orientation") else { return Ok(None) };
    let axes = orientation.table("orientation")?.optional("reflection_axes", Node::numbers)?.unwrap_or_default();
    let key = |degrees: f64| (degrees.rem_euclid(360.0) / RESOLUTION).round() as i64 % (360.0 / RESOLUTION) as i64;
    let angles = if let Rotation::Listed(angles) = rotation { &angles[..] } else { &[0.0] };
    let allowed: HashSet<i64> = angles.iter().map(|&angle| key(angle)).collect();
    // A reflection about an axis at a degrees negates x and turns by 2a - 180.
    let suits = |axis: &f64| angles.iter().all(|angle| allowed.contains(&key(angle + 180.0 - 2.0 * axis)));
    Ok((!axes.is_empty()).then(|| *rotation == Rotation::Free || axes.iter().take(MOST_AXES).any(suits)))
}

/// `None` for any angle.
fn angles(node: &Node) -> Result<Option<Vec<f64>>, Fault> {
    type Angles = fn(Table<'_>) -> Result<Option<Vec<f64>>, Fault>;
    const MODES: [(&str, Angles); 3] = [
        ("continuous", |table| table.allow(&["mode"]).map(|_| None)),
        ("discrete", |table| table.allow(&["mode", "angles"])?.need("angles")?.numbers("angles").map(Some)),
        ("stepped", steps),
    ];
    let table = node.table("rotation")?;
    table.need("mode")?.choice("mode", &MODES)?(table)
}

fn steps(table: Table<'_>) -> Result<Option<Vec<f64>>, Fault> {
    let step = table.allow(&["mode", "step"])?.positive("step")?;
    let count = (360.0 / step).round();
    if count > MOST_STEPS || (count * step - 360.0).abs() > ROUNDING {
        return Err(table.need("step")?.fault(format!("step must divide 360 into at most {MOST_STEPS} angles")));
    }
    Ok(Some((0..count as u32).map(|index| f64::from(index) * 360.0 / count).collect()))
}
