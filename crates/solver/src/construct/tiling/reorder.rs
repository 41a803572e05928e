//! A local search over the order of the boxes and their turns. An order becomes a packing by best fit: the lowest
//! corner takes the box that matches its surroundings in most ways, and of equals the first (Leung and Zhang 2011).

use phipack_geometry::{DVec3, SortByNumber};
use rand::RngExt;

use super::effort::Effort;
use super::target::{Step, Target};
use super::terrain::{Corner, Terrain};
use crate::Random;
use crate::construct::part::HAIR;

/// Counted nanoseconds for looking at one box or one terrace.
const BOX_WORK: u64 = 5;
const TERRACE_WORK: u64 = 16;
/// The Metropolis temperature, as a share of the content of a mean box.
const TEMPERATURE: f64 = 0.03;
/// The first order is by content, with each box's taken as up to this share more.
const SHUFFLE: f64 = 0.3;
/// Few different boxes have few orders that differ: at most this many are tried, times the copies and the ways squared.
const ORDERS: usize = 50;
/// Once this share of the effort is spent, the search ends if more than so many mean boxes, and this share, stay out.
const PROBATION: f64 = 0.15;
const HOPELESS: (f64, f64) = (1.5, 0.02);

/// One way for one copy to lie.
#[derive(Clone, Copy)]
struct Choice {
    copy: u32,
    way: u32,
    sides: DVec3,
}

/// Keeps its order from one target to the next.
#[derive(Default)]
pub struct Reorderer {
    order: Vec<Choice>,
    waiting: Vec<Choice>,
    terrain: Terrain,
    corner: Corner,
    steps: Vec<Step>,
}

impl Reorderer {
    /// A packing of all the boxes, if it finds one.
    pub fn search(&mut self, target: &Target, effort: &mut Effort, random: &mut Random) -> Option<Vec<Step>> {
        self.adopt(target, random);
        let copies = target.copy_count();
        let mean = target.content / copies as f64;
        let mut current = self.decode(target, effort);
        let mut most = current;
        for _ in 0..ORDERS * copies * target.ways.len().pow(2) {
            let is_hopeless = target.content - most > HOPELESS.0 * mean + HOPELESS.1 * target.content;
            if self.steps.len() == copies || effort.is_spent() || (is_hopeless && effort.share_spent() > PROBATION) {
                break;
            }
            let [first, second] = [0; 2].map(|_| random.random_range(0..self.order.len() as u32) as usize);
            self.order.swap(first, second);
            let packed = self.decode(target, effort);
            if packed >= current + TEMPERATURE * mean * random.random::<f64>().ln() {
                current = packed;
                most = most.max(packed);
            } else {
                self.order.swap(first, second);
            }
        }
        (self.steps.len() == copies).then(|| self.steps.clone())
    }

    /// Lists the target's choices, in the last order if they are the same ones.
    fn adopt(&mut self, target: &Target, random: &mut Random) {
        let mut choices = Vec::new();
        let mut copy = 0;
        let mut first_way = 0;
        for ways in target.ways.chunk_by(|a, b| a.part == b.part) {
            for _ in 0..target.counts[ways[0].part] {
                choices.extend((first_way..).zip(ways).map(|(way, entry)| Choice { copy, way, sides: entry.sides }));
                copy += 1;
            }
            first_way += ways.len() as u32;
        }
        let is_current = |choice: &Choice| target.ways[choice.way as usize].sides == choice.sides;
        if self.order.len() != choices.len() || !self.order.iter().all(is_current) {
            let weighed =
                |choice: Choice| (choice.sides.element_product() * random.random_range(1.0..1.0 + SHUFFLE), choice);
            let mut weighed: Vec<(f64, Choice)> = choices.into_iter().map(weighed).collect();
            weighed.sort_by_number(|entry| -entry.0);
            self.order = weighed.into_iter().map(|(_, choice)| choice).collect();
        }
    }

    /// Packs in the present order, and returns the content that went in.
    fn decode(&mut self, target: &Target, effort: &mut Effort) -> f64 {
        self.terrain.reset(target.sides);
        self.waiting.clone_from(&self.order);
        self.steps.clear();
        let mut least = self.waiting.iter().fold(DVec3::INFINITY, |least, choice| least.min(choice.sides));
        let mut packed = 0.0;
        loop {
            let terrace = self.terrain.lowest();
            if terrace.level + least.z > target.sides.z + HAIR {
                return packed;
            }
            self.terrain.survey(&terrace, &mut self.corner);
            effort.spend(BOX_WORK * self.waiting.len() as u64 + TERRACE_WORK * self.terrain.terraces.len() as u64);
            let mut best: Option<(i32, Choice)> = None;
            for choice in self.waiting.iter().filter(|choice| self.corner.takes(choice.sides)) {
                let fitness = fitness(&self.corner, choice.sides, least);
                if best.is_none_or(|(most, _)| fitness > most) {
                    best = Some((fitness, *choice));
                }
            }
            let Some((_, chosen)) = best else {
                self.terrain.raise(&self.corner, self.terrain.waste(&terrace, &self.corner));
                continue;
            };
            self.terrain.raise(&self.corner, chosen.sides);
            self.steps.push((chosen.way as usize, self.corner.point));
            packed += chosen.sides.element_product();
            self.waiting.retain(|choice| choice.copy != chosen.copy);
            least = self.waiting.iter().fold(DVec3::INFINITY, |least, choice| least.min(choice.sides));
        }
    }
}

/// Counts the sides that fill the space and the neighbours that are level, less the gaps too narrow for any box.
fn fitness(corner: &Corner, sides: DVec3, least: DVec3) -> i32 {
    let rest = corner.space - sides;
    let is_filled = rest.cmplt(DVec3::splat(HAIR));
    let is_wasted = rest.cmplt(least - HAIR) & !is_filled;
    let is_level = corner.neighbours.map(|level| (level - corner.point.z - sides.z).abs() < HAIR);
    let level = i32::from(is_level[0]) + i32::from(is_level[2] && is_filled.x);
    2 * is_filled.bitmask().count_ones() as i32 - 2 * is_wasted.bitmask().count_ones() as i32 + level
}
