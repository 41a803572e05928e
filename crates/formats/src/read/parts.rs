//! The shapes in a drawing or a mesh.

use std::path::{Path, PathBuf};

use phipack_geometry::Bounds;
use phipack_model::Item;

use super::context::Context;
use super::conversion;
use super::drawing::{self, Drawing};
use super::mesh::{self, Solids};
use super::options::Options;
use crate::error::Error;
use crate::extent::Extent;
use crate::unit::Unit;

/// Each part with its name, and with the count and the rotation that its file gives it.
pub(super) type Parts = Vec<Item>;

pub(super) fn has_parts(path: &Path) -> bool {
    drawing::is_drawing(path) || mesh::is_mesh(path)
}

/// A file that another file names. What was written on Windows should work on the cluster.
pub(super) fn find(folder: &Path, written: &str) -> PathBuf {
    Some(folder.join(written)).filter(|path| path.exists()).unwrap_or_else(|| folder.join(written.replace('\\', "/")))
}

/// The parts are called `name`, or `name-1`, `name-2` and so on if there are several. `options` are this file's own.
pub(super) fn read(path: &Path, name: &str, options: &Options, context: &mut Context) -> Result<Parts, Error> {
    if drawing::is_drawing(path) {
        of_drawing(path, name, options, context)
    } else if mesh::is_mesh(path) {
        of_mesh(path, name, options, context)
    } else {
        let unknown = || "the file of an item must end in .dxf, .svg, .stl, .obj, .ply or .3mf".to_owned();
        Err(Error::new(path, conversion::advice(path).unwrap_or_else(unknown)))
    }
}

fn of_drawing(path: &Path, name: &str, options: &Options, context: &mut Context) -> Result<Parts, Error> {
    let Drawing { parts, unit, notes, rescaling, doubts } = drawing::read(path, name, options)?;
    if let Some(doubts) = doubts {
        context.doubts.push((path.display().to_string(), doubts.clone()));
        if !options.skip_bad || parts.is_empty() {
            let lines: String = doubts.causes.iter().map(|cause| format!("\n  {cause}")).collect();
            return Err(Error::new(path, format!("the drawing cannot be read as parts:{lines}\n  {}", doubts.advice)));
        }
        let left_out = |cause: &String| format!("left out with all that it holds, as --skip-bad asks: {cause}");
        context.note(path, doubts.causes.iter().map(left_out));
    }
    context.agree_on(unit, path)?;
    context.note(path, notes);
    context.keep_rescaling(rescaling);
    let around = parts.iter().map(|(item, _)| Extent::bounds(&item.shape)).reduce(Bounds::union);
    context.extents.extend(around.map(|bounds| Extent::new(path, bounds, unit)));
    let keep = |(item, artwork): (Item, _)| {
        context.keep_artwork(&item.name, artwork);
        item
    };
    Ok(parts.into_iter().map(keep).collect())
}

fn of_mesh(path: &Path, name: &str, options: &Options, context: &mut Context) -> Result<Parts, Error> {
    let Solids { items, unit, notes } = mesh::read(path, name, options)?;
    context.agree_on(unit, path)?;
    context.note(path, notes);
    let is_surprising = options.unit.is_none() && unit != Some(Unit::Millimetre);
    let warning = |unit| format!("its unit, {unit}, is taken for the whole problem; --unit mm converts it");
    context.note(path, unit.filter(|_| is_surprising).map(warning));
    Ok(items)
}
