//! Circles, the largest first, each at the lowest place where it touches two others or the walls.
//!
//! A site is a pair of things to touch. One that is too tight for the present circle sleeps until the circles have
//! become small enough, so the small ones fill the gaps between the large, and each site is tried only a few times.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::Vec3Swizzles;
use phipack_geometry::{DVec2, DVec3, SortByNumber};

use super::result::Fill;
use crate::construct::part::{HAIR, Part, copy_count, total};
use crate::construct::room::Room;

const TEST_WORK: f64 = 100.0;
/// Halvings of the range of radii, to find when a site wakes.
const HALVINGS: usize = 6;
/// Among more circles than this, only near neighbours form sites.
const MANY_CIRCLES: usize = 500;
/// Heights are compared as whole multiples of the inverse of this.
const HEIGHT_STEPS: f64 = 1e6;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Touch {
    Circle(u32),
    FlatWall(u32),
    RoundWall,
}

/// The order of the two chooses between the two places that touch both.
type Site = [Touch; 2];

/// Where the centre of a circle lies that touches one thing.
enum Locus {
    Line(DVec2, f64),
    Circle(DVec2, f64),
}

struct Pile<'a> {
    room: &'a Room,
    circles: Vec<(DVec2, f64)>,
    /// The circles whose boxes meet each cell of a grid, which repeats upwards.
    cells: Vec<Vec<u32>>,
    columns: usize,
    cell_side: f64,
    /// The lowest first.
    sites: BinaryHeap<Reverse<(i64, Site)>>,
}

pub fn fill(parts: &[Part], room: &Room) -> Fill {
    let mut parts: Vec<Part> = parts.to_vec();
    parts.sort_by_number(|part| -part.envelope.radius);
    let radii: Vec<f64> = parts.iter().map(|part| part.envelope.radius + room.gap / 2.0).collect();
    let reach = if copy_count(&parts) > MANY_CIRCLES { 1.0 } else { 2.0 };
    let mut pile = Pile::new(&parts, room);
    let mut sleeping: Vec<Vec<Site>> = vec![Vec::new(); parts.len()];
    let walls = room.walls.len() as u32;
    let corners = (0..walls).map(|wall| [Touch::FlatWall(wall), Touch::FlatWall((wall + 1) % walls)]);
    sleeping[0] = corners.chain(room.radius.is_finite().then_some([Touch::RoundWall; 2])).collect();

    let mut fill = Fill::default();
    for (rank, part) in parts.iter().enumerate() {
        let radius = radii[rank];
        std::mem::take(&mut sleeping[rank]).into_iter().for_each(|site| pile.add_site(site, radius));
        let offset = room.ball_offset(part);
        let mut left = part.count;
        while left > 0
            && let Some(Reverse((_, site))) = pile.sites.pop()
        {
            let mut free_centre = |pile: &Pile, radius: f64| {
                fill.work += TEST_WORK;
                pile.centre(site, radius).filter(|centre| pile.is_free(*centre, radius))
            };
            let centre = free_centre(&pile, radius);
            if let Some(centre) = centre {
                pile.add_circle(centre, radius, reach * radius);
                left -= 1;
            }
            let (mut tight, mut loose) = (rank, radii.len() - 1);
            if loose > tight && free_centre(&pile, radii[loose]).is_some() {
                for _ in 0..HALVINGS.min((loose - tight).ilog2() as usize + 1) {
                    let middle = (tight + loose).div_ceil(2);
                    *(if free_centre(&pile, radii[middle]).is_some() { &mut loose } else { &mut tight }) = middle;
                }
                sleeping[loose].push(site);
            }
            if let Some(centre) = centre {
                fill.add(part, room.place(&part.boxes[0].turn, DVec3::new(centre.x, 0.0, centre.y) - offset));
            }
        }
    }
    fill
}

impl<'a> Pile<'a> {
    fn new(parts: &[Part], room: &'a Room) -> Self {
        let count = copy_count(parts);
        let cell_side =
            2.0 * (total(parts, |part| (part.envelope.radius + room.gap / 2.0).powi(2)) / count as f64).sqrt();
        let columns = ((room.sides().x / cell_side) as usize).min(count) + 1;
        let cells = vec![Vec::new(); columns * (2 * count / columns + 2)];
        Self { room, circles: Vec::new(), cells, columns, cell_side, sites: BinaryHeap::new() }
    }

    fn cells_near(&self, centre: DVec2, radius: f64) -> impl Iterator<Item = usize> + use<> {
        let (columns, rows) = (self.columns, self.cells.len() / self.columns);
        let [low, high] = [-radius, radius].map(|side| (centre + side - self.room.low.xz()) / self.cell_side);
        let [left, right] = [low, high].map(|corner| (corner.x as usize).min(columns - 1));
        let near_rows = (low.y as usize..=high.y as usize).take(rows);
        near_rows.flat_map(move |row| row % rows * columns + left..=row % rows * columns + right)
    }

    fn is_free(&self, centre: DVec2, radius: f64) -> bool {
        let is_clear = |index: &u32| {
            let (other, other_radius) = self.circles[*index as usize];
            other.distance_squared(centre) >= (radius + other_radius - HAIR).powi(2)
        };
        self.room.walls.iter().all(|(normal, offset)| normal.xz().dot(centre) + radius <= offset + HAIR)
            && centre.length() + radius <= self.room.radius + HAIR
            && self.cells_near(centre, radius).all(|cell| self.cells[cell].iter().all(is_clear))
    }

    /// It forms sites with the circles within `reach` of it, and with the walls that one more circle could bridge to.
    fn add_circle(&mut self, centre: DVec2, radius: f64, reach: f64) {
        let nearby = self.cells_near(centre, radius + reach).flat_map(|cell| &self.cells[cell]);
        let is_near = |index: &&u32| {
            let (other, other_radius) = self.circles[**index as usize];
            other.distance_squared(centre) < (radius + other_radius + reach).powi(2)
        };
        let mut others: Vec<Touch> = nearby.filter(is_near).map(|index| Touch::Circle(*index)).collect();
        others.sort_unstable();
        others.dedup();
        let walls = (0..).zip(&self.room.walls);
        let walls = walls.filter(|(_, (normal, offset))| offset - normal.xz().dot(centre) <= 3.0 * radius + HAIR);
        others.extend(walls.map(|(wall, _)| Touch::FlatWall(wall)));
        others.extend((self.room.radius - centre.length() <= 3.0 * radius + HAIR).then_some(Touch::RoundWall));

        let index = self.circles.len() as u32;
        self.circles.push((centre, radius));
        self.cells_near(centre, radius).for_each(|cell| self.cells[cell].push(index));
        for other in others {
            self.add_site([Touch::Circle(index), other], radius);
            self.add_site([other, Touch::Circle(index)], radius);
        }
    }

    fn add_site(&mut self, site: Site, radius: f64) {
        if let Some(centre) = self.centre(site, radius) {
            self.sites.push(Reverse(((centre.y * HEIGHT_STEPS).round() as i64, site)));
        }
    }

    /// Where a circle touches both things of the site, or comes nearest to that.
    fn centre(&self, site: Site, radius: f64) -> Option<DVec2> {
        let locus = |touch: Touch| match touch {
            Touch::Circle(index) => {
                let (centre, own_radius) = self.circles[index as usize];
                Locus::Circle(centre, own_radius + radius)
            }
            Touch::FlatWall(wall) => {
                let (normal, offset) = self.room.walls[wall as usize];
                Locus::Line(normal.xz(), offset - radius)
            }
            Touch::RoundWall => Locus::Circle(DVec2::ZERO, self.room.radius - radius),
        };
        let on_chord = |centre: DVec2, radius: f64, normal: DVec2, distance: f64| {
            centre + distance * normal + (radius * radius - distance * distance).max(0.0).sqrt() * normal.perp()
        };
        let centre = match site.map(locus) {
            [Locus::Circle(_, radius), _] if site[0] == site[1] => DVec2::new(0.0, -radius),
            [Locus::Circle(first, radius), Locus::Circle(second, other)] => {
                let apart = first.distance(second);
                let distance = (apart * apart + (radius - other) * (radius + other)) / (2.0 * apart);
                on_chord(first, radius, (second - first) / apart, distance)
            }
            [Locus::Circle(centre, radius), Locus::Line(normal, offset)] => {
                on_chord(centre, radius, normal, offset - normal.dot(centre))
            }
            [Locus::Line(normal, offset), Locus::Circle(centre, radius)] => {
                on_chord(centre, radius, -normal, normal.dot(centre) - offset)
            }
            [Locus::Line(first, offset), Locus::Line(second, other)] => {
                (other * first.perp() - offset * second.perp()) / first.perp_dot(second)
            }
        };
        centre.is_finite().then_some(centre)
    }
}
