//! Fills one container after another, each of the kind that takes most for its cost. A fill is repeated for as long as
//! its copies last. Near the end, it also tries to finish in one container of each kind, with the shortest cut.

use phipack_model::{Item, Layout, Objective, Placement};

use super::filling::{FILL_BUDGET, Request, work_of};
use super::job::Job;
use crate::construct::part::HAIR;
use crate::run::Run;

/// The counted nanoseconds that are shared out among the containers, and after which no further round begins.
const PACK_BUDGET: f64 = 5e8;
/// Where the stock ran out, there are up to so many rounds, and each raises the prices of what was left by this factor.
const MOST_ROUNDS: u64 = 8;
const SURCHARGE: f64 = 2.0;
/// A part's price is its content to this power, so that the small ones are kept for gaps.
const PRICE_POWER: f64 = 1.03;
/// An awkward part is priced as this share of the largest container, so that others are filled in around it.
const AWKWARD_SHARE: f64 = 0.5;
/// The end is near when the copies that are left would fill so many of the next container.
const NEAR_END: f64 = 3.0;
/// So many kinds are tried for the last container, each time.
const MOST_ENDINGS: usize = 6;

/// What a container of one kind was last filled with.
#[derive(Clone)]
struct Pattern {
    placements: Vec<Placement>,
    /// Its price for its cost. A later fill, which has fewer copies to choose from, will hardly do better.
    worth: f64,
}

struct Sequence<'a> {
    job: &'a Job<'a>,
    prices: &'a [f64],
    left: Vec<usize>,
    available: Vec<usize>,
    patterns: Vec<Option<Pattern>>,
    layouts: Vec<Layout>,
    /// Of those layouts: the sum of their costs, and their best offcut.
    cost: f64,
    offcut: f64,
    best_ending: Option<Ending>,
    budget: f64,
    seed: u64,
}

/// A last container after some of the layouts, and the cost of them all.
struct Ending {
    after: usize,
    last: Layout,
    cost: f64,
}

/// These copies in the available containers, by the problem's objective. What finds no room is left out.
pub fn pack(job: &Job, counts: &[usize], available: &[usize], seed: u64, run: &mut Run) -> Vec<Layout> {
    if job.problem.objective == Objective::Cost {
        return pack_all(job, counts, available, seed, run);
    }
    let values: Vec<f64> = job.problem.items[..counts.len()].iter().map(Item::value).collect();
    let required = job.required(counts);
    let layouts = Sequence::new(job, counts, available, &values, seed).finish(run);
    if job.left_out(&required, &layouts).iter().all(|left| *left == 0) {
        return layouts;
    }
    let layouts = pack_all(job, &required, available, seed, run);
    let mut sequence = Sequence::new(job, &job.left_out(counts, &layouts), available, &values, seed);
    layouts.into_iter().for_each(|layout| sequence.top_up(layout, run));
    sequence.finish(run)
}

/// Tries to place every copy.
fn pack_all(job: &Job, counts: &[usize], available: &[usize], seed: u64, run: &mut Run) -> Vec<Layout> {
    let largest = job.kinds.iter().map(|kind| kind.content).fold(0.0, f64::max);
    let price = |item: usize| {
        let least = if job.is_awkward(item) { AWKWARD_SHARE * largest } else { 0.0 };
        job.contents[item].max(least).powf(PRICE_POWER)
    };
    let mut prices: Vec<f64> = (0..counts.len()).map(price).collect();
    let end = run.record.work + work_of(PACK_BUDGET);
    let mut best = (f64::INFINITY, Vec::new());
    for round in 0..MOST_ROUNDS {
        let layouts = Sequence::new(job, counts, available, &prices, seed.wrapping_add(round)).finish(run);
        let left = job.left_out(counts, &layouts);
        let used = |kind: usize| layouts.iter().filter(|layout| layout.stock == Some(kind)).count();
        let has_run_out = (0..available.len()).any(|kind| used(kind) == available[kind]);
        if job.content_of(&left) < best.0 {
            best = (job.content_of(&left), layouts);
        }
        if best.0 == 0.0 || !has_run_out || (round > 0 && run.record.work >= end) || run.should_stop() {
            break;
        }
        prices.iter_mut().zip(left).filter(|(_, left)| *left > 0).for_each(|(price, _)| *price *= SURCHARGE);
    }
    best.1
}

impl<'a> Sequence<'a> {
    fn new(job: &'a Job<'a>, counts: &[usize], available: &[usize], prices: &'a [f64], seed: u64) -> Self {
        let mean_content = job.kinds.iter().map(|kind| kind.content).sum::<f64>() / job.kinds.len() as f64;
        let stock: f64 = available.iter().map(|count| *count as f64).sum();
        let fills = (job.content_of(counts) / mean_content).min(stock) + job.kinds.len() as f64;
        Self {
            job,
            prices,
            left: counts.to_vec(),
            available: available.to_vec(),
            patterns: vec![None; available.len()],
            layouts: Vec::new(),
            cost: 0.0,
            offcut: 0.0,
            best_ending: None,
            budget: (PACK_BUDGET / fills).min(FILL_BUDGET),
            seed,
        }
    }

    fn finish(mut self, run: &mut Run) -> Vec<Layout> {
        let job = self.job;
        while let Some((kind, placements)) = self.next(run) {
            let is_near_end = job.content_of(&self.left) <= NEAR_END * job.kinds[kind].content;
            if is_near_end && job.problem.objective == Objective::Cost {
                self.try_endings(kind, run);
            }
            self.left = job.without(&self.left, &placements);
            self.add(kind, placements);
        }
        let is_whole = self.left.iter().all(|left| *left == 0);
        if let Some(ending) = self.best_ending.filter(|ending| !is_whole || ending.cost < self.cost - self.offcut) {
            self.layouts.truncate(ending.after);
            self.layouts.push(ending.last);
        }
        self.layouts
    }

    fn add(&mut self, kind: usize, placements: Vec<Placement>) {
        self.available[kind] -= 1;
        let kind = &self.job.kinds[kind];
        self.cost += kind.cost;
        self.offcut = self.offcut.max(kind.offcut(&placements));
        self.layouts.push(kind.layout(placements));
    }

    /// Adds a container that already holds copies, which are not among those left.
    fn top_up(&mut self, layout: Layout, run: &mut Run) {
        let kind = layout.stock.unwrap_or(0);
        let mut counts = self.left.clone();
        layout.placements.iter().for_each(|placement| counts[self.job.frame.originals[placement.item]] += 1);
        let placements = Request { counts: &counts, ..self.request(kind) }.top_up(layout.placements, run);
        self.left = self.job.without(&counts, &placements);
        self.add(kind, placements);
    }

    fn request(&self, kind: usize) -> Request<'_> {
        let Self { job, prices, budget, seed, .. } = *self;
        Request { job, kind, cut: None, counts: &self.left, prices, budget, seed }
    }

    /// The next container's kind and copies. Only the kind that seems best is filled anew, until one stays the best.
    fn next(&mut self, run: &mut Run) -> Option<(usize, Vec<Placement>)> {
        loop {
            let worth = |kind: usize| self.patterns[kind].as_ref().map_or(f64::INFINITY, |pattern| pattern.worth);
            let kinds = (0..self.available.len()).filter(|kind| self.available[*kind] > 0 && worth(*kind) > 0.0);
            let kind = kinds.reduce(|best, next| if worth(next) > worth(best) { next } else { best })?;
            match self.current(kind) {
                Some(placements) => return Some((kind, placements.to_vec())),
                None => self.refill(kind, run),
            }
        }
    }

    /// The kind's pattern, if enough copies are left for it.
    fn current(&self, kind: usize) -> Option<&[Placement]> {
        let placements = &self.patterns[kind].as_ref()?.placements;
        let item = |placement: &Placement| self.job.frame.originals[placement.item];
        let mut of_items = placements.chunk_by(|a, b| item(a) == item(b));
        of_items.all(|copies| copies.len() <= self.left[item(&copies[0])]).then_some(placements)
    }

    fn refill(&mut self, index: usize, run: &mut Run) {
        let kind = &self.job.kinds[index];
        let placements = kind.layout(self.request(index).fill(run)).placements;
        let cost = if self.job.problem.objective == Objective::Cost { kind.cost } else { kind.content };
        let worth = self.job.sum(self.prices, &placements) / cost.max(HAIR);
        self.patterns[index] = Some(Pattern { placements, worth });
    }

    /// Tries to put all that is left into one container: of the kind that is next, or of those that may be cheapest.
    fn try_endings(&mut self, next: usize, run: &mut Run) {
        let job = self.job;
        let content = job.content_of(&self.left);
        let (cost, offcut) = (self.cost, self.offcut);
        let cost_with = |kind: usize, own_offcut: f64| cost + job.kinds[kind].cost - offcut.max(own_offcut);
        let bound = |index: usize| {
            let kind = &job.kinds[index];
            cost_with(index, if kind.has_offcut() { kind.cost * (1.0 - content / kind.content) } else { 0.0 })
        };
        let may_hold = |kind: &usize| self.available[*kind] > 0 && content <= job.kinds[*kind].content * (1.0 + HAIR);
        let mut kinds: Vec<usize> = (0..job.kinds.len()).filter(may_hold).collect();
        kinds.sort_by(|a, b| (*b == next).cmp(&(*a == next)).then(bound(*a).total_cmp(&bound(*b))));
        for kind in kinds.into_iter().take(MOST_ENDINGS) {
            let best = self.best_ending.as_ref().map_or(f64::INFINITY, |ending| ending.cost);
            if bound(kind) >= best {
                continue;
            }
            if self.current(kind).is_none() {
                self.refill(kind, run);
            }
            let request = self.request(kind);
            let Some(placements) = self.current(kind).filter(|all| request.is_complete(all)) else { continue };
            let placements = request.shorten(placements.to_vec(), run);
            let cost = cost_with(kind, job.kinds[kind].offcut(&placements));
            if cost < best {
                self.best_ending =
                    Some(Ending { after: self.layouts.len(), last: job.kinds[kind].layout(placements), cost });
            }
        }
    }
}
