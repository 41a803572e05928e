//! Reads DXF of any version: the model space, with its blocks laid out.

mod binary;
mod codes;
mod entity;
mod label;
mod pattern;
mod pen;
mod record;
mod setting;
mod spline;
mod walk;

use encoding_rs::Encoding;

pub(super) use self::binary::spelled_out;
use self::record::{Record, unescaped};
use self::setting::{Setting, Tables};
use super::canvas::Canvas;
use crate::artwork::Pen;
use crate::read::fault::Fault;
use crate::read::options::Uncut;
use crate::unit::{DXF_UNITLESS, Measure};

/// Bytes in which the header's code page is looked for.
const HEAD: usize = 4096;

/// The code page that the header names. It holds only for a file that is not UTF-8.
pub(super) fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD)]).to_lowercase();
    let page = head.split_once("$dwgcodepage")?.1.split_whitespace().nth(1)?.strip_prefix("ansi_")?;
    let label = match page {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        _ => format!("windows-{page}"),
    };
    Encoding::for_label(label.as_bytes())
}

pub(super) fn read(text: &str, canvas: &mut Canvas<'_>) -> Result<(), Fault> {
    let records = record::records(text)?;
    let mut tables = Tables::default();
    let mut entities = &records[..0];
    let mut stated = None;
    let key = |record: &Record<'_>| unescaped(record.text(codes::NAME).unwrap_or_default()).to_lowercase();
    for section in records.split(|record| record.kind == "ENDSEC") {
        let [head, body @ ..] = section else { continue };
        let entries =
            |kind: &'static str| body.iter().filter(move |entry| entry.kind == kind).map(|entry| (key(entry), entry));
        match key(head).as_str() {
            "header" => stated = header_measure(head, canvas)?,
            "tables" => {
                tables.layers.extend(entries("LAYER"));
                tables.linetypes.extend(entries("LTYPE"));
            }
            "blocks" => {
                let blocks = body.split(|record| record.kind == "ENDBLK");
                tables.blocks.extend(blocks.filter_map(|block| Some((key(block.first()?), block))));
            }
            "entities" => entities = body,
            _ => {}
        }
    }
    let is_pattern = !canvas.options.cuts(Uncut::Layers) && pattern::is_pattern(&tables);
    let stated = is_pattern.then(|| pattern::unit(entities)).flatten().map(Measure::from).or(stated);
    let measure = canvas.options.source_unit.map(Measure::from).or(stated);
    let setting = Setting { map: canvas.set_measure(measure), pen: Pen::on("0"), depth: 0, is_pattern };
    if let Some(Measure { unit, factor }) = measure.filter(|measure| measure.factor != 1.0) {
        canvas.rescaling = setting.map.matrix2.x_axis.x;
        canvas.notes.push(format!("the header makes each unit {factor} {unit}; --source-unit says otherwise"));
    }
    if is_pattern {
        pattern::read(entities, &tables, &setting, canvas)
    } else {
        walk::draw(entities, &tables, &setting, canvas)
    }
}

fn header_measure(header: &Record<'_>, canvas: &mut Canvas<'_>) -> Result<Option<Measure>, Fault> {
    let Some(pair) = header.groups.windows(2).find(|pair| pair[0].value.eq_ignore_ascii_case("$INSUNITS")) else {
        return Ok(None);
    };
    let code = pair[1].number()? as i32;
    let measure = Measure::from_dxf(code);
    if measure.is_none() && code != DXF_UNITLESS {
        canvas.skip(format!("the unit with the DXF code {code}"));
    }
    Ok(measure)
}
