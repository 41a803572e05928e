//! What the readers of one problem's files share: the options, and the sources and notes so far.

use std::path::Path;

use phipack_model::Objective;

use super::drawing::Doubts;
use super::options::Options;
use super::text;
use crate::artwork::Artwork;
use crate::error::Error;
use crate::extent::Extent;
use crate::sources::Sources;
use crate::unit::Unit;

pub(crate) struct Context {
    pub options: Options,
    /// The `objective` of the problem file, if it has that key.
    pub stated_objective: Option<Objective>,
    pub extents: Vec<Extent>,
    /// By the file.
    pub doubts: Vec<(String, Doubts)>,
    sources: Sources,
    notes: Vec<String>,
}

impl Context {
    pub fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            stated_objective: None,
            extents: Vec::new(),
            doubts: Vec::new(),
            sources: Sources::default(),
            notes: Vec::new(),
        }
    }

    pub fn note(&mut self, path: &Path, notes: impl IntoIterator<Item = String>) {
        self.notes.extend(notes.into_iter().map(|note| format!("{}: {note}", path.display())));
    }

    /// What was read of a file; or nothing, if it is bad and the user asked to go on without such files.
    pub fn unless_skipped<T: Default>(&mut self, read: Result<T, Error>) -> Result<T, Error> {
        match read {
            Err(error) if self.options.skip_bad => {
                self.notes.push(format!("left out, as --skip-bad asks: {error}"));
                Ok(T::default())
            }
            read => read,
        }
    }

    /// The text, and what was noted about its encoding.
    pub fn text(&mut self, path: &Path) -> Result<(String, Option<String>), Error> {
        let code_page = self.options.code_page().map_err(|cause| Error::new(path, cause))?;
        let (text, guess) = text::decode(&text::read_bytes(path)?, path, code_page)?;
        self.note(path, guess.clone());
        Ok((text, guess))
    }

    /// Files that state a unit must state the same one. Any other is taken to be in it.
    pub fn agree_on(&mut self, unit: Option<Unit>, path: &Path) -> Result<(), Error> {
        if let Some((ours, theirs)) = self.sources.unit.zip(unit).filter(|(ours, theirs)| ours != theirs) {
            let cause = format!("it is in {theirs}, but an earlier file is in {ours}; convert both with --unit {ours}");
            return Err(Error::new(path, cause));
        }
        self.sources.unit = self.sources.unit.or(unit);
        Ok(())
    }

    pub fn keep_rescaling(&mut self, rescaling: Option<f64>) {
        let known = &mut self.sources.rescalings;
        known.extend(rescaling.filter(|rescaling| !known.contains(rescaling)));
    }

    /// Keeps how the item of this name was drawn.
    pub fn keep_artwork(&mut self, name: &str, artwork: Artwork) {
        self.sources.artwork.insert(name.to_owned(), artwork);
    }

    /// Takes it back, while the item's name may still change.
    pub fn take_artwork(&mut self, name: &str) -> Option<Artwork> {
        self.sources.artwork.remove(name)
    }

    /// Reads shapes that are no items, and so keeps nothing of their files but the unit.
    pub fn aside<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let mut kept = std::mem::take(&mut self.sources);
        self.sources.unit = kept.unit;
        // A sheet is itself a frame, and none may go missing.
        let for_items = (std::mem::take(&mut self.options.framed), std::mem::take(&mut self.options.skip_bad));
        let result = read(self);
        (self.options.framed, self.options.skip_bad) = for_items;
        kept.unit = self.sources.unit;
        self.sources = kept;
        result
    }

    /// The sources and the notes.
    pub fn finish(self) -> (Sources, Vec<String>) {
        let unit = self.options.unit.or(self.sources.unit);
        let scale_is_named = self.options.objective.or(self.stated_objective) == Some(Objective::Scale);
        (Sources { unit, scale_is_named, ..self.sources }, self.notes)
    }
}
