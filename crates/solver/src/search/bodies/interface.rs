//! What the search asks of a family of shapes.

use glam::{Quat, Vec3A};
use phipack_model::Problem;

use super::contacts::{Loads, Pair, Push, Sink};
use crate::Random;
use crate::search::numeric::pose::{Bounds, Pose};
use crate::search::tuning::Tuning;

/// The sizes of an item's body, about its origin.
#[derive(Clone, Copy, Debug)]
pub struct Measures {
    /// About the radius of a ball that is as hard to turn. It makes angles and lengths comparable.
    pub radius: f32,
    /// The radius of a ball that holds the body.
    pub reach: f32,
    /// How far the real shape may stick out of the body.
    pub slack: f32,
    /// Whether turning changes nothing.
    pub is_ball: bool,
    /// About how many nanoseconds one copy adds to an evaluation of the energy.
    pub cost: u64,
}

/// A way to lay a face of one body against another's.
pub struct Flush {
    pub turn: Quat,
    /// A point of the face, in the body's own frame, and where it is to land.
    pub point: Vec3A,
    pub target: Vec3A,
}

/// The prepared shapes of a problem's items, and copies of them, each at its last pose.
pub trait Bodies {
    const DIMENSION: usize;
    /// The degrees of freedom of a rotation: 0, 1 (about z) or 3.
    const TURNS: usize;
    /// Whether [`Bodies::tips`] depends on its direction.
    const CURVED: bool;
    /// What a pair remembers between tests. The default means nothing is known.
    type Hint: Copy + Default;

    /// Replaces the copies. `item_of` has the index of each one's item.
    fn populate(&mut self, item_of: &[u32]);

    fn tuning(&self, problem: &Problem) -> Tuning;

    /// Whether the bodies stray so far from the true shapes that these need a last pass of their own.
    fn is_coarse(&self) -> bool {
        false
    }

    fn measures(&self, item: usize) -> Measures;

    /// Drops whatever earlier tests have left behind.
    fn forget(&mut self) {}

    /// Moves a copy, and returns its bounding box.
    fn place(&mut self, copy: usize, pose: &Pose) -> Bounds;

    /// Gives a copy the shape of another item, its mirror image, from the next time that it is placed.
    /// Only outlines have one.
    fn reshape(&mut self, _copy: usize, _item: usize) {}

    /// Places a pinned body at `growth` times its size. [`Family`](super::Family) gives pins only to bodies that can.
    fn pin(&mut self, pin: usize, pose: &Pose, growth: f32) -> Bounds {
        debug_assert_eq!(growth, 1.0);
        self.place(pin, pose)
    }

    /// [`Bodies::overlap`] of a pinned body and a copy.
    #[inline(always)]
    fn pin_overlap<S: Sink>(&mut self, pin: usize, copy: usize, gap: f32, sink: &mut S) -> f32 {
        self.overlap(pin, copy, gap, &mut Self::Hint::default(), sink)
    }

    /// The summed squared depth by which two copies fall short of being `gap` apart. The sink gets the first's contacts.
    fn overlap<S: Sink>(&mut self, first: usize, second: usize, gap: f32, hint: &mut Self::Hint, sink: &mut S) -> f32;

    /// Visits balls (centre and radius) inside the copy, among them one that reaches farthest along `direction`.
    fn tips(&self, copy: usize, direction: Vec3A, visit: impl FnMut(Vec3A, f32));

    /// The ball among the tips that reaches farthest along `direction`.
    fn farthest(&self, copy: usize, direction: Vec3A) -> (Vec3A, f32) {
        let mut reach = f32::MIN;
        let mut farthest = (Vec3A::ZERO, 0.0);
        self.tips(copy, direction, |tip, radius| {
            if direction.dot(tip) + radius > reach {
                (reach, farthest) = (direction.dot(tip) + radius, (tip, radius));
            }
        });
        farthest
    }

    /// Like `tips`, for the points farthest from the centre of a round wall, which bends in the axes that are 1.
    #[inline(always)]
    fn far_tips(&self, copy: usize, _from: Vec3A, _axes: Vec3A, visit: impl FnMut(Vec3A, f32)) {
        self.tips(copy, Vec3A::X, visit);
    }

    fn covers(&mut self, copy: usize, point: Vec3A) -> bool;

    /// A random way to lay a face of `copy` against one of `other` at its pose, or else parallel to a wall.
    fn flush(&self, _item: usize, _other: Option<(usize, &Pose)>, _random: &mut Random) -> Option<Flush> {
        None
    }

    /// Adds the overlaps of all these pairs to `loads`.
    #[inline(always)]
    fn press(&mut self, pairs: &mut [Pair<Self::Hint>], loads: &mut Loads) {
        for pair in pairs {
            let (first, second) = (pair.first as usize, pair.second as usize);
            let mut push = Push::new(loads.poses[first].position, Self::TURNS);
            let energy = self.overlap(first, second, pair.gap, &mut pair.hint, &mut push);
            if energy > 0.0 {
                loads.add_pair(first, second, energy, pair.weight, push);
            }
        }
    }
}
