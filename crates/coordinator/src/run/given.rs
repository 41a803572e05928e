//! Reads the packings of `--from`.

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail, ensure};
use phipack_formats::{read_recounted, read_solution};
use phipack_model::{Problem, Violation};
use phipack_proto::Access;
use phipack_study::{Candidate, Given};

use crate::folder::{BEST_JSON, PULSE, TABLE, holds_study};
use crate::text::printable;

/// A file must hold a valid packing of the problem's items, in any number. Of a folder, at least one must.
pub fn read(path: &Path, problem: &Problem) -> anyhow::Result<Vec<Given>> {
    if !path.is_dir() {
        return Ok(vec![read_file(path, problem)?]);
    }
    let mut given = Vec::new();
    let mut errors = Vec::new();
    for file in solution_files(path).with_context(|| format!("cannot read the folder {}", path.display()))? {
        match read_file(&file, problem) {
            Ok(packing) => given.push(packing),
            Err(error) => errors.push(printable(&format!("{error:#}"))),
        }
    }
    if given.is_empty() {
        let cause = errors.first().map(|first| format!(": {first}")).unwrap_or_default();
        bail!("{} holds no packing of these items{cause}", path.display());
    }
    errors.iter().for_each(|error| tracing::warn!("--from goes on without a file: {error}"));
    Ok(given)
}

/// The result of a study; or else the folder's JSON files, and the results of the studies in it.
fn solution_files(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = vec![folder.to_owned()];
    if !holds_study(folder) {
        paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
        paths.sort();
    }
    let is_solution = |file: &PathBuf| {
        let is_json = file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
        is_json && file.is_file() && ![Access::FILE, PULSE, TABLE].iter().any(|other| file.ends_with(other))
    };
    let files = paths.into_iter().map(|path| if path.is_dir() { path.join(BEST_JSON) } else { path });
    Ok(files.filter(is_solution).collect())
}

fn read_file(path: &Path, problem: &Problem) -> anyhow::Result<Given> {
    let (recounted, solution) = read_recounted(path, problem)?;
    ensure!(recounted.copy_count() <= phipack_model::MOST_COPIES, "{} has too many placements", path.display());
    Given::check(&recounted, solution).map_err(|violations| refusal(path, &violations))
}

/// A packing of this very problem.
pub fn read_candidate(path: &Path, problem: &Problem) -> anyhow::Result<Candidate> {
    Candidate::check(problem, &read_solution(path, problem)?).map_err(|violations| refusal(path, &violations))
}

fn refusal(path: &Path, violations: &[Violation]) -> anyhow::Error {
    let worst = violations.first().map_or("the check failed", |worst| &worst.message);
    anyhow!("{} is not a valid packing of this problem: {worst}", path.display())
}
