//! `coordinator access`: makes an access file before there is a study.

use std::path::PathBuf;

use anyhow::{Context, ensure};
use phipack_process::exit;

use crate::place::Place;
use crate::service;

#[derive(clap::Args)]
pub struct Arguments {
    /// The file to make; it holds a secret and a private key
    file: PathBuf,
    /// Where workers will reach the coordinator
    #[arg(long, value_name = "HOST:PORT")]
    advertise: Place,
}

pub fn run(Arguments { file, advertise }: &Arguments) -> anyhow::Result<u8> {
    let port = advertise.port.context("--advertise needs a port here, such as coordinator:7420")?;
    ensure!(!file.exists(), "{} exists, and workers may depend on it; remove it to make a new one", file.display());
    let mut access = service::new_access(advertise.at(port));
    service::certify(&mut access)?;
    service::write_access(file, &access)?;
    Ok(exit::DONE)
}
