//! The kinds of file that a packing is exported as.

use std::path::Path;

use anyhow::{anyhow, ensure};
use clap::ValueEnum;

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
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

impl Format {
    pub fn named(name: &str) -> anyhow::Result<Self> {
        Self::from_str(name, true)
            .map_err(|_| anyhow!("unknown format {name:?}; expected dxf, r12, svg, csv, json, stl, 3mf or glb"))
    }

    pub fn of_path(path: &Path) -> anyhow::Result<Self> {
        Self::named(&path.extension().unwrap_or_default().to_string_lossy()).map_err(|_| {
            let path = path.display();
            anyhow!("{path} should end in .dxf, .svg, .csv, .json, .stl, .3mf or .glb, or else give --format")
        })
    }

    pub fn extension(self) -> String {
        let named = if matches!(self, Self::R12) { Self::Dxf } else { self };
        named.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    /// Whether it holds placements with all their digits, and draws nothing.
    pub fn keeps_numbers(self) -> bool {
        matches!(self, Self::Json | Self::Csv)
    }

    /// Fails if it cannot give a file for `each` container, or keep a packing `strict`.
    pub fn ensure_allows(self, each: bool, strict: bool) -> anyhow::Result<()> {
        ensure!(self.keeps_numbers() || !strict, "--strict writes json or csv; the other formats round their numbers");
        ensure!(!(each && matches!(self, Self::Json)), "a solution file holds all containers; leave out --each");
        Ok(())
    }
}
