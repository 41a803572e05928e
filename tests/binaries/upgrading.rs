//! The study folders of the first release, in `tests/released`, open, export and resume.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::harness::Scratch;

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/released");
const KEEPS_ITS_SHAPES: &str = "the outlines and convex parts that it began with";

/// Holds a copy of the problems, and of the studies in `studies`.
fn released() -> Scratch {
    let scratch = Scratch::new();
    copy(&Path::new(RELEASED).join("problems"), &scratch.path(""));
    copy(&Path::new(RELEASED).join("studies"), &scratch.path("studies"));
    scratch
}

fn copy(from: &Path, to: &Path) {
    if from.is_file() {
        fs::copy(from, to).unwrap();
        return;
    }
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        copy(&entry.path(), &to.join(entry.file_name()));
    }
}

/// Changes a study's first item as a release would that derives other shapes from the same input.
fn rederive(scratch: &Scratch, study: &str, change: impl FnOnce(&mut Value)) {
    let file = format!("{study}/study");
    let text = scratch.read(&file);
    let (header, line) = text.split_once('\n').unwrap();
    let mut identity: Value = serde_json::from_str(line.split_once(' ').unwrap().1).unwrap();
    change(&mut identity["problem"]["items"][0]["shape"]);
    let json = identity.to_string();
    scratch.write(&file, &format!("{header}\n{:08x} {json}\n", crc32fast::hash(json.as_bytes())));
}

/// Takes a study on to so many starts, and gives what was printed.
#[track_caller]
fn resume(scratch: &Scratch, name: &str, starts: u64) -> String {
    let folder = format!("studies/{name}");
    let before = scratch.status(&folder);
    let printed = scratch.run(&format!("{name}.toml --starts {starts} --workers 1"), 0);
    let after = scratch.status(&folder);
    assert_eq!(after["starts_done"], starts, "{printed}");
    assert_eq!(after["history"][0], before["history"][0]);
    assert!(after["best"].as_f64().unwrap() <= before["best"].as_f64().unwrap());
    scratch.run(&format!("export {folder} --format csv"), 0);
    printed
}

#[test]
fn each_shows_the_status_that_its_release_showed_and_exports() {
    let scratch = released();
    for (study, state, best, starts, copies) in [
        ("drawing", "finished", 49.875187477051504, 2, 3),
        ("meshes", "finished", 24.00000000542925, 1, 3),
        ("batch/resized", "finished", 1.9999999997705498, 2, 7),
        ("batch/closed", "finished", 4.2163702169814705, 2, 3),
        ("killed", "stopped", 5.00000000319949, 4, 6),
        ("proof", "stopped", 5.732050807568878, 0, 7),
    ] {
        let status = scratch.status(&format!("studies/{study}"));
        assert_eq!(json!([status["state"], status["best"], status["starts_done"]]), json!([state, best, starts]));
        assert_eq!(scratch.run(&format!("status studies/{study} --csv"), 0).lines().count(), 1 + starts);
        scratch.run(&format!("export studies/{study} --out placements.csv"), 0);
        assert_eq!(scratch.read("placements.csv").lines().count(), 1 + copies, "{study}");
    }
    scratch.run("export studies/meshes --out build.3mf", 0);
    scratch.run("export studies/drawing --out nest.dxf", 0);
    let printed = scratch.run("inspect nest.dxf --ignore-layers container --marking-layers etch --json", 0);
    let nest: Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(
        json!([nest["items"], nest["holes"], nest["types"][0]["markings"], nest["unit"]]),
        json!([3, 3, 1, "mm"])
    );
}

#[test]
fn a_folder_that_does_not_say_whether_scale_was_named_warns_of_resizing() {
    let scratch = released();
    for command in ["status studies/batch", "export studies/batch/resized --out discs.dxf"] {
        assert!(scratch.run(command, 0).contains("resized by a factor of 2,"), "{command}");
    }
}

#[test]
fn finished_and_killed_studies_resume() {
    let scratch = released();
    for (name, starts) in [("drawing", 3), ("meshes", 2), ("killed", 6)] {
        resume(&scratch, name, starts);
        scratch.run(&format!("check {name}.toml studies/{name}/best.json"), 0);
    }
}

#[test]
fn a_batch_resumes() {
    let scratch = released();
    scratch.run("resized.toml closed.toml --starts 3 --workers 1", 0);
    assert_eq!(scratch.status("studies/batch")["starts_done"], 6);
    assert_eq!(scratch.read("studies/batch/summary.csv").lines().count(), 3);
}

#[test]
fn a_proof_in_progress_is_completed() {
    let scratch = released();
    let before = scratch.status("studies/proof");
    assert_eq!(json!([before["bound"], before["nodes"]["open"]]), json!([4.68947186536114, 8]));
    assert!(scratch.run("proof.toml --workers 1", 0).contains("proven optimal"));
    let optimum = 4.0 + 3_f64.sqrt();
    let bound = scratch.status("studies/proof")["bound"].as_f64().unwrap();
    assert!((optimum * (1.0 - 1e-4)..=optimum).contains(&bound), "{bound}");
}

#[test]
fn a_study_with_another_cover_of_its_mesh_resumes() {
    let scratch = released();
    rederive(&scratch, "studies/meshes", |shape| {
        assert!(shape["Solid"]["parts"].as_array().unwrap().len() > 1);
        shape["Solid"]["parts"] = json!([shape["Solid"]["mesh"]["vertices"]]);
    });
    assert!(resume(&scratch, "meshes", 2).contains(KEEPS_ITS_SHAPES));
    scratch.run("check meshes.toml studies/meshes/best.json", 0);
}

#[test]
fn a_study_whose_mesh_was_mended_otherwise_resumes() {
    let scratch = released();
    fs::remove_dir_all(scratch.path("studies/meshes")).unwrap();
    scratch.run("meshes.toml --starts 1 --workers 1", 0);
    rederive(&scratch, "studies/meshes", |shape| {
        // The first triangle is split at its centroid.
        let mesh = &mut shape["Solid"]["mesh"];
        let [a, b, c]: [usize; 3] = serde_json::from_value(mesh["triangles"][0].take()).unwrap();
        let mut vertices: Vec<[f64; 3]> = serde_json::from_value(mesh["vertices"].take()).unwrap();
        let centroid = vertices.len();
        vertices.push([0, 1, 2].map(|axis| (vertices[a][axis] + vertices[b][axis] + vertices[c][axis]) / 3.0));
        mesh["vertices"] = json!(vertices);
        mesh["triangles"][0] = json!([a, b, centroid]);
        mesh["triangles"].as_array_mut().unwrap().extend([json!([b, c, centroid]), json!([c, a, centroid])]);
    });
    assert!(resume(&scratch, "meshes", 2).contains(KEEPS_ITS_SHAPES));
}

#[test]
fn a_study_with_a_less_tidy_outline_resumes() {
    let scratch = released();
    rederive(&scratch, "studies/killed", |shape| {
        shape["Outline"]["outer"].as_array_mut().unwrap().insert(1, json!({ "point": [1.0, 0.0], "bulge": 0.0 }));
    });
    assert!(resume(&scratch, "killed", 5).contains(KEEPS_ITS_SHAPES));
}

#[test]
fn a_study_with_another_cover_of_its_spline_resumes_unless_the_same_build_began_it() {
    let scratch = released();
    let coarse = scratch.read("drawing.toml");
    scratch.write("drawing.toml", &coarse.replace("tolerance = 0.05", "tolerance = 0.001"));
    assert!(resume(&scratch, "drawing", 3).contains(KEEPS_ITS_SHAPES));

    scratch.run("drawing.toml --workers 0 --time 10ms --out new", 1);
    scratch.write("drawing.toml", &coarse);
    assert!(scratch.run("drawing.toml --out new", 2).contains("different problem"));
}

#[test]
fn an_edited_mesh_drawing_or_outline_is_another_problem() {
    let scratch = released();
    for (name, file, old, new) in [
        ("meshes", "bracket.obj", " 50 ", " 49 "),
        ("drawing", "tag.svg", "C28", "C27"),
        ("killed", "killed.toml", "[2, 0]", "[3, 0]"),
    ] {
        scratch.write(file, &scratch.read(file).replace(old, new));
        assert!(scratch.run(&format!("{name}.toml --out studies/{name}"), 2).contains("different problem"), "{name}");
    }
}

/// The release took every closed curve for a cut, and 96 pixels for an inch. These edits of its drawing would have
/// changed nothing then, and now make the hole engraving, or the part larger.
#[test]
fn a_study_whose_drawing_now_reads_otherwise_resumes_with_its_own_parts() {
    let engraved = ("<path d=\"M0", "<path stroke=\"red\" d=\"M0");
    let side = |millimetres: f64| millimetres * 96.0 / 25.4;
    let in_pixels = format!("data-name=\"a\" width=\"{}\" height=\"{}\"", side(30.0), side(20.0));
    for (old, new) in [engraved, ("width=\"30mm\" height=\"20mm\"", &in_pixels)] {
        let scratch = released();
        scratch.write("drawing.toml", &format!("unit = \"mm\"\n{}", scratch.read("drawing.toml")));
        scratch.write("tag.svg", &scratch.read("tag.svg").replace(old, new));
        let drawn = scratch.read("studies/drawing/sources.json");
        assert!(resume(&scratch, "drawing", 3).contains(KEEPS_ITS_SHAPES));
        assert_eq!(scratch.read("studies/drawing/sources.json"), drawn);

        assert!(scratch.run("drawing.toml --count 2 --out studies/drawing", 2).contains("different problem"));
        scratch.write("tag.svg", &scratch.read("tag.svg").replace("C28", "C27"));
        assert!(scratch.run("drawing.toml --out studies/drawing", 2).contains("different problem"));
    }
}
