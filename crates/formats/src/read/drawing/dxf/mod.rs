//! Reads ASCII DXF of any version: the model space, with its blocks laid out.

mod codes;
mod entity;
mod label;
mod record;
mod spline;

use std::collections::HashMap;

use encoding_rs::Encoding;
use phipack_geometry::{DAffine2, DVec2};

use self::codes::{flag, insert};
use self::record::{Record, unescaped};
use super::canvas::Canvas;
use super::limits::DEEPEST;
use crate::artwork::Pen;
use crate::read::fault::Fault;
use crate::unit::{DXF_UNITLESS, Unit};
use crate::wording::excerpt;

/// Bytes in which the header's code page is looked for.
const HEAD: usize = 4096;
/// So many groups count as one more entity, since a block may have a long record read again and again.
const GROUPS_PER_ENTITY: usize = 64;
/// The colours that stand for that of the block reference, and of the layer.
const BY_BLOCK: f64 = 0.0;
const BY_LAYER: f64 = 256.0;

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

/// Layers and blocks, by their names in lower case.
#[derive(Default)]
struct Tables<'a> {
    layers: HashMap<String, &'a Record<'a>>,
    /// The BLOCK record, then the block's entities.
    blocks: HashMap<String, &'a [Record<'a>]>,
}

/// What the block references around an entity impose on it.
struct Setting {
    map: DAffine2,
    /// Taken over by an entity on layer 0, or coloured "by block".
    pen: Pen,
    depth: usize,
}

pub(super) fn read(text: &str, canvas: &mut Canvas<'_>) -> Result<(), Fault> {
    let records = record::records(text)?;
    let mut tables = Tables::default();
    let mut entities = &records[..0];
    let mut unit = None;
    let key = |record: &Record<'_>| unescaped(record.text(codes::NAME).unwrap_or_default()).to_lowercase();
    for section in records.split(|record| record.kind == "ENDSEC") {
        let [head, body @ ..] = section else { continue };
        match key(head).as_str() {
            "header" => unit = header_unit(head, canvas)?,
            "tables" => {
                tables.layers.extend(body.iter().filter(|entry| entry.kind == "LAYER").map(|layer| (key(layer), layer)))
            }
            "blocks" => {
                let blocks = body.split(|record| record.kind == "ENDBLK");
                tables.blocks.extend(blocks.filter_map(|block| Some((key(block.first()?), block))));
            }
            "entities" => entities = body,
            _ => {}
        }
    }
    let setting = Setting { map: canvas.set_unit(unit), pen: Pen::on("0"), depth: 0 };
    draw(entities, &tables, &setting, canvas)
}

fn header_unit(header: &Record<'_>, canvas: &mut Canvas<'_>) -> Result<Option<Unit>, Fault> {
    let Some(pair) = header.groups.windows(2).find(|pair| pair[0].value.eq_ignore_ascii_case("$INSUNITS")) else {
        return Ok(None);
    };
    let code = pair[1].number()? as i32;
    let unit = Unit::from_dxf(code);
    if unit.is_none() && code != DXF_UNITLESS {
        canvas.skip(format!("the unit with the DXF code {code}"));
    }
    Ok(unit)
}

fn draw(entities: &[Record<'_>], tables: &Tables<'_>, setting: &Setting, canvas: &mut Canvas<'_>) -> Result<(), Fault> {
    // A POLYLINE's vertices are records of their own.
    for records in entities.chunk_by(|_, next| matches!(next.kind.as_str(), "VERTEX" | "SEQEND")) {
        let entity = &records[0];
        canvas.spend(
            1 + records.iter().map(|record| record.groups.len()).sum::<usize>() / GROUPS_PER_ENTITY,
            entity.offset,
        )?;
        let (pen, is_shown) = pen(entity, tables, &setting.pen)?;
        if !canvas.takes(&pen.layer) || matches!(entity.kind.as_str(), "ATTDEF" | "VIEWPORT") {
            continue;
        }
        match entity.kind.as_str() {
            _ if entity.whole(codes::PAPER_SPACE)? == 1 => canvas.skip("entities in paper space".into()),
            _ if !is_shown || entity.whole(codes::INVISIBLE)? == 1 => {
                canvas.skip(format!("hidden entities on layer {:?}", pen.layer))
            }
            "INSERT" => insert(entity, tables, &Setting { pen, depth: setting.depth + 1, ..*setting }, canvas)?,
            "TEXT" | "MTEXT" | "ATTRIB" => {
                canvas.labels.extend(label::read(entity, pen)?.map(|label| label.mapped(&setting.map)));
            }
            kind => match entity::pieces(entity, &records[1..])? {
                Some((pieces, frame)) => canvas.add(pieces, &(setting.map * frame), &pen, entity.offset)?,
                None => canvas.skip(excerpt(kind).chars().flat_map(char::escape_debug).collect()),
            },
        }
    }
    Ok(())
}

/// The entity's pen, and whether its layer is shown.
fn pen(entity: &Record<'_>, tables: &Tables<'_>, inherited: &Pen) -> Result<(Pen, bool), Fault> {
    let layer = match entity.text(codes::LAYER) {
        None | Some("0" | "") => inherited.layer.clone(),
        Some(name) => unescaped(&name[..name.floor_char_boundary(Pen::LONGEST_LAYER)]).into(),
    };
    let mut layer_colour = f64::from(Pen::PLAIN);
    let mut is_frozen = false;
    if let Some(entry) = tables.layers.get(&layer.to_lowercase()) {
        layer_colour = entry.number_or(codes::COLOUR, layer_colour)?;
        is_frozen = entry.has(flag::FROZEN_LAYER)?;
    }
    let colour = match entity.number_or(codes::COLOUR, BY_LAYER)? {
        BY_BLOCK => inherited.colour,
        own @ 1.0..=255.0 => own as u8,
        _ => (layer_colour.abs() as u8).max(1),
    };
    // A negative colour means that the layer is switched off.
    Ok((Pen { layer, colour }, layer_colour >= 0.0 && !is_frozen))
}

fn insert(entity: &Record<'_>, tables: &Tables<'_>, setting: &Setting, canvas: &mut Canvas<'_>) -> Result<(), Fault> {
    let name = unescaped(entity.text(codes::NAME).unwrap_or_default());
    let Some([block, entities @ ..]) = tables.blocks.get(&name.to_lowercase()) else {
        return Err(entity.fault(format!("there is no block {name:?}")));
    };
    if setting.depth > DEEPEST {
        return Err(
            entity.fault(format!("block {name:?} contains itself, or is nested more than {DEEPEST} deep, the limit"))
        );
    }
    if block.has(flag::EXTERNAL_BLOCK)? {
        return Err(entity.fault(format!("block {name:?} is a reference to another file; bind it into the drawing")));
    }
    let turn = DAffine2::from_angle_translation(
        entity.number_or(codes::ANGLE, 0.0)?.to_radians(),
        entity.point(codes::POINT)?,
    );
    let placed = setting.map * entity::frame(entity)? * turn;
    let scale = DAffine2::from_scale(DVec2::new(
        entity.number_or(insert::X_SCALE, 1.0)?,
        entity.number_or(insert::Y_SCALE, 1.0)?,
    ));
    let sized = scale * DAffine2::from_translation(-block.optional_point(codes::POINT)?.unwrap_or_default());
    let spacing =
        DVec2::new(entity.number_or(insert::COLUMN_SPACING, 0.0)?, entity.number_or(insert::ROW_SPACING, 0.0)?);
    let columns = entity.whole(insert::COLUMNS)?.max(1);
    for row in 0..entity.whole(insert::ROWS)?.max(1) {
        for column in 0..columns {
            canvas.spend(1, entity.offset)?;
            let cell = DAffine2::from_translation(spacing * DVec2::new(column.into(), row.into()));
            draw(
                entities,
                tables,
                &Setting { map: placed * cell * sized, pen: setting.pen.clone(), ..*setting },
                canvas,
            )?;
        }
    }
    Ok(())
}
