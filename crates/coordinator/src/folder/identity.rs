//! What a study is about. The folder holds the whole problem, and so needs no other file.

use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, ensure};
use phipack_formats::{Sources, format_of};
use phipack_geometry::Shape;
use phipack_model::Problem;
use phipack_proto::BUILD;
use phipack_solver::Strategy;
use serde::{Deserialize, Serialize};

use super::input::{has_same_input, was_read_otherwise};
use super::stored::StoredProblem;
use super::{atomic, line};

/// Written once.
pub const FILE: &str = "study";
/// Written again on resuming, since a drawing's markings can change while its outlines stay.
const SOURCES: &str = "sources.json";

#[derive(Clone, Debug)]
pub struct Identity {
    /// Drawn at random. It tells this study's tasks from any other's.
    pub id: u64,
    pub seed: u64,
    pub strategy: Strategy,
    /// With the outlines and convex parts that the study began with, to which its packings and checkpoints refer.
    pub problem: Arc<Problem>,
    pub sources: Arc<Sources>,
    /// The build that derived those outlines and parts. The first release did not store it.
    build: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct StoredIdentity {
    id: u64,
    seed: u64,
    classic: bool,
    #[serde(default)]
    build: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    problem: Option<StoredProblem>,
    /// In its place, so that the first release refuses obstacles and mirroring instead of overlooking them.
    #[serde(skip_serializing_if = "Option::is_none")]
    problem_2: Option<StoredProblem>,
}

impl Identity {
    pub fn new(problem: Problem, sources: Sources, seed: u64, strategy: Strategy) -> Self {
        let build = Some(BUILD.to_owned());
        Self { id: rand::random(), seed, strategy, problem: problem.into(), sources: sources.into(), build }
    }

    pub fn exists(folder: &Path) -> bool {
        folder.join(FILE).is_file()
    }

    /// `None` if the folder holds no study.
    pub fn read(folder: &Path) -> anyhow::Result<Option<Self>> {
        let path = folder.join(FILE);
        let cannot_read = || format!("cannot read {}", path.display());
        let bytes = match std::fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            bytes => bytes.with_context(cannot_read)?,
        };
        let StoredIdentity { id, seed, classic, build, problem, problem_2 } =
            line::read_whole(&bytes).with_context(cannot_read)?;
        let problem = problem.or(problem_2).context("it needs a later release of phipack").with_context(cannot_read)?;
        let problem = Arc::new(Problem::try_from(problem).with_context(cannot_read)?);
        // Only an export cannot do without them, and resuming replaces a damaged file.
        let sources = Arc::new(read_sources(folder).unwrap_or_default());
        let strategy = if classic { Strategy::Classic } else { Strategy::Search };
        Ok(Some(Self { id, seed, strategy, problem, sources, build }))
    }

    pub fn write(&self, folder: &Path) -> anyhow::Result<()> {
        let Self { id, seed, strategy, problem, sources: _, build } = self.clone();
        let classic = match strategy {
            Strategy::Search => false,
            Strategy::Classic => true,
        };
        let stored = Some(problem.as_ref().into());
        let (problem, problem_2) = if format_of(&problem) == 1 { (stored, None) } else { (None, stored) };
        let stored = StoredIdentity { id, seed, classic, build, problem, problem_2 };
        self.write_sources(folder)?;
        atomic::replace(&folder.join(FILE), &line::whole(&stored))?;
        atomic::sync_folder(folder).with_context(|| format!("cannot write {}", folder.display()))
    }

    /// Keeps the old ones if the drawings now give other parts than the study has.
    pub fn renew_sources(&mut self, folder: &Path, problem: &Problem, sources: Sources) -> anyhow::Result<()> {
        if !self.has_items_of(problem, &sources) {
            return Ok(());
        }
        self.sources = sources.into();
        self.write_sources(folder)
    }

    fn write_sources(&self, folder: &Path) -> anyhow::Result<()> {
        if read_sources(folder).is_ok_and(|stored| stored == *self.sources) {
            return Ok(());
        }
        atomic::replace(&folder.join(SOURCES), self.sources.to_json().as_bytes())
    }

    /// Fails, with the difference, unless the study has this input.
    pub fn expect_input(&self, problem: &Problem, sources: &Sources) -> anyhow::Result<()> {
        let is_released = self.build.is_none();
        let is_same = self.has_items_of(problem, sources)
            || (is_released && was_read_otherwise((&self.problem, &self.sources), (problem, sources)));
        ensure!(is_same, "a study of a different problem ({:?})", self.problem.name);
        Ok(())
    }

    fn has_items_of(&self, problem: &Problem, sources: &Sources) -> bool {
        // Within one build, other outlines around the same curves can only come from another tolerance.
        let is_own_build = self.build.as_deref() == Some(BUILD);
        let redrawn = if is_own_build { Default::default() } else { self.sources.drawn_alike(sources) };
        has_same_input(&self.problem, problem, &redrawn)
    }

    /// Whether the same input may now give other shapes than the study has. No mesh is covered to find out.
    pub fn may_have_other_shapes(&self, problem: &Problem) -> bool {
        let is_own_build = self.build.as_deref() == Some(BUILD);
        self.problem.items.iter().zip(&problem.items).any(|(stored, given)| match (&stored.shape, &given.shape) {
            (Shape::Solid(stored), Shape::Solid(given)) if given.mesh().is_some() => {
                !is_own_build || stored.mesh() != given.mesh()
            }
            (stored, given) => stored != given,
        })
    }

    /// Fails, with the difference, unless the study searches as asked. What was not asked for is taken as it is.
    pub fn expect_search(&self, seed: Option<u64>, strategy: Option<Strategy>) -> anyhow::Result<()> {
        ensure!(seed.is_none_or(|seed| seed == self.seed), "a study with --seed {}", self.seed);
        let name = format!("{:?}", self.strategy).to_lowercase();
        ensure!(strategy.is_none_or(|strategy| strategy == self.strategy), "a study with --strategy {name}");
        Ok(())
    }
}

/// The file is absent where there is nothing to say.
pub fn read_sources(folder: &Path) -> Result<Sources, phipack_formats::Error> {
    let path = folder.join(SOURCES);
    if path.exists() { Sources::read(path) } else { Ok(Sources::default()) }
}
