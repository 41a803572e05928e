//! Folders of parts, and files of the same name.

use std::path::Path;

use phipack_formats::{Input, Options, read_input};

use crate::meshes::{PYRAMID, ply};

const PLATE: &str = r#"<svg width="9mm" height="9mm" viewBox="0 0 9 9"><rect width="9" height="9"/></svg>"#;

fn read(files: &[(&str, &[u8])], given: &[&str]) -> Result<Input, String> {
    let top = tempfile::tempdir().unwrap();
    for (name, content) in files {
        std::fs::create_dir_all(top.path().join(Path::new(name).parent().unwrap())).unwrap();
        std::fs::write(top.path().join(name), content).unwrap();
    }
    let paths: Vec<_> = given.iter().map(|name| top.path().join(name)).collect();
    read_input(&paths, &Options::default()).map_err(|error| error.to_string())
}

fn names(input: &Input) -> Vec<&str> {
    input.problem.items.iter().map(|item| item.name.as_str()).collect()
}

#[test]
fn a_folder_gives_its_parts_and_says_what_it_leaves_out() {
    let mesh = PYRAMID.as_bytes();
    let files = [
        ("job.v2/b.obj", mesh),
        ("job.v2/b.step", b""),
        ("job.v2/a/c.OBJ", mesh),
        ("job.v2/d.step", b""),
        ("job.v2/._b.obj", b"\0"),
        ("job.v2/bill.csv", b"part,count"),
        ("job.v2/old/study", b""),
        ("job.v2/old/journal", b""),
        ("job.v2/old/best.3mf", b""),
        ("lists/discs.csv", b"radius\n1"),
        ("none/notes.txt", b""),
    ];
    let input = read(&files, &["job.v2"]).unwrap();
    assert_eq!((input.problem.name.as_str(), names(&input)), ("job.v2", vec!["c", "b"]));
    let [unread, bill] = &input.notes[..] else { panic!("{:?}", input.notes) };
    assert!(unread.contains("left out d.step: this kind of file") && bill.contains("left out bill.csv"));
    assert_eq!(names(&read(&files, &["lists"]).unwrap()), ["item1"]);
    assert!(read(&files, &["none"]).unwrap_err().contains("holds no drawing, mesh or list"));
    assert!(read(&files, &["job.v2/old"]).unwrap_err().contains("a study's folder"));
}

#[test]
fn files_of_the_same_name_stay_apart() {
    let mesh = PYRAMID.as_bytes();
    let files = [("1/a.obj", mesh), ("2/a.obj", mesh), ("2/a.ply", &ply("ascii")), ("2/b.obj", mesh)];
    let named = |given: &[&str]| names(&read(&files, given).unwrap()).join(" ");
    assert_eq!(named(&["1/a.obj", "1/../2/a.obj", "2/b.obj"]), "1/a 2/a b");
    assert_eq!(named(&["2"]), "a.obj/a a.ply/a b");
    assert_eq!(named(&["1/a.obj", "1/a.obj"]), "a.obj/a a.obj-2/a");

    let marked = PLATE.replace("</svg>", r#"<path d="M2 2L5 5" stroke="red"/></svg>"#);
    let summary = read(&[("1/a.svg", marked.as_bytes()), ("2/a.svg", PLATE.as_bytes())], &["."]).unwrap().summary();
    assert_eq!([0, 1].map(|index| summary["types"][index]["markings"].as_u64().unwrap()), [1, 0]);
}
