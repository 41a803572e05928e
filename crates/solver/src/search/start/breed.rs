//! The copies of a layout that comes from one packing, or from two.

use glam::Vec3A;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::assemble::Posed;
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::{Scene, Snapshot};
use crate::search::moves::in_cube;
use crate::search::numeric::pose::Pose;

/// The share of the copies that a patch replaces.
const PATCH_SHARES: std::ops::Range<f32> = 0.15..0.5;

/// The parent's copies in random order, in a container that is stretched to be as full with those of the scene.
pub fn recount<B: Bodies>(scene: &mut Scene<B>, parent: &Snapshot, random: &mut Random) -> Vec<Posed> {
    let Scene { items, container, .. } = scene;
    let content: f32 = parent.copies().map(|(shape, _)| items.list[shape].content).sum();
    let growth = items.content() * container.images() as f32 / content;
    container.size.clone_from(&parent.size);
    // Copies that are taken out leave holes, which only the pressure closes.
    if growth > 1.0 && !container.stretches.is_empty() {
        container.set_extent(container.stretched(parent.size.extent, f64::from(growth) * container.content()));
    }
    let mut copies: Vec<Posed> = stretched(parent, container.size.extent).collect();
    copies.shuffle(random);
    copies
}

/// The host's copies, with those in a disc or a stripe replaced by the mate's under a symmetry of the container.
pub fn crossover<B: Bodies>(scene: &mut Scene<B>, [host, mate]: [&Snapshot; 2], random: &mut Random) -> Vec<Posed> {
    scene.container.size.clone_from(&host.size);
    let own: Vec<Posed> = stretched(host, host.size.extent).collect();
    let symmetries = scene.symmetries();
    let (Some((_, anchor)), Some(isometry)) = (own.choose(random), symmetries.choose(random)) else { return own };
    let centre = anchor.position;
    let across = random.random::<bool>().then(|| in_cube::<B>(random).normalize_or(Vec3A::X));
    let distance = |pose: &Pose| {
        let offset = pose.position - centre;
        across.map_or(offset.length(), |across| offset.dot(across).abs())
    };
    let mut distances: Vec<f32> = own.iter().map(|(_, pose)| distance(pose)).collect();
    distances.sort_by(f32::total_cmp);
    let reach = distances[(random.random_range(PATCH_SHARES) * own.len() as f32) as usize];

    let images = stretched(mate, host.size.extent).map(|posed| scene.items.image(posed, isometry));
    let patch = images.filter(|(_, pose)| distance(pose) <= reach);
    patch.chain(own.iter().copied().filter(|(_, pose)| distance(pose) > reach)).collect()
}

fn stretched(snapshot: &Snapshot, extent: Vec3A) -> impl Iterator<Item = Posed> {
    let ratio = snapshot.size.ratio_to(extent);
    snapshot.copies().map(move |(shape, pose)| (shape, Pose { position: pose.position * ratio, ..*pose }))
}
