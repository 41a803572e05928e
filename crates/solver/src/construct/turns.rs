//! The few allowed turns of an item that the constructions try.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use phipack_geometry::spatial::Polytope;
use phipack_geometry::{DMat3, DQuat, DVec2, DVec3, SortByNumber};
use phipack_model::{Item, Pose, Rotation};

use super::envelope::{Envelope, Surface, bounds, convex_hull};
use crate::rotation::{allowed_degrees, allowed_pose};

/// Only so many of a hull's longest edges, or largest faces, are laid along an axis.
const MOST_ALIGNED: usize = 24;
/// A solid's faces are taken from a hull of at most so many vertices.
const MOST_HULL_VERTICES: usize = 48;
/// Sixteenths of a full turn, in an order of which every beginning is well spread.
const SIXTEENTHS: [u8; 16] = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];
/// A turn must be better by this share to displace an earlier, plainer one.
const CLEARLY: f64 = 1e-9;

/// Poses at the origin.
pub struct Turns {
    /// Those with the least bounding boxes, and the narrowest ones.
    pub square: Vec<Pose>,
    /// Poses all round, of which every beginning is well spread.
    pub spread: Vec<Pose>,
}

impl Turns {
    pub fn new(item: &Item, envelope: &Envelope) -> Self {
        match envelope.surface {
            Surface::Point => {
                let only = vec![allowed_pose(item, DVec3::ZERO, DQuat::IDENTITY)];
                Self { square: only.clone(), spread: only }
            }
            Surface::Polygon(_) => Self::planar(item, envelope),
            Surface::Faces(_) => Self::spatial(item, envelope),
        }
    }

    fn planar(item: &Item, envelope: &Envelope) -> Self {
        let allowed = |degrees: f64| allowed_degrees(&item.rotation, degrees);
        let aligned = || std::iter::once(0.0).chain(edge_angles(envelope).into_iter().map(f64::to_degrees));
        let angles: Vec<f64> = match &item.rotation {
            Rotation::Free => aligned().collect(),
            Rotation::Listed(angles) => angles.clone(),
            Rotation::Range { min, max } => {
                let quarters = aligned().flat_map(|angle| [0.0, 90.0, 180.0, 270.0].map(|more| allowed(angle + more)));
                quarters.chain([*min, *max]).collect()
            }
            _ => vec![0.0],
        };
        let sized = |angle: &f64| (*angle, sides(envelope, DQuat::from_rotation_z(angle.to_radians())));
        let boxes: Vec<(f64, DVec3)> = angles.iter().map(sized).collect();
        let best = least(&boxes, |sides| sides.x * sides.y);
        let narrowest = [least(&boxes, |sides| sides.x), least(&boxes, |sides| sides.y)];
        let square = [best, narrowest[0], narrowest[1]].into_iter().flat_map(|angle| [angle, angle + 90.0]);
        let spread = SIXTEENTHS.iter().map(|sixteenth| best + 22.5 * f64::from(*sixteenth));
        let pose = |angle: f64| Pose::Planar { position: DVec2::ZERO, degrees: allowed(angle) };
        Self { square: distinct(square.map(pose)), spread: distinct(spread.map(pose)) }
    }

    fn spatial(item: &Item, envelope: &Envelope) -> Self {
        let is_box = sides(envelope, DQuat::IDENTITY).element_product() < envelope.content * (1.0 + CLEARLY);
        let aligned = match item.rotation {
            Rotation::Free if !is_box => face_rotations(envelope),
            Rotation::Upright if !is_box => edge_angles(envelope).into_iter().map(DQuat::from_rotation_z).collect(),
            _ => Vec::new(),
        };
        let rotations = std::iter::once(DQuat::IDENTITY).chain(aligned);
        let boxes: Vec<(DQuat, DVec3)> = rotations.map(|rotation| (rotation, sides(envelope, rotation))).collect();
        let best = least(&boxes, DVec3::element_product);

        let [x, y] = [DVec3::X, DVec3::Y].map(|axis| DQuat::from_axis_angle(axis, FRAC_PI_2));
        let tips = match item.rotation {
            Rotation::Free | Rotation::Axes => vec![DQuat::IDENTITY, x, y],
            _ => vec![DQuat::IDENTITY],
        };
        let square: Vec<DQuat> =
            tips.iter().flat_map(|tip| [*tip * best, DQuat::from_rotation_z(FRAC_PI_2) * *tip * best]).collect();
        let half_turns = [DQuat::IDENTITY, DQuat::from_rotation_z(PI), x * x, y * y];
        let half_turns = &half_turns[..if tips.len() > 1 { 4 } else { 2 }];
        let spread = half_turns.iter().flat_map(|half| square.iter().map(move |rotation| *half * *rotation));
        // A long part may fit a floor only from corner to corner.
        let may_slant = matches!(item.rotation, Rotation::Free | Rotation::Upright);
        let slanted = square.iter().filter(|_| may_slant).map(|rotation| DQuat::from_rotation_z(FRAC_PI_4) * *rotation);
        let spread = spread.chain(slanted);
        let pose = |rotation: DQuat| allowed_pose(item, DVec3::ZERO, rotation);
        Self { spread: distinct(spread.map(pose)), square: distinct(square.into_iter().map(pose)) }
    }
}

fn sides(envelope: &Envelope, rotation: DQuat) -> DVec3 {
    let turn = DMat3::from_quat(rotation);
    let (low, high) = bounds(envelope.corners.iter().map(|corner| turn * *corner));
    high - low
}

/// The first turn whose box is least by this measure.
fn least<T: Copy>(boxes: &[(T, DVec3)], measure: impl Fn(DVec3) -> f64) -> T {
    let is_better = |next: &(T, DVec3), best: &(T, DVec3)| measure(next.1) < measure(best.1) * (1.0 - CLEARLY);
    boxes.iter().fold(&boxes[0], |best, next| if is_better(next, best) { next } else { best }).0
}

fn distinct(poses: impl Iterator<Item = Pose>) -> Vec<Pose> {
    let mut kept = Vec::new();
    for pose in poses {
        if !kept.contains(&pose) {
            kept.push(pose);
        }
    }
    kept
}

/// The turns about z, in radians, that lay a long edge of the hull along x.
fn edge_angles(envelope: &Envelope) -> Vec<f64> {
    let hull = convex_hull(envelope.corners.iter().map(|corner| corner.truncate()).collect());
    let mut edges: Vec<DVec2> = hull.iter().zip(hull.iter().cycle().skip(1)).map(|(from, to)| to - from).collect();
    edges.sort_by_number(|edge| -edge.length_squared());
    edges.iter().take(MOST_ALIGNED).map(|edge| -edge.to_angle()).collect()
}

/// The rotations that lay a large face of the hull flat, with one of its edges along x.
fn face_rotations(envelope: &Envelope) -> Vec<DQuat> {
    let Some(hull) = Polytope::inner_hull(&envelope.corners, MOST_HULL_VERTICES) else { return Vec::new() };
    let mut frames: Vec<(f64, DQuat)> = Vec::new();
    for face in &hull.faces {
        let points = face.corners.iter().map(|corner| hull.vertices[*corner]);
        let edges = points.clone().zip(points.cycle().skip(1));
        let area: DVec3 = edges.clone().map(|(from, to)| from.cross(to)).sum();
        let Some(normal) = area.try_normalize() else { continue };
        for (from, to) in edges {
            let Some(along) = (to - from).reject_from_normalized(normal).try_normalize() else { continue };
            let frame = DMat3::from_cols(along, normal.cross(along), normal);
            frames.push((area.length() * from.distance(to), DQuat::from_mat3(&frame.transpose()).normalize()));
        }
    }
    frames.sort_by_number(|entry| -entry.0);
    frames.into_iter().take(MOST_ALIGNED).map(|(_, rotation)| rotation).collect()
}
