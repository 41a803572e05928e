//! `coordinator export`: a packing as a file for the next tool.

use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail, ensure};
use clap::ValueEnum;
use phipack_exact::make_strict;
use phipack_formats::{
    Options, Sources, Spread, files_at, interlocking_warning, layout_dxf, layout_dxf_r12, layout_svg, patterns,
    placements_csv, resizing_warning, scene_3mf, scene_glb, scene_stl, solution_json, solution_svg, verify_solution,
};
use phipack_model::{Problem, Solution};
use phipack_process::exit;

use super::{numbering, reading, strict};
use crate::folder::{self, BEST_JSON, BEST_SVG, SUMMARY};
use crate::text::{printable, remark, warn};
use crate::view::Usage;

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

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// 2D, with true arcs and the parts' own layers and markings
    Dxf,
    /// The same as DXF R12, for old machines: only lines, arcs and texts
    #[value(alias = "dxf-r12")]
    R12,
    /// In 2D at true scale; in 3D a shaded picture
    Svg,
    /// The position and rotation of each copy
    Csv,
    /// A solution file, as best.json
    Json,
    /// 3D, one mesh
    Stl,
    /// 3D, one object for each copy, for slicers
    #[value(name = "3mf")]
    ThreeMf,
    /// 3D, binary glTF, for viewers
    Glb,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let out = arguments.out.as_deref();
    match &arguments.from[..] {
        [batch] if batch.join(SUMMARY).exists() && !folder::holds_study(batch) => export_batch(arguments, batch),
        from => export(arguments, from, out, arguments.format(|| format_of(out.unwrap_or(Path::new(""))))?),
    }
}

impl Arguments {
    fn format(&self, default: impl FnOnce() -> anyhow::Result<Format>) -> anyhow::Result<Format> {
        let format = self.format.map_or_else(default, Ok)?;
        let keeps_numbers = matches!(format, Format::Json | Format::Csv);
        ensure!(keeps_numbers || !self.strict, "--strict writes json or csv; the other formats round their numbers");
        ensure!(
            !(self.each && matches!(format, Format::Json)),
            "a solution file holds all containers; leave out --each"
        );
        Ok(format)
    }
}

impl Format {
    fn extension(self) -> String {
        let named = if matches!(self, Self::R12) { Self::Dxf } else { self };
        named.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

/// A study that cannot be exported does not stop the others. The exit code is the worst of theirs.
fn export_batch(arguments: &Arguments, batch: &Path) -> anyhow::Result<u8> {
    let Some(out) = arguments.out.as_deref().filter(|out| format_of(out).is_err()) else {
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
            remark(&strict::refusal(&solution_file, unproven)?);
            return Ok(exit::FAILED);
        }
    };
    match out {
        Some(path) if arguments.each && !problem.stock.is_empty() => {
            let patterns = patterns(&problem, &solution);
            let files = numbering::paths(path, &patterns);
            for (pattern, file) in patterns.iter().zip(&files) {
                let Spread { problem, layout, sources } = Spread::alone(&problem, pattern.layout(&solution), &sources);
                save(file, &write(format, &problem, &layout.into(), &sources)?, from)?;
                remark(&printable(&format!("{}: container {pattern}", file.display())));
            }
            if let Some(warning) = numbering::strays(path, &files) {
                warn(&warning);
            }
        }
        Some(path) => save(path, &write(format, &problem, &solution, &sources)?, from)?,
        None => stdout().write_all(&write(format, &problem, &solution, &sources)?)?,
    }
    if arguments.strict {
        remark(&format!("{}; {}", strict::verdict(&problem, &solution), strict::cost(&problem, &given, &solution)));
    }
    if solution.layouts.len() > 1 && !arguments.each && !matches!(format, Format::Csv | Format::Json) {
        remark(&format!(
            "note: the {} containers lie side by side; --each gives a file for each",
            solution.layouts.len()
        ));
    }
    let resizing = resizing_warning(&problem, &sources, Some(solution.scale()));
    let warnings = [resizing, Usage::new(&problem, &solution).warning(), interlocking_warning(&problem, &solution)];
    warnings.iter().flatten().for_each(|warning| warn(warning));
    Ok(exit::DONE)
}

/// `from` is what the command reads.
fn save(path: &Path, bytes: &[u8], from: &[PathBuf]) -> anyhow::Result<()> {
    let inputs = from.iter().flat_map(|from| [from.clone(), from.join(BEST_JSON), from.join(BEST_SVG)]);
    let parts = from[..from.len() - 1].iter().flat_map(|from| files_at(from));
    reading::ensure_not_among(path, inputs.chain(parts))?;
    // A device or a pipe must be written to, not replaced.
    if path.exists() && !path.is_file() {
        return std::fs::write(path, bytes).with_context(|| format!("cannot write {}", path.display()));
    }
    folder::replace(path, bytes)
}

fn format_of(path: &Path) -> anyhow::Result<Format> {
    Format::from_str(&path.extension().unwrap_or_default().to_string_lossy(), true).map_err(|_| {
        anyhow!("{} should end in .dxf, .svg, .csv, .json, .stl, .3mf or .glb, or else give --format", path.display())
    })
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

fn write(format: Format, problem: &Problem, solution: &Solution, sources: &Sources) -> anyhow::Result<Vec<u8>> {
    let spread = Spread::side_by_side(problem, solution, sources).context("nothing is placed")?;
    let table = || placements_csv(problem, solution);
    let whole = || solution_json(problem, solution, None);
    let picture = || solution_svg(problem, solution);
    let Spread { problem, layout, sources } = &spread;
    Ok(match (format, problem.dimension()) {
        (Format::Csv, _) => table().into_bytes(),
        (Format::Json, _) => whole().into_bytes(),
        (Format::Dxf, 2) => layout_dxf(problem, layout, sources).into_bytes(),
        (Format::R12, 2) => layout_dxf_r12(problem, layout, sources).into_bytes(),
        (Format::Svg, 2) => layout_svg(problem, layout, sources).into_bytes(),
        (_, 2) => bail!("this packing is 2D; export it as dxf, r12, svg, csv or json"),
        (Format::Dxf | Format::R12, _) => bail!("this packing is 3D; export it as stl, 3mf, glb, svg, csv or json"),
        (Format::Svg, _) => picture().into_bytes(),
        (Format::Stl, _) => scene_stl(problem, layout, sources),
        (Format::ThreeMf, _) => scene_3mf(problem, layout, sources),
        (Format::Glb, _) => scene_glb(problem, layout, sources),
    })
}
