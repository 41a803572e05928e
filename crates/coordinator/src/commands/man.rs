//! `coordinator man`: the manual pages, from the same texts as `--help`.

use std::io::stdout;
use std::path::PathBuf;

use anyhow::Context;
use clap_mangen::Man;
use phipack_process::exit;

const EXAMPLES: &str = "\
Examples:
  coordinator man | man -l -                      read the main page
  coordinator man --out ~/.local/share/man/man1   for `man coordinator` and `man coordinator-export`";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Write a page for each command into this folder [default: the main page, to standard output]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, command: clap::Command) -> anyhow::Result<u8> {
    let command = command.disable_help_subcommand(true);
    match &arguments.out {
        None => Man::new(command).render(&mut stdout())?,
        Some(folder) => std::fs::create_dir_all(folder)
            .and_then(|()| clap_mangen::generate_to(command, folder))
            .with_context(|| format!("cannot write the pages into {}", folder.display()))?,
    }
    Ok(exit::DONE)
}
