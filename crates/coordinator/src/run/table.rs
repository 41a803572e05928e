//! Turns a range of counts into the studies of a table, and says what a run asks of each.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use phipack_formats::read_known;
use phipack_model::{Objective, Problem};
use phipack_study::Limits;

use super::input::{Request, admit};
use super::invocation::Invocation;
use super::location::{DEFAULT_HOME, Location, ensure_usable, numbered};
use crate::folder::{self, Identity, Table, count_of, entry_counts, entry_folder, holds_study, read_identity};
use crate::view::Known;

/// A table, as one run has it. Every entry in its folder is opened, so that all stay in order.
pub struct TableRun {
    pub stored: Table,
    /// The study of an entry that is there already, whose seed and strategy new entries take.
    pub earlier: Option<Identity>,
    /// The entries to work on; `None` for all.
    counts: Option<RangeInclusive<usize>>,
    known: BTreeMap<usize, Known>,
}

/// The problem at one count, from which that at any other follows.
struct Pattern {
    request: Request,
    count: usize,
}

impl TableRun {
    pub fn includes(&self, entry: &Path) -> bool {
        self.counts.as_ref().is_none_or(|counts| count_of(entry).is_some_and(|count| counts.contains(&count)))
    }

    pub fn known(&self, problem: &Problem) -> Option<Known> {
        self.known.get(&problem.copy_count()).copied()
    }

    /// What replaces an entry's `own` limits, unless it is no limit at all.
    pub fn limits(&self, invocation: &Invocation, entry: &Path, problem: &Problem, own: Limits) -> Limits {
        match self.known(problem) {
            _ if !self.includes(entry) => own,
            _ if !invocation.only_behind => invocation.limits,
            // An entry that is not behind is at this target already.
            Some(known) => Limits { target: Some(known.target(problem.objective)), ..invocation.limits },
            None if own == Limits::default() => invocation.limits,
            None => own,
        }
    }
}

/// `request` is the problem at the first of the counts.
pub fn of_problem(
    invocation: &Invocation,
    request: Request,
    counts: RangeInclusive<usize>,
) -> anyhow::Result<Location> {
    let pattern = Pattern { request, count: *counts.start() };
    pattern.admit(invocation, counts.clone())?;
    let studies = |root: &Path| -> Vec<_> {
        let all: BTreeSet<usize> = counts.clone().chain(entry_counts(root)).collect();
        all.into_iter().map(|count| (entry_folder(root, count), Some(pattern.at(count)))).collect()
    };
    let is_suitable = |root: &PathBuf| {
        let studies = studies(root);
        ensure_room(invocation, root, &studies).is_ok() || studies.iter().any(|(path, _)| read_identity(path).is_err())
    };
    let stem = format!("{}-table", pattern.request.stem);
    let mut roots = numbered(&stem).map(|name| Path::new(DEFAULT_HOME).join(name));
    let root = invocation.out.clone().or_else(|| roots.find(is_suitable)).unwrap_or_default();
    let stored = Table { name: pattern.request.problem.name.clone(), ..Table::read(&root)?.unwrap_or_default() };
    let studies = studies(&root);
    locate(invocation, root, stored, &pattern, studies)
}

/// The table in a folder, with new entries for the counts that it lacks.
pub fn of_folder(invocation: &Invocation, root: PathBuf, stored: Table) -> anyhow::Result<Location> {
    let present = entry_counts(&root);
    let (count, identity) =
        first_readable(&root).with_context(|| format!("{} holds no sound study", root.display()))?;
    let problem = Problem { name: stored.name.clone(), ..Problem::clone(&identity.problem) };
    let request = Request { stem: String::new(), problem, sources: identity.sources.as_ref().clone() };
    let pattern = Pattern { request, count };
    let asked = invocation.counts.clone().into_iter().flatten();
    let new: Vec<usize> = asked.filter(|count| present.binary_search(count).is_err()).collect();
    pattern.admit(invocation, new.iter().copied())?;
    let mut requests: BTreeMap<usize, Option<Request>> = present.into_iter().map(|count| (count, None)).collect();
    requests.extend(new.into_iter().map(|count| (count, Some(pattern.at(count)))));
    let studies = requests.into_iter().map(|(count, request)| (entry_folder(&root, count), request)).collect();
    locate(invocation, root, stored, &pattern, studies)
}

fn locate(
    invocation: &Invocation,
    root: PathBuf,
    mut stored: Table,
    pattern: &Pattern,
    studies: Vec<(PathBuf, Option<Request>)>,
) -> anyhow::Result<Location> {
    ensure!(invocation.limits.target.is_none(), "one --target cannot suit every count; give --known and --behind");
    ensure_room(invocation, &root, &studies)?;
    let problem = &pattern.request.problem;
    let copies_a_count = problem.copy_count() / pattern.count;
    if let Some(file) = &invocation.known {
        stored.known = read_known(file, problem)?;
        let mut counts = studies.iter().filter_map(|(path, _)| count_of(path));
        let is_of_use = counts.any(|count| stored.known.contains_key(&(count * copies_a_count)));
        ensure!(is_of_use, "{} has no value for the copies of any entry", file.display());
    }
    ensure!(!invocation.only_behind || !stored.known.is_empty(), "--behind needs the values of --known");
    if problem.items.len() == 1 && copies_a_count > 1 {
        tracing::warn!(
            "--count multiplies the problem's own count, so the entries go in steps of {copies_a_count} copies"
        );
    }
    let earlier = first_readable(&root).map(|(_, identity)| identity);
    let table = TableRun { known: Known::all(&stored.known), stored, earlier, counts: invocation.counts.clone() };
    Ok(Location { root, is_batch: true, studies, table: Some(table) })
}

fn first_readable(root: &Path) -> Option<(usize, Identity)> {
    entry_counts(root).into_iter().find_map(|count| Some((count, read_identity(&entry_folder(root, count)).ok()??)))
}

fn ensure_room(invocation: &Invocation, root: &Path, studies: &[(PathBuf, Option<Request>)]) -> anyhow::Result<()> {
    let shown = root.display();
    ensure!(!holds_study(root), "{shown} holds a single study; choose another --out");
    let has_others = folder::members(root).is_ok_and(|members| members.iter().any(|path| count_of(path).is_none()));
    ensure!(Table::exists(root) || !has_others, "{shown} holds a batch that is no table; choose another --out");
    studies.iter().try_for_each(|(path, request)| ensure_usable(invocation, path, request.as_ref()))
}

impl Pattern {
    fn at(&self, count: usize) -> Request {
        let mut request = self.request.clone();
        request.problem.name += &format!("-{count}");
        for item in &mut request.problem.items {
            item.count = (item.count / self.count).saturating_mul(count);
            item.demand.required = (item.demand.required / self.count).saturating_mul(count);
        }
        request
    }

    fn admit(&self, invocation: &Invocation, counts: impl IntoIterator<Item = usize>) -> anyhow::Result<()> {
        let shown = invocation.files[0].display();
        ensure!(
            self.request.problem.objective != Objective::Value,
            "{shown}: the objective value (--fill) chooses how many copies to place, so it makes no table of counts"
        );
        counts.into_iter().try_for_each(|count| {
            let problem = self.at(count).problem;
            let valid = problem.validate().map_err(Into::into).and_then(|()| admit(invocation, &problem));
            valid.with_context(|| format!("{shown} with --count {count}"))
        })
    }
}
