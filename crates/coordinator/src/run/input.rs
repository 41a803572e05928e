//! Reads everything that the user gave, before any work starts or any folder is made.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use phipack_formats::{Input, Sources, files_at, holds_parts, read_input};
use phipack_model::Problem;
use phipack_solver::tree::Tree;
use phipack_study::Limits;

use super::invocation::Invocation;
use crate::folder::{self, SUMMARY, Table, holds_study};
use crate::launch::Workers;
use crate::text::{announce, printable};

pub const FROM_NEEDS_ONE: &str = "--from goes with one problem or a table, not a batch";

pub enum Requests {
    Problems(Vec<Request>),
    /// The problem at the first of these counts.
    Table(Box<Request>, RangeInclusive<usize>),
    /// Whatever study, batch or table is in this folder.
    Folder(PathBuf),
}

/// One problem to study.
#[derive(Clone)]
pub struct Request {
    /// Names the study's folder.
    pub stem: String,
    pub problem: Problem,
    pub sources: Sources,
}

pub fn read(invocation: &Invocation) -> anyhow::Result<Requests> {
    let Limits { starts, gap, .. } = invocation.limits;
    ensure!(starts != Some(0) || gap.is_some(), "--starts 0 leaves nothing to do without --exact");
    // Outside workers probe their own machines.
    if !matches!(invocation.workers, Workers::Outside) {
        invocation.backend.probe()?;
    }
    if let Some(folder) = invocation.files.iter().find(|path| holds_studies(path)) {
        return read_folder(folder, invocation);
    }
    let problems = files_by_problem(&invocation.files);
    ensure!(invocation.from.is_none() || problems.len() == 1, "{FROM_NEEDS_ONE}");
    if let Some(counts) = invocation.counts.clone() {
        ensure!(problems.len() == 1, "a range of counts makes a table of one problem, not of {}", problems.len());
        let mut reading = invocation.reading.clone();
        reading.count = Some(*counts.start());
        return Ok(Requests::Table(read_one(&problems[0], &reading, invocation)?.into(), counts));
    }
    let mut requests = Vec::new();
    let mut errors = Vec::new();
    for files in &problems {
        match read_one(files, &invocation.reading, invocation) {
            Ok(request) => requests.push(request),
            Err(error) => errors.push(format!("{error:#}")),
        }
    }
    ensure!(errors.is_empty(), errors.join("\n"));
    Ok(Requests::Problems(requests))
}

/// Any other folder holds parts.
fn holds_studies(path: &Path) -> bool {
    let has_members = || folder::members(path).is_ok_and(|members| !members.is_empty());
    let is_batch = || has_members() && (path.join(SUMMARY).exists() || files_at(path).is_empty());
    path.is_dir() && (holds_study(path) || Table::exists(path) || is_batch())
}

fn read_folder(folder: &Path, invocation: &Invocation) -> anyhow::Result<Requests> {
    let resumes = format!("{} is a folder, whose study is resumed", folder.display());
    ensure!(invocation.files.len() == 1, "{resumes}, so it goes with no other problem");
    ensure!(invocation.out.as_deref().is_none_or(|out| out == folder), "{resumes} there, so it takes no --out");
    let is_unchanged = invocation.reading == phipack_formats::Options::default();
    let is_unchanged = is_unchanged && (invocation.counts.is_none() || Table::exists(folder));
    ensure!(is_unchanged, "{resumes} with the problem that it has; to change that, give the problem's files");
    Ok(Requests::Folder(folder.to_owned()))
}

/// A problem file stands alone, and all files of parts go together.
fn files_by_problem(paths: &[PathBuf]) -> Vec<Vec<PathBuf>> {
    let (parts, whole): (Vec<_>, Vec<_>) = paths.iter().cloned().partition(|path| holds_parts(path));
    whole.into_iter().map(|path| vec![path]).chain((!parts.is_empty()).then_some(parts)).collect()
}

fn read_one(files: &[PathBuf], reading: &phipack_formats::Options, invocation: &Invocation) -> anyhow::Result<Request> {
    let Input { problem, sources, notes, extents, .. } = read_input(files, reading)?;
    extents.iter().for_each(|extent| announce(invocation.log_format, &printable(&extent.to_string())));
    notes.iter().for_each(|note| tracing::warn!("{}", printable(note)));
    admit(invocation, &problem).with_context(|| files[0].display().to_string())?;
    let stem = if files[0].is_dir() {
        (&problem.name).into()
    } else {
        files[0].file_stem().unwrap_or_default().to_string_lossy()
    };
    let stem = Some(stem.trim_start_matches('.')).filter(|stem| !stem.is_empty()).unwrap_or("study").to_owned();
    Ok(Request { stem, problem, sources })
}

/// Fails unless the search and the proof that are asked for can take the problem.
pub fn admit(invocation: &Invocation, problem: &Problem) -> anyhow::Result<()> {
    invocation.strategy.unwrap_or_default().admit(problem).map_err(|cause| anyhow!("{cause}"))?;
    if invocation.limits.gap.is_some() {
        Tree::new(problem).map_err(|cause| anyhow!("--exact offers no proof here: {cause}"))?;
    }
    Ok(())
}
