//! Makes a pose obey its item's rotation rule exactly.

use phipack_geometry::{DMat3, DQuat, DVec3};
use phipack_model::{Item, Pose, Rotation};

/// The allowed pose of `item` that is nearest to this position and rotation.
pub fn allowed_pose(item: &Item, position: DVec3, rotation: DQuat) -> Pose {
    let radians = 2.0 * rotation.z.atan2(rotation.w);
    if item.shape.dimension() == 2 {
        return Pose::Planar {
            position: position.truncate(),
            degrees: allowed_degrees(&item.rotation, radians.to_degrees()),
        };
    }
    let rotation = match item.rotation {
        Rotation::Free => rotation.normalize(),
        Rotation::Upright => DQuat::from_rotation_z(radians),
        Rotation::Axes => {
            let [x, y] = [DVec3::X, DVec3::Y].map(|axis| (rotation.normalize() * axis).round());
            DQuat::from_mat3(&DMat3::from_cols(x, y, x.cross(y)))
        }
        _ => DQuat::IDENTITY,
    };
    Pose::Spatial { position, rotation }
}

/// The allowed angle that is nearest to `degrees`. Within a range, it lies between the range's own two numbers.
pub fn allowed_degrees(rule: &Rotation, degrees: f64) -> f64 {
    let offset = |from: f64| (degrees - from + 180.0).rem_euclid(360.0) - 180.0;
    match *rule {
        Rotation::Free => offset(0.0),
        Rotation::Listed(ref angles) => {
            angles.iter().copied().min_by(|a, b| offset(*a).abs().total_cmp(&offset(*b).abs())).unwrap_or(0.0)
        }
        Rotation::Range { min, max } => (min.midpoint(max) + offset(min.midpoint(max))).max(min).min(max),
        _ => 0.0,
    }
}
