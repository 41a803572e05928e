//! Reading 3MF.

use phipack_formats::{Input, Unit};
use phipack_model::Rotation;

use crate::{assert_near, assert_refused, options, read, read_with};

pub const ROOT: &str = "3D/3dmodel.model";
/// A tetrahedron of volume 1.
const MESH: &str = r#"<mesh><vertices><vertex x="0" y="0" z="0"/><vertex x="3" y="0" z="0"/><vertex x="0" y="2" z="0"/>
<vertex x="0" y="0" z="1"/></vertices><triangles><triangle v1="0" v2="2" v3="1"/><triangle v1="0" v2="1" v3="3"/>
<triangle v1="1" v2="2" v3="3"/><triangle v1="0" v2="3" v3="2"/></triangles></mesh>"#;

/// A zip archive of deflated files.
pub fn package(parts: &[(&str, &[u8])]) -> Vec<u8> {
    package_claiming(parts, |size| size)
}

fn package_claiming(parts: &[(&str, &[u8])], claim: fn(u32) -> u32) -> Vec<u8> {
    let mut files = Vec::new();
    let mut directory = Vec::new();
    for (name, content) in parts {
        let packed = miniz_oxide::deflate::compress_to_vec(content, 1);
        let sizes = [crc32fast::hash(content), packed.len() as u32, claim(content.len() as u32), name.len() as u32];
        let header = [&[20, 0, 0, 0, 8, 0, 0, 0, 33, 0], sizes.map(u32::to_le_bytes).as_flattened()].concat();
        let offset = (files.len() as u32).to_le_bytes();
        directory.extend([&b"PK\x01\x02\x14\0"[..], &header, &[0; 10], &offset, name.as_bytes()].concat());
        files.extend([&b"PK\x03\x04"[..], &header, name.as_bytes(), &packed].concat());
    }
    let end = [0, 0x1_0001 * parts.len() as u32, directory.len() as u32, files.len() as u32].map(u32::to_le_bytes);
    [&files[..], &directory, b"PK\x05\x06", end.as_flattened(), &[0; 2]].concat()
}

fn model(objects: &str, items: &str) -> String {
    format!(r#"<?xml version="1.0"?><model><resources>{objects}</resources><build>{items}</build></model>"#)
}

fn read_model(model: &str) -> Result<Input, String> {
    read("a.3mf", package(&[(ROOT, model.as_bytes())]))
}

/// One object twice, and once mirrored and larger; and an assembly of two that overlap.
pub fn order() -> String {
    model(
        &format!(
            r#"<object id="1" name="R&amp;D">{MESH}</object><object id="2"><components><component objectid="1"/>
            <component objectid="1" transform="1 0 0 0 1 0 0 0 1 1.5 0 0"/></components></object>"#
        ),
        r#"<item objectid="1"/><item objectid="1" transform="0.6 0.8 0 -0.8 0.6 0 0 0 1 40 20 6"/>
        <item objectid="1" transform="-2 0 0 0 1 0 0 0 1 0 0 0"/><item objectid="2"/>"#,
    )
}

fn items(input: &Input) -> Vec<(&str, usize, f64)> {
    let items = input.problem.items.iter();
    items.map(|item| (item.name.as_str(), item.count, (1e6 * item.shape.content()).round() / 1e6)).collect()
}

#[test]
fn build_items_are_copies_of_their_objects() {
    let input = read_model(&order()).unwrap();
    assert_eq!(items(&input), [("a-R&D", 2, 1.0), ("a-R&D-2", 1, 2.0), ("a-3", 1, 1.875)]);
    assert_eq!(input.sources.unit, Some(Unit::Millimetre));

    let fixed = options(|options| options.rotation = Some(Rotation::None));
    let input = read_with("a.3mf", package(&[(ROOT, order().as_bytes())]), &fixed).unwrap();
    assert_eq!(input.problem.items.len(), 4);
}

#[test]
fn the_unit_is_kept_or_converted() {
    let bytes = package(&[(ROOT, order().replace("<model>", r#"<model unit="centimeter">"#).as_bytes())]);
    let kept = read("a.3mf", &bytes).unwrap();
    assert_eq!(kept.sources.unit, Some(Unit::Centimetre));
    assert_near(kept.problem.content(), 5.875, 1e-6);
    let converted = read_with("a.3mf", &bytes, &options(|options| options.unit = Some(Unit::Millimetre))).unwrap();
    assert_near(converted.problem.content(), 5875.0, 1e-6);
}

#[test]
fn the_projects_of_slicers_lose_what_is_not_printed() {
    let relationships = r#"<Relationships><Relationship Target="/3D/my%20plate.model"
        Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>"#;
    let two_volumes = MESH.replace("</vertices>", r#"<vertex x="9" y="9" z="9"/></vertices>"#);
    let two_volumes = two_volumes.replace("</triangles>", r#"<triangle v1="1" v2="2" v3="4"/></triangles>"#);
    let root = model(
        &format!(
            r#"<object id="3"><components><component p:path="/3D/Objects/a.model" objectid="1"/><component objectid="2"
            p:path="/3D/Objects/a.model" transform="9 0 0 0 9 0 0 0 9 0 0 0"/></components></object>
            <object id="4">{two_volumes}</object>"#
        ),
        r#"<item objectid="3"/><item objectid="3" printable="0"/><item objectid="4"/>"#,
    );
    let objects = model(&format!(r#"<object id="1">{MESH}</object><object id="2">{MESH}</object>"#), "");
    let by_components = r#"<config><object id="3"><metadata key="name" value="lid"/><part id="1" subtype="normal_part"/>
        <part id="2" subtype="modifier_part"/></object></config>"#;
    let by_ranges = r#"<config><object id="4"><volume firstid="0" lastid="3"><metadata key="volume_type"
        value="ModelPart"/></volume><volume firstid="4" lastid="4"><metadata key="volume_type" value="SupportBlocker"/>
        </volume></object></config>"#;
    let parts = [
        ("_rels/.rels", relationships),
        ("3D/My plate.model", &root),
        ("3D/Objects/a.model", &objects),
        ("Metadata/model_settings.config", by_components),
        ("Metadata/Slic3r_PE_model.config", by_ranges),
    ];
    let input = read("a.3mf", package(&parts.map(|(name, text)| (name, text.as_bytes())))).unwrap();
    assert_eq!(items(&input), [("a-lid", 1, 1.0), ("a-2", 1, 1.0)]);
    let [unprinted, helpers] = &input.notes[..] else { panic!("{:?}", input.notes) };
    assert!(unprinted.ends_with("printed: 1") && helpers.ends_with("exports: 2"));
}

#[test]
fn what_cannot_be_read_is_named() {
    assert_refused(read("a.3mf", "solid"), "not a 3MF file");
    for (old, new, words) in [
        (r#"<item objectid="2"/>"#, r#"<item objectid="7"/>"#, "has no object 7"),
        (r#"v3="1""#, r#"v3="4""#, "3dmodel.model:2:50: a triangle names a vertex"),
        ("</triangles>", "</triangles><b:beamlattice/>", "lattice of beams"),
        ("<model>", r#"<model xmlns:o="urn:booleans" requiredextensions="o">"#, "needs the extension urn:booleans"),
        ("</build></model>", "", "ends too early"),
    ] {
        assert_refused(read_model(&order().replace(old, new)), words);
    }
}

#[test]
fn files_past_the_limits_are_refused() {
    let order = order();
    let parts = [(ROOT, order.as_bytes())];
    assert_refused(read("a.3mf", package_claiming(&parts, |_| 4_000_000_000)), "unpacks to more than 256 MiB");
    assert_refused(read("a.3mf", package_claiming(&parts, |size| size / 2)), "damaged");
    let nested = |times: usize, depth: usize| {
        let level = |id: usize| {
            let components = format!(r#"<component objectid="{}"/>"#, id + 1).repeat(times);
            format!(r#"<object id="{id}"><components>{components}</components></object>"#)
        };
        let objects: String = (0..depth).map(level).collect();
        read_model(&model(&format!(r#"{objects}<object id="{depth}">{MESH}</object>"#), r#"<item objectid="0"/>"#))
    };
    assert_eq!(items(&nested(1, 30).unwrap()), [("a", 1, 1.0)]);
    assert_refused(nested(1, 40), "nested more than 32 deep");
    assert_refused(nested(10, 20), "more than 100000 components");
    assert_refused(
        read_model(&order.replace(r#"<component objectid="1"/>"#, r#"<component objectid="2"/>"#)),
        "itself",
    );
    assert_refused(read_model(&"<a>".repeat(100_000)), "nested more than 64 deep");
}
