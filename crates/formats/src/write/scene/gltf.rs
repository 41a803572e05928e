//! Binary glTF, the format of viewers: one mesh for each item, and one node for each copy.

use std::f64::consts::FRAC_1_SQRT_2;

use phipack_geometry::spatial::Bounds;
use phipack_geometry::{DVec3, Shape};
use phipack_model::{Layout, Placement, Problem};
use serde_json::{Value, json};

use crate::sources::Sources;
use crate::write::palette::colour;
use crate::write::resizing::resizing_warning;
use crate::write::solids::item_triangles;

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

/// The packing as a `.glb` file.
pub fn scene_glb(problem: &Problem, layout: &Layout, sources: &Sources) -> Vec<u8> {
    let mut buffer = Buffer::default();
    let mut meshes = Vec::new();
    let mut materials = Vec::new();
    let mut centres = Vec::new();
    for (index, item) in problem.items.iter().enumerate() {
        let mesh = item_triangles(&item.shape, usize::MAX);
        // Single precision would blur a solid that lies far from its origin.
        let centre = mesh.bounds().centre();
        let mut attributes = json!({ "POSITION": buffer.vectors(mesh.vertices.iter().map(|vertex| *vertex - centre)) });
        if matches!(item.shape, Shape::Sphere { .. }) {
            attributes["NORMAL"] = buffer.vectors(mesh.vertices.iter().map(|vertex| vertex.normalize())).into();
        }
        let indices = buffer.indices(mesh.triangles.as_flattened());
        let primitive = json!({ "attributes": attributes, "indices": indices, "material": index });
        meshes.push(json!({ "name": item.name, "primitives": [primitive] }));
        let [red, green, blue] = colour(index).map(|channel| (f64::from(channel) / 255.0).powf(GAMMA));
        let paint = json!({ "baseColorFactor": [red, green, blue, 1], "metallicFactor": 0, "roughnessFactor": 0.7 });
        materials.push(json!({ "name": item.name, "pbrMetallicRoughness": paint }));
        centres.push(centre);
    }
    // In glTF, y is up.
    let upright = [-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2];
    let children: Vec<usize> = (1..=layout.placements.len()).collect();
    let mut nodes = vec![json!({ "name": problem.name, "rotation": upright, "children": children })];
    for &Placement { item, pose, .. } in &layout.placements {
        let (position, rotation) = pose.in_space();
        nodes.push(json!({
            "name": problem.items[item].name,
            "mesh": item,
            "translation": position + layout.scale * (rotation * centres[item]),
            "rotation": rotation.to_array().map(|entry| entry.clamp(-1.0, 1.0)),
            "scale": DVec3::splat(layout.scale),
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

fn container(mut document: Vec<u8>, binary: &[u8]) -> Vec<u8> {
    document.resize(document.len().next_multiple_of(4), b' ');
    let word = |value: usize| (value as u32).to_le_bytes();
    let header = [*b"glTF", word(2), word(HEADERS + document.len() + binary.len()), word(document.len()), *b"JSON"];
    [header.as_flattened(), &document, &word(binary.len()), b"BIN\0", binary].concat()
}

impl Buffer {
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
