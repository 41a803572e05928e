//! 3MF, the format of slicers: one object for each surface, and one build item for each copy.

use std::io::{Cursor, Write};

use phipack_model::{Layout, Problem};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::contents::{Contents, Instance, Surface};
use crate::sources::Sources;
use crate::unit::Unit;
use crate::write::markup::escaped;
use crate::write::palette::{colour, hex};
use crate::write::resizing::resizing_warning;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
const CONTENT_TYPES: &str = "<Types xmlns=\"http://schemas.openxmlformats.org/package/2006/content-types\">\
    <Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\
    <Default Extension=\"model\" ContentType=\"application/vnd.ms-package.3dmanufacturing-3dmodel+xml\"/></Types>\n";
const RELATIONSHIPS: &str = "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">\
    <Relationship Target=\"/3D/3dmodel.model\" Id=\"model\" \
    Type=\"http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel\"/></Relationships>\n";
/// The id of the first object. The materials have 1.
const FIRST_OBJECT: usize = 2;

/// The packing as a 3MF file, with all digits. A problem without a unit is taken to be in millimetres.
pub fn scene_3mf(problem: &Problem, layout: &Layout, sources: &Sources) -> Vec<u8> {
    let model = model(problem, layout, sources);
    let files = [("[Content_Types].xml", CONTENT_TYPES), ("_rels/.rels", RELATIONSHIPS), ("3D/3dmodel.model", &model)];
    let write = || {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, text) in files {
            let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
            archive.start_file(name, options.large_file(text.len() >= 1 << 31))?;
            archive.write_all(DECLARATION.as_bytes())?;
            archive.write_all(text.as_bytes())?;
        }
        archive.finish()
    };
    write().expect("writing to memory does not fail").into_inner()
}

fn model(problem: &Problem, layout: &Layout, sources: &Sources) -> String {
    let Contents { surfaces, instances } = Contents::of(problem, layout);
    let (unit, factor) = sources.unit.unwrap_or(Unit::Millimetre).in_3mf();
    let mut xml = format!(
        "<model unit=\"{unit}\" xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n\
         <metadata name=\"Title\">{}</metadata>\n",
        escaped(&problem.name)
    );
    if let Some(warning) = resizing_warning(problem, sources, Some(layout.scale)) {
        xml += &format!("<metadata name=\"Description\">{}</metadata>\n", escaped(&warning));
    }
    xml += "<resources>\n";
    let material = |&Surface { item, .. }: &Surface| {
        format!("<base name=\"{}\" displaycolor=\"{}\"/>\n", escaped(&problem.items[item].name), hex(colour(item)))
    };
    if !surfaces.is_empty() {
        xml += &format!(
            "<basematerials id=\"1\">\n{}</basematerials>\n",
            String::from_iter(surfaces.iter().map(material))
        );
    }
    for (index, Surface { mesh, item }) in surfaces.iter().enumerate() {
        let id = FIRST_OBJECT + index;
        let name = escaped(&problem.items[*item].name);
        xml += &format!("<object id=\"{id}\" name=\"{name}\" type=\"model\" pid=\"1\" pindex=\"{index}\">\n");
        xml += "<mesh><vertices>\n";
        for [x, y, z] in mesh.vertices.iter().map(|vertex| (factor * *vertex).to_array()) {
            xml += &format!("<vertex x=\"{x}\" y=\"{y}\" z=\"{z}\"/>\n");
        }
        xml += "</vertices><triangles>\n";
        for [a, b, c] in &mesh.triangles {
            xml += &format!("<triangle v1=\"{a}\" v2=\"{b}\" v3=\"{c}\"/>\n");
        }
        xml += "</triangles></mesh></object>\n";
    }
    xml += "</resources>\n<build>\n";
    // A build lies in the positive octant, but round containers are centred on the origin.
    let corner = layout.room(problem).low;
    for Instance { item, surface, scale, motion } in instances {
        let position = factor * (motion.position - corner);
        let numbers = (scale * motion.turn).to_cols_array().into_iter().chain(position.to_array());
        let transform = numbers.map(|number| number.to_string()).collect::<Vec<_>>().join(" ");
        let id = FIRST_OBJECT + surface;
        let name = escaped(&problem.items[item].name);
        xml += &format!("<item objectid=\"{id}\" transform=\"{transform}\" partnumber=\"{name}\"/>\n");
    }
    xml + "</build>\n</model>\n"
}
