//! The free part of a room as its maximal spaces: the empty boxes that no larger empty box holds (Lai and Chan 1997).

use phipack_geometry::DVec3;

use crate::construct::cuboid::Cuboid;
use crate::construct::part::HAIR;
use crate::construct::room::Room;

/// Curved and slanted walls and pins become stairs, with so many steps across the room.
const STEPS: usize = 48;

#[derive(Clone, Default)]
pub struct Spaces {
    /// They overlap each other.
    pub all: Vec<Cuboid>,
    /// Those with a shorter side are forgotten.
    least: DVec3,
    /// How many were looked at.
    pub visits: usize,
}

impl Spaces {
    /// Those of a room for boxes of at least these sides; `None` in a sphere.
    pub fn of_room(room: &Room, least: DVec3) -> Option<Self> {
        let mut spaces = Self { all: vec![room.bounds()], least: least - HAIR, visits: 0 };
        obstructions(room)?.iter().for_each(|taken| spaces.occupy(taken));
        Some(spaces)
    }

    /// Becomes the other, in the memory that it has, and begins to count its visits anew.
    pub fn copy_from(&mut self, other: &Self) {
        self.all.clone_from(&other.all);
        self.least = other.least;
        self.visits = 0;
    }

    /// Keeps only what lies within the bounds.
    pub fn confine(&mut self, bounds: &Cuboid) {
        self.all.iter_mut().for_each(|space| *space = space.within(bounds));
        self.all.retain(|space| space.sides().cmpge(self.least).all());
    }

    pub fn occupy(&mut self, taken: &Cuboid) {
        let all = &mut self.all;
        self.visits += all.len();
        // The spaces that are split go, and their pieces come after the `whole` ones.
        let mut whole = all.len();
        for index in (0..whole).rev() {
            let space = all[index];
            if !space.meets(taken) {
                continue;
            }
            whole -= 1;
            all.swap(index, whole);
            all.swap_remove(whole);
            for axis in 0..3 {
                if taken.low[axis] - space.low[axis] >= self.least[axis] {
                    let mut piece = space;
                    piece.high[axis] = taken.low[axis];
                    all.push(piece);
                }
                if space.high[axis] - taken.high[axis] >= self.least[axis] {
                    let mut piece = space;
                    piece.low[axis] = taken.high[axis];
                    all.push(piece);
                }
            }
        }
        for index in (whole..all.len()).rev() {
            self.visits += all.len();
            let piece = all[index];
            if all.iter().enumerate().any(|(other, space)| space.holds(&piece) && other != index) {
                all.swap_remove(index);
            }
        }
    }
}

/// Boxes that cover all of the room's box where no grown copy may lie; `None` in a sphere.
pub fn obstructions(room: &Room) -> Option<Vec<Cuboid>> {
    let curved: Vec<usize> = (0..3).filter(|axis| !room.straight[*axis]).collect();
    let mut cover = match curved[..] {
        [] => Vec::new(),
        [across, along] => stairs(room, across, along),
        _ => return None,
    };
    for pin in &room.pins {
        let step = room.sides().x.max(pin.bounds.sides().x) / STEPS as f64;
        let boxes = pin.cover(step, room.dimension);
        cover.extend(boxes.iter().map(|cuboid| cuboid.grown(pin.margin * room.real_axes())));
    }
    Some(cover)
}

/// The cover of what lies beyond the walls, in steps across one axis that reach in along another.
fn stairs(room: &Room, across: usize, along: usize) -> Vec<Cuboid> {
    let bounds = room.bounds();
    let cut = |step: usize| room.low[across] + room.sides()[across] * step as f64 / STEPS as f64;
    let chord = |step: usize| {
        let mut point = room.low.midpoint(room.high);
        point[across] = cut(step);
        point[along] = 0.0;
        room.chord(point, DVec3::AXES[along]).unwrap_or((bounds.high[along], bounds.low[along]))
    };
    let mut stairs = Vec::new();
    for step in 0..STEPS {
        // The room is convex, so a step is inside where both of its sides are.
        let [first, second] = [step, step + 1].map(chord);
        let mut before = bounds;
        before.low[across] = cut(step);
        before.high[across] = cut(step + 1);
        let mut beyond = before;
        before.high[along] = first.0.max(second.0);
        beyond.low[along] = first.1.min(second.1);
        stairs.extend([before, beyond].into_iter().filter(|stair| stair.sides()[along] > HAIR));
    }
    stairs
}
