//! Starts or resumes the study in each problem's folder.

use std::path::{Path, PathBuf};

use anyhow::Context;
use phipack_formats::resizing_warning;
use phipack_proto::BUILD;
use phipack_solver::tree::Tree;
use phipack_solver::{Options, Strategy};
use phipack_study::{Ledger, Limits, Settings, Study};

use super::input::{self, Request};
use super::invocation::Invocation;
use super::location;
use crate::folder::{BEST_JSON, CannotSave, Folder, Identity, Lock};
use crate::text::span;

const KEEPS_ITS_SHAPES: &str = "the study goes on with the outlines and convex parts that it began with, \
    though the same input gives others now; a new --out starts afresh with those";

/// The open studies. One problem is a batch of one, whose folder is the root itself.
pub struct Batch {
    /// Holds the access file.
    pub root: PathBuf,
    /// On the root, where that is no study's own folder.
    pub lock: Option<Lock>,
    pub members: Vec<Member>,
    pub folders: Vec<Folder>,
    pub studies: Vec<Study>,
}

/// What does not change about one study of a batch.
pub struct Member {
    pub path: PathBuf,
    pub identity: Identity,
    pub options: Options,
}

impl Batch {
    pub fn open(invocation: &Invocation, requests: Vec<Request>) -> anyhow::Result<Self> {
        let root = location::root(invocation, &requests)?;
        let paths = location::folders(&root, &requests);
        let lock = (requests.len() > 1).then(|| Lock::take(&root)).transpose()?;
        let mut batch = Self { root, lock, members: Vec::new(), folders: Vec::new(), studies: Vec::new() };
        paths.into_iter().zip(requests).try_for_each(|(path, request)| batch.add(invocation, path, request))?;
        Ok(batch)
    }

    fn add(&mut self, invocation: &Invocation, path: PathBuf, mut request: Request) -> anyhow::Result<()> {
        let given = request.given.take();
        let (identity, folder) = open_folder(invocation, &path, request)?;
        let problem = &identity.problem;
        let ledger = folder.journal.ledger().clone();
        log_opening(&path, &identity, &ledger);

        let is_given = |limits: &Limits| *limits != Limits::default();
        let limits = [invocation.limits, ledger.limits].into_iter().find(is_given).unwrap_or(Limits::FALLBACK);
        let settings = Settings {
            classic: identity.strategy == Strategy::Classic,
            repeatable: limits.are_repeatable() && given.is_none(),
            stamp: rand::random(),
            ..Settings::new(problem, identity.seed)
        };
        let mut study = Study::open(settings, ledger, limits, BUILD);
        study.allow_regions(problem);
        // The result file is about to be rewritten, and may be ahead of a journal that lost its tail.
        let on_disk = input::read_candidate(&path.join(BEST_JSON), problem).ok();
        let is_ahead = |score| study.best_score().is_none_or(|best| score < best);
        for candidate in on_disk.filter(|candidate| is_ahead(candidate.score)).into_iter().chain(given) {
            study.offer(candidate, None, true);
        }
        if limits.gap.is_some() {
            study.prove(Tree::new(problem)?.root(), BUILD);
        }
        let options = Options { strategy: identity.strategy, backend: invocation.backend };
        self.members.push(Member { path, identity, options });
        self.folders.push(folder);
        self.studies.push(study);
        Ok(())
    }
}

fn open_folder(invocation: &Invocation, path: &Path, request: Request) -> anyhow::Result<(Identity, Folder)> {
    let lock = Lock::take(path)?;
    let Some(mut identity) = location::existing(invocation, path, &request)? else {
        let seed = invocation.seed.unwrap_or(Settings::DEFAULT_SEED);
        let identity = Identity::new(request.problem, request.sources, seed, invocation.strategy.unwrap_or_default());
        let folder = Folder::create(path, lock, &identity).context(CannotSave)?;
        return Ok((identity, folder));
    };
    if identity.problem.items != request.problem.items {
        tracing::warn!(study = identity.problem.name, "{KEEPS_ITS_SHAPES}");
    }
    identity.renew_sources(path, &request.problem, request.sources).context(CannotSave)?;
    let folder = Folder::open(path, lock, &identity)?;
    Ok((identity, folder))
}

fn log_opening(path: &Path, identity: &Identity, ledger: &Ledger) {
    let problem = &identity.problem;
    match ledger.next_index {
        0 => tracing::info!(study = problem.name, items = problem.copy_count(), "starting in {}", path.display()),
        _ => tracing::info!(study = problem.name, starts = ledger.done, "resuming after {}", span(ledger.elapsed)),
    }
    if let Some(warning) = resizing_warning(problem, &identity.sources, None) {
        tracing::warn!(study = problem.name, "{warning}");
    }
}
