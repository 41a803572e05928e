//! A given packing in stock, through every command that shows or exports one.

use serde_json::json;

use crate::harness::Scratch;

/// Five discs or balls, two to a container.
fn job(dimension: usize) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("parts.csv", "name,radius,count\ndisc,1,5\n");
    let place = |copy: usize| {
        let position = [1 + 2 * (copy % 2), 1, 1];
        json!({ "item": "disc", "container": copy / 2, "position": position[..dimension] })
    };
    let placements: Vec<_> = (0..5).map(place).collect();
    let containers = vec![json!({ "stock": "tray" }); 3];
    scratch.write("nest.json", &json!({ "containers": containers, "placements": placements }).to_string());
    scratch
}

const SHEET: &str = "--sheet 4x2:name=tray";

#[test]
fn every_command_shows_each_container_with_its_fill() {
    let scratch = job(2);
    let study = format!("parts.csv {SHEET} --from nest.json --workers 0 --time 10ms --out study");
    for command in [&study, "status study", &format!("check parts.csv nest.json {SHEET}")] {
        let printed = scratch.run(command, 0);
        assert!(printed.contains("container 1-2: 2 × tray, 78.5 % full with 2 copies"), "{printed}");
        assert!(
            printed.contains("container 3: tray, 39.3 % full with 1 copy; offcut of 50.0 % beyond x = 2"),
            "{printed}"
        );
    }
    assert_eq!(scratch.status("study")["patterns"][0]["containers"], json!([0, 1]));
    assert_eq!(scratch.json("study/best.json")["value"], 2.5);
    assert!(["study/best.svg", "study/report.html"].iter().all(|file| scratch.read(file).contains("1-2: 2 × tray")));
    assert!(scratch.run(&format!("inspect parts.csv {SHEET}"), 0).contains("tray: rectangle"));
    assert!(scratch.run(&study.replace("4x2", "5x2"), 2).contains("a different problem"));
}

#[test]
fn exports_are_side_by_side_or_one_for_each_pattern() {
    for (dimension, stock, formats) in [
        (2, SHEET, &["dxf", "svg", "csv"][..]),
        (3, "--chamber 4x2x2:name=tray --no-separable", &["stl", "3mf", "glb", "svg"]),
    ] {
        let scratch = job(dimension);
        for format in formats {
            let export = format!("export parts.csv nest.json {stock} --out out.{format}");
            scratch.run(&export, 0);
            scratch.write(&format!("out-7.{format}"), "from an earlier export");
            assert!(scratch.run(&format!("{export} --each"), 0).contains("not part of this export: out-7."));
            let size = |name: &str| std::fs::metadata(scratch.path(&format!("{name}.{format}"))).unwrap().len();
            assert!(size("out") > size("out-1-x2") && size("out-1-x2") > size("out-3"), "{format}");
        }
    }
}

#[test]
fn what_is_left_over_or_cannot_be_placed_is_named() {
    let scratch = job(2);
    let more = format!("check parts.csv:2 nest.json {SHEET},count=3 --fill");
    assert!(scratch.run(&more, 0).contains("warning: left over: 5 × disc"));
    assert!(scratch.run("parts.csv --sheet 9x1.5", 2).contains("item \"disc\": it fits none of the stock (\"9x1.5\")"));
    assert!(scratch.run("parts.csv --sheet 4x2:1", 2).contains("too little stock: the copies of \"disc\""));
    let printed = scratch.run("parts.csv --sheet 4x2:2 --workers 0 --time 10ms", 1);
    assert!(printed.contains("no packing into the limited stock (2 × 4x2) was found"), "{printed}");

    scratch.write("nothing.json", r#"{"containers": [], "placements": []}"#);
    let printed =
        scratch.run("parts.csv --chamber 1x1x1 --fill --from nothing.json --workers 0 --time 10ms --out none", 0);
    assert!(printed.contains("left over: 5 × disc") && printed.contains("not one copy was placed"), "{printed}");
    assert!(scratch.run("export none --out none.stl", 1).contains("places nothing"));
}
