use phipack_formats::{
    Input, Options, Sources, layout_dxf, layout_svg, resizing_warning, scene_3mf, scene_glb, scene_stl,
};
use phipack_geometry::{DQuat, DVec3};
use phipack_model::{Layout, Objective, Pose};

use crate::{export, options, read, read_with};

const FIXED: &str = "rectangle:width=600,height=400";

fn panels(top: &str, container: Option<&str>, objective: Option<Objective>) -> Input {
    let text = format!("{top}\nitems = [{{ shape = \"rectangle\", width = 100, height = 50, count = 2 }}]");
    let options = options(|options| {
        options.container = container.map(|text| Options::parse_container(text).unwrap());
        options.objective = objective;
    });
    read_with("a.toml", text, &options).unwrap()
}

fn warning(input: &Input, factor: Option<f64>) -> Option<String> {
    resizing_warning(&input.problem, &input.sources, factor)
}

#[test]
fn only_a_scale_that_was_not_named_gets_the_warning() {
    let fixed = "container = { shape = \"square\", side = 500 }";
    let free = "container = { shape = \"square\" }";
    let fixed_and_named = &format!("{fixed}\nobjective = \"scale\"");
    let free_and_named = &format!("{free}\nobjective = \"size\"");
    for (top, container, objective, warns) in [
        (fixed, None, None, true),
        (fixed, None, Some(Objective::Scale), false),
        (fixed, Some("circle"), None, false),
        (fixed_and_named, None, None, false),
        (fixed_and_named, Some(FIXED), None, false),
        (free, None, None, false),
        (free, Some(FIXED), None, true),
        (free_and_named, Some(FIXED), None, true),
        (free_and_named, Some(FIXED), Some(Objective::Scale), false),
    ] {
        let input = panels(top, container, objective);
        assert_eq!(warning(&input, None).is_some(), warns, "{top} {container:?} {objective:?}");
    }
}

#[test]
fn the_warning_gives_the_factor_and_the_flag_for_stock() {
    for (container, flag) in [(FIXED, "--sheet"), ("cube:side=9", "--chamber")] {
        let options = options(|options| options.container = Some(Options::parse_container(container).unwrap()));
        let input = read_with("a.csv", "radius\n1\n", &options).unwrap();
        let text = warning(&input, Some(2.3094)).unwrap();
        assert!(text.contains("a factor of 2.31,") && text.contains(flag), "{text}");
        assert!(warning(&input, Some(0.9999)).unwrap().contains("a factor of 0.9999,"));
        assert_eq!(warning(&input, Some(1.0)), None);
    }
}

#[test]
fn stored_sources_remember_that_scale_was_named() {
    let folder = tempfile::tempdir().unwrap();
    let stored = |text: &str| {
        std::fs::write(folder.path().join("sources.json"), text).unwrap();
        Sources::read(folder.path().join("sources.json")).unwrap()
    };
    let named = panels("container = { shape = \"square\", side = 500 }", None, Some(Objective::Scale));
    assert!(stored(&named.sources.to_json()).scale_is_named);
    assert!(!stored(r#"{"format":1,"sources":{"unit":"Millimetre","artwork":{}}}"#).scale_is_named);
}

#[test]
fn drawings_carry_the_warning_and_draw_nothing_for_it() {
    let input = panels("container = { shape = \"circle\" }", Some(FIXED), None);
    let layout = Layout { scale: 2.0, ..export::spread(&input.problem) };
    let warning = warning(&input, Some(2.0)).unwrap();
    let mut named = input.sources.clone();
    named.scale_is_named = true;

    let [warned, plain] = [&input.sources, &named].map(|sources| layout_dxf(&input.problem, &layout, sources));
    let comments: Vec<_> = warned.strip_suffix(&plain).unwrap().lines().collect();
    assert!(comments.iter().step_by(2).all(|code| *code == "999"));
    assert_eq!(comments.into_iter().skip(1).step_by(2).collect::<Vec<_>>().join(" "), warning);
    let parts = options(|options| options.ignore_layers = vec!["container".into()]);
    assert_eq!(read_with("a.dxf", warned, &parts).unwrap().problem.items.len(), 2);

    let [warned, plain] = [&input.sources, &named].map(|sources| layout_svg(&input.problem, &layout, sources));
    assert_eq!(warned.split(&format!("<desc>{warning}</desc>\n")).count(), 2);
    assert_eq!(warned.replace(&format!("<desc>{warning}</desc>\n"), ""), plain);
}

#[test]
fn scenes_carry_the_warning() {
    let text = r#"container = { shape = "cube", side = 2 }
        items = [{ shape = "box", width = 1, depth = 1, height = 1 }]"#;
    let input = read("a.toml", text).unwrap();
    let Input { problem, sources, .. } = &input;
    let placements = problem.placements([Pose::Spatial { position: DVec3::ONE, rotation: DQuat::IDENTITY }]);
    let layout = Layout { scale: 2.0, ..Layout::new(vec![2.0], placements) };
    let warning = warning(&input, Some(2.0)).unwrap();

    let stl = scene_stl(problem, &layout, sources);
    assert_eq!(stl[..80].trim_ascii(), b"phipack: the parts are resized by a factor of 2");
    assert_eq!(read("a.stl", stl).unwrap().problem.content().round(), 8.0);

    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(scene_3mf(problem, &layout, sources))).unwrap();
    let model = std::io::read_to_string(archive.by_name("3D/3dmodel.model").unwrap()).unwrap();
    let model = roxmltree::Document::parse(&model).unwrap();
    let description = model.root_element().children().find(|node| node.attribute("name") == Some("Description"));
    assert_eq!(description.unwrap().text(), Some(warning.as_str()));

    let glb = scene_glb(problem, &layout, sources);
    let length = u32::from_le_bytes(glb.as_chunks().0[3]) as usize;
    let document: serde_json::Value = serde_json::from_slice(&glb[20..20 + length]).unwrap();
    assert_eq!(document["asset"]["extras"]["warning"], warning);

    let true_size = Layout { scale: 1.0, ..layout };
    for scene in [scene_stl, scene_3mf, scene_glb] {
        assert!(!String::from_utf8_lossy(&scene(problem, &true_size, sources)).contains("resized"));
    }
}
