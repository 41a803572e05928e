//! Meshes in, and scenes out.

use phipack_geometry::spatial::Solid;
use phipack_geometry::{DQuat, DVec3, Shape};
use phipack_model::{Layout, Pose, Problem};

use phipack_formats::{Sources, parse_problem, picture_svg, scene_3mf, scene_glb, scene_stl};

const PYRAMID: &str = "# a comment\r\nv 0 0 0\r\nv 3 0 0\r\nv 3 3 0\r\nv 0 3 0\r\nv 0.1 0.1 \\\r\n 2\r\n\
    f 4/1/1 3/1/1 2/1/1 1/1/1\r\nf 1 2 -1\r\nf 2//1 3//1 5//1\r\nf 3 4 5\r\nf 4 1 5";

fn read(name: &str, bytes: &[u8]) -> Result<Solid, String> {
    let input = crate::read(name, bytes)?;
    let Shape::Solid(solid) = &input.problem.items[0].shape else { panic!("{name} is no solid") };
    Ok(solid.clone())
}

fn packing() -> (Problem, Layout) {
    let text = r#"{"container": {"shape": "cube"}, "items": [
        {"name": "<a>", "shape": "box", "width": 1, "depth": 2, "height": 3, "count": 2},
        {"shape": "sphere", "radius": 1}]}"#;
    let pose = |x: f64| Pose::Spatial { position: DVec3::new(x, 5.0, 5.0), rotation: DQuat::from_rotation_x(x) };
    let poses = [1.0, 3.0, 6.0].map(pose).to_vec();
    let problem = parse_problem(text, "scene.json").unwrap();
    let layout = Layout::new(vec![10.0], problem.placements(poses));
    (problem, layout)
}

#[test]
fn obj_and_text_stl_keep_all_digits() {
    let pyramid = read("pyramid.OBJ", PYRAMID.as_bytes()).unwrap();
    assert!((pyramid.volume() - 6.0).abs() < 1e-12);
    let facet = |corners: [DVec3; 3]| {
        let vertices = corners.map(|corner| format!("VERTEX {:e} {} {}\n", corner.x, corner.y, corner.z)).concat();
        format!("facet normal 0 0 0\nouter loop\n{vertices}endloop\nendfacet\n")
    };
    let text = format!("solid vertex\n{}endsolid", pyramid.mesh().unwrap().facets().map(facet).collect::<String>());
    assert_eq!(read("pyramid.stl", text.as_bytes()).unwrap(), pyramid);
}

#[test]
fn faults_name_the_place() {
    let fault = |name: &str, text: &str| read(name, text.as_bytes()).unwrap_err();
    assert!(fault("a.obj", "v 0 0 0\nv 1 nan 0").ends_with("a.obj:2:1: a vertex needs three finite numbers"));
    assert!(fault("a.obj", &PYRAMID.replace("f 3 4 5", "")).contains("not closed: 3 edges"));
    assert!(fault("a.obj", &PYRAMID.replace("f 3 4 5", "f 3 4 9")).contains("face 4 names a vertex"));
    assert!(fault("a.stl", "").ends_with("the file has no faces"));
}

#[test]
fn a_scene_reads_back_and_no_damage_panics() {
    let (mut problem, mut layout) = packing();
    problem.items.pop();
    layout.placements.pop();
    let mut bytes = scene_stl(&problem, &layout, &Sources::default());
    bytes[..5].copy_from_slice(b"solid");
    assert!((read("scene.stl", &bytes).unwrap().volume() - 12.0).abs() < 1e-4);
    assert!(read("scene.stl", &bytes[..500]).unwrap_err().contains("promises 24 triangles"));
    for place in (80..bytes.len()).step_by(13) {
        let mut damaged = bytes.clone();
        damaged[place] ^= 0x7f;
        assert!(
            read("scene.stl", &damaged).map_or_else(|cause| cause.contains("scene.stl"), |solid| solid.volume() > 0.0)
        );
    }
}

#[test]
fn scenes_hold_every_copy_and_names_stay_text() {
    let (problem, layout) = packing();
    let svg = picture_svg(&problem, &layout);
    assert!(roxmltree::Document::parse(&svg).unwrap().descendants().any(|node| node.text() == Some("<a>")));

    let mut archive =
        zip::ZipArchive::new(std::io::Cursor::new(scene_3mf(&problem, &layout, &Sources::default()))).unwrap();
    let model = std::io::read_to_string(archive.by_name("3D/3dmodel.model").unwrap()).unwrap();
    let model = roxmltree::Document::parse(&model).unwrap();
    assert_eq!(model.descendants().filter(|node| node.has_tag_name("item")).count(), 3);

    let glb = scene_glb(&problem, &layout, &Sources::default());
    let word = |index: usize| u32::from_le_bytes(glb.as_chunks().0[index]) as usize;
    let document: serde_json::Value = serde_json::from_slice(&glb[20..20 + word(3)]).unwrap();
    assert_eq!((word(2), &document["nodes"][3]["translation"][0]), (glb.len(), &6.0.into()));
}
