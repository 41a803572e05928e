//! Generates the gRPC code. `protox` compiles the schema, so `protoc` is not needed.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=phipack.proto");
    let schema = protox::compile(["phipack.proto"], ["."])?;
    Ok(tonic_prost_build::configure().bytes(".").compile_fds(schema)?)
}
