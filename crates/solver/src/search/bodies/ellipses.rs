//! Ellipses and circles, through their support functions.
//!
//! An ellipse reaches `h(n) = sqrt(n.M n)` along the unit vector `n`. The depth of a pair is the least, over `n`, of
//! `h1(n) + h2(n) + gap - n.offset`. Newton's method finds that `n`, starting from the pair's last one.

use glam::{Vec2, Vec3A};
use phipack_geometry::Shape;
use phipack_model::{Item, Problem};

use super::interface::{Bodies, Measures};
use crate::search::bodies::contacts::{Loads, Pair, Sink};
use crate::search::numeric::lanes::{Block, Instructions, Kernel, Lanes, bits};
use crate::search::numeric::pose::{Bounds, Pose, in_plane};
use crate::search::tuning::Tuning;

/// A Newton step on the direction, in radians, is at most this long.
const LONGEST_TURN: f32 = 0.4;
/// After a step this short, the quadratic model gives the depth to single precision.
const SHORT_TURN: f32 = 0.02;
const MOST_STEPS: usize = 8;
/// Keeps Newton's method going downhill when centres nearly coincide.
const LEAST_CURVATURE: f32 = 0.1;

pub struct Ellipses {
    half_axes: Vec<Vec2>,
    /// For each copy: x, y, the entries xx, xy and yy of `M`, its determinant, and the squared half axes.
    placed: Vec<Block>,
    instructions: Instructions,
}

impl Ellipses {
    /// `None` unless every item is an ellipse or a circle.
    pub fn new(items: &[Item], instructions: Instructions) -> Option<Self> {
        let axes = |shape: &Shape| match *shape {
            Shape::Circle { radius } => Some(Vec2::splat(radius as f32)),
            Shape::Ellipse { a, b } => Some(Vec2::new(a as f32, b as f32)),
            _ => None,
        };
        let half_axes: Vec<Vec2> = items.iter().map(|item| axes(&item.shape)).collect::<Option<_>>()?;
        Some(Self { half_axes, placed: Vec::new(), instructions })
    }

    /// The point of a copy that lies farthest along `direction`, from its centre.
    #[inline(always)]
    fn support(&self, copy: usize, direction: Vec2) -> Vec2 {
        let [_, _, xx, xy, yy, ..] = self.placed[copy];
        let image = Vec2::new(xx * direction.x + xy * direction.y, xy * direction.x + yy * direction.y);
        image * (image.dot(direction) + 1e-30).sqrt().recip()
    }

    #[inline(always)]
    fn centre(&self, copy: usize) -> Vec2 {
        Vec2::from_slice(&self.placed[copy])
    }
}

impl Bodies for Ellipses {
    const DIMENSION: usize = 2;
    const TURNS: usize = 1;
    const CURVED: bool = true;
    type Hint = Vec2;

    fn populate(&mut self, item_of: &[u32]) {
        let row = |Vec2 { x, y }: Vec2| [0.0, 0.0, x, 0.0, y, x * y, x, y];
        self.placed = item_of.iter().map(|&item| self.half_axes[item as usize]).map(|axes| row(axes * axes)).collect();
    }

    fn tuning(&self, _: &Problem) -> Tuning {
        Tuning::ELLIPSES
    }

    fn measures(&self, item: usize) -> Measures {
        let axes = self.half_axes[item];
        // Only the difference of the axes gives a contact any lever.
        let radius = (0.7 * (axes.x - axes.y).abs()).max(0.2 * axes.max_element());
        Measures { radius, reach: axes.max_element(), slack: 0.0, is_ball: axes.x == axes.y, cost: 280 }
    }

    #[inline(always)]
    fn place(&mut self, copy: usize, pose: &Pose) -> Bounds {
        let row = &mut self.placed[copy];
        let heading = pose.heading();
        let excess = (row[6] - row[7]) * heading;
        let (xx, yy) = (row[7] + excess.x * heading.x, row[7] + excess.y * heading.y);
        row[..5].copy_from_slice(&[pose.position.x, pose.position.y, xx, excess.x * heading.y, yy]);
        Bounds::around(pose.position, Vec3A::new(xx.sqrt(), yy.sqrt(), 0.0))
    }

    fn overlap<S: Sink>(&mut self, first: usize, second: usize, gap: f32, _: &mut Vec2, sink: &mut S) -> f32 {
        let offset = self.centre(second) - self.centre(first);
        let mut normal = offset.normalize_or(Vec2::X);
        let mut steps = 0;
        loop {
            let (own, other) = (self.support(first, normal), self.support(second, normal));
            let own_reach = own.dot(normal);
            let other_reach = other.dot(normal);
            let depth = own_reach + other_reach - offset.dot(normal);
            if depth + gap <= 0.0 {
                return 0.0;
            }
            let radii = self.placed[first][5] / own_reach.powi(3) + self.placed[second][5] / other_reach.powi(3);
            let slope = normal.perp_dot(own + other - offset);
            let turn = (-slope / (radii - depth).max(LEAST_CURVATURE)).clamp(-LONGEST_TURN, LONGEST_TURN);
            steps += 1;
            if turn.abs() < 4.0 * SHORT_TURN || steps == MOST_STEPS {
                let depth = (depth + gap + 0.5 * slope * turn).max(0.0);
                sink.add(depth, in_plane(normal), in_plane(self.centre(first) + own));
                return depth * depth;
            }
            normal = (normal + turn * normal.perp()).normalize();
        }
    }

    #[inline(always)]
    fn tips(&self, copy: usize, direction: Vec3A, mut visit: impl FnMut(Vec3A, f32)) {
        visit(in_plane(self.centre(copy) + self.support(copy, direction.truncate())), 0.0);
    }

    fn far_tips(&self, copy: usize, from: Vec3A, _: Vec3A, mut visit: impl FnMut(Vec3A, f32)) {
        // Up to two points are locally farthest, one towards each end of the long axis.
        let [_, _, xx, xy, yy, _, a, b] = self.placed[copy];
        let axis = if xx > yy { Vec2::new(xx - a.min(b), xy) } else { Vec2::new(xy, yy - a.min(b)) };
        let centre = self.centre(copy);
        let end = self.support(copy, axis);
        for start in [centre + end, centre - end] {
            let farthest = (0..6).fold(start, |point, _| centre + self.support(copy, point - from.truncate()));
            visit(in_plane(farthest), 0.0);
        }
    }

    fn covers(&mut self, copy: usize, point: Vec3A) -> bool {
        let [_, _, xx, xy, yy, determinant, ..] = self.placed[copy];
        let Vec2 { x, y } = point.truncate() - self.centre(copy);
        yy * x * x - 2.0 * xy * x * y + xx * y * y < determinant
    }

    fn press(&mut self, pairs: &mut [Pair<Vec2>], loads: &mut Loads) {
        self.instructions.run(Press { placed: &self.placed, pairs, loads });
    }
}

/// The depths of eight pairs at a time.
struct Press<'a, 'b> {
    placed: &'a [Block],
    pairs: &'a mut [Pair<Vec2>],
    loads: &'a mut Loads<'b>,
}

/// The support function `h` along `(x, y)`, its derivative by the angle, and the radius of curvature `h + h''`.
#[inline(always)]
fn support<L: Lanes>([_, _, xx, xy, yy, determinant, ..]: &[L; 8], x: L, y: L) -> [L; 3] {
    let (image_x, image_y) = (*xx * x + *xy * y, *xy * x + *yy * y);
    let reach = (image_x * x + image_y * y).sqrt();
    let inverse = L::splat(1.0) / reach;
    [reach, (image_y * x - image_x * y) * inverse, *determinant * inverse * inverse * inverse]
}

impl Kernel for Press<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let (zero, one) = (L::splat(0.0), L::splat(1.0));
        for pairs in self.pairs.chunks_mut(8) {
            let (mut first_rows, mut second_rows) = ([&self.placed[0]; 8], [&self.placed[0]; 8]);
            let (mut gaps, mut weights, mut hints) = ([-1e9; 8], [0.0; 8], [[0.0; 8]; 2]);
            for (lane, pair) in pairs.iter().enumerate() {
                first_rows[lane] = &self.placed[pair.first as usize];
                second_rows[lane] = &self.placed[pair.second as usize];
                (gaps[lane], weights[lane]) = (pair.gap, pair.weight);
                (hints[0][lane], hints[1][lane]) = pair.hint.into();
            }
            let first = L::transposed(first_rows);
            let second = L::transposed(second_rows);
            let gap = L::load(&gaps);
            let (offset_x, offset_y) = (second[0] - first[0], second[1] - first[1]);
            let (mut x, mut y) = (L::load(&hints[0]), L::load(&hints[1]));
            let is_useless = x * offset_x + y * offset_y - L::splat(1e-20);
            x = is_useless.if_negative(offset_x + L::splat(1e-12), x);
            y = is_useless.if_negative(offset_y, y);
            let mut steps = 0;
            let (depth, own_lever, other_lever) = loop {
                let inverse = one / (x * x + y * y).sqrt();
                (x, y) = (x * inverse, y * inverse);
                let ([own, own_slope, own_radius], [other, other_slope, other_radius]) =
                    (support(&first, x, y), support(&second, x, y));
                let depth = own + other - (x * offset_x + y * offset_y);
                let slope = own_slope + other_slope - (x * offset_y - y * offset_x);
                let curvature = (own_radius + other_radius - depth).max(L::splat(LEAST_CURVATURE));
                let turn = ((zero - slope) / curvature).max(L::splat(-LONGEST_TURN)).min(L::splat(LONGEST_TURN));
                (x, y) = (x - turn * y, y + turn * x);
                steps += 1;
                let unsettled = (L::splat(SHORT_TURN * SHORT_TURN) - turn * turn).negatives();
                if unsettled & !(depth + gap).negatives() == 0 || steps == MOST_STEPS {
                    let depth = depth + gap + L::splat(0.5) * slope * turn;
                    break (depth, own_slope + (own_radius - own) * turn, other_slope + (other_radius - other) * turn);
                }
            };
            let strength = self.loads.count_lanes(depth, L::load(&weights));
            let forces = [(strength * x).store(), (strength * y).store()];
            let torques = [(zero - strength * own_lever).store(), (zero - strength * other_lever).store()];
            let (x, y) = (x.store(), y.store());
            for (lane, pair) in pairs.iter_mut().enumerate() {
                pair.hint = Vec2::new(x[lane], y[lane]);
            }
            for lane in bits(!depth.negatives() & 0xFF).map(|lane| lane % 8) {
                let Some(pair) = pairs.get(lane) else { break };
                let force = Vec3A::new(forces[0][lane], forces[1][lane], 0.0);
                let wrench = &mut self.loads.wrenches[pair.first as usize];
                wrench.force += force;
                wrench.torque += Vec3A::Z * torques[0][lane];
                let wrench = &mut self.loads.wrenches[pair.second as usize];
                wrench.force -= force;
                wrench.torque += Vec3A::Z * torques[1][lane];
            }
        }
    }
}
