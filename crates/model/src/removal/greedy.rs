//! Finds a removal. Taking a copy out never blocks another, so any that can leave may go at once.

use std::f64::consts::PI;

use phipack_geometry::spatial::{Convex, Motion};
use phipack_geometry::{DVec3, SortByNumber};

use super::Pull;

/// How often a direction is steered away from what blocks it.
const STEERINGS: usize = 10;
/// Normals that miss leaving a direction open by this much are of a slot, which leaves one just so.
const SLOT: f64 = 1e-6;
/// The last resort: so many directions all round.
const ALL_ROUND: usize = 120;

/// Copies that may block each other.
pub trait Assembly {
    /// The centre and the axes of each copy.
    fn frames(&self) -> Vec<Motion>;

    /// One of the copies that are there, and in the way of this one along the unit `direction`.
    fn blocker(&mut self, copy: usize, direction: DVec3, is_there: &[bool]) -> Option<Blocker>;
}

pub struct Blocker {
    pub copy: usize,
    /// Towards it. The two pieces that would meet do not, along any direction that has no part in this one.
    pub normal: DVec3,
}

/// Which directions are tried. Each level is used only while those before it free no copy.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Up, outwards, and along the copy's and the container's axes.
    Plain,
    /// Also steered between the blockers.
    Steered,
    /// Also along the blockers' axes, and all round.
    Thorough,
}

/// A direction for one copy, and what blocked it when it was last tried.
struct Way {
    direction: DVec3,
    blocker: Option<usize>,
}

struct Search<'a, A> {
    assembly: &'a mut A,
    frames: Vec<Motion>,
    middle: DVec3,
    is_there: Vec<bool>,
    /// For each copy, the plain ways and the thorough ones; empty until they are needed.
    ways: Vec<[Vec<Way>; 2]>,
    /// For each copy, what it could not be steered past.
    fences: Vec<Vec<usize>>,
}

/// An error has the copies that are left when none can leave.
pub fn take_apart(assembly: &mut impl Assembly, most: Effort) -> Result<Vec<Pull>, Vec<usize>> {
    let frames = assembly.frames();
    let mut left: Vec<usize> = (0..frames.len()).collect();
    left.sort_by_number(|&index| -frames[index].position.z);
    let middle = frames.iter().map(|frame| frame.position).sum::<DVec3>() / frames.len() as f64;
    let ways = frames.iter().map(|_| Default::default()).collect();
    let fences = vec![Vec::new(); frames.len()];
    let mut search = Search { assembly, fences, is_there: vec![true; frames.len()], frames, middle, ways };
    let mut removal = Vec::new();
    while !left.is_empty() {
        let mut efforts = [Effort::Plain, Effort::Steered, Effort::Thorough].into_iter().filter(|each| *each <= most);
        if !efforts.any(|effort| search.free(&left, effort, &mut removal)) {
            return Err(left);
        }
        left.retain(|&copy| search.is_there[copy]);
    }
    Ok(removal)
}

impl<A: Assembly> Search<'_, A> {
    /// Takes copies out, and says whether any left. A dear effort ends with the first, which may free many cheaply.
    fn free(&mut self, left: &[usize], effort: Effort, removal: &mut Vec<Pull>) -> bool {
        let before = removal.len();
        for &copy in left {
            let exit = if effort == Effort::Steered { self.steer(copy) } else { self.try_ways(copy, effort) };
            let Some(direction) = exit else { continue };
            self.is_there[copy] = false;
            self.ways[copy] = Default::default();
            removal.push(Pull { placement: copy, direction });
            if effort != Effort::Plain {
                break;
            }
        }
        removal.len() > before
    }

    fn try_ways(&mut self, copy: usize, effort: Effort) -> Option<DVec3> {
        let level = usize::from(effort == Effort::Thorough);
        if self.ways[copy][level].is_empty() {
            let directions = if effort == Effort::Thorough { self.thorough(copy) } else { self.plain(copy) };
            self.ways[copy][level] = directions.into_iter().map(|direction| Way { direction, blocker: None }).collect();
        }
        for way in &mut self.ways[copy][level] {
            if way.blocker.is_none_or(|blocker| !self.is_there[blocker]) {
                let Some(blocker) = self.assembly.blocker(copy, way.direction, &self.is_there) else {
                    return Some(way.direction);
                };
                way.blocker = Some(blocker.copy);
            }
        }
        None
    }

    fn plain(&self, copy: usize) -> Vec<DVec3> {
        let mut directions = vec![DVec3::Z];
        for direction in
            [self.outwards(copy)].into_iter().chain(axes(&self.frames[copy])).chain(axes(&Motion::IDENTITY))
        {
            if !directions.contains(&direction) {
                directions.push(direction);
            }
        }
        directions
    }

    fn thorough(&self, copy: usize) -> Vec<DVec3> {
        let mut blockers: Vec<usize> = self.ways[copy][0].iter().filter_map(|way| way.blocker).collect();
        blockers.sort_unstable();
        blockers.dedup();
        blockers.into_iter().flat_map(|blocker| axes(&self.frames[blocker])).chain((0..ALL_ROUND).map(spiral)).collect()
    }

    fn outwards(&self, copy: usize) -> DVec3 {
        (self.frames[copy].position - self.middle).normalize_or(DVec3::Z)
    }

    /// A cutting-plane method: each try is the direction that leads most clearly away from all blockers so far.
    fn steer(&mut self, copy: usize) -> Option<DVec3> {
        if !self.fences[copy].is_empty() && self.fences[copy].iter().all(|&blocker| self.is_there[blocker]) {
            return None;
        }
        self.fences[copy].clear();
        let origin = Convex { points: &[DVec3::ZERO], rounding: DVec3::ZERO };
        let mut direction = self.outwards(copy);
        let mut normals = Vec::new();
        for _ in 0..STEERINGS {
            let Some(blocker) = self.assembly.blocker(copy, direction, &self.is_there) else { return Some(direction) };
            self.fences[copy].push(blocker.copy);
            normals.push(blocker.normal);
            let widest = origin.separation(&Convex { points: &normals, ..origin }, &Motion::IDENTITY, f64::INFINITY);
            direction = Some(-widest.normal).filter(|_| widest.gap > -SLOT)?;
        }
        None
    }
}

fn axes(frame: &Motion) -> impl Iterator<Item = DVec3> + use<> {
    [frame.turn.z_axis, frame.turn.x_axis, frame.turn.y_axis].into_iter().flat_map(|axis| [axis, -axis])
}

/// The points of Fibonacci's spiral spread evenly over the sphere.
fn spiral(index: usize) -> DVec3 {
    let z = 1.0 - (2 * index + 1) as f64 / ALL_ROUND as f64;
    let (sine, cosine) = (index as f64 * PI * (3.0 - 5.0_f64.sqrt())).sin_cos();
    (DVec3::new(cosine, sine, 0.0) * (1.0 - z * z).sqrt()).with_z(z)
}
