//! How a copy may turn during the search.

use std::f32::consts::{PI, TAU};

use glam::{Quat, Vec3A, Vec4};
use phipack_model::Rotation;
use rand::RngExt;
use rand_distr::StandardNormal;

use crate::Random;
use crate::isometry::{Isometry, right_angle_turns};
use crate::search::numeric::pose::angle_of;

/// The cosine of half the angle between two turns that are the same.
const SAME_TURN: f32 = 0.999_999;

#[derive(Clone, Debug, PartialEq)]
pub enum Turning {
    /// One of these turns. Descents keep it and moves change it.
    Among(Vec<Quat>),
    AboutZ,
    /// About z, within `half` radians of `middle`.
    Within {
        middle: f32,
        half: f32,
    },
    Free,
}

impl Turning {
    pub fn new(rotation: &Rotation, dimension: usize) -> Self {
        let about_z = |degrees: f64| Quat::from_rotation_z((degrees % 360.0).to_radians() as f32);
        match *rotation {
            Rotation::Free if dimension == 3 => Self::Free,
            Rotation::Free | Rotation::Upright => Self::AboutZ,
            Rotation::None => Self::Among(vec![Quat::IDENTITY]),
            Rotation::Listed(ref angles) => Self::Among(angles.iter().copied().map(about_z).collect()),
            Rotation::Range { min, max } if max - min >= 360.0 => Self::AboutZ,
            Rotation::Range { min, max } if max - min < 1e-3 => Self::Among(vec![about_z(min)]),
            Rotation::Range { min, max } => Self::Within {
                middle: angle_of(about_z(min.midpoint(max))),
                half: (max - min).to_radians() as f32 / 2.0,
            },
            Rotation::Axes => Self::Among(right_angle_turns().collect()),
        }
    }

    /// 1 for each axis about which a descent may turn the copy.
    pub fn axes(&self) -> Vec3A {
        match self {
            Self::Among(_) => Vec3A::ZERO,
            Self::AboutZ | Self::Within { .. } => Vec3A::Z,
            Self::Free => Vec3A::ONE,
        }
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self, Self::Among(turns) if turns.len() == 1)
    }

    pub fn random(&self, random: &mut Random) -> Quat {
        match self {
            Self::Among(turns) => turns[random.random_range(0..turns.len())],
            Self::AboutZ => Quat::from_rotation_z(TAU * random.random::<f32>()),
            Self::Within { middle, half } => Quat::from_rotation_z(middle + half * random.random_range(-0.99..0.99)),
            Self::Free => {
                Quat::from_vec4(Vec4::from_array([(); 4].map(|()| random.sample(StandardNormal)))).normalize()
            }
        }
    }

    /// The allowed turn that is closest to `turn`.
    pub fn nearest(&self, turn: Quat) -> Quat {
        match *self {
            Self::Among(ref turns) => {
                *turns.iter().max_by(|a, b| a.dot(turn).abs().total_cmp(&b.dot(turn).abs())).unwrap_or(&turn)
            }
            Self::AboutZ => Quat::from_vec4(Vec4::new(0.0, 0.0, turn.z, turn.w).normalize_or(Vec4::W)),
            Self::Within { middle, half } => Quat::from_rotation_z(middle + half * phase(turn, middle, half).sin()),
            Self::Free => turn,
        }
    }

    /// Whether the image of every allowed turn is allowed.
    pub fn admits(&self, isometry: &Isometry) -> bool {
        let extremes = match *self {
            Self::Among(ref turns) => turns.clone(),
            Self::Within { middle, half } => [middle - half, middle + half].map(Quat::from_rotation_z).into(),
            Self::AboutZ | Self::Free => vec![Quat::IDENTITY],
        };
        extremes
            .into_iter()
            .map(|turn| isometry.turn(turn))
            .all(|image| self.nearest(image).dot(image).abs() > SAME_TURN)
    }

    /// `base` turned by about the rotation vector `by`. Cayley's map needs no trigonometry and has no gimbal lock.
    #[inline(always)]
    pub fn turned(&self, base: Quat, by: Vec3A) -> Quat {
        match *self {
            Self::Among(_) => base,
            Self::Within { middle, half } => {
                Quat::from_rotation_z(middle + half * (phase(base, middle, half) + by.z / half).sin())
            }
            Self::AboutZ => {
                let z = base.z + 0.5 * by.z * base.w;
                let w = base.w - 0.5 * by.z * base.z;
                Quat::from_vec4(Vec4::new(0.0, 0.0, z, w) * (z * z + w * w).sqrt().recip())
            }
            Self::Free => (Quat::from_vec4((0.5 * by).extend(1.0)) * base).normalize(),
        }
    }

    /// The derivative with respect to `by` of an energy whose derivative by the rotation is `torque`.
    #[inline(always)]
    pub fn slope(&self, base: Quat, by: Vec3A, torque: Vec3A) -> Vec3A {
        match *self {
            Self::Among(_) => Vec3A::ZERO,
            Self::Within { middle, half } => Vec3A::Z * torque.z * (phase(base, middle, half) + by.z / half).cos(),
            Self::AboutZ => Vec3A::new(0.0, 0.0, torque.z / (1.0 + 0.25 * by.z * by.z)),
            Self::Free => (torque - (0.5 * by).cross(torque)) / (1.0 + 0.25 * by.length_squared()),
        }
    }
}

/// A limited angle is `middle + half * sin(phase)`. The phase stops short of the ends, where it would have no slope.
fn phase(turn: Quat, middle: f32, half: f32) -> f32 {
    (((angle_of(turn) - middle + PI).rem_euclid(TAU) - PI) / half).clamp(-0.9999, 0.9999).asin()
}
