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
use super::location::{self, Location};
use crate::covering::cover_with_progress;
use crate::folder::{BEST_JSON, CannotSave, Damage, Fence, Folder, Identity, Lock, holds_study};
use crate::text::{announce, printable, span};
use crate::view::Unreadable;

const KEEPS_ITS_SHAPES: &str = "the study goes on with the outlines and convex parts that it began with, \
    though the same input may give others now; a new --out starts afresh with those";

/// The open studies. One problem is a batch of one, whose folder is the root itself.
pub struct Batch {
    /// On the root, which holds the access file.
    pub lock: Lock,
    pub is_batch: bool,
    pub members: Vec<Member>,
    pub folders: Vec<Folder>,
    pub studies: Vec<Study>,
    pub damaged: Vec<Unreadable>,
}

/// What does not change about one study of a batch.
pub struct Member {
    pub path: PathBuf,
    pub identity: Identity,
    pub options: Options,
}

impl Batch {
    pub fn open(invocation: &Invocation, location: Location) -> anyhow::Result<Self> {
        let Location { root, is_batch, studies: places } = location;
        let (members, folders, studies, damaged) = Default::default();
        let mut batch = Self { lock: Lock::take(&root)?, is_batch, members, folders, studies, damaged };
        for (path, request) in places {
            let fence = if is_batch { batch.lock.take_member(&path)? } else { batch.lock.fence.clone() };
            match batch.add(invocation, fence, request) {
                Err(error) if error.is::<Damage>() => batch.damaged.push(Unreadable::new(path, &error)),
                added => added?,
            }
        }
        if batch.members.is_empty() {
            Unreadable::ensure_none(&batch.damaged)?;
        }
        for member in &batch.damaged {
            tracing::warn!("the batch goes on without a study: {}", member.error);
        }
        Ok(batch)
    }

    fn add(&mut self, invocation: &Invocation, fence: Fence, mut request: Option<Request>) -> anyhow::Result<()> {
        let path = fence.folder().to_owned();
        let given = request.as_mut().and_then(|request| request.given.take());
        let (identity, folder) = open_folder(invocation, fence, request)?;
        let given = match (given, &invocation.from) {
            (None, Some(solution)) => Some(input::read_candidate(solution, &identity.problem)?),
            (given, _) => given,
        };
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
            let tree =
                Tree::new(problem).with_context(|| format!("{}: --exact offers no proof here", path.display()))?;
            study.prove(tree.root(), BUILD);
        }
        let options = Options { strategy: identity.strategy, backend: invocation.backend };
        self.members.push(Member { path, identity, options });
        self.folders.push(folder);
        self.studies.push(study);
        Ok(())
    }
}

/// A study that resumes has the convex parts of its meshes in its folder, so they are found only once.
pub fn cover_new_studies(invocation: &Invocation, location: &Location) {
    for (path, request) in &location.studies {
        if let Some(request) = request.as_ref().filter(|_| !holds_study(path)) {
            let notes = cover_with_progress(&request.problem, |line| announce(invocation.log_format, line));
            notes.iter().for_each(|note| tracing::info!("{}", printable(note)));
        }
    }
}

fn open_folder(invocation: &Invocation, fence: Fence, request: Option<Request>) -> anyhow::Result<(Identity, Folder)> {
    let path = fence.folder();
    let Some(mut identity) = location::existing(invocation, path, request.as_ref())? else {
        let request = request.with_context(|| format!("{} holds no study", path.display()))?;
        let seed = invocation.seed.unwrap_or(Settings::DEFAULT_SEED);
        let identity = Identity::new(request.problem, request.sources, seed, invocation.strategy.unwrap_or_default());
        let folder = Folder::create(fence, &identity)?;
        return Ok((identity, folder));
    };
    if let Some(request) = request {
        if identity.may_have_other_shapes(&request.problem) {
            tracing::warn!(study = identity.problem.name, "{KEEPS_ITS_SHAPES}");
        }
        identity.renew_sources(path, &request.problem, request.sources).context(CannotSave)?;
    }
    let folder = Folder::open(fence, &identity)?;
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
