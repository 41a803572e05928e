//! `coordinator schema`: the JSON Schema of problem files.

use std::io::{Write, stdout};

use phipack_process::exit;

pub fn run() -> anyhow::Result<u8> {
    stdout().write_all(phipack_formats::PROBLEM_SCHEMA.as_bytes())?;
    Ok(exit::DONE)
}
