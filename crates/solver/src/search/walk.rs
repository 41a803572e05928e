//! A Markov chain over local minima of the energy: move, relax, and keep the result or go back.

use rand::RngExt;

use super::bodies::Bodies;
use super::descent::Descent;
use super::enclosure::Form;
use super::lbfgs::Limits;
use super::moves::{Move, Mover};
use super::neighbours::ItemSet;
use super::scene::{Scene, Snapshot};
use crate::Random;

/// With fewer items than this, a move says little until the container has adapted, so none is rejected early.
const FEWEST_FILTERED: usize = 9;
/// The steps that a move's neighbours get to give way, before it is filtered again.
const LOCAL_ITERATIONS: usize = 8;
/// Where moves are judged locally, everything comes to rest once each item has moved this often on average.
const SETTLE_AFTER: usize = 7;

pub struct Walk<'a, B: Bodies> {
    pub scene: Scene<'a, B>,
    pub descent: Descent,
    mover: Mover,
    /// The last layout that was kept, and its energy.
    pub kept: Snapshot,
    pub energy: f64,
    /// The part of `energy` that foresight added.
    foreseen: f64,
    pub pressure: f32,
    /// How many items have moved since the whole layout last came to rest.
    unsettled: usize,
}

impl<'a, B: Bodies> Walk<'a, B> {
    pub fn new(scene: Scene<'a, B>) -> Self {
        let (descent, mover) =
            (Descent::new(scene.len(), scene.instructions), Mover::new(&scene.cast, scene.tuning.favour));
        Self {
            scene,
            descent,
            mover,
            kept: Snapshot::default(),
            energy: 0.0,
            foreseen: 0.0,
            pressure: 0.0,
            unsettled: 0,
        }
    }

    /// Brings the scene to rest under `pressure`, and keeps it.
    pub fn rest(&mut self, pressure: f32, iterations: usize, precision: f64) {
        let gain = precision * f64::from(pressure) * self.scene.len() as f64;
        (self.pressure, self.unsettled) = (pressure, 0);
        self.energy = self.descent.squeeze(
            &mut self.scene,
            pressure,
            Limits { iterations, gain, cutoff: f64::INFINITY, patience: 0.0 },
        );
        self.foreseen = self.foresee(self.energy);
        self.energy += self.foreseen;
        self.scene.save(&mut self.kept);
    }

    /// Taking the pressure off will cost about as much content again as the overlaps now hold energy.
    fn foresee(&self, energy: f64) -> f64 {
        let foresight =
            if self.scene.len() <= self.scene.tuning.most_global { self.scene.tuning.foresight } else { 0.0 };
        foresight * (energy - f64::from(self.pressure) * self.scene.enclosure.content())
    }

    /// The energy with the overlaps counted twice, since those of a jam will not go with the pressure.
    pub fn wary_energy(&self) -> f64 {
        let overlaps = self.energy - self.foreseen - f64::from(self.pressure) * self.scene.enclosure.content();
        self.energy - self.foreseen + overlaps
    }

    /// Tries one move, and says whether it was kept. The temperature is in units of content.
    pub fn step(&mut self, temperature: f32, random: &mut Random) -> bool {
        let (tuning, pressure, count) = (self.scene.tuning, f64::from(self.pressure), self.scene.len());
        // Drawn first, so that a descent that cannot get there is abandoned.
        let allowance = -f64::from(temperature * (1.0 - random.random::<f32>()).ln()) * pressure;
        let chosen = self.mover.perturb(&mut self.scene, self.pressure, random);
        let mut rise = f64::from(self.mover.rise);
        let limits =
            |iterations: usize, gain: f64, cutoff: f64| Limits { iterations, gain, cutoff, patience: tuning.patience };

        // A loose item that went to another hollow has changed nothing else.
        let is_local = chosen != Move::Shake && !matches!(self.scene.enclosure.form, Form::Hull(_));
        if is_local && self.mover.lifted + self.mover.rise.max(0.0) < tuning.idle * self.pressure && rise <= allowance {
            self.energy += rise;
            self.keep_moved();
            return true;
        }
        let is_filtered = is_local && count >= FEWEST_FILTERED && tuning.first_filter.is_finite();
        if is_filtered && rise > tuning.first_filter * pressure + allowance {
            return self.go_back(false);
        }
        if is_filtered {
            widen(&mut self.scene, &mut self.mover.moved);
            let bar = tuning.local_filter * pressure + allowance;
            rise -= self.descent.relax(
                &mut self.scene,
                &self.mover.moved,
                limits(LOCAL_ITERATIONS, 0.01 * pressure, bar - rise),
            );
            if rise > bar {
                return self.go_back(false);
            }
        }

        let is_global = count <= tuning.most_global;
        let energy = if is_global {
            let gain = tuning.precision * pressure * count as f64;
            self.descent.squeeze(
                &mut self.scene,
                self.pressure,
                limits(300, gain, self.energy - 0.9 * self.foreseen + allowance),
            )
        } else {
            // In a large layout a move is felt only nearby.
            while self.mover.moved.len() < tuning.region && widen(&mut self.scene, &mut self.mover.moved) {}
            let gain = tuning.precision * pressure * self.mover.moved.len() as f64;
            let limits = limits(300, gain, allowance - rise);
            let energy = self.energy + rise - self.descent.relax(&mut self.scene, &self.mover.moved, limits);
            if tuning.recounts && energy < self.energy + allowance { self.energy + self.recount() } else { energy }
        };
        let foreseen = self.foresee(energy);
        let energy = energy + foreseen;
        if energy.is_nan() || energy >= self.energy + allowance {
            return self.go_back(is_global);
        }
        (self.energy, self.foreseen) = (energy, foreseen);
        if is_global {
            self.scene.save(&mut self.kept);
            return true;
        }
        self.keep_moved();
        self.unsettled += self.mover.moved.len();
        if self.unsettled > SETTLE_AFTER * count {
            self.rest(self.pressure, 100, tuning.precision);
        }
        true
    }

    /// The true rise of the energy. A solid's energy is too high until its planes have settled, so the sum of a
    /// move's steps would show gains that are none.
    fn recount(&mut self) -> f64 {
        let Self { scene, kept, mover, .. } = self;
        let after = scene.evaluate(&mover.moved, None);
        let mut exchange = |scene: &mut Scene<B>| {
            for item in mover.moved.iter() {
                let pose = std::mem::replace(&mut kept.poses[item], scene.poses[item]);
                scene.put(item, pose);
            }
        };
        exchange(scene);
        scene.evaluate(&mover.moved, None);
        let before = scene.evaluate(&mover.moved, None);
        exchange(scene);
        after - before
    }

    fn keep_moved(&mut self) {
        self.mover.moved.iter().for_each(|item| self.kept.poses[item] = self.scene.poses[item]);
    }

    fn go_back(&mut self, everything: bool) -> bool {
        let Self { scene, kept, mover, .. } = self;
        if everything {
            scene.enclosure.size.extent = kept.size.extent;
            scene.enclosure.size.corners.clone_from(&kept.size.corners);
            kept.poses.iter().enumerate().for_each(|(item, pose)| scene.put(item, *pose));
        } else {
            mover.moved.iter().for_each(|item| scene.put(item, kept.poses[item]));
        }
        false
    }
}

/// Adds the group's neighbours to it, and says whether there were any.
fn widen<B: Bodies>(scene: &mut Scene<B>, group: &mut ItemSet) -> bool {
    let before = group.len();
    for place in 0..before {
        let item = group.get(place);
        scene.find(&scene.bounds[item].grown(scene.cast.kind(item).padding));
        scene.found.iter().for_each(|&other| group.insert(other as usize));
    }
    group.len() > before
}
