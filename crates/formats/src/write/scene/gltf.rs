//! Binary glTF, the format of viewers: the data of each surface once, and one node for each copy.

use std::collections::HashMap;
use std::f64::consts::FRAC_1_SQRT_2;

use phipack_geometry::spatial::Bounds;
use phipack_geometry::{DQuat, DVec3, Shape};
use phipack_model::{Layout, Problem};
use serde_json::{Value, json};

use super::contents::{Contents, Instance, Surface};
use crate::sources::Sources;
use crate::unit::Unit;
use crate::write::palette::colour;
use crate::write::resizing::resizing_warning;

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_DATA: u32 = 34962;
const INDEX_DATA: u32 = 34963;
/// Bytes of the file's header and of those of its two chunks.
const HEADERS: usize = 28;
/// From sRGB to the linear colours of glTF, nearly.
const GAMMA: f64 = 2.2;

/// The binary chunk, with one view and one accessor for each array in it.
#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

/// The packing as a `.glb` file, which is in metres. A problem without a unit is taken to be in millimetres.
pub fn scene_glb(problem: &Problem, layout: &Layout, sources: &Sources) -> Vec<u8> {
    let Contents { surfaces, instances } = Contents::of(problem, layout);
    let mut buffer = Buffer::default();
    let primitives: Vec<(Value, DVec3)> = surfaces.iter().map(|surface| buffer.primitive(surface, problem)).collect();
    // In glTF, y is up.
    let upright = [-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2];
    let metres = DVec3::splat(sources.unit.unwrap_or(Unit::Millimetre).factor_to(Unit::Metre));
    let children: Vec<usize> = (1..=instances.len()).collect();
    let mut nodes = vec![json!({ "name": problem.name, "rotation": upright, "scale": metres, "children": children })];
    // A colour belongs to a mesh, so each item has one. Those of spheres all point to the same data.
    let mut meshes = Vec::new();
    let mut materials = Vec::new();
    let mut mesh_of = HashMap::new();
    for Instance { item, surface, scale, motion } in instances {
        let name = &problem.items[item].name;
        let (primitive, centre) = &primitives[surface];
        let mesh = *mesh_of.entry(item).or_insert_with(|| {
            let mut primitive = primitive.clone();
            primitive["material"] = materials.len().into();
            materials.push(material(name, colour(item)));
            meshes.push(json!({ "name": name, "primitives": [primitive] }));
            meshes.len() - 1
        });
        nodes.push(json!({
            "name": name,
            "mesh": mesh,
            "translation": motion.apply(scale * *centre),
            "rotation": DQuat::from_mat3(&motion.turn).to_array().map(|entry| entry.clamp(-1.0, 1.0)),
            "scale": DVec3::splat(scale),
        }));
    }
    let mut document = json!({
        "asset": { "version": "2.0", "generator": "phipack" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": nodes,
        "meshes": meshes,
        "materials": materials,
        "accessors": buffer.accessors,
        "bufferViews": buffer.views,
        "buffers": [{ "byteLength": buffer.bytes.len() }],
    });
    if let Some(warning) = resizing_warning(problem, sources, Some(layout.scale)) {
        document["asset"]["extras"] = json!({ "warning": warning });
    }
    container(document.to_string().into_bytes(), &buffer.bytes)
}

fn material(name: &str, colour: [u8; 3]) -> Value {
    let [red, green, blue] = colour.map(|channel| (f64::from(channel) / 255.0).powf(GAMMA));
    let paint = json!({ "baseColorFactor": [red, green, blue, 1], "metallicFactor": 0, "roughnessFactor": 0.7 });
    json!({ "name": name, "pbrMetallicRoughness": paint })
}

fn container(mut document: Vec<u8>, binary: &[u8]) -> Vec<u8> {
    document.resize(document.len().next_multiple_of(4), b' ');
    let word = |value: usize| (value as u32).to_le_bytes();
    let header = [*b"glTF", word(2), word(HEADERS + document.len() + binary.len()), word(document.len()), *b"JSON"];
    [header.as_flattened(), &document, &word(binary.len()), b"BIN\0", binary].concat()
}

impl Buffer {
    /// The surface about its centre, and that centre: single precision would blur a solid far from its origin.
    fn primitive(&mut self, Surface { mesh, item }: &Surface, problem: &Problem) -> (Value, DVec3) {
        let centre = mesh.bounds().centre();
        let mut attributes = json!({ "POSITION": self.vectors(mesh.vertices.iter().map(|vertex| *vertex - centre)) });
        if matches!(problem.items[*item].shape, Shape::Sphere { .. }) {
            attributes["NORMAL"] = self.vectors(mesh.vertices.iter().map(|vertex| vertex.normalize())).into();
        }
        (json!({ "attributes": attributes, "indices": self.indices(mesh.triangles.as_flattened()) }), centre)
    }

    fn vectors(&mut self, vectors: impl Iterator<Item = DVec3>) -> usize {
        let rounded: Vec<DVec3> = vectors.map(|vector| vector.as_vec3().as_dvec3()).collect();
        let Bounds { low, high } = Bounds::around(rounded.iter().copied());
        let accessor =
            json!({ "componentType": FLOAT, "type": "VEC3", "count": rounded.len(), "min": low, "max": high });
        let numbers = rounded.iter().flat_map(|vector| vector.as_vec3().to_array());
        self.add(numbers.flat_map(f32::to_le_bytes), accessor, VERTEX_DATA)
    }

    fn indices(&mut self, indices: &[u32]) -> usize {
        let accessor = json!({ "componentType": UNSIGNED_INT, "type": "SCALAR", "count": indices.len() });
        self.add(indices.iter().flat_map(|index| index.to_le_bytes()), accessor, INDEX_DATA)
    }

    fn add(&mut self, bytes: impl Iterator<Item = u8>, mut accessor: Value, target: u32) -> usize {
        let index = self.views.len();
        let start = self.bytes.len();
        self.bytes.extend(bytes);
        let length = self.bytes.len() - start;
        self.views.push(json!({ "buffer": 0, "byteOffset": start, "byteLength": length, "target": target }));
        accessor["bufferView"] = index.into();
        self.accessors.push(accessor);
        index
    }
}
