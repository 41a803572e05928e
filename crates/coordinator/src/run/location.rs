//! Finds each problem its folder, and never one that holds something else.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{anyhow, ensure};
use phipack_model::Problem;
use phipack_proto::Access;

use super::given::read_candidate;
use super::input::{FROM_NEEDS_ONE, Request, Requests};
use super::invocation::Invocation;
use super::table::{self, TableRun};
use crate::folder::{self, BEST_JSON, Damage, Identity, LOCK, SUMMARY, Table, holds_study, read_identity};

pub const DEFAULT_HOME: &str = "studies";

/// Where a run's studies are.
pub struct Location {
    /// The folder of the study, or of the batch.
    pub root: PathBuf,
    pub is_batch: bool,
    /// Each with the problem that was given for it, if one was.
    pub studies: Vec<(PathBuf, Option<Request>)>,
    pub table: Option<TableRun>,
}

impl Location {
    /// Looks at every study's folder before one is touched.
    pub fn find(invocation: &Invocation, requests: Requests) -> anyhow::Result<Self> {
        let location = match requests {
            Requests::Problems(requests) => {
                let root = invocation.out.clone().unwrap_or_else(|| default_root(invocation, &requests));
                ensure_room(invocation, &root, &requests)?;
                let is_batch = requests.len() > 1;
                let studies = folders(&root, &requests).into_iter().zip(requests.into_iter().map(Some)).collect();
                Self { root, is_batch, studies, table: None }
            }
            Requests::Table(request, counts) => return table::of_problem(invocation, *request, counts),
            Requests::Folder(root) => {
                if let Some(stored) = Table::read(&root)? {
                    return table::of_folder(invocation, root, stored);
                }
                let is_batch = !holds_study(&root);
                let folders = if is_batch { folder::members(&root)? } else { vec![root.clone()] };
                let is_whole = !is_batch || root.join(SUMMARY).exists();
                ensure!(is_whole, "{} is no study or batch; name one of its folders", root.display());
                folders.iter().try_for_each(|path| ensure_usable(invocation, path, None))?;
                Self { root, is_batch, studies: folders.into_iter().map(|path| (path, None)).collect(), table: None }
            }
        };
        ensure!(invocation.from.is_none() || !location.is_batch, "{FROM_NEEDS_ONE}");
        let is_compared = invocation.known.is_some() || invocation.only_behind;
        ensure!(!is_compared, "--known and --behind go with a table, such as --count 1..40");
        Ok(location)
    }

    /// That of a single study, or of any entry of a table.
    pub fn problem(&self) -> anyhow::Result<Problem> {
        if let Some(earlier) = self.table.as_ref().and_then(|table| table.earlier.as_ref()) {
            return Ok(Problem::clone(&earlier.problem));
        }
        match &self.studies[0] {
            (_, Some(request)) => Ok(request.problem.clone()),
            (path, None) => {
                let identity = read_identity(path)?.ok_or_else(|| anyhow!("{} holds no study", path.display()))?;
                Ok(Problem::clone(&identity.problem))
            }
        }
    }
}

/// The folder of each study: the root itself for one, and in a batch a folder inside it.
fn folders(root: &Path, requests: &[Request]) -> Vec<PathBuf> {
    if requests.len() == 1 {
        return vec![root.to_owned()];
    }
    // Compared without case, since not every file system tells it.
    let mut taken = BTreeSet::from([LOCK, SUMMARY, Access::FILE].map(str::to_owned));
    let name = |request: &Request| numbered(&request.stem).find(|name| taken.insert(name.to_lowercase()));
    requests.iter().filter_map(name).map(|name| root.join(name)).collect()
}

/// The study that the folder holds, if it is the one asked for; an error if something else would be overwritten.
pub fn existing(invocation: &Invocation, path: &Path, request: Option<&Request>) -> anyhow::Result<Option<Identity>> {
    let occupied = |by: anyhow::Error| anyhow!("{} holds {by}; choose another --out", path.display());
    let is_foreign = |request: &Request| read_candidate(&path.join(BEST_JSON), &request.problem).is_err();
    let identity = read_identity(path)?;
    if let Some(identity) = &identity {
        if let Some(request) = request {
            identity.expect_input(&request.problem, &request.sources).map_err(occupied)?;
        }
        identity.expect_search(invocation.seed, invocation.strategy).map_err(occupied)?;
    } else if path.join(BEST_JSON).exists() && request.is_some_and(is_foreign) {
        return Err(occupied(anyhow!("a {BEST_JSON} that is no packing of this problem")));
    }
    Ok(identity)
}

/// Damage is not stepped around. It is reported when the folder is opened.
pub fn ensure_usable(invocation: &Invocation, path: &Path, request: Option<&Request>) -> anyhow::Result<()> {
    match existing(invocation, path, request) {
        Err(error) if !error.is::<Damage>() => Err(error),
        _ => Ok(()),
    }
}

fn holds_batch(root: &Path) -> bool {
    root.join(SUMMARY).exists() && root.join(Access::FILE).exists()
}

fn ensure_room(invocation: &Invocation, root: &Path, requests: &[Request]) -> anyhow::Result<()> {
    let shown = root.display();
    ensure!(!Table::exists(root), "{shown} holds a table; give its range of counts, or choose another --out");
    if requests.len() > 1 {
        ensure!(!holds_study(root), "{shown} holds a single study; choose another --out");
    } else {
        let is_free = holds_study(root) || !holds_batch(root);
        ensure!(is_free, "{shown} holds a batch; choose another --out, such as one of its folders");
    }
    let mut studies = folders(root, requests).into_iter().zip(requests);
    studies.try_for_each(|(path, request)| ensure_usable(invocation, &path, Some(request)))
}

/// `studies/NAME`, or `NAME-2` and so on if that holds something else, such as the problem before an edit.
fn default_root(invocation: &Invocation, requests: &[Request]) -> PathBuf {
    let stem = if let [request] = requests { &request.stem } else { "batch" };
    let is_unreadable = |root: &Path| folders(root, requests).iter().any(|path| read_identity(path).is_err());
    let mut roots = numbered(stem).map(|name| Path::new(DEFAULT_HOME).join(name));
    roots.find(|root| ensure_room(invocation, root, requests).is_ok() || is_unreadable(root)).unwrap_or_default()
}

pub fn numbered(stem: &str) -> impl Iterator<Item = String> {
    std::iter::once(stem.to_owned()).chain((2..).map(move |number: u32| format!("{stem}-{number}")))
}
