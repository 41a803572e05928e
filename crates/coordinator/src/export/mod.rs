//! A packing as files for the next tool.

mod format;
mod numbering;

use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use phipack_formats::{
    Pattern, Sources, Spread, interlocking_warning, layout_dxf, layout_dxf_r12, layout_svg, patterns, placements_csv,
    resizing_warning, scene_3mf, scene_glb, scene_stl, solution_json, solution_svg, without_quantity,
};
use phipack_model::{Problem, Solution};

pub use format::Format;

use crate::folder;
use crate::view::Usage;

/// A solution that has passed the check, with what its files need.
#[derive(Clone, Copy)]
pub struct Checked<'a> {
    pub problem: &'a Problem,
    pub solution: &'a Solution,
    pub sources: &'a Sources,
}

impl Checked<'_> {
    /// The ways in which it could be mistaken for what was asked for.
    pub fn warnings(self) -> Vec<String> {
        let Self { problem, solution, sources } = self;
        let resizing = resizing_warning(problem, sources, Some(solution.scale()));
        let warnings = [resizing, Usage::new(problem, solution).warning(), interlocking_warning(problem, solution)];
        warnings.into_iter().flatten().collect()
    }

    /// One file, with all containers side by side.
    pub fn bytes(self, format: Format) -> anyhow::Result<Vec<u8>> {
        let spread = Spread::side_by_side(self.problem, self.solution, self.sources).context("nothing is placed")?;
        let Spread { problem, layout, sources } = &spread;
        Ok(match (format, problem.dimension()) {
            (Format::Csv, _) => placements_csv(self.problem, self.solution).into_bytes(),
            (Format::Json, _) => solution_json(self.problem, self.solution, None).into_bytes(),
            (Format::Dxf, 2) => layout_dxf(problem, layout, sources).into_bytes(),
            (Format::R12, 2) => layout_dxf_r12(problem, layout, sources).into_bytes(),
            (Format::Svg, 2) => layout_svg(problem, layout, sources).into_bytes(),
            (_, 2) => bail!("this packing is 2D; export it as dxf, r12, svg, csv or json"),
            (Format::Dxf | Format::R12, _) => bail!("this packing is 3D; export it as stl, 3mf, glb, svg, csv or json"),
            (Format::Svg, _) => solution_svg(self.problem, self.solution).into_bytes(),
            (Format::Stl, _) => scene_stl(problem, layout, sources),
            (Format::ThreeMf, _) => scene_3mf(problem, layout, sources),
            (Format::Glb, _) => scene_glb(problem, layout, sources),
        })
    }

    /// Saves a numbered file for each pattern of stock, and tells `on_saved` of each. Gives the warning about other
    /// numbered files, if there are any.
    pub fn save_each(
        self,
        path: &Path,
        format: Format,
        inputs: &[PathBuf],
        mut on_saved: impl FnMut(&Path, &Pattern),
    ) -> anyhow::Result<Option<String>> {
        let patterns = patterns(self.problem, self.solution);
        let files = numbering::paths(path, &patterns);
        for (pattern, file) in patterns.iter().zip(&files) {
            let Spread { problem, layout, sources } =
                Spread::alone(self.problem, pattern.layout(self.solution), self.sources);
            Checked { problem: &problem, solution: &layout.into(), sources: &sources }.save(file, format, inputs)?;
            on_saved(file, pattern);
        }
        Ok(numbering::strays(path, &files))
    }

    /// Refuses to write over one of the `inputs`.
    pub fn save(self, path: &Path, format: Format, inputs: &[PathBuf]) -> anyhow::Result<()> {
        let bytes = self.bytes(format)?;
        ensure_not_among(path, inputs.iter().cloned())?;
        // A device or a pipe must be written to, not replaced.
        if path.exists() && !path.is_file() {
            return std::fs::write(path, bytes).with_context(|| format!("cannot write {}", path.display()));
        }
        folder::replace(path, &bytes)
    }
}

/// Keeps a command from writing over a file that it reads.
pub fn ensure_not_among(output: &Path, mut inputs: impl Iterator<Item = PathBuf>) -> anyhow::Result<()> {
    let is_input = output
        .canonicalize()
        .is_ok_and(|own| inputs.any(|input| without_quantity(&input).canonicalize().is_ok_and(|input| input == own)));
    ensure!(!is_input, "{} would be overwritten; choose another name", output.display());
    Ok(())
}
