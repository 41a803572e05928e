//! Goes through the entities, and lays out the blocks.

use phipack_geometry::{DAffine2, DVec2};

use super::codes::{self, flag, insert};
use super::pen::{self, State};
use super::record::{Record, unescaped};
use super::setting::{Setting, Tables};
use super::{entity, label};
use crate::read::drawing::canvas::Canvas;
use crate::read::drawing::limits::DEEPEST;
use crate::read::fault::Fault;
use crate::wording::excerpt;

/// So many groups count as one more entity, since a block may have a long record read again and again.
const GROUPS_PER_ENTITY: usize = 64;

pub(super) fn draw(
    entities: &[Record<'_>],
    tables: &Tables<'_>,
    setting: &Setting,
    canvas: &mut Canvas<'_>,
) -> Result<(), Fault> {
    // A POLYLINE's vertices are records of their own.
    for records in entities.chunk_by(|_, next| matches!(next.kind.as_str(), "VERTEX" | "SEQEND")) {
        let entity = &records[0];
        canvas.spend(
            1 + records.iter().map(|record| record.groups.len()).sum::<usize>() / GROUPS_PER_ENTITY,
            entity.offset,
        )?;
        let (pen, state) = pen::of(entity, tables, &setting.pen)?;
        if !canvas.takes(&pen.layer) || matches!(entity.kind.as_str(), "ATTDEF" | "VIEWPORT") {
            continue;
        }
        // Switching a layer off hides only what is drawn on it. Freezing it also hides the blocks that it holds.
        let is_hidden = state == State::Frozen || (state == State::Off && entity.kind != "INSERT");
        match entity.kind.as_str() {
            _ if entity.whole(codes::PAPER_SPACE)? == 1 => canvas.skip("entities in paper space".into()),
            _ if is_hidden || entity.whole(codes::INVISIBLE)? == 1 => {
                canvas.skip(format!("hidden entities on layer {:?}", pen.layer))
            }
            "INSERT" => insert(entity, tables, &Setting { pen, depth: setting.depth + 1, ..*setting }, canvas)?,
            "TEXT" | "MTEXT" | "ATTRIB" => {
                let labels = label::read(entity, pen)?;
                canvas.spend(labels.len().saturating_sub(1), entity.offset)?;
                canvas.sketch.labels.extend(labels.iter().map(|label| label.mapped(&setting.map)));
            }
            "POINT" if setting.is_pattern => match entity::notch_or_drill(entity, &pen.layer)? {
                Some(piece) => canvas.add(vec![piece], &setting.map, &pen, entity.offset)?,
                None => canvas.skip("POINT".into()),
            },
            kind => match entity::pieces(entity, &records[1..])? {
                Some((pieces, frame)) => canvas.add(pieces, &(setting.map * frame), &pen, entity.offset)?,
                None => canvas.skip(excerpt(kind).chars().flat_map(char::escape_debug).collect()),
            },
        }
    }
    Ok(())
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
