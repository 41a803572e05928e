//! `coordinator bundle`: a copy of a study's folder, for where there is no shell to make one.

use std::io::{IsTerminal, stdout};
use std::path::PathBuf;

use anyhow::ensure;
use phipack_process::exit;

use crate::folder;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder of a study or of a batch, which may be running
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub fn run(Arguments { folder }: &Arguments) -> anyhow::Result<u8> {
    if !folder::holds_study(folder) {
        folder::members(folder)?;
    }
    ensure!(!stdout().is_terminal(), "the output is a tar file: add `| tar x` or `> study.tar`");
    folder::bundle(folder, stdout().lock()).map(|()| exit::DONE)
}
