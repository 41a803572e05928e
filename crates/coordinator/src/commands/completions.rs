//! `coordinator completions`: the script that lets a shell complete commands and flags.

use std::io::{Write, stdout};

use clap_complete::Shell;
use phipack_process::exit;

const EXAMPLES: &str = "\
Examples:
  source <(coordinator completions bash)          in ~/.bashrc
  source <(coordinator completions zsh)           in ~/.zshrc
  coordinator completions fish | source           in ~/.config/fish/config.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    shell: Shell,
}

pub fn run(arguments: &Arguments, mut command: clap::Command) -> anyhow::Result<u8> {
    // The generator panics if it cannot write, as into a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "coordinator", &mut script);
    stdout().write_all(&script)?;
    Ok(exit::DONE)
}
