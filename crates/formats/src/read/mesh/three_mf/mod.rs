//! 3MF. Each build item is one copy of a rigid solid: its object, with all that object's components.

mod model;
mod package;
mod slicer;
mod xml;

use std::collections::HashMap;
use std::path::Path;

use phipack_geometry::DMat3;
use phipack_model::Rotation;

use self::model::{Instance, Model, Resource};
use self::package::{Package, key};
use self::slicer::Settings;
use super::faces::{Build, Faces, MOST_TRIANGLES, MOST_VERTICES, Object, too_many_triangles};
use crate::error::Error;
use crate::read::fault::Fault;
use crate::read::options::Options;

const RELATIONSHIPS: &str = "_rels/.rels";
const USUAL_ROOT: &str = "3d/3dmodel.model";
const DEEPEST: usize = 32;
/// Of all distinct objects together, each counted as often as it is used.
const MOST_COMPONENTS: usize = 100_000;
/// Transforms are the same if they agree to so many digits. Files often keep only six.
const SAME_DIGITS: usize = 5;

struct Reader<'a> {
    package: Package<'a>,
    root: String,
    /// By the keys of their parts, once they are needed.
    models: HashMap<String, Model>,
    settings: HashMap<usize, Settings>,
    components: usize,
    triangles: usize,
    vertices: usize,
    /// Meshes that are no material.
    helpers: usize,
}

pub(super) fn read(bytes: &[u8], path: &Path, options: &Options) -> Result<Build, Error> {
    let turns_freely = matches!(options.rotation, None | Some(Rotation::Free));
    Reader::open(bytes).and_then(|reader| reader.build(turns_freely)).map_err(|cause| Error::new(path, cause))
}

/// `None` if the package has no such part.
fn parse<T>(
    package: &mut Package,
    part: &str,
    read: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<Option<T>, String> {
    let located = |text: String| read(&text).map_err(|fault| fault.locate(Path::new(part), &text).to_string());
    package.text(part)?.map(located).transpose()
}

impl<'a> Reader<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let mut package = Package::open(bytes)?;
        let mut root = USUAL_ROOT.to_owned();
        parse(&mut package, RELATIONSHIPS, |text| {
            xml::for_each_tag(text, |tag| {
                if tag.get("Type").is_some_and(|kind| kind.ends_with("/3dmodel")) {
                    root = key(&tag.text("Target").unwrap_or_default());
                }
                Ok(())
            })
        })?;
        let mut settings = HashMap::new();
        for part in slicer::PARTS {
            parse(&mut package, part, |text| slicer::parse(text, &mut settings))?;
        }
        let models = HashMap::new();
        Ok(Self { package, root, models, settings, components: 0, triangles: 0, vertices: 0, helpers: 0 })
    }

    fn model(&mut self, part: &str) -> Result<&Model, String> {
        if !self.models.contains_key(part) {
            let model = parse(&mut self.package, part, |text| model::parse(text, part))?;
            self.models.insert(part.to_owned(), model.ok_or_else(|| format!("the file lacks its model {part}"))?);
        }
        Ok(&self.models[part])
    }

    fn object(&self, Instance { part, id, .. }: &Instance) -> Result<(&Resource, Option<&Settings>), String> {
        let object = self.models[part].objects.get(id).ok_or_else(|| format!("{part} has no object {id}"))?;
        Ok((object, self.settings.get(id).filter(|_| *part == self.root)))
    }

    fn build(mut self, turns_freely: bool) -> Result<Build, String> {
        let root = self.model(&self.root.clone())?;
        let unit = root.unit;
        let (items, unprinted): (Vec<_>, Vec<_>) = root.items.iter().cloned().partition(|item| item.is_printable);
        let mut kinds: Vec<(Instance, usize)> = Vec::new();
        let mut indices = HashMap::new();
        for item in items {
            let kind = (item.part.clone(), item.id, likeness(item.transform.linear, turns_freely));
            let index = *indices.entry(kind).or_insert(kinds.len());
            kinds.extend((index == kinds.len()).then_some((item, 0)));
            kinds[index].1 += 1;
        }
        // All is counted before any mesh is copied, so that a file past the limits is refused at once.
        let mut plans = Vec::new();
        for (item, count) in kinds {
            let mut meshes = Vec::new();
            self.gather(item.clone(), 0, &mut meshes)?;
            plans.extend((!meshes.is_empty()).then_some((item, count, meshes)));
        }
        let mut objects = Vec::new();
        for (item, count, meshes) in plans {
            let (object, settings) = self.object(&item)?;
            let name = settings.and_then(|settings| settings.name.as_ref()).unwrap_or(&object.name).clone();
            objects.push(Object { name, faces: self.faces(&meshes)?, count });
        }
        if objects.is_empty() {
            return Err("its build has no item with a mesh to print".into());
        }
        let counted = [
            (unprinted.len(), "build items left out, as they are marked as not to be printed"),
            (self.helpers, "supports, modifiers and negative volumes left out, here and in exports"),
        ];
        let notes = counted.into_iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{what}: {count}"));
        Ok(Build { objects, unit, notes: notes.collect() })
    }

    /// Adds the object and its components, as far as they have triangles, each with its whole transform.
    fn gather(&mut self, instance: Instance, depth: usize, meshes: &mut Vec<Instance>) -> Result<(), String> {
        if depth > DEEPEST {
            return Err(format!("an object holds itself, or its components are nested more than {DEEPEST} deep"));
        }
        self.model(&instance.part)?;
        let (object, settings) = self.object(&instance)?;
        if !object.is_material {
            self.helpers += 1;
            return Ok(());
        } else if object.has_beams {
            return Err(format!("object {} is a lattice of beams; save it as a plain mesh", instance.id));
        }
        let is_helper = |component: &&Instance| {
            settings.is_some_and(|settings| settings.helper_components.binary_search(&component.id).is_ok())
        };
        let (helpers, components): (Vec<&Instance>, Vec<&Instance>) = object.components.iter().partition(is_helper);
        let placed = |own: &Instance| Instance { transform: instance.transform.after(&own.transform), ..own.clone() };
        let components: Vec<Instance> = components.into_iter().map(placed).collect();
        let helpers = helpers.len() + settings.map_or(0, |settings| settings.helper_triangles.len());
        let (triangles, vertices) = (object.faces.rings.len(), object.faces.vertices.len());
        self.helpers += helpers;
        self.components += components.len() + helpers;
        self.triangles += triangles;
        self.vertices += vertices;
        if self.components > MOST_COMPONENTS {
            return Err(format!("there are more than {MOST_COMPONENTS} components, the limit"));
        } else if self.triangles > MOST_TRIANGLES {
            return Err(too_many_triangles());
        } else if self.vertices > MOST_VERTICES {
            return Err(format!("there are more than {MOST_VERTICES} vertices, the limit"));
        }
        meshes.extend((triangles > 0).then_some(instance));
        components.into_iter().try_for_each(|component| self.gather(component, depth + 1, meshes))
    }

    fn faces(&self, meshes: &[Instance]) -> Result<Faces, String> {
        let mut faces = Faces::default();
        for mesh in meshes {
            let (object, settings) = self.object(mesh)?;
            let first = faces.vertices.len();
            faces.vertices.extend(object.faces.vertices.iter().map(|vertex| mesh.transform.apply(*vertex)));
            let corners = if mesh.transform.linear.determinant() < 0.0 { [0, 2, 1] } else { [0, 1, 2] };
            let is_material = |(index, _): &(usize, _)| !settings.is_some_and(|own| own.is_helper_triangle(*index));
            let rings = object.faces.rings.iter().enumerate().filter(is_material);
            faces.rings.extend(rings.map(|(_, ring)| corners.map(|corner| first + ring[corner]).to_vec()));
        }
        Ok(faces)
    }
}

/// What is equal for two transforms that make the same item of an object. Its turn counts only where that is restricted.
fn likeness(linear: DMat3, turns_freely: bool) -> (String, [i64; 9], bool) {
    let telling = if turns_freely { linear.transpose() * linear } else { linear }.to_cols_array();
    let size = telling.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
    let shares = telling.map(|entry| (entry / size * 10_f64.powi(SAME_DIGITS as i32 - 1)).round() as i64);
    (format!("{size:.*e}", SAME_DIGITS - 1), shares, linear.determinant() < 0.0)
}
