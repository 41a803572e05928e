//! From a user's files to an export.

use serde_json::{Value, json};

use crate::harness::Scratch;

const PLATE: &str = r#"<svg width="20mm" height="10mm" viewBox="0 0 20 10">
<g id="cut"><rect width="20" height="10"/></g><g id="etch"><circle cx="5" cy="5" r="2"/></g></svg>"#;
const FLAGS: &str = "--container rectangle:height=12 --clearance 1 --marking-layers etch";

#[test]
fn a_drawing_and_a_list_are_packed_together_and_exported_without_their_files() {
    let scratch = Scratch::new();
    scratch.write("plate.svg", PLATE);
    scratch.write("discs.csv", "Name;Diameter\ndisc;10\n");
    let printed = scratch.run(&format!("inspect plate.svg discs.csv {FLAGS} --json --draw seen.svg"), 0);
    let summary: Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(
        (&summary["items"], &summary["types"][0]["area"], &summary["unit"]),
        (&json!(2), &json!(200.0), &json!("mm"))
    );
    assert!(scratch.read("seen.svg").contains("<title>disc</title>"));
    assert!(scratch.run("inspect plate.svg --draw plate.svg", 2).contains("would be overwritten"));

    scratch.run(&format!("plate.svg discs.csv {FLAGS} --workers 1 --target 33.001"), 0);
    assert!(scratch.run(&format!("check plate.svg discs.csv studies/plate/best.json {FLAGS}"), 0).starts_with("valid"));
    scratch.run(&format!("export plate.svg discs.csv studies/plate/best.json {FLAGS} --wall 2 --format csv"), 2);
    let wider = FLAGS.replace("--clearance 1", "--clearance 3 --wall 1");
    scratch.run(&format!("export plate.svg discs.csv studies/plate/best.json {wider} --out never.dxf"), 1);
    assert!(!scratch.path("never.dxf").exists());

    std::fs::remove_file(scratch.path("plate.svg")).unwrap();
    scratch.run("export studies/plate --out nest.dxf", 0);
    let printed = scratch.run("inspect nest.dxf --ignore-layers container --marking-layers etch --json", 0);
    let back: Value = serde_json::from_str(&printed).unwrap();
    assert_eq!((&back["items"], &back["types"][0]["markings"], &back["unit"]), (&json!(2), &json!(1), &json!("mm")));
    assert!((back["area"].as_f64().unwrap() - summary["area"].as_f64().unwrap()).abs() < 1e-9);
    assert_eq!(scratch.run("export studies/plate --format csv", 0).lines().count(), 3);
    assert!(scratch.run("export studies/plate --out nest.stl", 2).contains("this packing is 2D"));
    assert!(scratch.run("export studies/plate --clearance 2 --format dxf", 2).contains("only --unit applies"));
}

#[test]
fn a_folder_of_meshes_is_packed_and_covered_only_once() {
    let scratch = Scratch::new();
    // A ball has too many vertices to be its own cover.
    scratch.write("ball.csv", "shape,radius\nsphere,1\n");
    scratch.run("ball.csv --container cube --starts 1 --workers 1", 0);
    for order in ["job/1", "job/2"] {
        std::fs::create_dir_all(scratch.path(order)).unwrap();
        scratch.run(&format!("export studies/ball --out {order}/ball.3mf"), 0);
    }
    let study = "job --rotation none --starts 1 --workers 1";
    assert!(scratch.run(study, 0).contains("is packed as 1 convex parts"));
    assert!(!scratch.run(study, 0).contains("convex parts"));
    assert!(scratch.run("export studies/job --format csv", 0).contains("2/ball"));
    assert!(
        scratch.run("export job studies/job/best.json --rotation none --out job/1/ball.3mf", 2).contains("overwritten")
    );
}
