use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use phipack_formats::{MOST_COPIES_DRAWN, parse_problem, picture_svg};
use phipack_geometry::{DQuat, DVec3};
use phipack_model::{Layout, Pose};

/// Copies on a grid in rows of 250, in a square or on the floor of a cube of side 1000.
fn picture(container: &str, shape: &str, count: usize, pose: impl Fn(DVec3) -> Pose) -> String {
    let text = format!("container = {{ shape = '{container}' }}\nitems = [{{ {shape}, count = {count} }}]");
    let problem = parse_problem(&text, "test.toml").unwrap();
    let point = |copy: usize| DVec3::new(2.0 + 4.0 * (copy % 250) as f64, 2.0 + 4.0 * (copy / 250) as f64, 2.0);
    let placements = problem.placements((0..count).map(point).map(pose));
    picture_svg(&problem, &Layout::new(vec![1000.0], placements))
}

/// The share of blue ink in each row of a picture's raster, whose rows are stored as they are.
fn inks(svg: &str) -> Vec<f64> {
    let data = svg.split_once("base64,").unwrap().1.split_once('"').unwrap().0;
    let png = BASE64_STANDARD.decode(data).unwrap();
    let width = u32::from_be_bytes(png[16..20].try_into().unwrap()) as usize;
    let rows = png[43..].chunks_exact(6 + 3 * width);
    // The first item's red is 0x6f, and an eighth less in the mean.
    let ink = |red: &u8| f64::from(255 - red) / (255.0 - 0.875 * 111.0);
    rows.map(|row| row[6..].iter().step_by(3).map(ink).sum::<f64>() / width as f64).collect()
}

#[test]
fn a_raster_shows_where_the_copies_are_and_how_much_they_cover() {
    let count = 250 * 125;
    assert!(count > MOST_COPIES_DRAWN);
    let pose = |point: DVec3| Pose::Planar { position: point.truncate(), degrees: 30.0 };
    for (shape, area) in [
        ("shape = 'ellipse', a = 2, b = 1", 2.0 * std::f64::consts::PI),
        ("shape = 'polygon', points = [[0, 0], [2, 0], [0, 2]]", 2.0),
    ] {
        let svg = picture("square", shape, count, pose);
        assert!(svg.len() < 3_000_000 && svg.contains("A coarse picture of 31250 copies"));
        roxmltree::Document::parse(&svg).unwrap();
        let inks = inks(&svg);
        assert!(inks[..inks.len() / 2 - 2].iter().all(|ink| *ink == 0.0), "the upper half is empty");
        let covered = inks.iter().sum::<f64>() / inks.len() as f64 * 1025.0 * 1025.0;
        crate::assert_near(covered, count as f64 * area, 0.02);
    }
}

#[test]
fn very_many_solids_are_a_raster_too() {
    let pose = |position| Pose::Spatial { position, rotation: DQuat::IDENTITY };
    let svg = picture("cube", "shape = 'sphere', radius = 2", MOST_COPIES_DRAWN + 1, pose);
    assert!(svg.len() < 3_000_000 && svg.contains("each as a ball"));
    assert!(inks(&svg).iter().any(|ink| *ink > 0.1));
}
