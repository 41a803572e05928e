//! Which of the copies that are left the constructions get to see for one container, and in which order.

use std::collections::BTreeMap;

use phipack_geometry::{DVec3, SortByNumber};
use phipack_model::Placement;
use rand::RngExt;

use super::job::Job;
use crate::Random;
use crate::construct::part::{HAIR, Part};
use crate::frame::moved_to;

/// The first choice has this share of the free content, with fillers and without.
const WIDE_CHOICE: f64 = 1.3;
const NARROW_CHOICE: f64 = 0.75;
/// Of each size, within a factor of 2, there are at most so many fillers, each with this share of the free content.
const FILLERS_A_SIZE: usize = 6;
const FILLER_SHARE: f64 = 0.3;
/// The greed of one attempt after another.
const GREEDS: [f64; 7] = [1.0, 4.0, 16.0, 2.0, 8.0, 0.0, 3.0];
/// After so many attempts, bulks are misjudged by up to this factor.
const PLAIN_ATTEMPTS: usize = 2;
const NOISE: f64 = 2.0;

#[derive(Clone, Copy)]
pub struct Selection {
    /// A part's bulk is the content of its box, times its price for each unit of content to this power.
    greed: f64,
    noise: f64,
    /// Whether parts of all sizes are added to the first choice, to fill its gaps.
    has_fillers: bool,
}

impl Selection {
    /// For the gaps that are left at the end.
    pub const OF_FILLERS: Self = Self { greed: 2.0, noise: 1.0, has_fillers: true };

    /// The first attempts with seed 0 are the plain ones.
    pub fn of_attempt(attempt: usize, seed: u64) -> Self {
        Self {
            greed: GREEDS[attempt % GREEDS.len()],
            noise: if attempt < PLAIN_ATTEMPTS && seed == 0 { 1.0 } else { NOISE },
            has_fillers: attempt % 3 != 2,
        }
    }

    /// For a container with this much free content. The bulkiest comes first.
    pub fn parts(
        self,
        job: &Job,
        kind: usize,
        left: &[usize],
        prices: &[f64],
        free: f64,
        random: &mut Random,
    ) -> Vec<Part> {
        let free = free * (1.0 + HAIR);
        let items =
            (0..left.len()).filter(|item| left[*item] > 0 && prices[*item] > 0.0 && job.contents[*item] <= free);
        let unit_price = |item: usize| prices[item] / job.contents[item];
        let dearest = items.clone().map(unit_price).fold(0.0, f64::max);
        let bulk = |item: usize| {
            let noise = random.random_range(1.0..=self.noise);
            (noise * job.parts[item].box_content() * (unit_price(item) / dearest).powf(self.greed), item)
        };
        let mut ranked: Vec<(f64, usize)> = items.map(bulk).collect();
        ranked.sort_by_number(|entry| -entry.0);

        let mut wanted = free * if self.has_fillers { WIDE_CHOICE } else { NARROW_CHOICE };
        let mut fillers_of_size: BTreeMap<i32, usize> = BTreeMap::new();
        let mut parts = Vec::new();
        for (bulk, item) in ranked {
            let content = job.contents[item];
            let mut count = left[item].min((free / content) as usize);
            if wanted > 0.0 && job.fits_plainly(kind, item) {
                wanted -= count as f64 * content;
            } else {
                let fillers = fillers_of_size.entry(content.log2().floor() as i32).or_default();
                if *fillers >= FILLERS_A_SIZE || (wanted <= 0.0 && !self.has_fillers) {
                    continue;
                }
                *fillers += 1;
                if wanted <= 0.0 {
                    count = count.min(1 + (FILLER_SHARE * free / content) as usize);
                }
            }
            parts.push(Part { count, bulk, ..with_lone_turn(job, kind, item) });
        }
        parts
    }
}

/// The part, and if it is awkward, first in the turn in which it is known to fit.
fn with_lone_turn(job: &Job, kind: usize, item: usize) -> Part {
    let mut part = job.parts[item].clone();
    if job.is_awkward(item)
        && let Some(lone) = job.lone_placement(kind, item)
    {
        let turn = Placement::new(lone.item, moved_to(&lone.pose, DVec3::ZERO));
        part.turns = std::iter::once(turn).chain(part.turns.iter().copied()).collect();
    }
    part
}
