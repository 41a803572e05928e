//! `coordinator export`: a packing as a file for the next tool.

use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use phipack_exact::make_strict;
use phipack_formats::{Options, Sources, files_at, verify_solution};
use phipack_model::Problem;
use phipack_process::exit;

use super::reading;
use crate::export::{Checked, Format};
use crate::folder::{self, BEST_JSON, SUMMARY};
use crate::strict;
use crate::text::{printable, remark, warn};

const EXAMPLES: &str = "\
Examples:
  coordinator export studies/parts --out nest.dxf         the best so far; the study may be running
  coordinator export studies/parts --out nest.dxf --each  one file for each sheet, not all side by side
  coordinator export studies/parts --format csv           to standard output
  coordinator export parts.toml best.json --out nest.svg  any solution of a problem
  coordinator export studies/n25 --strict --out 25.json   with no overlap at all, for a record table
  coordinator export studies/table --strict --out best    a file for each study of a batch";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A study's or a batch's folder; or the files of a problem, and then a solution
    #[arg(value_name = "DIR | PROBLEM SOLUTION", required = true)]
    from: Vec<PathBuf>,
    /// The file to write, or for a batch the folder [default: standard output]
    #[arg(long, short, value_name = "FILE", required_unless_present = "format")]
    out: Option<PathBuf>,
    /// [default: by the extension of --out; json for a batch]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// With stock: a file for each container, as nest-1.dxf. Equal ones share a file, as nest-2-x3.dxf for three
    #[arg(long, requires = "out")]
    each: bool,
    /// Part the items at the least cost in value, and prove that in exact arithmetic. For json and csv
    #[arg(long, conflicts_with = "each")]
    strict: bool,
    #[command(flatten)]
    reading: reading::Arguments,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let out = arguments.out.as_deref();
    match &arguments.from[..] {
        [batch] if batch.join(SUMMARY).exists() && !folder::holds_study(batch) => export_batch(arguments, batch),
        from => export(arguments, from, out, arguments.format(|| Format::of_path(out.unwrap_or(Path::new(""))))?),
    }
}

impl Arguments {
    fn format(&self, default: impl FnOnce() -> anyhow::Result<Format>) -> anyhow::Result<Format> {
        let format = self.format.map_or_else(default, Ok)?;
        format.ensure_allows(self.each, self.strict)?;
        Ok(format)
    }
}

/// A study that cannot be exported does not stop the others. The exit code is the worst of theirs.
fn export_batch(arguments: &Arguments, batch: &Path) -> anyhow::Result<u8> {
    let Some(out) = arguments.out.as_deref().filter(|out| Format::of_path(out).is_err()) else {
        bail!("{} holds a batch; give one of the folders in it, or a folder as --out", batch.display());
    };
    let format = arguments.format(|| Ok(Format::Json))?;
    let studies = folder::members(batch)?;
    std::fs::create_dir_all(out).with_context(|| format!("cannot make the folder {}", out.display()))?;
    let mut codes = Vec::new();
    for study in studies {
        let mut file = out.join(study.file_name().unwrap_or_default());
        file.add_extension(format.extension());
        remark(&printable(&format!("{}:", file.display())));
        let code = export(arguments, &[study], Some(&file), format).unwrap_or_else(|error| {
            remark(&format!("not exported: {error:#}"));
            exit::BAD_INPUT
        });
        if code != exit::DONE && file.exists() {
            warn(&printable(&format!("{} is not part of this export", file.display())));
        }
        codes.push(code);
    }
    let done = codes.iter().filter(|&&code| code == exit::DONE).count();
    remark(&format!("exported {done} of {}", codes.len()));
    Ok(codes.into_iter().max().unwrap_or(exit::DONE))
}

fn export(arguments: &Arguments, from: &[PathBuf], out: Option<&Path>, format: Format) -> anyhow::Result<u8> {
    let (problem, sources, solution_file) = match from {
        [study] => open(study, arguments.reading.options())?,
        [files @ .., solution_file] => {
            let input = arguments.reading.read(files)?;
            reading::print_notes(&input);
            (input.problem, input.sources, solution_file.clone())
        }
        [] => bail!("nothing to export"),
    };
    if from.len() == 1 && !solution_file.exists() {
        remark(&format!("{} has no valid packing yet", from[0].display()));
        return Ok(exit::FAILED);
    }
    let given = match verify_solution(&solution_file, &problem)? {
        Ok(solution) => solution,
        Err(violations) => {
            remark(&format!("not exported: {} is not a valid packing: {}", solution_file.display(), violations[0]));
            return Ok(exit::FAILED);
        }
    };
    if given.layouts.is_empty() {
        remark(&format!("not exported: {} places nothing", solution_file.display()));
        return Ok(exit::FAILED);
    }
    let solution = match arguments.strict.then(|| make_strict(&problem, &given)).transpose() {
        Ok(strict) => strict.unwrap_or_else(|| given.clone()),
        Err(unproven) => {
            remark(&strict::refusal(solution_file.display(), unproven)?);
            return Ok(exit::FAILED);
        }
    };
    let checked = Checked { problem: &problem, solution: &solution, sources: &sources };
    match out {
        Some(path) if arguments.each && !problem.stock.is_empty() => {
            let strays = checked.save_each(path, format, &inputs(from), |file, pattern| {
                remark(&printable(&format!("{}: container {pattern}", file.display())));
            })?;
            strays.iter().for_each(|warning| warn(warning));
        }
        Some(path) => checked.save(path, format, &inputs(from))?,
        None => stdout().write_all(&checked.bytes(format)?)?,
    }
    if arguments.strict {
        remark(&format!("{}; {}", strict::verdict(&problem, &solution), strict::cost(&problem, &given, &solution)));
    }
    if solution.layouts.len() > 1 && !arguments.each && !format.keeps_numbers() {
        remark(&format!(
            "note: the {} containers lie side by side; --each gives a file for each",
            solution.layouts.len()
        ));
    }
    checked.warnings().iter().for_each(|warning| warn(warning));
    Ok(exit::DONE)
}

/// The files that the command reads.
fn inputs(from: &[PathBuf]) -> Vec<PathBuf> {
    let results = from.iter().flat_map(|from| folder::result_files(from));
    let parts = from[..from.len() - 1].iter().flat_map(|from| files_at(from));
    from.iter().cloned().chain(results).chain(parts).collect()
}

/// The problem of a study, its sources, and where its best packing is.
fn open(study: &Path, mut options: Options) -> anyhow::Result<(Problem, Sources, PathBuf)> {
    let shown = study.display();
    ensure!(study.is_dir(), "{shown} is not a study's folder; give one, or a problem and its solution");
    let identity = folder::read_identity(study)?.with_context(|| format!("{shown} holds no study"))?;
    let mut sources = folder::read_sources(study)?;
    let asked = options.unit.take();
    ensure!(
        options == Options::default(),
        "a study's problem is settled; of the flags for reading, only --unit applies"
    );
    if let Some((own, asked)) = sources.unit.zip(asked) {
        ensure!(own == asked, "{shown} is in {own}, and is not converted to {asked}");
    }
    sources.unit = sources.unit.or(asked);
    Ok((Problem::clone(&identity.problem), sources, study.join(BEST_JSON)))
}
