//! Starts or resumes the study in each problem's folder.

use std::path::{Path, PathBuf};

use anyhow::Context;
use phipack_formats::resizing_warning;
use phipack_proto::BUILD;
use phipack_solver::tree::Tree;
use phipack_solver::{Options, Strategy};
use phipack_study::{Given, Ledger, Limits, Settings, Study};

use super::given::read_candidate;
use super::input::Request;
use super::invocation::Invocation;
use super::location::{self, Location};
use super::table::TableRun;
use crate::covering::cover_with_progress;
use crate::folder::{BEST_JSON, CannotSave, Damage, Fence, Folder, Identity, Lock, Presence, holds_study};
use crate::text::{announce, printable, span};
use crate::view::{Known, Unreadable, View};

const KEEPS_ITS_SHAPES: &str = "the study goes on with the outlines and convex parts that it began with, \
    though the same input may give others now; a new --out starts afresh with those";

/// The open studies. One problem is a batch of one, whose folder is the root itself.
pub struct Batch {
    /// On the root, which holds the access file.
    pub lock: Lock,
    pub is_batch: bool,
    pub table: Option<TableRun>,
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
    pub known: Option<Known>,
    /// False for an entry of a table that is outside the range of this run.
    pub is_asked_for: bool,
}

impl Member {
    pub fn view(&self, ledger: &Ledger, presence: Presence) -> View {
        View::new(&self.path, &self.identity, ledger, presence).against(self.known)
    }
}

impl Batch {
    pub fn open(invocation: &Invocation, location: Location, given: &[Given]) -> anyhow::Result<Self> {
        let Location { root, is_batch, studies: places, table } = location;
        let (members, folders, studies, damaged) = Default::default();
        let mut batch = Self { lock: Lock::take(&root)?, is_batch, table, members, folders, studies, damaged };
        if let Some(table) = &batch.table {
            table.stored.write(&batch.lock.fence).context(CannotSave)?;
        }
        let mut is_given_used = false;
        for (path, request) in places {
            let fence = if is_batch { batch.lock.take_member(&path)? } else { batch.lock.fence.clone() };
            match batch.add(invocation, fence, request, given) {
                Err(error) if error.is::<Damage>() => batch.damaged.push(Unreadable::new(path, &error)),
                added => is_given_used |= added?,
            }
        }
        if batch.members.is_empty() {
            Unreadable::ensure_none(&batch.damaged)?;
        }
        if !given.is_empty() && !is_given_used {
            tracing::warn!("--from is of no use here, since its packings have far fewer copies");
        }
        for member in &batch.damaged {
            tracing::warn!("the batch goes on without a study: {}", member.error);
        }
        Ok(batch)
    }

    /// Says whether anything `given` was of use to the study.
    fn add(
        &mut self,
        invocation: &Invocation,
        fence: Fence,
        request: Option<Request>,
        given: &[Given],
    ) -> anyhow::Result<bool> {
        let path = fence.folder().to_owned();
        let table = self.table.as_ref();
        let (identity, folder) =
            open_folder(invocation, fence, request, table.and_then(|table| table.earlier.as_ref()))?;
        let problem = &identity.problem;
        let ledger = folder.journal.ledger().clone();
        log_opening(&path, &identity, &ledger);

        let is_given = |limits: &Limits| *limits != Limits::default();
        let asked = table.map_or(invocation.limits, |table| table.limits(invocation, &path, problem, ledger.limits));
        let limits = [asked, ledger.limits].into_iter().find(is_given).unwrap_or(Limits::FALLBACK);
        let settings = Settings {
            classic: identity.strategy == Strategy::Classic,
            repeatable: limits.are_repeatable() && given.is_empty(),
            stamp: rand::random(),
            ..Settings::new(problem, identity.seed)
        };
        let mut study = Study::open(settings, ledger, limits, BUILD);
        study.use_geometry(problem);
        // The result file is about to be rewritten, and may be ahead of a journal that lost its tail.
        let on_disk = read_candidate(&path.join(BEST_JSON), problem).ok();
        let is_ahead = |score| study.best_score().is_none_or(|best| score < best);
        if let Some(candidate) = on_disk.filter(|candidate| is_ahead(candidate.score)) {
            study.offer(candidate, None, true);
        }
        let is_given_used = study.start_from(problem, given);
        if limits.gap.is_some() {
            let tree =
                Tree::new(problem).with_context(|| format!("{}: --exact offers no proof here", path.display()))?;
            study.prove(tree.root(), BUILD);
        }
        let options = Options { strategy: identity.strategy, backend: invocation.backend };
        let known = table.and_then(|table| table.known(problem));
        let is_asked_for = table.is_none_or(|table| table.includes(&path));
        self.members.push(Member { path, identity, options, known, is_asked_for });
        self.folders.push(folder);
        self.studies.push(study);
        Ok(is_given_used)
    }
}

/// A study that resumes has the convex parts of its meshes in its folder, so they are found only once.
pub fn cover_new_studies(invocation: &Invocation, location: &Location) {
    let new =
        location.studies.iter().filter(|(path, _)| !holds_study(path)).filter_map(|(_, request)| request.as_ref());
    // The entries of a table share their meshes.
    for request in new.take(if location.table.is_some() { 1 } else { usize::MAX }) {
        let notes = cover_with_progress(&request.problem, |line| announce(invocation.log_format, line));
        notes.iter().for_each(|note| tracing::info!("{}", printable(note)));
    }
}

/// A new study searches as an `earlier` one does, where nothing else is asked for.
fn open_folder(
    invocation: &Invocation,
    fence: Fence,
    request: Option<Request>,
    earlier: Option<&Identity>,
) -> anyhow::Result<(Identity, Folder)> {
    let path = fence.folder();
    let Some(mut identity) = location::existing(invocation, path, request.as_ref())? else {
        let request = request.with_context(|| format!("{} holds no study", path.display()))?;
        let seed = invocation.seed.or(earlier.map(|earlier| earlier.seed)).unwrap_or(Settings::DEFAULT_SEED);
        let strategy = invocation.strategy.or(earlier.map(|earlier| earlier.strategy)).unwrap_or_default();
        let identity = Identity::new(request.problem, request.sources, seed, strategy);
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
