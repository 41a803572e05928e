//! The command line: a subcommand, or else a study's arguments.

use clap::{Parser, Subcommand};

use crate::commands;

const EXAMPLES: &str = "\
Examples:
  coordinator parts.toml                          a 10 s study on every core, in studies/parts
  coordinator parts.toml --time 2h                the same study, taken on to two hours in all
  coordinator studies/parts --time 3h             the same, by its folder
  coordinator parts.toml --starts 200 --out a     the same result on any number of workers
  coordinator parts.toml --exact                  go on until the best is proven optimal
  coordinator a.toml b.toml --time 5m             a batch, with a summary.csv
  coordinator tree.toml --count 1..200 --time 1m  a table, with a study for each count
  coordinator parts.dxf --count 10 --container rectangle:height=1200 --clearance 2
  coordinator export studies/parts --out nest.dxf
  coordinator parts.toml --time 3d --listen 0.0.0.0 --out run
  coordinator worker --join run                   on each machine that sees the folder
  coordinator parts.toml --time 3d --workers 200 --launch slurm --dashboard
  coordinator status run
  coordinator bench examples --time 5s

Exit codes: 0 done; 1 no valid packing, or a failed check; 2 bad input or usage;
74 the study folder cannot be written, or was lost; 75 interrupted by SIGTERM, SIGUSR1 or SIGHUP.";

/// Packs shapes densely, on one machine or many
#[derive(Parser)]
#[command(name = "coordinator", version, after_help = EXAMPLES, arg_required_else_help = true)]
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
}
