//! From whatever files a user brings to one problem.

use std::path::{Path, PathBuf};

use phipack_model::{Container, ContainerShape, Item, Objective, Problem, Subject};

use super::context::Context;
use super::drawing::Doubts;
use super::options::Options;
use super::quantity::{self, Quantity, without_quantity};
use super::text::stem;
use super::{conversion, folder, list, names, parts, problem};
use crate::covering::covered;
use crate::error::Error;
use crate::extent::Extent;
use crate::sources::Sources;

/// A valid problem, with what else its files said.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    pub problem: Problem,
    pub sources: Sources,
    /// What was mended, replaced or left out. The user should see these.
    pub notes: Vec<String>,
    /// The size of each drawing, by which a wrong unit shows.
    pub extents: Vec<Extent>,
}

/// Whether the path holds parts alone, as a drawing, a mesh, a CSV list or a folder does, and not a whole problem.
/// Kinds of file that are not read count too, and are refused along with the job's other bad files.
pub fn holds_parts(path: impl AsRef<Path>) -> bool {
    let path = without_quantity(path.as_ref());
    parts::has_parts(path) || list::is_list(path) || path.is_dir() || conversion::advice(path).is_some()
}

/// Reads and validates one problem: either from one problem file, or from any number of files of parts. Without a
/// container in `options`, parts go into the rectangle of least area or the box of least volume.
pub fn read_input(paths: &[impl AsRef<Path>], options: &Options) -> Result<Input, Error> {
    let mut context = Context::new(options);
    let problem = read_in(paths, &mut context)?;
    Ok(input(problem, context))
}

/// Reads and validates the text of a problem file. `path` gives the syntax, the default name, and the folder of any
/// files that the problem names.
pub fn parse_input(text: &str, path: &Path) -> Result<Input, Error> {
    let mut context = Context::new(&Options::default());
    let problem = problem::parse(text, path, &mut context)?;
    Ok(input(problem, context))
}

fn input(problem: Problem, mut context: Context) -> Input {
    let extents = std::mem::take(&mut context.extents);
    let (sources, mut notes) = context.finish();
    let misfit =
        |index: usize| format!("item {:?} fits none of the stock, and is left over", problem.items[index].name);
    notes.extend(problem.misfits().into_iter().map(misfit));
    Input { problem, sources, notes, extents }
}

/// The outlines in doubt, by the file, whether or not the files make a problem.
pub(crate) fn doubts(paths: &[impl AsRef<Path>], options: &Options) -> Vec<(String, Doubts)> {
    let mut context = Context::new(options);
    _ = read_in(paths, &mut context);
    context.doubts
}

fn read_in(paths: &[impl AsRef<Path>], context: &mut Context) -> Result<Problem, Error> {
    let paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
    match paths.iter().find(|path| !holds_parts(path)) {
        None => of_parts(&paths, context),
        Some(path) if paths.len() > 1 => {
            Err(Error::new(path, "a problem file stands alone; only files of parts can be read together"))
        }
        Some(path) => {
            let (text, guess) = context.text(path)?;
            // A wrong guess at the encoding may be what breaks the syntax.
            let explain = |error: Error| match &guess {
                Some(guess) => Error { cause: format!("{} ({guess})", error.cause), ..error },
                None => error,
            };
            problem::parse(&text, path, context).map_err(explain)
        }
    }
}

/// As [`read_input`], for one file and no options.
pub fn read_problem(path: impl AsRef<Path>) -> Result<Problem, Error> {
    Ok(covered(read_input(&[path], &Options::default())?.problem))
}

/// As [`parse_input`], for the problem alone.
pub fn parse_problem(text: &str, path: impl AsRef<Path>) -> Result<Problem, Error> {
    Ok(covered(parse_input(text, path.as_ref())?.problem))
}

/// The files that the arguments name, with each folder replaced by its files, and how often each is wanted.
fn files_of(arguments: &[&Path], context: &mut Context) -> Result<Vec<(PathBuf, Quantity)>, Error> {
    let mut files = Vec::new();
    for argument in arguments {
        let (path, quantity) = quantity::of(argument)?;
        if path.is_dir() {
            let (found, notes) = folder::read(path)?;
            context.note(path, notes);
            files.extend(found.into_iter().map(|file| (file, quantity)));
        } else {
            files.push((path.to_owned(), quantity));
        }
    }
    Ok(files)
}

fn of_parts(paths: &[&Path], context: &mut Context) -> Result<Problem, Error> {
    let first = paths.first().map_or(Path::new(""), |path| without_quantity(path));
    let options = context.options.clone();
    let mut items = Vec::new();
    let (files, quantities): (Vec<_>, Vec<_>) = files_of(paths, context)?.into_iter().unzip();
    // The index of each item's file, and how it was drawn.
    let mut origins = Vec::new();
    let mut artworks = Vec::new();
    let mut errors = Vec::new();
    for (index, (path, quantity)) in files.iter().zip(quantities).enumerate() {
        let read = if list::is_list(path) {
            list::read(path, items.len(), context)
        } else {
            parts::read(path, &stem(path), &options, context)
        };
        errors.extend(read.as_ref().err().cloned());
        items.extend(context.unless_skipped(read).unwrap_or_default());
        items[origins.len()..].iter_mut().for_each(|item| quantity.apply(item));
        artworks.extend(items[origins.len()..].iter().map(|item| context.take_artwork(&item.name)));
        origins.resize(items.len(), index);
    }
    names::distinguish(&mut items, &origins, &files);
    for (item, artwork) in items.iter().zip(artworks) {
        artwork.into_iter().for_each(|artwork| context.keep_artwork(&item.name, artwork));
    }
    if (!options.skip_bad || items.is_empty())
        && let Some(error) = all_at_once(errors, !items.is_empty() || !context.doubts.is_empty(), &options)
    {
        return Err(error);
    }
    // To fill stock with one part is to ask how many fit.
    let is_counted = options.count.is_some() || paths != [first] || list::is_list(first);
    if let ([item @ Item { count: 1, .. }], Some(Objective::Value), false) =
        (&mut items[..], options.objective, is_counted)
    {
        Quantity::Any.apply(item);
    }
    let is_spatial = items.first().is_some_and(|item| item.shape.dimension() == 3);
    let shape = if is_spatial { ContainerShape::Box } else { ContainerShape::Rectangle };
    let container = Container { sizes: vec![None; shape.size_names().len()], shape, obstacles: Vec::new() };
    let mut problem = problem::plain_problem(stem(first), container, items);
    problem::apply_options(&mut problem, context)?;
    problem.validate().map_err(|invalid| match invalid.subject {
        Subject::Item(index) => Error::new(&files[origins[index]], invalid),
        Subject::Stock(index) => Error::new(Path::new(&options.stock[index].written), invalid),
        _ => Error::new(first, invalid),
    })?;
    Ok(problem)
}

/// The first error, with the others after it.
fn all_at_once(errors: Vec<Error>, has_more: bool, options: &Options) -> Option<Error> {
    let mut errors = errors.into_iter();
    let mut first = errors.next()?;
    first.cause.extend(errors.map(|error| format!("\n{error}")));
    if has_more && !options.skip_bad {
        first.cause +=
            "\n--skip-bad goes on without what is listed here, and inspect --draw marks the spots in drawings.";
    }
    Some(first)
}
