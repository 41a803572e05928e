//! The isometries that take the container to itself.

use std::f32::consts::TAU;

use glam::{Quat, Vec2, Vec3A};

use super::soft::{Form, SoftContainer};
use crate::isometry::Isometry;
use crate::search::numeric::pose::in_plane;

/// The turns that stand for all those of a round container.
const ROUND_TURNS: usize = 24;
/// Lengths within this share of each other are the same.
const SAME_LENGTH: f32 = 1e-4;

impl SoftContainer {
    /// Those that hold at any size. Among pins, and in a hull, that is the identity alone.
    pub fn symmetries(&self) -> Vec<Isometry> {
        let about_z = |count: usize| {
            (0..count).flat_map(move |step| Isometry::both(Quat::from_rotation_z(TAU * step as f32 / count as f32)))
        };
        let of_axes = || Isometry::of_axes(self.dimension).filter(|isometry| self.keeps_sides(isometry));
        match &self.form {
            Form::Box if self.pins.is_empty() => of_axes().collect(),
            Form::Round(axes) if self.pins.is_empty() && axes.z == 0.0 => about_z(ROUND_TURNS).collect(),
            Form::Round(_) if self.pins.is_empty() => of_axes().collect(),
            Form::Polygon(corners) if self.pins.is_empty() => of_polygon(corners),
            _ => vec![Isometry { turn: Quat::IDENTITY, is_mirrored: false }],
        }
    }

    /// Whether it swaps only axes that are as long as each other, and stay so.
    fn keeps_sides(&self, isometry: &Isometry) -> bool {
        let is_kept =
            |sides: &Vec3A| isometry.point(*sides).abs().abs_diff_eq(*sides, SAME_LENGTH * sides.max_element());
        is_kept(&self.size.extent) && self.stretches.iter().all(is_kept)
    }
}

/// Each takes the first corner to some corner, and every other to one too.
fn of_polygon(corners: &[Vec2]) -> Vec<Isometry> {
    let candidates = corners.iter().flat_map(|target| {
        Isometry::both(Quat::IDENTITY).map(|isometry| {
            let angle = target.to_angle() - isometry.point(in_plane(corners[0])).truncate().to_angle();
            Isometry { turn: Quat::from_rotation_z(angle), ..isometry }
        })
    });
    let is_corner = |point: Vec3A| corners.iter().any(|corner| corner.abs_diff_eq(point.truncate(), SAME_LENGTH));
    candidates.filter(|isometry| corners.iter().all(|corner| is_corner(isometry.point(in_plane(*corner))))).collect()
}
