//! The shapes in a drawing or a mesh.

use std::path::Path;

use phipack_geometry::Shape;

use super::context::Context;
use super::options::Options;
use super::{drawing, mesh};
use crate::error::Error;
use crate::wording::rough;

/// Each part with its name.
pub(super) type Parts = Vec<(String, Shape)>;

pub(super) fn has_parts(path: &Path) -> bool {
    drawing::is_drawing(path) || mesh::is_mesh(path)
}

/// The parts are called `name`, or `name-1`, `name-2` and so on if there are several. `options` are this file's own.
pub(super) fn read(path: &Path, name: &str, options: &Options, context: &mut Context) -> Result<Parts, Error> {
    if drawing::is_drawing(path) {
        of_drawing(path, name, options, context)
    } else if mesh::is_mesh(path) {
        of_mesh(path, name, context)
    } else {
        Err(Error::new(path, "the file of an item must end in .dxf, .svg, .stl or .obj"))
    }
}

fn of_drawing(path: &Path, name: &str, options: &Options, context: &mut Context) -> Result<Parts, Error> {
    let drawn = drawing::read(path, options)?;
    context.agree_on(drawn.unit, path)?;
    context.note(path, drawn.notes);
    let is_single = drawn.parts.len() == 1;
    let parts = drawn.parts.into_iter().zip(1..).map(|((shape, artwork), number): (_, usize)| {
        let name = if is_single { name.to_owned() } else { format!("{name}-{number}") };
        context.keep_artwork(&name, artwork);
        (name, shape)
    });
    Ok(parts.collect())
}

fn of_mesh(path: &Path, name: &str, context: &mut Context) -> Result<Parts, Error> {
    let solid = mesh::read_solid(path)?;
    let added = rough(100.0 * solid.added_volume() / solid.volume());
    let note = format!("packed as {} convex parts, which add {added} % to its volume", solid.parts().len());
    context.note(path, (added > 0.0).then_some(note));
    Ok(vec![(name.to_owned(), Shape::Solid(solid))])
}
