//! Learns whether a soft state of a refit is a valid packing, once its copies are no longer swollen.

use phipack_model::Layout;

use super::aim;
use crate::polish::Polisher;
use crate::run::Run;
use crate::search::bodies::{Bodies, Contours};
use crate::search::energy::Snapshot;
use crate::search::hopping::BasinHopper;
use crate::search::items::Spacing;
use crate::search::numeric::lbfgs::Stopping;

/// The room left between copies, so that what overlap remains stays within it.
const MARGIN: f32 = 1e-4;
/// Depths are summed over a pair's contacts, so layouts that overlap by up to so many margins are worth a check.
const HOPEFUL_MARGINS: f32 = 4.0;
/// A descent towards no overlap takes at most so many steps. It is abandoned when so many more would not get there.
const ITERATIONS: usize = 400;
const PATIENCE: f64 = 24.0;
/// An exact fit has no room for a margin, and needs a polish. Those that fail may take this share of a refit's work.
const FITTING_PARTS: u64 = 6;
const FITTING_WORK: u64 = 400_000;

pub struct Verifier<'a, 'p> {
    /// The same copies in full detail, where the search's are coarse.
    detailed: Option<BasinHopper<'a, Contours>>,
    polisher: Polisher<'p>,
    fitting_allowance: u64,
}

impl<'a, 'p> Verifier<'a, 'p> {
    pub fn new(detailed: Option<BasinHopper<'a, Contours>>, polisher: Polisher<'p>, work: u64) -> Self {
        Self { detailed, polisher, fitting_allowance: work / FITTING_PARTS }
    }

    /// The valid layouts that the snapshot comes to, if any. The scene is then left at them.
    pub fn verify<B: Bodies>(
        &mut self,
        hopper: &mut BasinHopper<B>,
        snapshot: &Snapshot,
        run: &mut Run,
    ) -> Option<Vec<Layout>> {
        // In an exact fit, sketches overlap for good.
        let allowed = HOPEFUL_MARGINS * MARGIN + hopper.scene.tuning.harmless_slacks.min(2.0) * hopper.slack();
        separate(hopper, snapshot, Spacing::EXACT, allowed, run)?;
        let close = hopper.scene.snapshot();
        let apart = Spacing { margin: MARGIN, ..Spacing::EXACT };
        let layouts = match &mut self.detailed {
            Some(detailed) => {
                aim::cut(&mut detailed.scene, hopper.scene.container.compartments().last()?.cut);
                let allowed = HOPEFUL_MARGINS * (MARGIN + detailed.slack());
                separate(detailed, &close, apart, allowed, run).map(|()| aim::layouts(&detailed.scene))
            }
            None => {
                let allowed = HOPEFUL_MARGINS * (MARGIN + hopper.slack());
                separate(hopper, &close, apart, allowed, run).map(|()| aim::layouts(&hopper.scene))
            }
        };
        let layouts: Vec<Layout> =
            layouts?.into_iter().map(|layout| self.fitted(layout, run)).collect::<Option<_>>()?;
        hopper.load(&close, Spacing::EXACT);
        Some(layouts)
    }

    fn fitted(&mut self, layout: Layout, run: &mut Run) -> Option<Layout> {
        if layout.placements.is_empty() || run.check(&layout).is_ok() {
            return Some(layout);
        }
        if self.fitting_allowance == 0 {
            return None;
        }
        let begun = run.record.work;
        let polisher = Polisher { pins: run.frame.pins(layout.stock), ..self.polisher };
        let fitted = polisher.fit(layout, FITTING_WORK, run);
        if fitted.is_none() {
            self.fitting_allowance = self.fitting_allowance.saturating_sub(run.record.work - begun);
        }
        fitted
    }
}

/// Brings the snapshot to rest; `None` if a penetration depth stays above what is `allowed`.
fn separate<B: Bodies>(
    hopper: &mut BasinHopper<B>,
    snapshot: &Snapshot,
    spacing: Spacing,
    allowed: f32,
    run: &mut Run,
) -> Option<()> {
    hopper.load(snapshot, spacing);
    let cutoff = f64::from(allowed).powi(2) * snapshot.copies().count() as f64;
    let stopping =
        Stopping { iterations: ITERATIONS, gain: f64::from(MARGIN / 10.0).powi(2), cutoff, patience: PATIENCE };
    hopper.relaxer.squeeze(&mut hopper.scene, 0.0, stopping);
    hopper.scene.book(run);
    (hopper.scene.worst.sqrt() < allowed).then_some(())
}
