//! Basin hopping (Wales and Doye 1997): a Markov chain over the local minima of the energy.

use rand::RngExt;

use super::knots::Knots;
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::container::Form;
use crate::search::energy::{CopySet, Relaxer, Scene, Snapshot};
use crate::search::items::Spacing;
use crate::search::moves::{Move, Mover};
use crate::search::numeric::lbfgs::Stopping;
use crate::search::numeric::pose::Pose;

/// Where moves are judged locally, everything comes to rest once each copy has moved this often on average.
const SETTLE_AFTER: usize = 7;
const SETTLE_ITERATIONS: usize = 100;

/// The energy of each copy in a knot, in units of content. No layout gains that much by it.
const KNOT_COST: f64 = 10.0;

/// From this many copies on, a descent that is cut short is far from rest.
const MANY_COPIES: usize = 500;
pub const MOST_ITERATIONS: usize = 600;

pub struct BasinHopper<'a, B: Bodies> {
    pub scene: Scene<'a, B>,
    pub relaxer: Relaxer,
    pub mover: Mover,
    /// The last layout that was accepted, and its energy.
    pub kept: Snapshot,
    pub energy: f64,
    /// The part of `energy` that extrapolating to no pressure added.
    pub(super) extrapolated: f64,
    pub pressure: f32,
    /// The most steps of a descent of the whole layout. A run that can afford few evaluations lowers it.
    pub most_iterations: usize,
    /// How many copies have moved since the whole layout last came to rest.
    unsettled: usize,
    /// Where the packing has to come apart: the test for that, and the copies that were stuck at the last rest.
    pub(super) knots: Option<Knots>,
    pub(super) knot: Vec<usize>,
    pub(super) failed_untyings: usize,
}

impl<'a, B: Bodies> BasinHopper<'a, B> {
    pub fn new(scene: Scene<'a, B>) -> Self {
        Self {
            relaxer: Relaxer::new(scene.len(), scene.instructions),
            mover: Mover::new(&scene.items, scene.tuning.favour),
            knots: Knots::new(scene.items.problem),
            knot: Vec::new(),
            failed_untyings: 0,
            scene,
            kept: Snapshot::default(),
            energy: 0.0,
            extrapolated: 0.0,
            pressure: 0.0,
            most_iterations: MOST_ITERATIONS,
            unsettled: 0,
        }
    }

    /// Lets moves rearrange only these copies, in ascending order, within the room that they have at these poses.
    pub fn confine(&mut self, copies: Vec<usize>, poses: &[Pose]) {
        self.mover.confine(&self.scene.items, copies, poses, self.scene.tuning.favour);
    }

    /// The spacing that makes up for what this pressure squeezes away, and for what the sketches leave out.
    pub fn swollen(&self, pressure: f32) -> Spacing {
        let tuning = &self.scene.tuning;
        Spacing { swell: tuning.swelling * pressure + tuning.cushion, cover: tuning.cover, ..Spacing::EXACT }
    }

    /// How many times looser its results are than those of descents that may take as long as they gain.
    pub(super) fn haste(&self) -> f32 {
        if self.scene.len() < MANY_COPIES { 1.0 } else { (MOST_ITERATIONS as f32 / self.most_iterations as f32).sqrt() }
    }

    /// Brings the scene to rest under `pressure`, and keeps it.
    pub fn rest(&mut self, pressure: f32, iterations: usize, precision: f64) {
        let gain = precision * f64::from(pressure) * self.scene.len() as f64;
        self.pressure = pressure;
        self.unsettled = 0;
        self.energy = self.relaxer.squeeze(
            &mut self.scene,
            pressure,
            Stopping::at_rest(iterations.min(self.most_iterations), gain),
        );
        self.extrapolated = self.extrapolation(self.energy);
        self.knot = self.find_knot();
        self.energy += self.extrapolated + KNOT_COST * f64::from(pressure) * self.knot.len() as f64;
        self.scene.save(&mut self.kept);
    }

    /// The energy with the overlaps counted twice: the pressure times the content that there would be without it.
    pub fn unloaded_energy(&self) -> f64 {
        let overlaps = self.energy - self.extrapolated - f64::from(self.pressure) * self.scene.container.content();
        self.energy - self.extrapolated + overlaps
    }

    /// One step: perturb, minimise, and accept by the Metropolis rule. The temperature is in units of content.
    pub fn step(&mut self, temperature: f32, random: &mut Random) -> bool {
        if !self.knot.is_empty() {
            self.untie(random);
            return true;
        }
        // Drawn first, so that a descent that cannot get there is abandoned.
        let max_rise = metropolis_threshold(temperature, random) * f64::from(self.pressure);
        let chosen = self.mover.perturb(&mut self.scene, self.pressure, random);
        let is_local = chosen != Move::Shake && !matches!(self.scene.container.form, Form::Hull(_));
        if is_local && self.moved_only_rattlers() && f64::from(self.mover.rise) <= max_rise {
            if self.has_tied_knot() {
                return self.reject(false);
            }
            self.energy += f64::from(self.mover.rise);
            self.keep_moved();
            return true;
        }
        let Some(rise) = self.filtered_rise(is_local, max_rise) else { return self.reject(false) };
        let is_global = self.is_global();
        let energy = if is_global { self.minimise_all(max_rise) } else { self.minimise_nearby(rise, max_rise) };
        let extrapolated = self.extrapolation(energy);
        let energy = energy + extrapolated;
        if energy.is_nan() || energy >= self.energy + max_rise || self.has_tied_knot() {
            return self.reject(is_global);
        }
        self.energy = energy;
        self.extrapolated = extrapolated;
        self.accept(is_global)
    }

    /// Whether the whole layout is relaxed after each move. In a large one, a move is felt only nearby.
    pub(super) fn is_global(&self) -> bool {
        self.scene.len() <= self.scene.tuning.most_global
    }

    /// Taking the pressure off will cost about as much content again as the overlaps now hold energy.
    fn extrapolation(&self, energy: f64) -> f64 {
        let share = if self.is_global() { self.scene.tuning.extrapolation } else { 0.0 };
        share * (energy - f64::from(self.pressure) * self.scene.container.content())
    }

    /// A loose copy that went to another hollow has changed nothing else.
    fn moved_only_rattlers(&self) -> bool {
        self.mover.lifted + self.mover.rise.max(0.0) < self.scene.tuning.idle * self.pressure
    }

    fn accept(&mut self, everything: bool) -> bool {
        if everything {
            self.scene.save(&mut self.kept);
            return true;
        }
        self.keep_moved();
        self.unsettled += self.mover.moved.len();
        if self.unsettled > SETTLE_AFTER * self.scene.len() {
            self.rest(self.pressure, SETTLE_ITERATIONS, self.scene.tuning.precision);
        }
        true
    }

    fn keep_moved(&mut self) {
        for copy in self.mover.moved.iter() {
            self.kept.poses[copy] = self.scene.poses[copy];
            self.kept.shapes[copy] = self.scene.shapes[copy];
        }
    }

    fn reject(&mut self, everything: bool) -> bool {
        let Self { scene, kept, mover, .. } = self;
        if everything {
            scene.container.size.extent = kept.size.extent;
            scene.container.size.corners.clone_from(&kept.size.corners);
            (0..scene.len()).for_each(|copy| scene.put_back(copy, kept));
        } else {
            mover.moved.iter().for_each(|copy| scene.put_back(copy, kept));
        }
        false
    }
}

/// The greatest rise that the Metropolis rule accepts this time.
fn metropolis_threshold(temperature: f32, random: &mut Random) -> f64 {
    -f64::from(temperature * (1.0 - random.random::<f32>()).ln())
}

/// Adds the group's neighbours to it, and says whether there were any.
pub(super) fn widen<B: Bodies>(scene: &mut Scene<B>, group: &mut CopySet) -> bool {
    let before = group.len();
    for place in 0..before {
        let copy = group.get(place);
        scene.find(&scene.bounds[copy].grown(scene.items.of(copy).padding));
        scene.found.iter().for_each(|&other| group.insert(scene.items.copy_of(other as usize)));
    }
    group.len() > before
}
