//! Files, in and out.

mod conventions;
mod dxf;
mod export;
mod folders;
mod fuzz;
mod known;
mod lists;
mod mending;
mod meshes;
mod patterns;
mod pictures;
mod problems;
mod resizing;
mod scenes;
mod sheets;
mod stock;
mod styles;
mod svg;
mod three_mf;
mod untidy;

use phipack_formats::{Input, Options, read_input};
use phipack_geometry::Shape;
use phipack_geometry::planar::Outline;

/// Reads these bytes as a file of this name. An error comes without the folder.
fn read_with(name: &str, content: impl AsRef<[u8]>, options: &Options) -> Result<Input, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), content).unwrap();
    let input = read_input(&[folder.path().join(name)], options);
    input.map_err(|error| error.to_string().replace(&format!("{}/", folder.path().display()), ""))
}

fn read(name: &str, content: impl AsRef<[u8]>) -> Result<Input, String> {
    read_with(name, content, &Options::default())
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn outline(input: &Input, index: usize) -> &Outline {
    let Shape::Outline(outline) = &input.problem.items[index].shape else { panic!("item {index} is no outline") };
    outline
}

/// The copies, their holes, and their area.
fn totals(input: &Input) -> (u64, u64, f64) {
    let summary = input.summary();
    (summary["items"].as_u64().unwrap(), summary["holes"].as_u64().unwrap(), input.problem.content())
}

#[track_caller]
fn assert_totals(input: &Input, (items, holes, area): (u64, u64, f64)) {
    let found = totals(input);
    assert!(
        (found.0, found.1) == (items, holes) && (found.2 / area - 1.0).abs() < 1e-3,
        "{found:?}: {:?}",
        input.notes
    );
}

#[track_caller]
fn assert_noted(input: &Input, words: &str) {
    assert!(input.notes.iter().any(|note| note.contains(words)), "{:?} lack {words:?}", input.notes);
}

#[track_caller]
fn assert_near(value: f64, expected: f64, share: f64) {
    assert!((value - expected).abs() <= share * expected.abs().max(1.0), "{value} is not {expected}");
}

#[track_caller]
fn assert_bounds(outline: &Outline, expected: [f64; 4]) {
    let (low, high) = outline.outer.bounds();
    [low.x, low.y, high.x, high.y]
        .into_iter()
        .zip(expected)
        .for_each(|(value, expected)| assert_near(value, expected, 1e-9));
}

#[track_caller]
fn assert_refused(result: Result<Input, String>, words: &str) {
    let error = result.map(|input| input.summary()).unwrap_err();
    assert!(error.contains(words), "{error:?} lacks {words:?}");
}
