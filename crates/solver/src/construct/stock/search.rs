//! The combinatorial searches for stock, and the shares of a task that they get.

use phipack_model::{Layout, Objective};
use rand::{RngExt, SeedableRng};

use super::job::Job;
use super::kind::Kind;
use super::{repacking, sequence};
use crate::construct::part::{Part, copy_count, total};
use crate::construct::tiling::{Effort, Jigsaw, Polyominoes};
use crate::run::Run;
use crate::{Random, Task};

/// Repacking takes up to this share of a task's work, and less as the parts fill less of their boxes: none at the
/// first of these shares, and all at the second.
const REPACKING_SHARE: f64 = 0.85;
const FULLNESS: [f64; 2] = [0.8, 0.95];
/// Polyominoes get this share for tilings, and this one for repacking.
const TILING_SHARE: f64 = 0.25;
const POLYOMINO_SHARE: f64 = 0.4;
/// Containers without straight walls get this much of those shares.
const CURVED_SHARE: f64 = 0.3;
/// With more copies in a mean container, a step of repacking is too slow.
const MOST_COPIES_EACH: f64 = 300.0;
/// Up to so many polygons that have the content of whole containers, to within this share of one, are taken for a
/// jigsaw. It gets this share of the work, but no more than this.
const MOST_JIGSAW_COPIES: usize = 200;
const WHOLE: f64 = 1e-8;
const JIGSAW_SHARE: f64 = 0.3;
const MOST_JIGSAW_WORK: u64 = 5_000_000;

pub fn run(job: &Job, task: &Task, run: &mut Run) {
    let mut random = Random::seed_from_u64(task.seed);
    let work = ((JIGSAW_SHARE * task.work as f64) as u64).min(MOST_JIGSAW_WORK);
    if let Some(layouts) = solve_jigsaw(job, &mut Effort::new(run, work), &mut random) {
        let _ = run.offer_all(&layouts);
    }
    let [tiling, repacking] = shares(job).map(|share| (share * task.work as f64) as u64);
    if repacking == 0 {
        return;
    }
    let tiling_end = run.spent().saturating_add(tiling);
    let mut fresh = None;
    while !run.should_stop() && (run.spent() < tiling_end || (fresh.is_none() && run.best_layouts().is_none())) {
        let layouts = sequence::pack(job, &job.counts(), &job.available(), random.random(), run);
        if job.is_whole(&layouts) {
            let _ = run.offer_all(&layouts);
        }
        fresh = Some(layouts);
    }
    let work = repacking.min(task.work.saturating_sub(run.spent()));
    if let Some(start) = run.best_layouts().or(fresh) {
        repacking::search(job, &start, &mut Effort::new(run, work), &mut random);
    }
}

/// Those of tilings by polyominoes, and of repacking.
fn shares(job: &Job) -> [f64; 2] {
    let largest = job.kinds.iter().map(|kind| kind.content).fold(0.0, f64::max);
    let containers = (job.content_of(&job.counts()) / largest).max(1.0);
    if copy_count(&job.parts) as f64 > MOST_COPIES_EACH * containers {
        return [0.0; 2];
    }
    let fullness = total(&job.parts, |part| part.envelope.content) / total(&job.parts, Part::box_content);
    let likeness = ((fullness - FULLNESS[0]) / (FULLNESS[1] - FULLNESS[0])).clamp(0.0, 1.0);
    let has_cells = likeness < 1.0 && Polyominoes::new(job.problem, &job.parts).is_some();
    let shares = if has_cells { [TILING_SHARE, POLYOMINO_SHARE] } else { [0.0, REPACKING_SHARE * likeness] };
    let is_straight = job.kinds.iter().any(|kind| kind.boundary.round_wall.is_none() && kind.has_offcut());
    shares.map(|share| if is_straight { share } else { CURVED_SHARE * share })
}

/// Tiles some containers of one kind with all copies, if those have just their content and that would be a gain.
fn solve_jigsaw(job: &Job, effort: &mut Effort, random: &mut Random) -> Option<Vec<Layout>> {
    if job.problem.objective != Objective::Cost || copy_count(&job.parts) > MOST_JIGSAW_COPIES {
        return None;
    }
    let content = job.content_of(&job.counts());
    let needed = |kind: &Kind| (content / kind.content).round();
    let cost = |kind: &Kind| needed(kind) * kind.cost;
    let best = effort.run.incumbent().unwrap_or(f64::INFINITY);
    let is_suited = |kind: &&Kind| {
        (content / kind.content - needed(kind)).abs() < WHOLE
            && needed(kind) as usize <= job.available()[kind.index]
            && cost(kind) < best * (1.0 - WHOLE)
            && kind.boundary.round_wall.is_none()
            && job.frame.pins(Some(kind.index)).is_empty()
    };
    let kind = job.kinds.iter().filter(is_suited).min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
    let jigsaw = Jigsaw::new(job.problem, &job.parts)?;
    let ring = kind.layout(Vec::new()).boundary(job.problem);
    loop {
        // A container may be tiled by parts that the others need, and then it begins again.
        let mut left = job.counts();
        let tilings = std::iter::from_fn(|| jigsaw.search(&ring, &mut left, effort, random));
        let layouts: Vec<Layout> = tilings.map(|placements| kind.layout(placements)).collect();
        if layouts.is_empty() {
            return None;
        } else if job.is_whole(&layouts) {
            return Some(layouts);
        }
    }
}
