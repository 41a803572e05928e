//! The flags that say how to read the user's files, for every command that reads a problem.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, FromArgMatches};
use phipack_formats::{Input, Options, StockFlag, Uncut, Unit, read_input};
use phipack_model::{Container, Objective, Rotation};

use super::counts::Counts;
use crate::text::{printable, remark};

const PROBLEM: &str = "The problem (these override a problem file, and --count multiplies its counts)";
const DRAWINGS: &str = "Drawings, meshes and lists";

#[derive(Args)]
#[group(id = "reading")]
pub struct Arguments {
    /// Such as rectangle:height=1200, circle, hull or box:width=200,depth=200; sizes left out are minimised
    /// [default for files of parts: rectangle or box]
    #[arg(long, value_name = "SHAPE[:SIZE=VALUE,...]", value_parser = Options::parse_container, help_heading = PROBLEM)]
    container: Option<Container>,
    /// Stock of a fixed size: 2500x1250, remnant.dxf or circle:radius=300, with a count and a cost as in
    /// 2500x1250:3,cost=40. May be repeated [default count: no limit, or 1 with --fill]
    #[arg(long, value_name = "WxH|FILE[:COUNT,cost=C]", value_parser = StockFlag::sheet, conflicts_with_all = ["container", "chamber"], help_heading = PROBLEM)]
    sheet: Vec<StockFlag>,
    /// The same in 3D: 165x165x320 or cylinder:radius=100,height=300
    #[arg(long, value_name = "WxDxH[:COUNT,cost=C]", value_parser = StockFlag::chamber, conflicts_with = "container", help_heading = PROBLEM)]
    chamber: Vec<StockFlag>,
    /// Place the most value in the stock, and list what is left over; the same as --objective value
    #[arg(long, conflicts_with = "objective", help_heading = PROBLEM)]
    fill: bool,
    /// Let 2D parts be mirrored
    #[arg(long, help_heading = PROBLEM)]
    mirror: bool,
    /// 3D: pack so that each part can be pulled straight out, in some order [default with --chamber]
    #[arg(long, help_heading = PROBLEM)]
    separable: bool,
    /// Allow parts to link or trap each other, even with --chamber
    #[arg(long, conflicts_with = "separable", help_heading = PROBLEM)]
    no_separable: bool,
    /// size, area, volume, perimeter, scale or clearance; with stock, cost or value [default: by the sizes left out]
    #[arg(long, value_parser = Options::parse_objective, help_heading = PROBLEM)]
    objective: Option<Objective>,
    /// The least distance between items, and to the wall
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, allow_negative_numbers = true, help_heading = PROBLEM)]
    clearance: Option<f64>,
    /// The least distance to the wall, where it differs from --clearance
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, allow_negative_numbers = true, help_heading = PROBLEM)]
    wall: Option<f64>,
    /// free, none, angles such as 0,180, or a range such as -5..5; in 3D also axes or upright
    #[arg(long, value_name = "RULE", value_parser = Options::parse_rotation, allow_hyphen_values = true, help_heading = PROBLEM)]
    rotation: Option<Rotation>,
    /// Pack everything this many times
    #[arg(long, visible_alias = "copies", value_name = "N", value_parser = Counts::parse_one, help_heading = PROBLEM)]
    count: Option<Counts>,

    /// Convert drawings, lists and 3MF files to this unit, such as mm or in; a file that states none is taken to be in it
    #[arg(long, help_heading = DRAWINGS)]
    unit: Option<Unit>,
    /// What the numbers in drawings and lists are, whatever the files say
    #[arg(long, value_name = "UNIT", help_heading = DRAWINGS)]
    source_unit: Option<Unit>,
    /// The units of an SVG file to the inch, whatever it says [default: 96; Illustrator 72; Inkscape before 0.92, 90]
    #[arg(long, value_name = "N", value_parser = parse_positive, conflicts_with = "source_unit", help_heading = DRAWINGS)]
    dpi: Option<f64>,
    /// The widest gap to close in an outline, and the most that replacing a spline may add
    /// [default: up to 0.3 mm for gaps, and 1e-4 of the part's size for splines]
    #[arg(long, value_name = "LENGTH", value_parser = parse_positive, help_heading = DRAWINGS)]
    tolerance: Option<f64>,
    /// Layers or colours (#rrggbb) that are not read, such as frames and dimensions
    #[arg(long, value_name = "LAYER,...", value_delimiter = ',', help_heading = DRAWINGS)]
    ignore_layers: Vec<String>,
    /// Layers or colours that go along with their parts but are no holes, such as scoring
    #[arg(long, value_name = "LAYER,...", value_delimiter = ',', help_heading = DRAWINGS)]
    marking_layers: Vec<String>,
    /// Cut what is otherwise taken for engraving, construction or the page: fills, dashes, frames, layers or folds
    #[arg(long, value_name = "KIND,...", value_delimiter = ',', help_heading = DRAWINGS)]
    cut: Vec<Uncut>,
    /// Outlines that cross, share an edge or lie in a hole stay one part
    #[arg(long, help_heading = DRAWINGS)]
    keep_together: bool,
    /// The outlines around others are borders or sheets, not parts
    #[arg(long, help_heading = DRAWINGS)]
    framed: bool,
    /// The sizes to take of a garment pattern [default: all]
    #[arg(long, value_name = "SIZE,...", value_delimiter = ',', help_heading = DRAWINGS)]
    sizes: Vec<String>,
    /// Go on without the files and outlines that cannot be read
    #[arg(long, help_heading = DRAWINGS)]
    skip_bad: bool,
    /// Make a part of each loose body in a mesh [default: they stay together as they lie]
    #[arg(long, help_heading = DRAWINGS)]
    split_bodies: bool,
    /// The code page of a file that is not Unicode [default: the one it declares, or else windows-1252]
    #[arg(long, value_name = "NAME", help_heading = DRAWINGS)]
    encoding: Option<String>,
}

impl Arguments {
    /// Reads one problem.
    pub fn read(&self, paths: &[PathBuf]) -> Result<Input, phipack_formats::Error> {
        read_input(paths, &self.options())
    }

    /// A range of counts, which is no part of the options.
    pub fn counts(&self) -> Option<RangeInclusive<usize>> {
        if let Some(Counts::Range(counts)) = &self.count { Some(counts.clone()) } else { None }
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.container = self.container.clone();
        options.stock = [&self.sheet[..], &self.chamber].concat();
        options.objective = self.objective.or(self.fill.then_some(Objective::Value));
        options.mirror = self.mirror;
        options.separable = (self.separable || self.no_separable).then_some(self.separable);
        options.clearance = self.clearance;
        options.wall = self.wall;
        options.rotation = self.rotation.clone();
        options.count = if let Some(Counts::One(count)) = self.count { Some(count) } else { None };
        options.unit = self.unit;
        options.tolerance = self.tolerance;
        options.split_bodies = self.split_bodies;
        options.encoding = self.encoding.clone();
        options.ignore_layers = self.ignore_layers.clone();
        options.marking_layers = self.marking_layers.clone();
        options.source_unit = self.source_unit;
        options.dpi = self.dpi;
        options.cut = self.cut.clone();
        options.keep_together = self.keep_together;
        options.framed = self.framed;
        options.sizes = self.sizes.clone();
        options.skip_bad = self.skip_bad;
        options
    }
}

pub fn print_notes(input: &Input) {
    input.notes.iter().for_each(|note| remark(&format!("note: {}", printable(note))));
}

/// Reads these flags alone, for a program that takes them by the same names.
pub fn options_of_flags(flags: &[String]) -> Result<Options, String> {
    let command = Arguments::augment_args(clap::Command::new("read")).no_binary_name(true).disable_help_flag(true);
    let parsed = command.try_get_matches_from(flags).and_then(|matches| Arguments::from_arg_matches(&matches));
    parsed.map(|arguments| arguments.options()).map_err(|error| {
        let text = error.to_string();
        text.trim_start_matches("error: ").split("\n\nUsage:").next().unwrap_or_default().trim_end().to_owned()
    })
}

pub fn parse_positive(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value: &f64| value.is_finite() && *value > 0.0).ok_or("expected a positive number")
}

fn parse_length(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0).ok_or("expected a number, 0 or more")
}
