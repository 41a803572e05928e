//! The vector kernel that finds the parts of two solids that meet, and a first plane between them.

use glam::Vec3A;

use super::oval::{self, Side};
use super::plane::{Gap, Row};
use super::prototype::{Eight, Placed, Span, SpatialPrototype, dot, turned};
use crate::search::bodies::contacts::Sink;
use crate::search::numeric::lanes::{Kernel, Lanes, bits};

/// Parts that overlap by more than this along their remembered normal may have a better one among their faces.
const TRUSTED_DEPTH: f32 = 0.08;
/// For a rough energy, parts that overlap by more than this cost their squared depth, times a factor.
const ROUGH_DEPTH: f32 = 0.11;
const ROUGH_FACTOR: f32 = 0.7;
const SLOTS_A_PART: usize = 48;
const MOST_SLOTS: usize = 1 << 22;

/// The last normal between two parts. Pairs may share a slot, as any direction will do for a first guess.
pub struct Memory {
    normals: Vec<Vec3A>,
    rows: Vec<Row>,
}

impl Memory {
    pub fn new(parts: usize) -> Self {
        Self { normals: vec![Vec3A::X; (SLOTS_A_PART * parts).next_power_of_two().min(MOST_SLOTS)], rows: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.normals.fill(Vec3A::X);
    }
}

pub struct Overlap<'a, S> {
    pub prototypes: &'a [SpatialPrototype],
    pub memory: &'a mut Memory,
    pub copies: [usize; 2],
    pub placed: [&'a mut Placed; 2],
    pub gap: f32,
    pub sink: &'a mut S,
}

impl<S: Sink> Kernel for Overlap<'_, S> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self) -> f32 {
        let Self { prototypes, memory, copies, placed: [first, second], gap, sink } = self;
        if !meets(grown::<L>(&first.span, gap), &second.span) {
            return 0.0;
        }
        let prototypes = [&prototypes[first.item], &prototypes[second.item]];
        let has_oval = prototypes.iter().any(|prototype| prototype.oval.is_some());
        let rounding = first.growth * prototypes[0].rounding;
        let width = gap + rounding + prototypes[1].rounding;
        // A slot is the same whichever copy comes first, and holds the normal from the lesser to the greater.
        let (strides, sign) =
            if copies[0] < copies[1] { ([second.spans.len(), 1], 1.0) } else { ([1, first.spans.len()], -1.0) };
        let pair = (copies[0].min(copies[1]) as u64) << 24 | copies[0].max(copies[1]) as u64;
        let base = (pair.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 36) as usize;
        let mut energy = 0.0;
        for own in 0..first.spans.len() {
            let around = grown::<L>(&first.spans[own], gap);
            if !meets(around, &second.span) {
                continue;
            }
            for chunk in (0..second.spans.len()).step_by(32) {
                let mut near = 0;
                for (bit, span) in second.spans[chunk..].iter().take(32).enumerate() {
                    near |= u32::from(meets(around, span)) << bit;
                }
                for other in bits(near).map(|bit| chunk + bit) {
                    let slot = (base + own * strides[0] + other * strides[1]) & (memory.normals.len() - 1);
                    if has_oval {
                        let sides = [Side::new(prototypes[0], first, own), Side::new(prototypes[1], second, other)];
                        let mut normal = sign * memory.normals[slot];
                        energy += oval::overlap(&sides, &mut normal, gap, sink);
                        memory.normals[slot] = sign * normal;
                        continue;
                    }
                    first.move_part::<L>(prototypes[0], own);
                    second.move_part::<L>(prototypes[1], other);
                    let parts = [&prototypes[0].parts[own], &prototypes[1].parts[other]];
                    let sides =
                        [&first.vertices[parts[0].vertices.clone()], &second.vertices[parts[1].vertices.clone()]];
                    // Any unit normal is a true witness that the parts are apart, whichever pair left it.
                    debug_assert!(memory.normals[slot].is_normalized());
                    let mut guess = Guess::along::<L>(sign * memory.normals[slot], sides);
                    if guess.depth + width <= 0.0 {
                        continue;
                    }
                    if guess.depth + width > TRUSTED_DEPTH {
                        guess.try_faces::<L>(&prototypes[0].faces[parts[0].faces.clone()], first, sides[1], 1.0);
                        if guess.depth + width > 0.0 {
                            guess.try_faces::<L>(&prototypes[1].faces[parts[1].faces.clone()], second, sides[0], -1.0);
                        }
                    }
                    if prototypes[0].faces.is_empty() && prototypes[1].faces.is_empty() {
                        guess = Guess::along::<L>((second.position - first.position).normalize_or(Vec3A::X), sides);
                    }
                    if S::IS_ROUGH && guess.depth + width > ROUGH_DEPTH {
                        energy += ROUGH_FACTOR * (guess.depth + width).powi(2);
                    } else if guess.depth + width > 0.0 {
                        let gap = Gap { sides, normal: &mut guess.normal, level: guess.level, width, rounding };
                        energy += gap.settle::<L, S>(&mut memory.rows, sink);
                    }
                    memory.normals[slot] = sign * guess.normal;
                    if S::IS_ROUGH && energy > sink.enough() {
                        return energy;
                    }
                }
            }
        }
        energy
    }
}

#[inline(always)]
fn grown<L: Lanes>(span: &Span, by: f32) -> [L; 2] {
    [L::load(&span.low) - L::splat(by), L::load(&span.high) + L::splat(by)]
}

#[inline(always)]
fn meets<L: Lanes>([low, high]: [L; 2], span: &Span) -> bool {
    (high - L::load(&span.low)).min(L::load(&span.high) - low).negatives() == 0
}

/// A direction from the first part to the second, how deep they overlap along it, and the middle of that overlap.
struct Guess {
    normal: Vec3A,
    depth: f32,
    level: f32,
}

impl Guess {
    #[inline(always)]
    fn along<L: Lanes>(normal: Vec3A, sides: [&[Eight]; 2]) -> Self {
        let (back, front) = (-lowest::<L>(sides[0], -normal), lowest::<L>(sides[1], normal));
        Self { normal, depth: back - front, level: 0.5 * (back + front) }
    }

    /// Takes the best of a part's faces, if that is better. `sign` is 1 for the first part and -1 for the second.
    #[inline(always)]
    fn try_faces<L: Lanes>(&mut self, faces: &[Eight], owner: &Placed, others: &[Eight], sign: f32) {
        for block in faces {
            let normals = turned::<L>(&owner.turn, block.vectors());
            let offsets = L::load(&block.0[3]) * L::splat(owner.growth) + dot(normals, owner.position);
            let mut low = L::splat(f32::MAX);
            for Eight([x, y, z, _]) in others {
                for lane in 0..8 {
                    let height = normals[0] * L::splat(x[lane]) + normals[1] * L::splat(y[lane]);
                    low = low.min(height + normals[2] * L::splat(z[lane]));
                }
            }
            let depths = offsets - low;
            let least = (offsets - low).least();
            let depth = least.store()[0];
            if depth < self.depth {
                let lane = (!(least - depths).negatives()).trailing_zeros() as usize % 8;
                let level = sign * (offsets.store()[lane] - 0.5 * depth);
                *self = Self { normal: sign * (owner.turn * block.vector(lane)), depth, level };
            }
        }
    }
}

#[inline(always)]
fn lowest<L: Lanes>(blocks: &[Eight], direction: Vec3A) -> f32 {
    let mut low = dot::<L>(blocks[0].vectors(), direction);
    for block in &blocks[1..] {
        low = low.min(dot(block.vectors(), direction));
    }
    low.least().store()[0]
}
