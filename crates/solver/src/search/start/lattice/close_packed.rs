//! Starts for many equal spheres: pieces of the close packings, whose rows and layers reach from wall to wall.

use std::f32::consts::FRAC_1_SQRT_2;

use glam::{IVec3, Quat, Vec3A};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::cell::between;
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::container::Form;
use crate::search::energy::Scene;
use crate::search::moves::in_cube;
use crate::search::numeric::pose::Pose;
use crate::search::start::random::random_size;

/// Of so many grids, the one whose number of sites is nearest to that of the copies is taken.
const DRAWS: usize = 12;
/// A site that lacks counts as so many that are left empty.
const SHORTFALL: usize = 3;
/// The steps from wall to wall are within so many of those that would fit.
const MISFIT: f32 = 0.8;

/// A close packing of spheres of diameter 1, as some points of a grid.
#[derive(Clone, Copy)]
enum Stacking {
    /// Face-centred cubic, along the edges of its cube.
    Cubic,
    /// The same in square layers.
    Square,
    /// Hexagonal layers that repeat after so many: 2 in hexagonal close packing, and 3 in cubic.
    Hexagonal(i32),
}

impl Stacking {
    const ALL: [Self; 4] = [Self::Cubic, Self::Square, Self::Hexagonal(2), Self::Hexagonal(3)];

    fn steps(self) -> Vec3A {
        match self {
            Self::Cubic => Vec3A::splat(FRAC_1_SQRT_2),
            Self::Square => Vec3A::new(0.5, 0.5, FRAC_1_SQRT_2),
            Self::Hexagonal(_) => Vec3A::new(0.5, 0.75_f32.sqrt() / 3.0, (2.0_f32 / 3.0).sqrt()),
        }
    }

    fn has(self, IVec3 { x, y, z }: IVec3) -> bool {
        match self {
            Self::Cubic => (x + y + z) % 2 == 0,
            Self::Square => (x + z) % 2 == 0 && (y + z) % 2 == 0,
            Self::Hexagonal(period) => (y - z % period) % 3 == 0 && (x + y) % 2 == 0,
        }
    }
}

/// Sizes the container, and gives at most `count` sites in it.
pub fn sites<B: Bodies>(scene: &mut Scene<B>, count: usize, random: &mut Random) -> Vec<Pose> {
    let item = scene.items.of(0);
    let diameter = 2.0 * (item.measures.reach + item.padding);
    let margin = item.measures.reach + item.wall;
    let stacking = Stacking::ALL[random.random_range(0..Stacking::ALL.len())];
    let rim = 1.0 + random.random_range(0.9..1.6) / (count as f32).cbrt();
    let content = rim * scene.len() as f32 * diameter.powi(3) * FRAC_1_SQRT_2;
    random_size(&mut scene.container, content, random);
    let bounds = scene.container.bounds();
    let mut axes = [0, 1, 2];
    axes.shuffle(random);
    let oriented = |vector: Vec3A| Vec3A::from(axes.map(|axis| vector[axis]));
    let steps = diameter * oriented(stacking.steps());
    let is_box = scene.container.form == Form::Box;
    // Any other container is cut out of a larger grid.
    let room = (bounds.high - bounds.low + if is_box { -2.0 * margin } else { diameter }).max(Vec3A::ZERO);
    let mut grid = || {
        let counts = (room / steps + MISFIT * in_cube::<B>(random)).round().max(Vec3A::ONE);
        let step = if is_box { room / counts } else { steps };
        let phase = IVec3::from([(); 3].map(|()| random.random_range(0..6)));
        let is_site = |point: &Vec3A| {
            let mut own = phase;
            axes.iter().enumerate().for_each(|(axis, own_axis)| own[*own_axis] += point[axis] as i32);
            stacking.has(own)
        };
        let points = between::<B>(IVec3::ZERO, counts.as_ivec3()).filter(is_site);
        points.map(|point| (point - counts / 2.0) * step).collect::<Vec<Vec3A>>()
    };
    let misfit = |sites: &Vec<Vec3A>| sites.len().abs_diff(count) * if sites.len() < count { SHORTFALL } else { 1 };
    let mut sites = (0..if is_box { DRAWS } else { 1 }).map(|_| grid()).min_by_key(misfit).unwrap_or_default();
    scene.effort += 50 * (DRAWS * count) as u64;
    sites.shuffle(random);
    let mut poses: Vec<Pose> = sites.into_iter().map(|position| Pose { position, turn: Quat::IDENTITY }).collect();
    if !is_box || !scene.container.pins.is_empty() {
        super::sort_by_room(scene, &mut poses, margin);
    }
    poses.truncate(count);
    poses
}
