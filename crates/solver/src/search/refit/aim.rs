//! Sets a scene up for a refit, and moves its goal.

use glam::Vec3A;
use phipack_model::Layout;

use super::{Aim, Refit};
use crate::Random;
use crate::frame::Frame;
use crate::search::bodies::Bodies;
use crate::search::container::{Compartment, Form};
use crate::search::energy::{Scene, Snapshot};
use crate::search::hopping::BasinHopper;
use crate::search::moves::Trade;
use crate::search::numeric::pose::Pose;

/// A gain of less than this share of the worth is rounding.
const LEAST_GAIN: f64 = 1e-7;

/// The layouts in their compartments, with the spare copies left out.
pub fn snapshot<B: Bodies>(scene: &Scene<B>, frame: &Frame, layouts: &[Layout]) -> Snapshot {
    let mut snapshot = Snapshot { shapes: vec![None; scene.len()], ..scene.snapshot() };
    let mut next: Vec<usize> = scene.items.list.iter().map(|item| item.copies.start).collect();
    for (layout, compartment) in layouts.iter().zip(scene.container.compartments()) {
        for placement in &layout.placements {
            let copy = &mut next[frame.originals[placement.item]];
            snapshot.poses[*copy] = Pose::of(placement, -compartment.origin, 1.0);
            snapshot.shapes[*copy] = Some(placement.item as u32);
            *copy += 1;
        }
    }
    snapshot
}

/// The reverse, of the scene as it is.
pub fn layouts<B: Bodies>(scene: &Scene<B>) -> Vec<Layout> {
    let problem = scene.items.problem;
    let row = scene.container.compartments();
    let mut layouts: Vec<Layout> =
        row.iter().map(|compartment| Layout::in_stock(problem, compartment.kind, Vec::new())).collect();
    for (item, pose) in scene.snapshot().copies() {
        let place = Compartment::place_of(row, pose.position);
        layouts[place].placements.push(pose.placement(problem, item, -row[place].origin, 1.0));
    }
    layouts
}

/// What a refit has reached, from which its next goal is set.
#[derive(Clone, Copy)]
pub enum Mark {
    /// How far the copies in the last compartment reach along the axis, and the content of a unit of that length.
    Reach {
        axis: usize,
        reach: f32,
        section: f32,
    },
    /// What the copies are worth, and about what a unit of content adds.
    Worth {
        worth: f64,
        rate: f64,
    },
    Incomplete,
}

impl Mark {
    /// That of the scene, which is valid. `None` if nothing is left to gain.
    pub fn of<B: Bodies>(hopper: &BasinHopper<B>, aim: &Aim) -> Option<Self> {
        let scene = &hopper.scene;
        let placed = || (0..scene.len()).filter(|&copy| !scene.is_left_out(copy));
        let is_incomplete = placed().count() < scene.len();
        match aim {
            &Aim::Shorten { axis } => {
                let row = scene.container.compartments();
                let is_last = |copy: &usize| Compartment::place_of(row, scene.poses[*copy].position) == row.len() - 1;
                let reaches =
                    placed().filter(is_last).map(|copy| scene.bounds[copy].high[axis] + scene.items.of(copy).wall);
                let bounds = row.last()?.bounds();
                let sides = bounds.high - bounds.low;
                let section = (0..B::DIMENSION).filter(|other| *other != axis).map(|other| sides[other]).product();
                Some(Self::Reach { axis, reach: reaches.reduce(f32::max)?, section })
            }
            Aim::Gain { prices, .. } => {
                let price: f64 = scene.items.item_of.iter().map(|&item| prices[item as usize]).sum();
                let rate = price / f64::from(scene.items.content());
                Some(Self::Worth { worth: hopper.mover.trade.as_ref()?.worth(scene), rate }).filter(|_| is_incomplete)
            }
            Aim::HoldAll => is_incomplete.then_some(Self::Incomplete),
        }
    }

    /// Sets the goal so much content beyond the mark.
    pub fn exceed<B: Bodies>(self, hopper: &mut BasinHopper<B>, step: f32, random: &mut Random) {
        let goal = match self {
            Self::Reach { axis, reach, section } => {
                return cut(&mut hopper.scene, Some((Vec3A::AXES[axis], reach - step / section)));
            }
            Self::Worth { worth, rate } => worth + (rate * f64::from(step)).max(LEAST_GAIN * worth),
            Self::Incomplete => f64::INFINITY,
        };
        if let Some(trade) = &mut hopper.mover.trade {
            trade.goal = goal;
        }
        hopper.mover.fill_to_goal(&mut hopper.scene, random);
    }
}

/// Keeps the last compartment empty beyond a flat wall.
pub fn cut<B: Bodies>(scene: &mut Scene<B>, wall: Option<(Vec3A, f32)>) {
    if let Form::Compartments(row) = &mut scene.container.form
        && let Some(last) = row.last_mut()
    {
        last.cut = wall;
    }
}

/// The terms on which copies come and go, if they may.
pub fn trade<B: Bodies>(scene: &Scene<B>, refit: &Refit) -> Option<Trade> {
    let prices = match &refit.aim {
        Aim::Shorten { .. } => return None,
        Aim::HoldAll => vec![1.0; scene.len()],
        Aim::Gain { prices, required } => {
            // Even the smallest required copy outweighs all prices.
            let total: f64 = scene.items.item_of.iter().map(|&item| prices[item as usize]).sum();
            let smallest = scene.items.packed().map(|(_, item)| item.content).fold(f32::MAX, f32::min);
            let price = |(copy, &index): (usize, &u32)| {
                let item = scene.items.of(copy);
                let is_required = copy - item.copies.start < required[index as usize];
                prices[index as usize] + if is_required { total * f64::from(item.content / smallest) } else { 0.0 }
            };
            scene.items.item_of.iter().enumerate().map(price).collect()
        }
    };
    Some(Trade { prices, goal: 0.0 })
}
