//! `coordinator inspect`: says what was understood, without packing anything.

use std::io::{Write, stdout};
use std::path::PathBuf;

use anyhow::{Context, ensure};
use phipack_formats::{Extent, doubts_svg, files_at, resizing_warning};
use phipack_process::exit;
use serde_json::Value;

use super::reading;
use crate::covering::cover_with_progress;
use crate::export::ensure_not_among;
use crate::text::{printable, remark, significant};

const DIGITS: usize = 7;
/// A longer cell runs on, and does not widen its column.
const WIDEST_COLUMN: usize = 60;

const EXAMPLES: &str = "\
Examples:
  coordinator inspect parts.dxf --draw seen.svg
  coordinator inspect parts.dxf --marking-layers engrave --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A problem file, or any number of drawings, meshes, lists and folders of them
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Also draw one copy of each item into this SVG file; or, of drawings that are refused, the spots at fault
    #[arg(long, value_name = "PICTURE")]
    draw: Option<PathBuf>,
    #[command(flatten)]
    reading: reading::Arguments,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let mut input = arguments.reading.read(&arguments.files);
    if let Ok(input) = &mut input {
        input.notes.extend(cover_with_progress(&input.problem, remark));
    }
    if let Some(path) = &arguments.draw {
        let is_picture = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
        ensure!(is_picture, "--draw writes SVG, so {} should end in .svg", path.display());
        ensure_not_among(path, arguments.files.iter().flat_map(|path| files_at(path)))?;
        let spots = || doubts_svg(&arguments.files, &arguments.reading.options());
        if let Some(picture) = input.as_ref().map_or_else(|_| spots(), |input| Some(input.catalogue_svg())) {
            std::fs::write(path, picture).with_context(|| format!("cannot write {}", path.display()))?;
        }
    }
    let input = input?;
    let mut summary = input.summary();
    summary["warnings"] = resizing_warning(&input.problem, &input.sources, None).into_iter().collect();
    writeln!(stdout(), "{}", if arguments.json { format!("{summary:#}") } else { in_words(&summary, &input.extents) })?;
    Ok(exit::DONE)
}

fn in_words(summary: &Value, extents: &[Extent]) -> String {
    let content = if summary["dimension"] == 2 { "area" } else { "volume" };
    let mut rows = vec![
        vec!["name".into(), shown(&summary["name"])],
        vec!["unit".into(), summary["unit"].as_str().unwrap_or("not stated").into()],
    ];
    rows.extend(summary["container"].is_object().then(|| vec!["container".into(), container(&summary["container"])]));
    rows.extend(
        summary["stock"].as_array().into_iter().flatten().map(|kind| vec!["stock".into(), stock(kind, content)]),
    );
    rows.extend(
        ["objective", "clearance", "items", "holes", content].map(|key| vec![key.into(), shown(&summary[key])]),
    );
    rows.extend(extents.iter().map(|extent| vec!["file".into(), printable(&extent.to_string())]));

    let keys = ["name", "shape", "count", content, "size", "vertices", "holes", "markings", "rotation"];
    let types = summary["types"].as_array().into_iter().flatten();
    let cell = |item: &Value, key: &str| {
        if key == "size" {
            shown(&item[key]).replace(", ", " x ")
        } else if key == "rotation" && item["mirror"] == true {
            shown(&item[key]) + ", or mirrored"
        } else {
            shown(&item[key])
        }
    };
    let types = types.map(|item| keys.map(|key| cell(item, key)).to_vec());
    let table: Vec<_> = [keys.map(String::from).to_vec()].into_iter().chain(types).collect();
    let remarks = |key: &str, label: &str| -> String {
        summary[key].as_array().into_iter().flatten().map(|text| format!("\n{label}: {}", shown(text))).collect()
    };
    let remarks = remarks("notes", "note") + &remarks("warnings", "warning");
    format!("{}\n{}{remarks}", aligned(&rows), aligned(&table)).trim_end().to_owned()
}

fn container(container: &Value) -> String {
    let sizes = container.as_object().into_iter().flatten().filter(|(key, _)| *key != "shape");
    let size = |(key, size): (&String, &Value)| {
        format!(", {key} {}", if size.is_null() { "free".into() } else { shown(size) })
    };
    shown(&container["shape"]) + &sizes.map(size).collect::<String>()
}

fn stock(kind: &Value, content: &str) -> String {
    let count = if kind["count"].is_null() { "no limit".into() } else { format!("count {}", shown(&kind["count"])) };
    let [name, size, cost] = ["name", content, "cost"].map(|key| shown(&kind[key]));
    format!("{name}: {}; {content} {size}; cost {cost}; {count}", container(&kind["container"]))
}

fn shown(value: &Value) -> String {
    match value {
        Value::String(text) => printable(text),
        Value::Number(number) => significant(number.as_f64().unwrap_or_default(), DIGITS).to_string(),
        Value::Array(entries) => entries.iter().map(shown).collect::<Vec<_>>().join(", "),
        Value::Object(range) => range.values().map(shown).collect::<Vec<_>>().join(" to "),
        other => other.to_string(),
    }
}

fn aligned(rows: &[Vec<String>]) -> String {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count().min(WIDEST_COLUMN)).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: String = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        format!("{}\n", cells.trim_end())
    };
    rows.iter().map(line).collect()
}
