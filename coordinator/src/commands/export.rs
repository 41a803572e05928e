//! `coordinator export`: a packing as a file for the next tool.

use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail, ensure};
use clap::ValueEnum;
use phipack_formats::{
    Options, Sources, layout_dxf, layout_dxf_r12, layout_svg, picture_svg, placements_csv, resizing_warning, scene_3mf,
    scene_glb, scene_stl, verify_solution,
};
use phipack_model::{Layout, Problem};
use phipack_process::exit;

use super::reading;
use crate::folder::{self, BEST_JSON, BEST_SVG, Identity, SUMMARY};
use crate::text::{remark, warn};

const EXAMPLES: &str = "\
Examples:
  coordinator export studies/parts --out nest.dxf         the best so far; the study may be running
  coordinator export studies/parts --format csv           to standard output
  coordinator export parts.toml best.json --out nest.svg  any solution of a problem";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A study's folder; or the files of a problem, and then a solution
    #[arg(value_name = "DIR | PROBLEM SOLUTION", required = true)]
    from: Vec<PathBuf>,
    /// The file to write [default: standard output]
    #[arg(long, short, value_name = "FILE", required_unless_present = "format")]
    out: Option<PathBuf>,
    /// [default: by the extension of --out]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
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
    /// 3D, one mesh
    Stl,
    /// 3D, one object for each copy, for slicers
    #[value(name = "3mf")]
    ThreeMf,
    /// 3D, binary glTF, for viewers
    Glb,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let format = arguments.format.map_or_else(|| format_of(arguments.out.as_deref().unwrap_or(Path::new(""))), Ok)?;
    let (problem, sources, solution_file) = match &arguments.from[..] {
        [study] => open(study, arguments.reading.options())?,
        [files @ .., solution_file] => {
            let input = arguments.reading.read(files)?;
            reading::print_notes(&input);
            (input.problem, input.sources, solution_file.clone())
        }
        [] => bail!("nothing to export"),
    };
    if arguments.from.len() == 1 && !solution_file.exists() {
        remark(&format!("{} has no valid packing yet", arguments.from[0].display()));
        return Ok(exit::FAILED);
    }
    let solution = match verify_solution(&solution_file, &problem)? {
        Ok(solution) => solution,
        Err(violations) => {
            remark(&format!("not exported: {} is not a valid packing: {}", solution_file.display(), violations[0]));
            return Ok(exit::FAILED);
        }
    };
    let [layout] = &solution.layouts[..] else { bail!("only a packing of one container is exported") };
    let bytes = write(format, &problem, layout, &sources)?;
    if let Some(warning) = resizing_warning(&problem, &sources, Some(layout.scale)) {
        warn(&warning);
    }
    match &arguments.out {
        Some(path) => {
            let inputs =
                arguments.from.iter().flat_map(|from| [from.clone(), from.join(BEST_JSON), from.join(BEST_SVG)]);
            reading::ensure_not_among(path, inputs)?;
            // A device or a pipe must be written to, not replaced.
            if path.exists() && !path.is_file() {
                std::fs::write(path, bytes).with_context(|| format!("cannot write {}", path.display()))?;
            } else {
                folder::replace(path, &bytes)?;
            }
        }
        None => stdout().write_all(&bytes)?,
    }
    Ok(exit::DONE)
}

fn format_of(path: &Path) -> anyhow::Result<Format> {
    Format::from_str(&path.extension().unwrap_or_default().to_string_lossy(), true).map_err(|_| {
        anyhow!("{} should end in .dxf, .svg, .csv, .stl, .3mf or .glb, or else give --format", path.display())
    })
}

/// The problem of a study, its sources, and where its best packing is.
fn open(study: &Path, mut options: Options) -> anyhow::Result<(Problem, Sources, PathBuf)> {
    let shown = study.display();
    ensure!(study.is_dir(), "{shown} is not a study's folder; give one, or a problem and its solution");
    let Some(identity) = Identity::read(study)? else {
        ensure!(!study.join(SUMMARY).exists(), "{shown} holds a batch; give one of the folders in it");
        bail!("{shown} holds no study");
    };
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

fn write(format: Format, problem: &Problem, layout: &Layout, sources: &Sources) -> anyhow::Result<Vec<u8>> {
    Ok(match (format, problem.dimension()) {
        (Format::Csv, _) => placements_csv(problem, layout).into_bytes(),
        (Format::Dxf, 2) => layout_dxf(problem, layout, sources).into_bytes(),
        (Format::R12, 2) => layout_dxf_r12(problem, layout, sources).into_bytes(),
        (Format::Svg, 2) => layout_svg(problem, layout, sources).into_bytes(),
        (_, 2) => bail!("this packing is 2D; export it as dxf, r12, svg or csv"),
        (Format::Dxf | Format::R12, _) => bail!("this packing is 3D; export it as stl, 3mf, glb, svg or csv"),
        (Format::Svg, _) => picture_svg(problem, layout).into_bytes(),
        (Format::Stl, _) => scene_stl(problem, layout, sources),
        (Format::ThreeMf, _) => scene_3mf(problem, layout, sources),
        (Format::Glb, _) => scene_glb(problem, layout, sources),
    })
}
