//! Finds each problem its folder, and never one that holds something else.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{anyhow, ensure};
use phipack_proto::Access;

use super::input::{Request, read_candidate};
use super::invocation::Invocation;
use crate::folder::{BEST_JSON, Identity, LOCK, SUMMARY};

const DEFAULT_HOME: &str = "studies";

/// The folder of the study, or of the batch. It looks at every study's folder before one is touched.
pub fn root(invocation: &Invocation, requests: &[Request]) -> anyhow::Result<PathBuf> {
    let root = invocation.out.clone().unwrap_or_else(|| default_root(invocation, requests));
    ensure_room(invocation, &root, requests)?;
    Ok(root)
}

/// The folder of each study: the root itself for one, and in a batch a folder inside it.
pub fn folders(root: &Path, requests: &[Request]) -> Vec<PathBuf> {
    if requests.len() == 1 {
        return vec![root.to_owned()];
    }
    // Compared without case, since not every file system tells it.
    let mut taken = BTreeSet::from([LOCK, SUMMARY, Access::FILE].map(str::to_owned));
    let name = |request: &Request| numbered(&request.stem).find(|name| taken.insert(name.to_lowercase()));
    requests.iter().filter_map(name).map(|name| root.join(name)).collect()
}

/// The study that the folder holds, if it is the one asked for; an error if something else would be overwritten.
pub fn existing(invocation: &Invocation, path: &Path, request: &Request) -> anyhow::Result<Option<Identity>> {
    let occupied = |by: anyhow::Error| anyhow!("{} holds {by}; choose another --out", path.display());
    let identity = Identity::read(path)?;
    if let Some(identity) = &identity {
        identity.expect_input(&request.problem, &request.sources).map_err(occupied)?;
        identity.expect_search(invocation.seed, invocation.strategy).map_err(occupied)?;
    } else if path.join(BEST_JSON).exists() && read_candidate(&path.join(BEST_JSON), &request.problem).is_err() {
        return Err(occupied(anyhow!("a {BEST_JSON} that is no packing of this problem")));
    }
    Ok(identity)
}

fn ensure_room(invocation: &Invocation, root: &Path, requests: &[Request]) -> anyhow::Result<()> {
    let shown = root.display();
    let holds_study = Identity::exists(root);
    if requests.len() > 1 {
        ensure!(!holds_study, "{shown} holds a single study; choose another --out");
    } else {
        let holds_batch = !holds_study && root.join(SUMMARY).exists() && root.join(Access::FILE).exists();
        ensure!(!holds_batch, "{shown} holds a batch; choose another --out, such as one of its folders");
    }
    for (path, request) in folders(root, requests).iter().zip(requests) {
        existing(invocation, path, request)?;
    }
    Ok(())
}

/// `studies/NAME`, or `NAME-2` and so on if that holds something else, such as the problem before an edit.
fn default_root(invocation: &Invocation, requests: &[Request]) -> PathBuf {
    let stem = if let [request] = requests { &request.stem } else { "batch" };
    let is_damaged = |root: &Path| folders(root, requests).iter().any(|path| Identity::read(path).is_err());
    let mut roots = numbered(stem).map(|name| Path::new(DEFAULT_HOME).join(name));
    // Damage is reported, not stepped around.
    roots.find(|root| ensure_room(invocation, root, requests).is_ok() || is_damaged(root)).unwrap_or_default()
}

fn numbered(stem: &str) -> impl Iterator<Item = String> {
    std::iter::once(stem.to_owned()).chain((2..).map(move |number: u32| format!("{stem}-{number}")))
}
