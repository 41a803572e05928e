//! Writes `proto/src/generated` from the schema. That code is kept in Git, so that no build compiles these tools.

use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let proto = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let schema = protox::compile(["phipack.proto"], [&proto])?;
    Ok(tonic_prost_build::configure().bytes(".").out_dir(proto.join("src/generated")).compile_fds(schema)?)
}
