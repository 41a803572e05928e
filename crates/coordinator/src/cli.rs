//! The command line: a subcommand, or else a study's arguments.

use clap::{CommandFactory, Parser, Subcommand};
use phipack_proto::BUILD;

use crate::commands;

/// All that a newcomer needs, within a screen of 80 by 24.
const FIRST_SCREEN: &str = "\
Packs shapes densely: onto the fewest sheets or print chambers, or into the
smallest container. It reads DXF, SVG, STL, 3MF, CSV and problem files.

Start here:
  coordinator parts/ --sheet 2500x1250 --clearance 2   cut parts from sheets
  coordinator models/ --chamber 165x165x320            fill a print chamber
  coordinator disc.dxf --count 19 --container circle   find the smallest circle
  coordinator problem.toml --time 10m                  solve a problem file

A run takes 10 s unless --time says otherwise, and Ctrl-C keeps the best so far.
It leaves a folder studies/NAME, with a picture (best.svg) and a report.html.

Then:
  coordinator studies/parts --time 5m                  search for longer
  coordinator export studies/parts --out nest.dxf      write a file to cut
  coordinator inspect parts/                           see how files are read";

const LAYOUT: &str = "{about}\n\n{usage-heading} {usage}\n\n{all-args}{after-help}";

const EXAMPLES: &str = "\
More examples:
  coordinator parts.toml --starts 200 --out a     the same result on any number of workers
  coordinator parts.toml --exact                  go on until the best is proven optimal
  coordinator a.toml b.toml --time 5m             a batch, with a summary.csv
  coordinator tree.toml --count 1..200 --time 1m  a table, with a study for each count
  coordinator parts.dxf --count 10 --container rectangle:height=1200 --clearance 2
  coordinator parts.toml --time 3d --listen 0.0.0.0 --out run
  coordinator worker --join run                   on each machine that sees the folder
  coordinator parts.toml --time 3d --workers 200 --launch slurm --dashboard
  coordinator status run
  coordinator bench examples --time 5s

Exit codes: 0 done; 1 no valid packing, or a failed check; 2 bad input or usage;
74 the study folder cannot be written, or was lost; 75 interrupted by SIGTERM, SIGUSR1 or SIGHUP.";

/// What a manual page has for its one-line summary, where `--help` has the first screen.
const SUMMARY: &str = "Packs shapes densely, on one machine or many";

pub fn for_manual(commit: &str) -> clap::Command {
    command(commit).about(SUMMARY).long_about(FIRST_SCREEN)
}

pub fn command(commit: &str) -> clap::Command {
    Cli::command().version(format!("{} (commit {commit}, build {BUILD})", env!("CARGO_PKG_VERSION")))
}

#[derive(Parser)]
#[command(name = "coordinator", about = FIRST_SCREEN, help_template = LAYOUT, after_help = EXAMPLES)]
#[command(arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub study: commands::study::Arguments,
}

#[derive(Subcommand)]
pub enum Command {
    /// Verify a solution against its problem
    Check(commands::check::Arguments),
    /// Say what is understood of a problem, a drawing, a mesh or a list
    Inspect(commands::inspect::Arguments),
    /// Write a packing as DXF, SVG, CSV, STL, 3MF or glTF
    Export(commands::export::Arguments),
    /// Print the JSON Schema of problem files
    Schema,
    /// Show how a running, finished or killed study stands
    Status(commands::status::Arguments),
    /// Write a study's folder to standard output as a tar file, without its secret
    Bundle(commands::bundle::Arguments),
    /// Make a damaged study or batch sound again, and keep the original
    Salvage(commands::salvage::Arguments),
    /// Run each problem on several seeds, and print a table of the results
    Bench(commands::bench::Arguments),
    /// Make an access file ahead of time, such as for a Kubernetes Secret
    Access(commands::access::Arguments),
    /// Solve tasks for a coordinator until its study ends
    Worker(phipack_worker::Arguments),
    /// Print the script that completes commands and flags in a shell
    Completions(commands::completions::Arguments),
    /// Write the manual pages
    Man(commands::man::Arguments),
}
