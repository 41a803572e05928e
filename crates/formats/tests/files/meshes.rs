//! Meshes in, and scenes out.

use phipack_geometry::spatial::Solid;
use phipack_geometry::{DQuat, DVec3, Shape};
use phipack_model::{Layout, Pose, Problem};

use phipack_formats::{Sources, parse_problem, picture_svg, scene_3mf, scene_glb, scene_stl};

pub const PYRAMID: &str = "# a comment\r\nv 0 0 0\r\nv 3 0 0\r\nv 3 3 0\r\nv 0 3 0\r\nv 0.1 0.1 \\\r\n 2\r\n\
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
    assert!(fault("a.obj", &PYRAMID.replace("f 4/1/1", "# f")).contains("not closed: 4 edges"));
    assert!(fault("a.obj", &PYRAMID.replace("f 3 4 5", "f 3 4 9")).contains("face 4 names a vertex"));
    assert!(fault("a.stl", "").ends_with("the file has no faces"));
    for name in ["a.step", "a.OFF", "a.sldprt"] {
        assert!(fault(name, "OFF").ends_with("save it as STL, 3MF, OBJ or PLY"));
    }
    let text = String::from_utf8(ply("ascii")).unwrap();
    assert!(fault("a.ply", &text.replace("3 2 3 4", "3 2 -3 4")).contains("a.ply:26:5: face 4 of 5: -3 should be"));
    assert!(fault("a.ply", &text.replace("face 5", "face 4")).contains("more numbers than its header"));
    assert!(fault("a.ply", &text.replace("face 5", "face 99999999999")).contains("ends too early"));
    assert!(fault("a.ply", &text.replace("element face", "element edge")).contains("only points"));
}

/// The pyramid, with properties and an element that are not used.
pub fn ply(format: &str) -> Vec<u8> {
    let mut bytes = format!(
        "ply\r\nformat {format} 1.0\ncomment made of rock\nelement vertex 5\nproperty double z\nproperty short id\n\
         property float x\nproperty float y\nelement note 1\nproperty list uchar uchar letters\nelement face 5\n\
         property list uchar int vertex_indices\nobj_info none\nend_header\n\n\n"
    )
    .into_bytes();
    if format != "ascii" {
        bytes.truncate(bytes.len() - 2);
    }
    let mut row = |numbers: Vec<(f64, Vec<u8>)>| match format {
        "ascii" => bytes.extend((numbers.iter().map(|n| n.0.to_string()).collect::<Vec<_>>().join(" ") + "\n").bytes()),
        "binary_big_endian" => bytes.extend(numbers.iter().flat_map(|number| number.1.iter().rev())),
        _ => bytes.extend(numbers.iter().flat_map(|number| &number.1)),
    };
    let single = |value: f32| (f64::from(value), value.to_le_bytes().to_vec());
    for (x, y, z) in [(0.0, 0.0, 0.0), (3.0, 0.0, 0.0), (3.0, 3.0, 0.0), (0.0, 3.0, 0.0), (1.0, 1.0, 2.1_f64)] {
        row(vec![(z, z.to_le_bytes().to_vec()), (-1.0, vec![0xff; 2]), single(x), single(y)]);
    }
    row(vec![(1.0, vec![1]), (10.0, vec![10])]);
    for ring in [&[3, 2, 1, 0][..], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]] {
        let corners = ring.iter().map(|corner: &i32| (f64::from(*corner), corner.to_le_bytes().to_vec()));
        row([(ring.len() as f64, vec![ring.len() as u8])].into_iter().chain(corners).collect());
    }
    bytes
}

#[test]
fn ply_reads_the_same_in_every_form() {
    let pyramid = read("a.ply", &ply("ascii")).unwrap();
    assert!((pyramid.volume() - 6.3).abs() < 1e-12);
    let text = String::from_utf8(ply("ascii")).unwrap();
    assert_eq!(read("a.ply", text.replace("3 0 1 4", "3 0 1 4 9 9").as_bytes()).unwrap(), pyramid);
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [ply("binary_little_endian"), ply("binary_big_endian"), text.replace('\n', "\r").into(), utf16] {
        assert_eq!(read("a.PLY", &bytes).unwrap(), pyramid);
    }
}

#[test]
fn mending_overlaps_and_loose_bodies_are_noted() {
    let notes = |text: &str| crate::read("a.obj", text).unwrap().notes.concat();
    assert_eq!(notes(PYRAMID), "");
    assert!(notes(&PYRAMID.replace("f 3 4 5", "")).ends_with("holes in the surface that were filled: 1"));
    let with_tetrahedron_at = |x: f64| {
        format!("{PYRAMID}\nv {x} 1 -1\nv {x} 2 -1\nv {x}.5 1 -1\nv {x} 1 1\nf 6 7 8\nf 6 9 7\nf 6 8 9\nf 7 9 8")
    };
    assert!(notes(&with_tetrahedron_at(1.0)).ends_with("what they have in common counts once"));
    assert!(notes(&with_tetrahedron_at(5.0)).contains("2 loose bodies are packed as one; --split-bodies"));
    let options = crate::options(|options| options.split_bodies = true);
    let items = crate::read_with("a.obj", with_tetrahedron_at(5.0), &options).unwrap().problem.items;
    let found: Vec<_> = items.iter().map(|item| (item.name.as_str(), (6.0 * item.shape.content()).round())).collect();
    assert_eq!(found, [("a-1", 36.0), ("a-2", 1.0)]);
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
    let uncounted = [&bytes[..80], &[0; 4], &bytes[84..]].concat();
    for untidy in [uncounted, [&bytes[..], &[b'x'; 77]].concat()] {
        assert_eq!(read("scene.stl", &untidy), read("scene.stl", &bytes));
    }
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
