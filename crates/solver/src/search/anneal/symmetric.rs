//! The first part of a symmetric task: an anneal of half of the copies, each tied to its image. It has half as many
//! variables, and each move counts twice.

use phipack_model::Problem;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::begin::is_starved;
use super::{Anneal, Progress, Setup};
use crate::Random;
use crate::isometry::Isometry;
use crate::run::Run;
use crate::search;
use crate::search::bodies::Bodies;
use crate::search::container::SoftContainer;
use crate::search::energy::{Scene, Snapshot};
use crate::search::hopping::BasinHopper;
use crate::search::numeric::lanes::Instructions;
use crate::sites::Sites;

/// The share of a task before the copies are released.
const TIED_SHARE: f64 = 0.85;
/// The chance that the child of a symmetric packing keeps that symmetry.
const INHERITANCE: f64 = 0.8;
/// The chance that a fresh start takes a half turn even where mirrors are allowed.
const TURN_CHANCE: f64 = 0.7;
/// Fewer copies than this gain nothing, and nor do those of which more than this share have no partner.
const FEWEST_COPIES: usize = 8;
const MOST_UNPAIRED: f64 = 0.12;

pub(super) fn span(whole: u64) -> u64 {
    (TIED_SHARE * whole as f64) as u64
}

/// Whether the copies can be paired off, with nothing fixed that a symmetry would move.
pub fn has_symmetry(problem: &Problem) -> bool {
    let count = problem.copy_count();
    let unpaired = problem.items.iter().filter(|item| item.count % 2 == 1).count();
    let is_plain = problem.stock.is_empty() && problem.container.obstacles.is_empty() && !problem.separable;
    let has_tethers = problem.distances.iter().any(|rule| rule.max.is_some());
    is_plain && !has_tethers && count >= FEWEST_COPIES && unpaired as f64 <= MOST_UNPAIRED * count as f64
}

/// The whole layout that the anneal comes to; `None` if the task is not symmetric.
pub fn anneal_half<B: Bodies>(
    bodies: &mut B,
    mut container: SoftContainer,
    setup: Setup,
    run: &mut Run,
) -> Option<Snapshot> {
    let Setup { task, operator, .. } = setup;
    let whole = run.frame;
    if !has_symmetry(run.original) || task.region.is_some() || (operator.is_fresh() && !operator.is_symmetric()) {
        return None;
    }
    let random = &mut Random::seed_from_u64(!task.seed);
    let parent = task.from.as_ref().and_then(|from| whole.normalised(from.layouts.first()?, run.original));
    let parent = parent.map(|layout| container.adopt(&layout));
    let scene = Scene::new(bodies, whole, container, Instructions::best());
    if is_starved(&scene, task.work) {
        return None;
    }
    let mut symmetries: Vec<Isometry> = scene.symmetries().into_iter().filter(Isometry::is_involution).collect();
    match parent {
        Some(parent) => {
            let sites = parent.copies().map(|(shape, pose)| (whole.originals[shape], pose.position));
            let sites = Sites::of(sites.collect(), B::DIMENSION);
            let inherits = random.random_bool(INHERITANCE);
            symmetries.retain(|symmetry| inherits && sites.falls_on(&sites, *symmetry));
        }
        // Mirrors are many, but their planes part the copies as walls do.
        None if random.random_bool(TURN_CHANCE) && symmetries.iter().any(|symmetry| !symmetry.is_mirrored) => {
            symmetries.retain(|symmetry| !symmetry.is_mirrored);
        }
        None => {}
    }
    let mut container = scene.container;
    container.symmetry = Some(*symmetries.choose(random)?);
    // An unpaired copy is added on release, or one is taken out.
    let items = &whole.problem.items;
    let counts: Vec<usize> = items.iter().map(|item| (item.count + usize::from(random.random::<bool>())) / 2).collect();
    let half = whole.with_counts(&counts);
    let copies = whole.problem.copy_count();
    if run.resume(task, |progress: &Progress| progress.copies() == Some(copies)).is_some() {
        // The release has begun, and goes on from its checkpoint.
        return Some(Snapshot::default());
    }
    let hopper: BasinHopper<B> = search::hopper(bodies, &half, container);
    let mut anneal = Anneal::new(hopper, None, setup, run);
    anneal.span = span(anneal.span);
    anneal.budget = anneal.span;
    let progress = anneal.run_stages(None);
    Some(anneal.hopper.scene.unfolded(&progress.chains.first()?.lowest))
}
