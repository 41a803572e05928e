//! Hexagonal rows and close-packed layers, cut to the room. Sites are counted row by row, and so many patterns can be
//! compared before any copy is placed.

use phipack_geometry::{DVec2, DVec3};
use phipack_model::{Placement, Pose};

use super::result::Fill;
use crate::construct::envelope::bounds;
use crate::construct::part::{HAIR, Part, copy_count};
use crate::construct::room::Room;

/// Counted nanoseconds for a row, and for holding a site against a pin.
const ROW_WORK: f64 = 25.0;
const PIN_WORK: f64 = 30.0;
/// Among pins, no further pattern is tried after so many.
const MOST_PINNED_WORK: f64 = 5e7;
/// Shifts of a pattern against a round wall, as shares of a step and of the row pitch: onto a site, between two,
/// three and four.
const SYMMETRIC_SHIFTS: [[f64; 2]; 4] = [[0.0, 0.0], [0.5, 0.0], [0.5, 1.0 / 3.0], [0.5, 0.5]];
/// One more shift is tried for every so many copies, up to the most for the plane and for space.
const COPIES_A_SHIFT: usize = 10;
const MOST_SHIFTS: [usize; 2] = [300, 30];
/// Multiples of this spread evenly over the unit cube.
const SPREAD: DVec3 = DVec3::new(0.819_172_513_396, 0.671_043_606_704, 0.549_700_477_902);
/// Rows are laid along so many of a polygon's walls.
const MOST_WALLS: usize = 8;

/// The ellipse or ball that stands for every copy, and how it lies.
#[derive(Clone, Copy)]
struct Cell {
    /// Along the rows, across them, and from layer to layer.
    axes: [DVec3; 3],
    half_axes: DVec3,
    /// Half the gap.
    margin: f64,
    /// An ellipse's pose. A ball's copy keeps its first.
    pose: Option<Pose>,
}

/// Rows of sites, in which every other row and every other layer is shifted.
#[derive(Clone, Copy)]
struct Pattern {
    anchor: DVec3,
    /// From site to site, row to row and layer to layer.
    pitch: DVec3,
    row_shift: f64,
    layer_shift: DVec2,
    /// The rows after this one lie squarely on it, without a shift.
    last_shifted: i64,
}

/// The half axes, if all parts are one ellipse in the same turns.
pub fn common_ellipse(parts: &[Part]) -> Option<DVec2> {
    let first = parts.first()?;
    let is_alike = |part: &Part| {
        part.envelope.half_axes == first.envelope.half_axes
            && part.turns.iter().map(|turn| turn.pose).eq(first.turns.iter().map(|turn| turn.pose))
    };
    first.envelope.half_axes.filter(|half_axes| half_axes.x != half_axes.y && parts.iter().all(is_alike))
}

pub fn fill(parts: &[Part], room: &Room) -> Fill {
    let wanted = copy_count(parts);
    let mut fill = Fill::default();
    let mut best = None;
    let mut most = 0;
    'search: for cell in cells(parts, room) {
        let centres = room.shrunk(|direction| cell.reach(direction), cell.radius());
        for pattern in cell.patterns(&centres, wanted) {
            let mut sites = 0;
            for (_, count) in pattern.rows(&cell, &centres) {
                sites += count;
                fill.work += ROW_WORK;
            }
            if !room.pins.is_empty() && sites > most {
                fill.work += PIN_WORK * (sites.min(wanted) * room.pins.len()) as f64;
                sites = pattern.sites(&cell, &centres, room).take(wanted).count();
            }
            if sites > most {
                most = sites;
                best = Some((cell, pattern, centres.clone()));
            }
            if most >= wanted || (!room.pins.is_empty() && fill.work > MOST_PINNED_WORK) {
                break 'search;
            }
        }
    }
    let Some((cell, pattern, centres)) = best else { return fill };
    let mut sites = pattern.sites(&cell, &centres, room);
    fill.placements.reserve(most.min(wanted));
    for part in parts {
        let turn = cell.pose.map_or(part.boxes[0].turn, |pose| Placement::new(part.item, pose));
        let offset = if cell.pose.is_some() { DVec3::ZERO } else { room.ball_offset(part) };
        for site in sites.by_ref().take(part.count) {
            fill.add(part, room.place(&turn, site - offset));
        }
    }
    fill
}

fn cells(parts: &[Part], room: &Room) -> Vec<Cell> {
    let [x, y, z] = DVec3::AXES;
    let margin = room.gap / 2.0;
    if let Some(DVec2 { x: a, y: b }) = common_ellipse(parts) {
        let both_ways = |pose: Pose| {
            let [long, short] = [x, y].map(|axis| room.local(pose.in_space().1 * axis));
            [([long, short, y], DVec3::new(a, b, 0.0)), ([short, long, y], DVec3::new(b, a, 0.0))]
                .map(|(axes, half_axes)| Cell { axes, half_axes, margin, pose: Some(pose) })
        };
        return parts[0].boxes.iter().flat_map(|bounding| both_ways(bounding.turn.pose)).collect();
    }
    let frames = match room.dimension {
        2 if room.is_box() => vec![[x, z, y], [z, x, y]],
        2 if !room.walls.is_empty() => {
            room.walls.iter().take(MOST_WALLS).map(|(normal, _)| [normal.cross(y), -*normal, y]).collect()
        }
        2 => vec![[x, z, y]],
        _ if room.walls.is_empty() => vec![[x, y, z]],
        _ => vec![[x, y, z], [y, x, z], [x, z, y], [y, z, x], [z, x, y], [z, y, x]],
    };
    let half_axes = DVec3::splat(parts.iter().map(|part| part.envelope.radius).fold(0.0, f64::max));
    frames.into_iter().map(|axes| Cell { axes, half_axes, margin, pose: None }).collect()
}

impl Cell {
    fn radius(&self) -> f64 {
        self.half_axes.max_element() + self.margin
    }

    fn reach(&self, direction: DVec3) -> f64 {
        (DVec3::from(self.axes.map(|axis| axis.dot(direction))) * self.half_axes).length() + self.margin
    }

    fn square_pitch(&self) -> f64 {
        2.0 * (self.half_axes.y + self.margin)
    }

    /// The least distance between two rows that are shifted by so much against each other.
    fn row_pitch(&self, shift: f64) -> f64 {
        let grown = self.half_axes + self.margin;
        let cosine = shift / (2.0 * grown.x);
        // Neighbours lie on either side of a line with this normal, which for no gap is their common tangent.
        let normal = DVec2::new(cosine / grown.x, (1.0 - cosine * cosine).max(HAIR).sqrt() / grown.y).normalize();
        let reach = self.reach(normal.x * self.axes[0] + normal.y * self.axes[1]);
        ((2.0 * reach - normal.x * shift) / normal.y).max(grown.y)
    }

    /// Half the step between sites that reach from wall to wall along one of its axes, if the room is straight there.
    fn stretched(&self, centres: &Room, axis: usize) -> f64 {
        let tight = self.half_axes[axis] + self.margin;
        let along = self.axes[axis].abs();
        if along.max_element() < 1.0 - HAIR || !centres.straight[along.max_position()] {
            return tight;
        }
        let length = centres.sides()[along.max_position()].max(0.0);
        length / (length / tight + HAIR).floor().max(1.0)
    }

    fn patterns(&self, centres: &Room, wanted: usize) -> Vec<Pattern> {
        if centres.is_empty() {
            return Vec::new();
        }
        let radius = self.half_axes.x + self.margin;
        let anchor = DVec3::select(centres.straight.into(), centres.low, DVec3::ZERO);
        let hexagonal = |shift: f64| {
            let row_pitch = self.row_pitch(shift);
            let pitch = DVec3::new(2.0 * shift.max(radius), row_pitch, radius * (8.0_f64 / 3.0).sqrt());
            Pattern {
                anchor,
                pitch,
                row_shift: shift,
                layer_shift: DVec2::new(radius, row_pitch / 3.0),
                last_shifted: i64::MAX,
            }
        };
        let mut patterns = vec![hexagonal(radius)];
        if centres.dimension == 3 {
            let shift = DVec2::new(self.stretched(centres, 0), self.stretched(centres, 1));
            let height = (4.0 * radius * radius - shift.length_squared()).max(radius * radius).sqrt();
            let pitch = (2.0 * shift.max(DVec2::splat(radius))).extend(height);
            patterns.push(Pattern { anchor, pitch, row_shift: 0.0, layer_shift: shift, last_shifted: i64::MAX });
        } else if centres.is_box() {
            patterns.insert(0, hexagonal(self.stretched(centres, 0)));
            // Shifted rows may be a site shorter, so as many lie squarely as the height to spare allows.
            let tight = hexagonal(radius);
            let height = centres.sides().dot(self.axes[1].abs()) + HAIR;
            let most_steps = (height / tight.pitch.y).floor();
            let square_steps = ((height - most_steps * tight.pitch.y) / (self.square_pitch() - tight.pitch.y)).floor();
            let last_shifted = 2 * ((most_steps - square_steps).max(0.0) / 2.0).ceil() as i64;
            patterns.extend([last_shifted, 0].map(|last_shifted| Pattern { last_shifted, ..tight }));
        }
        if centres.is_box() {
            return patterns;
        }

        let mut shifted = Vec::new();
        let floor = centres.walls.iter().find(|(normal, _)| centres.dimension == 2 && *normal == -self.axes[1]);
        if let Some((normal, offset)) = floor
            && let Some((from, _)) = centres.chord(*normal * *offset, self.axes[0])
        {
            shifted.push(Pattern { anchor: *normal * *offset + from * self.axes[0], ..patterns[0] });
        }
        let more = (wanted / COPIES_A_SHIFT).min(MOST_SHIFTS[centres.dimension - 2]);
        let more = more / if centres.walls.is_empty() { 1 } else { MOST_WALLS };
        let shifts = SYMMETRIC_SHIFTS.iter().map(|[along, across]| DVec3::new(*along, *across, 0.0));
        for shift in shifts.chain((1..=more).map(|index| (index as f64 * SPREAD).fract())) {
            shifted.extend(patterns.iter().map(|pattern| {
                let point: DVec3 = (0..3).map(|axis| shift[axis] * pattern.pitch[axis] * self.axes[axis]).sum();
                Pattern { anchor: DVec3::select(centres.straight.into(), anchor, point), ..*pattern }
            }));
        }
        shifted
    }
}

impl Pattern {
    /// Those that are clear of the room's pins.
    fn sites<'a>(self, cell: &Cell, centres: &'a Room, room: &'a Room) -> impl Iterator<Item = DVec3> + use<'a> {
        let step = self.pitch.x * cell.axes[0];
        let radius = cell.radius();
        let rows = self.rows(cell, centres);
        let sites = rows.flat_map(move |(first, count)| (0..count).map(move |index| first + index as f64 * step));
        sites.filter(move |site| room.pins.iter().all(|pin| pin.is_clear_of(*site, radius)))
    }

    /// The first site and the number of sites of each row in the room.
    fn rows<'a>(self, cell: &Cell, centres: &'a Room) -> impl Iterator<Item = (DVec3, usize)> + use<'a> {
        let [along, across, upward] = cell.axes;
        let corner = |bits: usize| {
            let point = DVec3::select([1, 2, 4].map(|bit| bits & bit > 0).into(), centres.high, centres.low);
            DVec3::from(cell.axes.map(|axis| axis.dot(point - self.anchor))) / self.pitch
        };
        let (low, high) = bounds((0..8).map(corner));
        let range = move |axis: usize| low[axis].floor() as i64 - 1..=high[axis].ceil() as i64;
        let layers = if centres.dimension == 2 { 0..=0 } else { range(2) };
        let square_pitch = cell.square_pitch();
        layers.flat_map(move |layer| range(1).map(move |row| (layer, row))).filter_map(move |(layer, row)| {
            let shifted = row.min(self.last_shifted);
            let level = shifted as f64 * self.pitch.y + (row - shifted) as f64 * square_pitch;
            let shift = (layer & 1) as f64 * self.layer_shift + (shifted & 1) as f64 * self.row_shift * DVec2::X;
            let origin =
                self.anchor + shift.x * along + (shift.y + level) * across + layer as f64 * self.pitch.z * upward;
            let (from, to) = centres.chord(origin, along)?;
            let first = ((from - HAIR) / self.pitch.x).ceil();
            let count = ((to + HAIR) / self.pitch.x).floor() - first + 1.0;
            Some((origin + first * self.pitch.x * along, count as usize))
        })
    }
}
