//! Names the build.

mod fingerprint;

use std::path::Path;

/// What defines the messages, as paths from this crate.
const OWN_SOURCES: [&str; 2] = ["phipack.proto", "src"];
/// What defines the problems, solutions, checkpoints and branches inside them. The manifest chooses the encoder.
const WORKSPACE_SOURCES: [&str; 5] =
    ["../Cargo.toml", "../crates/geometry/src", "../crates/model/src", "../crates/solver/src", "../crates/study/src"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut sources = OWN_SOURCES.to_vec();
    if Path::new("../crates").is_dir() {
        sources.extend(WORKSPACE_SOURCES);
    } else {
        // As after `cargo vendor`, which takes the crates apart.
        println!("cargo::warning=outside the workspace, the build's name does not cover the solver's sources");
    }
    for source in &sources {
        println!("cargo::rerun-if-changed={source}");
    }
    println!("cargo::rustc-env=PHIPACK_FINGERPRINT={}", fingerprint::of(Path::new("."), &sources)?);
    Ok(())
}
