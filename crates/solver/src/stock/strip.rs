//! The last container alone is a strip whose length is minimised, which is the search's ordinary problem.

use phipack_model::{Layout, Problem, Solution};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::plan::Plan;
use super::{Planner, keeper};
use crate::frame::{Frame, cut_axes};
use crate::polish::Polisher;
use crate::run::Run;
use crate::{Operator, Random, Task, Watch, construct, settle};

#[derive(Clone, Copy)]
pub enum Start {
    /// In the same container, and from its layout unless the task is a fresh one.
    InPlace { is_fresh: bool },
    /// Afresh, in any stock that is left and across any of its axes.
    Anywhere,
}

impl Planner<'_> {
    pub(super) fn strip(
        &mut self,
        plan: &Plan,
        start: Start,
        work: u64,
        random: &mut Random,
        run: &mut Run,
    ) -> Option<Plan> {
        let frame = run.frame;
        let problem = &frame.problem;
        let last = plan.layouts.last()?;
        let offcut = last.offcut(problem);
        let (kind, axis) = match start {
            Start::InPlace { .. } => {
                (last.stock?, offcut.map_or(*cut_axes(&last.container(problem).shape).first()?, |offcut| offcut.axis))
            }
            Start::Anywhere => {
                let available = plan.available(problem);
                let kinds: Vec<usize> =
                    (0..available.len()).filter(|&kind| available[kind] > 0).chain(last.stock).collect();
                let kind = *kinds.choose(random)?;
                (kind, *cut_axes(&problem.stock[kind].container.shape).choose(random)?)
            }
        };
        let counts = frame.counts(std::slice::from_ref(last));
        let (original, strip) = frame.strip(run.original, kind, axis, &counts)?;

        // A piece of this length costs what the last container does now.
        let stock = &run.original.stock[kind];
        let full = stock.container.sizes[axis.min(stock.container.sizes.len() - 1)]?;
        let cost = last.value(problem) * (1.0 - offcut.map_or(0.0, |offcut| offcut.share));
        let length = full * (cost / stock.cost).min(1.0);
        let from = matches!(start, Start::InPlace { is_fresh: false }).then(|| {
            let sizes = strip.problem.container.sizes.iter().map(|size| size.unwrap_or(length / frame.unit)).collect();
            strip.restored(&Layout::new(sizes, last.placements.clone()), &original).into()
        });
        let operator = from.is_some().then_some(Operator::Reheat);
        let task = Task { seed: random.random(), work, from, operator, ..Task::default() };

        let places = [plan.layouts.len() - 1];
        let keep = &mut keeper(plan, &places, run);
        let watch = &mut StripWatch {
            begun: run.spent(),
            run,
            strip: (&original, &strip),
            kind,
            length,
            work,
            keep,
            best: None,
        };
        let mut inner = Run::new(&original, &strip, watch);
        inner.plan(work);
        let polisher = Polisher { problem: &strip.problem, pins: strip.pins(None), ..self.polisher };
        if task.from.is_none() {
            construct::pack(&polisher, &mut inner);
        }
        construct::tiling::search(&polisher, &task, &mut inner);
        settle::after(&task, &mut inner, |task, run| self.search.run(&polisher, task, run));
        let spent = inner.finish().work;
        let best = watch.best.take();
        run.record.work += spent;
        Some(plan.replaced(frame, &places, &[best?]))
    }
}

/// Stands between the strip's run and that of the task.
struct StripWatch<'a, 'b> {
    run: &'a mut Run<'b>,
    strip: (&'a Problem, &'a Frame),
    kind: usize,
    /// The length to beat, in the user's units.
    length: f64,
    /// What the task had spent before the strip, and the strip's own work.
    begun: u64,
    work: u64,
    keep: &'a mut dyn FnMut(&[Layout], &mut Run),
    best: Option<Layout>,
}

impl Watch for StripWatch<'_, '_> {
    fn should_stop(&self) -> bool {
        self.run.watch.should_stop()
    }

    fn time_used(&self) -> f64 {
        self.run.planned_so_far().saturating_sub(self.begun) as f64 / self.work.max(1) as f64
    }

    fn best(&self) -> Option<f64> {
        Some(self.length)
    }

    fn found(&mut self, solution: &Solution, length: f64) {
        let (original, strip) = self.strip;
        let Some(layout) = strip.normalised_whole(solution, original).filter(|_| length < self.length) else { return };
        let layout = Layout::in_stock(&self.run.frame.problem, self.kind, layout.placements);
        if self.run.check(&layout).is_ok() {
            (self.keep)(std::slice::from_ref(&layout), self.run);
            self.best = Some(layout);
        }
    }
}
