//! The soft plane between two convex parts.
//!
//! Two parts cost the summed squared depths of their vertices beyond the plane for which that sum is least. This is 0
//! exactly when they are apart. Unlike the depth of the overlap, it has no kink where two faces lie flush.

use glam::{Vec3, Vec3A};

use super::prototype::{Eight, dot};
use crate::search::bodies::contacts::Sink;
use crate::search::numeric::lanes::{Block, Lanes, bits};

/// Newton steps where forces are wanted, and where a rough energy will do.
const STEPS: usize = 8;
const ROUGH_STEPS: usize = 2;
/// The damping of a tilt, for each unit of depth.
const DAMPING: f32 = 0.5;
/// The plane has settled when a step would gain less than this share of the energy.
const SETTLED: f32 = 1e-4;

/// Eight vertices in the frame of the first plane, negated for the second part: the height, the two coordinates along
/// the plane, and -1. So a vertex's depth is linear in the plane's two tilts and its shift.
pub type Row = [Block; 4];

/// Two parts that should be `width` apart, and the plane to start from.
pub struct Gap<'a> {
    pub sides: [&'a [Eight]; 2],
    /// From the first part to the second. It is left as that of the best plane.
    pub normal: &'a mut Vec3A,
    pub level: f32,
    pub width: f32,
    /// How much of the width is the first part's own.
    pub rounding: f32,
}

impl Gap<'_> {
    /// The energy. `spare` is room for parts of more than eight vertices.
    #[inline(always)]
    pub fn settle<L: Lanes, S: Sink>(self, spare: &mut Vec<Row>, sink: &mut S) -> f32 {
        // The usual case is written out, so that it stays in registers.
        if let [[first], [second]] = self.sides {
            let sides = [std::slice::from_ref(first), std::slice::from_ref(second)];
            return Gap { sides, ..self }.settle_in::<L, S>(&mut [Row::default(); 2], sink);
        }
        let count = self.sides[0].len() + self.sides[1].len();
        if spare.len() < count {
            spare.resize(count, Row::default());
        }
        self.settle_in::<L, S>(&mut spare[..count], sink)
    }

    #[inline(always)]
    fn settle_in<L: Lanes, S: Sink>(self, rows: &mut [Row], sink: &mut S) -> f32 {
        let (normal, (along, across)) = (*self.normal, self.normal.any_orthonormal_pair());
        let origin = self.sides[0][0].vector(0);
        let offsets = [self.level, along.dot(origin), across.dot(origin)];
        let (first_rows, second_rows) = rows.split_at_mut(self.sides[0].len());
        fill::<L>(first_rows, self.sides[0], [normal, along, across], offsets, 1.0);
        fill::<L>(second_rows, self.sides[1], [normal, along, across], offsets, -1.0);

        let (plane, energy) = descend::<L>(rows, 0.5 * self.width, if S::LISTENS { STEPS } else { ROUGH_STEPS });
        let stretch = stretch(plane);
        *self.normal = (normal + plane.x * along + plane.y * across) / stretch;
        if S::LISTENS && energy > 0.0 {
            // The plane is in balance, so either side's vertices give the forces. The fewer describe the contact best.
            let margin = 0.5 * self.width * stretch;
            let (first_rows, second_rows) = rows.split_at(self.sides[0].len());
            let is_first = beyond::<L>(first_rows, plane, margin) <= beyond::<L>(second_rows, plane, margin);
            let (rows, blocks) = if is_first { (first_rows, self.sides[0]) } else { (second_rows, self.sides[1]) };
            for (row, block) in rows.iter().zip(blocks) {
                let depths = depths::<L>(row, plane, margin);
                let forces = (depths * L::splat(2.0 / stretch)).store();
                for lane in bits(!depths.negatives() & 0xFF) {
                    let to_surface = self.rounding + if is_first { 0.0 } else { forces[lane] - self.width };
                    sink.add_off_surface(forces[lane], *self.normal, block.vector(lane), to_surface);
                }
            }
        }
        // Each side has half of the overlap.
        2.0 * energy / (stretch * stretch)
    }
}

#[inline(always)]
fn fill<L: Lanes>(rows: &mut [Row], blocks: &[Eight], axes: [Vec3A; 3], offsets: [f32; 3], sign: f32) {
    for (row, block) in rows.iter_mut().zip(blocks) {
        let vertices = block.vectors::<L>();
        *row = [
            (dot(vertices, sign * axes[0]) - L::splat(sign * offsets[0]) + L::load(&block.0[3])).store(),
            (dot(vertices, sign * axes[1]) - L::splat(sign * offsets[1])).store(),
            (dot(vertices, sign * axes[2]) - L::splat(sign * offsets[2])).store(),
            [-sign; 8],
        ];
    }
}

/// The length of a tilted plane's normal.
#[inline(always)]
fn stretch(plane: Vec3) -> f32 {
    (1.0 + plane.x * plane.x + plane.y * plane.y).sqrt()
}

#[inline(always)]
fn depths<L: Lanes>([height, x, y, one]: &Row, plane: Vec3, margin: f32) -> L {
    (L::load(height) + L::splat(margin) + L::load(one) * L::splat(plane.z))
        + (L::load(x) * L::splat(plane.x) + L::load(y) * L::splat(plane.y))
}

/// How many vertices are beyond the plane.
#[inline(always)]
fn beyond<L: Lanes>(rows: &[Row], plane: Vec3, margin: f32) -> u32 {
    let mut count = 0;
    for row in rows {
        count += 8 - depths::<L>(row, plane, margin).negatives().count_ones();
    }
    count
}

/// The tilts and shift of the best plane found by a damped Newton's method, and its summed squared depths.
#[inline(always)]
fn descend<L: Lanes>(rows: &[Row], margin: f32, steps: usize) -> (Vec3, f32) {
    let zero = L::splat(0.0);
    let mut best = Vec3::ZERO;
    let mut least = f32::INFINITY;
    let mut step = Vec3::ZERO;
    for round in 0..=steps {
        let plane = best + step;
        let reach = if margin > 0.0 { margin * stretch(plane) } else { 0.0 };
        let (mut sums, mut squares, mut loads, mut count) = ([zero; 8], zero, zero, 0);
        for row in rows {
            let signed = depths::<L>(row, plane, reach);
            let depth = signed.max(zero);
            let one = L::load(&row[3]);
            let (x, y) = (signed.if_negative(zero, L::load(&row[1])), signed.if_negative(zero, L::load(&row[2])));
            let terms = [x * x, x * y, y * y, x * one, y * one, depth * x, depth * y, depth * one];
            for entry in 0..8 {
                sums[entry] = sums[entry] + terms[entry];
            }
            (squares, loads) = (squares + depth * depth, loads + depth);
            count += 8 - signed.negatives().count_ones();
        }
        let energy = squares.sum();
        if energy >= least {
            step *= 0.35;
            continue;
        }
        (best, least) = (plane, energy);
        if energy < 1e-14 || round == steps {
            break;
        }
        let [xx, xy, yy, x, y, mut by_x, mut by_y, by_shift] = totals(sums);
        let mut ridge = DAMPING * energy.sqrt();
        if margin > 0.0 {
            // A margin is a ball around each vertex, which resists a tilt.
            let curvature = margin * loads.sum() / stretch(plane);
            (ridge, by_x, by_y) = (ridge + curvature, by_x + curvature * plane.x, by_y + curvature * plane.y);
        }
        // The shift is eliminated first.
        let share = 1.0 / count as f32;
        let (xx, xy, yy) = (xx + ridge - x * x * share, xy - x * y * share, yy + ridge - y * y * share);
        let rest_x = by_x - x * by_shift * share;
        let rest_y = by_y - y * by_shift * share;
        let inverse = 1.0 / (xx * yy - xy * xy).max(0.5 * ridge * ridge);
        let (tilt_x, tilt_y) = ((xy * rest_y - yy * rest_x) * inverse, (xy * rest_x - xx * rest_y) * inverse);
        step = Vec3::new(tilt_x, tilt_y, -(by_shift + x * tilt_x + y * tilt_y) * share);
        let gain = -step.dot(Vec3::new(by_x, by_y, by_shift));
        if gain < SETTLED * energy {
            break;
        }
        // Three vertices can all be cleared. Going farther leaves a plane that will still separate next time.
        if count <= 3 && gain > 0.8 * energy {
            step *= 1.3;
        }
    }
    (best, least)
}

/// The sum of the lanes of each vector.
#[inline(always)]
fn totals<L: Lanes>([a, b, c, d, e, f, g, h]: [L; 8]) -> Block {
    let blocks = [a.store(), b.store(), c.store(), d.store(), e.store(), f.store(), g.store(), h.store()];
    let [a, b, c, d, e, f, g, h] = L::transposed(blocks.each_ref());
    (((a + b) + (c + d)) + ((e + f) + (g + h))).store()
}
