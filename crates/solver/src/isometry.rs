//! Turns and reflections about the origin.

use glam::{Mat3, Quat, Vec3, Vec3A};

const FLIP: Vec3A = Vec3A::new(-1.0, 1.0, 1.0);

/// Negates x if it is mirrored, and then turns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Isometry {
    pub turn: Quat,
    pub is_mirrored: bool,
}

impl Isometry {
    /// The 8 symmetries of a square, or the 48 of a cube.
    pub fn of_axes(dimension: usize) -> impl Iterator<Item = Self> {
        let turns = right_angle_turns().filter(move |turn| dimension == 3 || (*turn * Vec3::Z).z > 0.5);
        turns.flat_map(Self::both)
    }

    /// The turn without a mirror, and with one.
    pub fn both(turn: Quat) -> [Self; 2] {
        [false, true].map(|is_mirrored| Self { turn, is_mirrored })
    }

    #[inline(always)]
    pub fn point(&self, point: Vec3A) -> Vec3A {
        self.turn * if self.is_mirrored { point * FLIP } else { point }
    }

    /// A torque turns the other way in a mirror.
    #[inline(always)]
    pub fn torque(&self, torque: Vec3A) -> Vec3A {
        self.point(if self.is_mirrored { -torque } else { torque })
    }

    /// The turn of a body's image. In a mirror, that image is of the mirrored body.
    #[inline(always)]
    pub fn turn(&self, turn: Quat) -> Quat {
        self.turn * if self.is_mirrored { Quat::from_xyzw(turn.x, -turn.y, -turn.z, turn.w) } else { turn }
    }

    /// Whether it moves something, and undoes itself: a half turn, a reflection, or an inversion.
    pub fn is_involution(&self) -> bool {
        let stays = |map: &dyn Fn(Vec3A) -> Vec3A| Vec3A::AXES.iter().all(|axis| map(*axis).abs_diff_eq(*axis, 1e-4));
        !stays(&|point| self.point(point)) && stays(&|point| self.point(self.point(point)))
    }
}

/// The 24 turns that take axes to axes.
pub fn right_angle_turns() -> impl Iterator<Item = Quat> {
    let axes = || Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
    let frames = axes().flat_map(move |x| axes().filter(move |y| x.dot(*y) == 0.0).map(move |y| (x, y)));
    frames.map(|(x, y)| Quat::from_mat3(&Mat3::from_cols(x, y, x.cross(y))))
}
