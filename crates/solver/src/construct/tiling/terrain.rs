//! The upper surface of a pile of boxes, as level rectangles. In the plane it is a skyline.

use phipack_geometry::{DVec2, DVec3};

use crate::construct::part::HAIR;

#[derive(Clone, Copy)]
pub struct Terrace {
    pub low: DVec2,
    pub high: DVec2,
    pub level: f64,
}

#[derive(Clone, Default)]
pub struct Terrain {
    /// They tile the floor.
    pub terraces: Vec<Terrace>,
    sides: DVec3,
}

/// A corner of a terrace, where the next box may stand.
#[derive(Clone, Default)]
pub struct Corner {
    pub point: DVec3,
    /// How far the level is free along x and y, and how far the ceiling is.
    pub space: DVec3,
    /// The levels before the corner along x and y, and beyond the space along x. A wall is as high as the ceiling.
    pub neighbours: [f64; 3],
    /// From the point to the near corners of other terraces that reach into the space.
    obstacles: Vec<DVec2>,
}

impl Terrain {
    pub fn reset(&mut self, sides: DVec3) {
        self.sides = sides;
        self.terraces.clear();
        self.terraces.push(Terrace { low: DVec2::ZERO, high: sides.truncate(), level: 0.0 });
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.sides = other.sides;
        self.terraces.clone_from(&other.terraces);
    }

    /// Of the lowest terraces the foremost, and of those the leftmost.
    pub fn lowest(&self) -> Terrace {
        let is_before = |a: &Terrace, b: &Terrace| {
            let ahead = [b.level - a.level, b.low.y - a.low.y, b.low.x - a.low.x];
            ahead.into_iter().find(|by| by.abs() > HAIR).is_some_and(|by| by > 0.0)
        };
        *self.terraces.iter().fold(&self.terraces[0], |best, next| if is_before(next, best) { next } else { best })
    }

    /// Describes the low corner of a terrace.
    pub fn survey(&self, terrace: &Terrace, corner: &mut Corner) {
        corner.point = terrace.low.extend(terrace.level);
        corner.space = self.sides - corner.point;
        corner.neighbours = [self.sides.z; 3];
        corner.obstacles.clear();
        for other in &self.terraces {
            let (near, far) = (other.low - terrace.low, other.high - terrace.low);
            let is_in_row = near.y <= HAIR && far.y > HAIR;
            let is_in_column = near.x <= HAIR && far.x > HAIR;
            if is_in_row && far.x.abs() <= HAIR {
                corner.neighbours[0] = other.level;
            } else if is_in_column && far.y.abs() <= HAIR {
                corner.neighbours[1] = other.level;
            } else if far.min_element() <= HAIR || (other.level - terrace.level).abs() <= HAIR {
                continue;
            } else if is_in_row && near.x < corner.space.x {
                corner.space.x = near.x;
                corner.neighbours[2] = other.level;
            } else if is_in_column {
                corner.space.y = corner.space.y.min(near.y);
            } else if !is_in_row {
                corner.obstacles.push(near);
            }
        }
        let space = corner.space.truncate() - HAIR;
        corner.obstacles.retain(|near| near.cmplt(space).all());
    }

    /// Stands a box in the corner.
    pub fn raise(&mut self, corner: &Corner, sides: DVec3) {
        let low = corner.point.truncate();
        let high = low + sides.truncate();
        for index in (0..self.terraces.len()).rev() {
            let old = self.terraces[index];
            let (from, to) = (old.low.max(low), old.high.min(high));
            if (to - from).min_element() <= HAIR {
                continue;
            }
            self.terraces.swap_remove(index);
            let rests = [
                (old.low, old.high.with_y(from.y)),
                (old.low.with_y(from.y), to.with_x(from.x)),
                (from.with_x(to.x), to.with_x(old.high.x)),
                (old.low.with_y(to.y), old.high),
            ];
            let rests = rests.into_iter().filter(|(low, high)| (high - low).min_element() > HAIR);
            self.terraces.extend(rests.map(|(low, high)| Terrace { low, high, level: old.level }));
        }
        self.terraces.push(Terrace { low, high, level: corner.point.z + sides.z });
    }

    /// The box to give up in the lowest corner, if nothing fits there: as high as the lowest terrace beside it.
    pub fn waste(&self, terrace: &Terrace, corner: &Corner) -> DVec3 {
        let depth = corner.obstacles.iter().map(|near| near.y).fold(terrace.high.y - terrace.low.y, f64::min);
        let base = DVec2::new(corner.space.x, depth.min(corner.space.y));
        let is_beside = |other: &&Terrace| {
            let shared = other.high.min(terrace.low + base) - other.low.max(terrace.low);
            other.level > terrace.level + HAIR && shared.min_element() > -HAIR && shared.max_element() > HAIR
        };
        let level = self.terraces.iter().filter(is_beside).map(|other| other.level).fold(self.sides.z, f64::min);
        base.extend(level - terrace.level)
    }
}

impl Corner {
    pub fn takes(&self, sides: DVec3) -> bool {
        let sides = sides - HAIR;
        sides.cmple(self.space).all() && self.obstacles.iter().all(|near| sides.x <= near.x || sides.y <= near.y)
    }
}
