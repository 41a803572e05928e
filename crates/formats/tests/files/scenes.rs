//! The units, places and sizes of 3MF and glTF files.

use std::collections::HashSet;

use phipack_formats::{Sources, Unit, parse_problem, scene_3mf, scene_glb};
use phipack_geometry::{DQuat, DVec3, Shape};
use phipack_model::{Layout, Pose, Problem};
use serde_json::Value;

use crate::{assert_near, options, read, read_with};

fn unturned(problem: &Problem, size: f64, positions: impl IntoIterator<Item = DVec3>) -> Layout {
    let poses = positions.into_iter().map(|position| Pose::Spatial { position, rotation: DQuat::IDENTITY });
    Layout::new(vec![size; problem.container.sizes.len()], problem.placements(poses))
}

fn model_of(bytes: Vec<u8>) -> String {
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
    std::io::read_to_string(archive.by_name("3D/3dmodel.model").unwrap()).unwrap()
}

fn document_of(glb: &[u8]) -> Value {
    serde_json::from_slice(&glb[20..20 + u32::from_le_bytes(glb.as_chunks().0[3]) as usize]).unwrap()
}

#[test]
fn a_scene_has_its_true_size_and_a_build_lies_in_the_positive_octant() {
    let text = "container = { shape = 'sphere' }\nitems = [{ shape = 'box', width = 2, depth = 2, height = 2 }]";
    let problem = parse_problem(text, "a.toml").unwrap();
    let layout = unturned(&problem, 3.0, [DVec3::ZERO]);
    for (unit, name, millimetres) in
        [(None, "millimeter", 1.0), (Some(Unit::Inch), "inch", 25.4), (Some(Unit::Decimetre), "millimeter", 100.0)]
    {
        let mut sources = Sources::default();
        sources.unit = unit;
        let bytes = scene_3mf(&problem, &layout, &sources);
        let back = read_with("a.3mf", &bytes, &options(|options| options.unit = Some(Unit::Millimetre))).unwrap();
        let Shape::Solid(solid) = &back.problem.items[0].shape else { panic!("no solid") };
        assert_near(solid.bounds().low.min_element(), 2.0 * millimetres, 1e-12);
        assert_near(solid.bounds().high.max_element(), 4.0 * millimetres, 1e-12);
        assert!(model_of(bytes).contains(&format!("unit=\"{name}\"")));
        let root = &document_of(&scene_glb(&problem, &layout, &sources))["nodes"][0];
        assert_near(1000.0 * root["scale"][0].as_f64().unwrap(), millimetres, 1e-12);
    }
}

#[test]
fn spheres_of_many_sizes_share_one_mesh() {
    let items: Vec<String> = (1..=200).map(|radius| format!("{{ shape = 'sphere', radius = {radius} }}")).collect();
    let problem = parse_problem(&format!("container = {{ shape = 'cube' }}\nitems = [{}]", items.join(",")), "a.toml");
    let problem = problem.unwrap();
    let layout = unturned(&problem, 1e5, (1..=200).map(|place| DVec3::splat(400.0 * f64::from(place))));
    let model = model_of(scene_3mf(&problem, &layout, &Sources::default()));
    assert_eq!((model.matches("<mesh>").count(), model.matches("<item ").count()), (1, 200));
    assert!(model.contains("\"200 0 0 0 200 0 0 0 200 80000 80000 80000\" partnumber=\"item200\""));
    let document = document_of(&scene_glb(&problem, &layout, &Sources::default()));
    assert_eq!(
        (document["accessors"].as_array().unwrap().len(), &document["nodes"][200]["scale"][0]),
        (3, &200.0.into())
    );
}

#[test]
fn shells_that_touch_are_written_manifold() {
    let tetrahedra = "v 0 0 0\nv 0 0 1\nv 1 0 0\nv 0 1 0\nv -1 0 0\nv 0 -1 0\n\
        f 1 4 3\nf 1 3 2\nf 3 4 2\nf 1 2 4\nf 1 6 5\nf 1 5 2\nf 5 6 2\nf 1 2 6";
    let problem = read("a.obj", tetrahedra).unwrap().problem;
    let model = model_of(scene_3mf(&problem, &unturned(&problem, 3.0, [DVec3::ONE]), &Sources::default()));
    let model = roxmltree::Document::parse(&model).unwrap();
    let triangles = model.descendants().filter(|node| node.has_tag_name("triangle"));
    let edges = triangles
        .flat_map(|node| [["v1", "v2"], ["v2", "v3"], ["v3", "v1"]].map(|ends| ends.map(|end| node.attribute(end))));
    let edges: HashSet<_> = edges.collect();
    assert!(edges.len() == 24 && edges.iter().all(|[from, to]| edges.contains(&[*to, *from])));
}
