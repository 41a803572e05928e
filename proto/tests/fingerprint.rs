//! The build's name follows the sources, and nothing else.

#[path = "../build/fingerprint.rs"]
mod fingerprint;

use std::fs;

const SCHEMA: (&str, &str) = ("wire.proto", "message Done {}\n");
const LIBRARY: (&str, &str) = ("src/lib.rs", "mod tree;\n");
const NODE: (&str, &str) = ("src/tree/node.rs", "struct Node(u32);\n");

/// Of a checkout that has these files, in a new place each time.
fn fingerprint_of(files: &[(&str, &str)]) -> std::io::Result<String> {
    let root = tempfile::tempdir()?;
    fs::create_dir_all(root.path().join("src/tree"))?;
    files.iter().try_for_each(|(name, content)| fs::write(root.path().join(name), content))?;
    fingerprint::of(root.path(), &["wire.proto", "src"])
}

#[test]
fn the_same_sources_give_the_same_fingerprint_in_any_checkout() {
    let plain = fingerprint_of(&[SCHEMA, LIBRARY, NODE]).unwrap();
    let litter = [("src/.#lib.rs", "lock"), ("src/lib.rs~", "backup")];
    let other = [NODE, litter[0], ("src/lib.rs", "mod tree;\r\n"), litter[1], SCHEMA];
    assert_eq!(fingerprint_of(&other).unwrap(), plain);
}

#[test]
fn any_change_to_a_source_changes_the_fingerprint() {
    let plain = fingerprint_of(&[SCHEMA, LIBRARY, NODE]).unwrap();
    for changed in [
        [("wire.proto", "message Done { bool resumed = 1; }\n"), LIBRARY, NODE].as_slice(),
        &[SCHEMA, LIBRARY, (NODE.0, "struct Node(u64);\n")],
        &[SCHEMA, LIBRARY, ("src/tree/leaf.rs", NODE.1)],
        &[SCHEMA, LIBRARY],
    ] {
        assert_ne!(fingerprint_of(changed).unwrap(), plain, "{changed:?}");
    }
}

#[test]
fn a_missing_source_is_an_error() {
    assert!(fingerprint_of(&[LIBRARY]).unwrap_err().to_string().contains("wire.proto"));
}

#[test]
fn the_build_is_the_version_and_a_fingerprint() {
    let (version, fingerprint) = phipack_proto::BUILD.split_once('+').unwrap();
    assert_eq!((version, fingerprint.len()), (env!("CARGO_PKG_VERSION"), 12));
}
