//! What the project of a slicer says beside its model: the names of objects, and which of their meshes only carry
//! settings. PrusaSlicer gives those as ranges of triangles, and Bambu Studio and OrcaSlicer as components.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::xml::for_each_tag;
use crate::read::fault::Fault;

pub(super) const PARTS: [&str; 2] = ["metadata/slic3r_pe_model.config", "metadata/model_settings.config"];

/// For one object of the root model.
#[derive(Default)]
pub(super) struct Settings {
    pub name: Option<String>,
    /// Modifiers, negative volumes, and blockers and enforcers of support.
    pub helper_triangles: Vec<RangeInclusive<usize>>,
    /// Likewise, by the ids of their objects.
    pub helper_components: Vec<usize>,
}

/// Adds what a part says, by the object's id.
pub(super) fn parse(text: &str, objects: &mut HashMap<usize, Settings>) -> Result<(), Fault> {
    let mut id = 0;
    let mut volume = None;
    for_each_tag(text, |tag| {
        if tag.name == "object" {
            id = tag.whole("id")?;
        }
        let object = objects.entry(id).or_default();
        match (tag.parent, tag.name, tag.get("key").zip(tag.get("value"))) {
            ("object", "metadata", Some(("name", _))) => object.name = tag.text("value"),
            ("object", "part", _) if tag.get("subtype").is_some_and(|kind| kind != "normal_part") => {
                object.helper_components.push(tag.whole("id")?);
            }
            ("object", "volume", _) => volume = Some(tag.whole("firstid")?..=tag.whole("lastid")?),
            ("volume", "metadata", Some(("volume_type", "ModelPart"))) => {}
            ("volume", "metadata", Some(("volume_type", _) | ("modifier", "1"))) => {
                object.helper_triangles.extend(volume.take());
            }
            _ => {}
        }
        Ok(())
    })?;
    for object in objects.values_mut() {
        object.helper_triangles.sort_by_key(|range| *range.start());
        object.helper_components.sort_unstable();
    }
    Ok(())
}

impl Settings {
    pub fn is_helper_triangle(&self, index: usize) -> bool {
        let begun = self.helper_triangles.partition_point(|range| *range.start() <= index);
        self.helper_triangles[..begun].last().is_some_and(|range| range.contains(&index))
    }
}
