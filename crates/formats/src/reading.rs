//! What is gathered while the files of one problem are read.

use std::path::Path;

use phipack_geometry::Shape;
use phipack_model::Objective;

use crate::error::rough;
use crate::{Error, Options, Sources, Unit, drawing, mesh, text};

pub(crate) struct Reading {
    pub options: Options,
    /// The `objective` of the problem file, if it has that key.
    pub stated_objective: Option<Objective>,
    sources: Sources,
    notes: Vec<String>,
}

impl Reading {
    pub fn new(options: &Options) -> Self {
        Self { options: options.clone(), stated_objective: None, sources: Sources::default(), notes: Vec::new() }
    }

    pub fn note(&mut self, path: &Path, notes: impl IntoIterator<Item = String>) {
        self.notes.extend(notes.into_iter().map(|note| format!("{}: {note}", path.display())));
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

    /// The parts of a drawing or a mesh, called `name`, or `name-1`, `name-2` and so on if there are several.
    pub fn parts(&mut self, path: &Path, name: &str, options: &Options) -> Result<Vec<(String, Shape)>, Error> {
        if mesh::is_mesh(path) {
            let solid = mesh::read_solid(path)?;
            let added = rough(100.0 * solid.added_volume() / solid.volume());
            let note = format!("packed as {} convex parts, which add {added} % to its volume", solid.parts().len());
            self.note(path, (added > 0.0).then_some(note));
            return Ok(vec![(name.to_owned(), Shape::Solid(solid))]);
        }
        if !drawing::is_drawing(path) {
            return Err(Error::new(path, "the file of an item must end in .dxf, .svg, .stl or .obj"));
        }
        let drawing = drawing::read(path, options)?;
        self.agree_on(drawing.unit, path)?;
        self.note(path, drawing.notes);
        let is_single = drawing.parts.len() == 1;
        let parts = drawing.parts.into_iter().zip(1..).map(|((shape, artwork), number): (_, usize)| {
            let name = if is_single { name.to_owned() } else { format!("{name}-{number}") };
            self.sources.artwork.insert(name.clone(), artwork);
            (name, shape)
        });
        Ok(parts.collect())
    }

    /// The sources and the notes.
    pub fn finish(self) -> (Sources, Vec<String>) {
        let unit = self.options.unit.or(self.sources.unit);
        let scale_is_named = self.options.objective.or(self.stated_objective) == Some(Objective::Scale);
        (Sources { unit, scale_is_named, ..self.sources }, self.notes)
    }
}
