//! Finds each problem its folder, and starts or resumes the study there.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use phipack_formats::resizing_warning;
use phipack_proto::{Access, BUILD};
use phipack_solver::tree::Tree;
use phipack_solver::{Options, Solver};
use phipack_study::{Limits, Settings, Study};

use super::CannotSave;
use super::input::{self, Request};
use crate::arguments::{Strategy, StudyArguments};
use crate::folder::{BEST_JSON, Folder, Identity, LOCK, Lock, SUMMARY};
use crate::text::span;

const DEFAULT_HOME: &str = "studies";
const DEFAULT_SEED: u64 = 1;
const DEFAULT_LIMITS: Limits = Limits { seconds: Some(10.0), starts: None, target: None, gap: None };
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
    pub fn open(arguments: &StudyArguments, requests: Vec<Request>) -> anyhow::Result<Self> {
        let root = arguments.out.clone().unwrap_or_else(|| default_root(arguments, &requests));
        let paths = places(&root, &requests);
        ensure_room(arguments, &root, &requests)?;
        let lock = (requests.len() > 1).then(|| Lock::take(&root)).transpose()?;
        let mut batch = Self { root, lock, members: Vec::new(), folders: Vec::new(), studies: Vec::new() };
        paths.into_iter().zip(requests).try_for_each(|(path, request)| batch.add(arguments, path, request))?;
        Ok(batch)
    }

    fn add(&mut self, arguments: &StudyArguments, path: PathBuf, request: Request) -> anyhow::Result<()> {
        let lock = Lock::take(&path)?;
        let (identity, folder) = match existing(arguments, &path, &request)? {
            Some(mut identity) => {
                if identity.problem.items != request.problem.items {
                    tracing::warn!(study = identity.problem.name, "{KEEPS_ITS_SHAPES}");
                }
                identity.renew_sources(&path, request.sources).context(CannotSave)?;
                let folder = Folder::open(&path, lock, &identity)?;
                (identity, folder)
            }
            None => {
                let seed = arguments.seed.unwrap_or(DEFAULT_SEED);
                let identity = Identity::new(request.problem, request.sources, seed, classic(arguments) == Some(true));
                let folder = Folder::create(&path, lock, &identity).context(CannotSave)?;
                (identity, folder)
            }
        };
        let (ledger, problem) = (folder.journal.ledger().clone(), &identity.problem);
        let asked = Limits {
            seconds: arguments.time.map(|time| time.as_secs_f64()),
            starts: arguments.starts,
            target: arguments.target,
            gap: arguments.exact.then_some(arguments.gap),
        };
        let limits =
            [asked, ledger.limits].into_iter().find(|limits| *limits != Limits::default()).unwrap_or(DEFAULT_LIMITS);
        let settings = Settings {
            objective: problem.objective,
            seed: identity.seed,
            unit: Solver::unit_of_work(problem),
            copies: problem.copy_count(),
            kinds: problem.items.len(),
            classic: identity.classic,
            repeatable: [limits.seconds, limits.target, limits.gap] == [None; 3] && request.given.is_none(),
            stamp: rand::random(),
        };
        match ledger.next_index {
            0 => tracing::info!(study = problem.name, items = problem.copy_count(), "starting in {}", path.display()),
            _ => tracing::info!(study = problem.name, starts = ledger.done, "resuming after {}", span(ledger.elapsed)),
        }
        if let Some(warning) = resizing_warning(problem, &identity.sources, None) {
            tracing::warn!(study = problem.name, "{warning}");
        }

        let set_aside = ledger.aside.clone();
        let mut study = Study::open(settings, ledger, limits, BUILD);
        // Opening gives the starts that were set aside another try, which never comes if the study is over.
        if study.ending().is_some() {
            study.ledger.aside = set_aside;
        }
        // The result file is about to be rewritten, and may be ahead of a journal that lost its tail.
        let on_disk = input::read_candidate(&path.join(BEST_JSON), problem).ok();
        let is_ahead = |value| study.ledger.best_value().is_none_or(|best| problem.objective.beats(value, best));
        for candidate in on_disk.filter(|candidate| is_ahead(candidate.value)).into_iter().chain(request.given) {
            study.offer(candidate, None, true);
        }
        if limits.gap.is_some() {
            study.prove(Tree::new(problem)?.root(), BUILD);
        }
        let strategy =
            if identity.classic { phipack_solver::Strategy::Classic } else { phipack_solver::Strategy::Search };
        self.members.push(Member { path, identity, options: Options { strategy, backend: input::backend(arguments) } });
        self.folders.push(folder);
        self.studies.push(study);
        Ok(())
    }
}

/// The study that the folder holds, if it is the one asked for; an error if something else would be overwritten.
fn existing(arguments: &StudyArguments, path: &Path, request: &Request) -> anyhow::Result<Option<Identity>> {
    let occupied = |by: anyhow::Error| anyhow!("{} holds {by}; choose another --out", path.display());
    let identity = Identity::read(path)?;
    if let Some(identity) = &identity {
        identity.expect_input(&request.problem, &request.sources).map_err(occupied)?;
        identity.expect_search(arguments.seed, classic(arguments)).map_err(occupied)?;
    } else if path.join(BEST_JSON).exists() && input::read_candidate(&path.join(BEST_JSON), &request.problem).is_err() {
        return Err(occupied(anyhow!("a {BEST_JSON} that is no packing of this problem")));
    }
    Ok(identity)
}

/// Looks at every folder before one is touched.
fn ensure_room(arguments: &StudyArguments, root: &Path, requests: &[Request]) -> anyhow::Result<()> {
    let (is_batch, shown) = (requests.len() > 1, root.display());
    ensure!(!is_batch || !Identity::exists(root), "{shown} holds a single study; choose another --out");
    let holds_batch = root.join(SUMMARY).exists() && root.join(Access::FILE).exists() && !Identity::exists(root);
    ensure!(is_batch || !holds_batch, "{shown} holds a batch; choose another --out, such as one of its folders");
    places(root, requests)
        .iter()
        .zip(requests)
        .try_for_each(|(path, request)| existing(arguments, path, request).map(drop))
}

/// `studies/NAME`, or `NAME-2` and so on if that holds something else, such as the problem before an edit.
fn default_root(arguments: &StudyArguments, requests: &[Request]) -> PathBuf {
    let stem = if let [request] = requests { &request.stem } else { "batch" };
    let is_damaged = |root: &Path| places(root, requests).iter().any(|path| Identity::read(path).is_err());
    let mut roots = numbered(stem).map(|name| Path::new(DEFAULT_HOME).join(name));
    // Damage is reported, not stepped around.
    roots.find(|root| ensure_room(arguments, root, requests).is_ok() || is_damaged(root)).unwrap_or_default()
}

fn places(root: &Path, requests: &[Request]) -> Vec<PathBuf> {
    if requests.len() == 1 {
        return vec![root.to_owned()];
    }
    // Compared without case, since not every file system tells it.
    let mut taken = BTreeSet::from([LOCK, SUMMARY, Access::FILE].map(str::to_owned));
    let name = |request: &Request| numbered(&request.stem).find(|name| taken.insert(name.to_lowercase()));
    requests.iter().filter_map(name).map(|name| root.join(name)).collect()
}

fn numbered(stem: &str) -> impl Iterator<Item = String> {
    std::iter::once(stem.to_owned()).chain((2..).map(move |number: u32| format!("{stem}-{number}")))
}

fn classic(arguments: &StudyArguments) -> Option<bool> {
    arguments.strategy.map(|strategy| strategy == Strategy::Classic)
}
