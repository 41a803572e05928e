//! One model part of a 3MF file: its objects and its build items.

use std::collections::HashMap;

use phipack_geometry::{DMat3, DVec3};

use super::package::key;
use super::xml::{Tag, for_each_tag};
use crate::read::fault::Fault;
use crate::read::mesh::faces::{Faces, number};
use crate::unit::Unit;
use crate::wording::excerpt;

/// The extensions that a file may require, by a word of their namespaces. The others change the shape.
const HARMLESS_EXTENSIONS: [&str; 5] = ["/core/", "/production/", "/material/", "/slice/", "/trianglesets/"];

#[derive(Default)]
pub(super) struct Model {
    pub unit: Option<Unit>,
    /// By their ids.
    pub objects: HashMap<usize, Resource>,
    pub items: Vec<Instance>,
}

/// An object as the file defines it.
#[derive(Default)]
pub(super) struct Resource {
    pub name: String,
    /// Supports and objects of the type `other` are not.
    pub is_material: bool,
    pub has_beams: bool,
    pub faces: Faces,
    pub components: Vec<Instance>,
}

/// A build item or a component.
#[derive(Clone)]
pub(super) struct Instance {
    /// The key of the model part that defines the object.
    pub part: String,
    pub id: usize,
    pub transform: Transform,
    pub is_printable: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Transform {
    pub linear: DMat3,
    pub shift: DVec3,
}

impl Transform {
    pub fn apply(&self, point: DVec3) -> DVec3 {
        self.linear * point + self.shift
    }

    pub fn after(&self, first: &Self) -> Self {
        Self { linear: self.linear * first.linear, shift: self.apply(first.shift) }
    }
}

pub(super) fn parse(text: &str, part: &str) -> Result<Model, Fault> {
    let mut model = Model::default();
    let mut objects: Vec<(usize, Resource)> = Vec::new();
    for_each_tag(text, |tag| {
        match (tag.parent, tag.name, objects.last_mut()) {
            ("vertices", "vertex", Some((_, object))) => {
                object.faces.add_vertex(["x", "y", "z"].map(|axis| tag.get(axis).and_then(number)), tag.offset)?;
            }
            ("triangles", "triangle", Some((_, object))) => {
                let ring = vec![tag.whole("v1")?, tag.whole("v2")?, tag.whole("v3")?];
                if ring.iter().any(|corner| *corner >= object.faces.vertices.len()) {
                    return Err(tag.fault("a triangle names a vertex that does not exist"));
                }
                object.faces.add_ring(ring, tag.offset)?;
            }
            ("components", "component", Some((_, object))) => object.components.push(instance(tag, part)?),
            ("mesh", "beamlattice", Some((_, object))) => object.has_beams = true,
            ("resources", "object", _) => {
                let is_material = !matches!(tag.get("type"), Some("support" | "other"));
                let name = tag.text("name").unwrap_or_default();
                objects.push((tag.whole("id")?, Resource { name, is_material, ..Resource::default() }));
            }
            ("build", "item", _) => model.items.push(instance(tag, part)?),
            ("", "model", _) => {
                require_known_extensions(tag)?;
                let name = tag.get("unit").unwrap_or("millimeter");
                let unknown = || tag.fault(format!("unknown unit {:?}", excerpt(name)));
                model.unit = Some(Unit::from_3mf(name).ok_or_else(unknown)?);
            }
            _ => {}
        }
        Ok(())
    })?;
    for (id, object) in objects {
        if model.objects.insert(id, object).is_some() {
            return Err(Fault { offset: None, cause: format!("two objects have the id {id}") });
        }
    }
    Ok(model)
}

fn require_known_extensions(model: &Tag<'_>) -> Result<(), Fault> {
    let required: Vec<&str> = model.get("requiredextensions").unwrap_or_default().split_whitespace().collect();
    let mut namespaces = model.attributes.iter().filter(|[prefix, ..]| *prefix == "xmlns");
    let is_harmless = |namespace: &str| HARMLESS_EXTENSIONS.iter().any(|word| namespace.contains(word));
    match namespaces.find(|[_, name, namespace]| !is_harmless(namespace) && required.contains(name)) {
        Some([.., namespace]) => {
            Err(model.fault(format!("it needs the extension {namespace}, which is not read; save it as a plain mesh")))
        }
        None => Ok(()),
    }
}

fn instance(tag: &Tag<'_>, own_part: &str) -> Result<Instance, Fault> {
    let words = tag.get("transform").filter(|words| !words.is_empty()).unwrap_or("1 0 0 0 1 0 0 0 1 0 0 0");
    let finite = |word| number(word).filter(|value| value.is_finite());
    let numbers: Option<Vec<f64>> = words.split_whitespace().map(finite).collect();
    let numbers =
        numbers.filter(|numbers| numbers.len() == 12).ok_or_else(|| tag.fault("a transform needs 12 numbers"))?;
    Ok(Instance {
        part: tag.text("path").map_or_else(|| own_part.to_owned(), |path| key(&path)),
        id: tag.whole("objectid")?,
        transform: Transform { linear: DMat3::from_cols_slice(&numbers), shift: DVec3::from_slice(&numbers[9..]) },
        is_printable: !matches!(tag.get("printable"), Some("0" | "false")),
    })
}
