//! The pinned bodies in a scene. They come after the copies among the bodies, and act on them as walls do.

use glam::Vec3A;

use crate::search::bodies::Bodies;
use crate::search::bodies::contacts::Sink;
use crate::search::items::{SoftItem, SoftItems};
use crate::search::numeric::pose::Bounds;

/// A test against a pin takes these parts of the costs of the copy and of the pin.
const COPY_PARTS: u64 = 6;
const PIN_PARTS: u64 = 80;

/// Where the pins are.
#[derive(Default)]
pub struct Pinned {
    /// The item and the box of each.
    pub(super) pins: Vec<(usize, Bounds)>,
    /// The extent that they were placed for.
    pub(super) extent: Option<Vec3A>,
}

impl Pinned {
    /// The place, the body and the gap of each pin that a copy within `bounds` may touch. It books the tests' effort.
    #[inline(always)]
    pub fn near<'a>(
        &'a self,
        items: &'a SoftItems,
        (item, bounds): (&'a SoftItem, Bounds),
        effort: &'a mut u64,
    ) -> impl Iterator<Item = (usize, usize, f32)> {
        self.pins.iter().enumerate().filter_map(move |(place, (pinned, around))| {
            let pinned = &items.list[*pinned];
            let gap = items.gap_to_pin(item, pinned);
            around.meets(&bounds.grown(gap)).then(|| {
                *effort += item.measures.cost / COPY_PARTS + pinned.measures.cost / PIN_PARTS;
                (place, items.copy_count() + place, gap)
            })
        })
    }
}

/// Turns a pin's contacts into those of the copy that it touches.
pub struct Reaction<'a, S> {
    pub sink: &'a mut S,
    /// The sum of each contact's depth times how far the pin's surface lies from the origin, along the normal.
    pub virial: f32,
}

impl<'a, S> Reaction<'a, S> {
    #[inline(always)]
    pub fn new(sink: &'a mut S) -> Self {
        Self { sink, virial: 0.0 }
    }
}

impl<S: Sink> Sink for Reaction<'_, S> {
    const LISTENS: bool = S::LISTENS;
    const IS_ROUGH: bool = S::IS_ROUGH;

    #[inline(always)]
    fn add(&mut self, depth: f32, normal: Vec3A, point: Vec3A) {
        self.add_off_surface(depth, normal, point, 0.0);
    }

    #[inline(always)]
    fn add_off_surface(&mut self, depth: f32, normal: Vec3A, point: Vec3A, to_surface: f32) {
        self.virial += depth * (normal.dot(point) + to_surface);
        self.sink.add(depth, -normal, point);
    }
}

/// The overlap of a pin and a copy. Most problems have no pins, so this is kept out of their inner loops.
#[inline(never)]
pub fn overlap<B: Bodies, S: Sink>(bodies: &mut B, [pin, copy]: [usize; 2], gap: f32, sink: &mut Reaction<S>) -> f32 {
    bodies.pin_overlap(pin, copy, gap, sink)
}
