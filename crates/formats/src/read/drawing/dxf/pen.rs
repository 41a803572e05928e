//! The layer, colour and linetype of an entity.

use super::codes::{self, flag, linetype};
use super::record::{Record, unescaped};
use super::setting::Tables;
use crate::artwork::{Line, Pen, Rgb};
use crate::read::fault::Fault;

/// The colours that stand for that of the block reference, and of the layer.
const BY_BLOCK: f64 = 0.0;
const BY_LAYER: f64 = 256.0;
/// A linetype that the file does not define is dashed if its name holds one of these.
const DASHED_NAMES: [&str; 8] = ["dash", "dot", "center", "centre", "hidden", "phantom", "divide", "border"];

/// Of a layer.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    On,
    Off,
    Frozen,
}

pub(super) fn of(entity: &Record<'_>, tables: &Tables<'_>, inherited: &Pen) -> Result<(Pen, State), Fault> {
    let layer = match entity.text(codes::LAYER) {
        None | Some("0" | "") => inherited.layer.clone(),
        Some(name) => unescaped(&name[..name.floor_char_boundary(Pen::LONGEST_LAYER)]).into(),
    };
    let entry = tables.layers.get(&layer.to_lowercase()).copied();
    let layer_colour =
        entry.map_or(Ok(Pen::PLAIN.into()), |entry| entry.number_or(codes::COLOUR, Pen::PLAIN.into()))?;
    let (colour, usual) = match entity.number_or(codes::COLOUR, BY_LAYER)? {
        BY_BLOCK => (inherited.colour, inherited.true_colour),
        own @ 1.0..=255.0 => (own as u8, None),
        _ => ((layer_colour.abs() as u8).max(1), entry.map_or(Ok(None), true_colour)?),
    };
    let line = match linetype_name(entity).as_deref() {
        Some("byblock") => inherited.line,
        None | Some("bylayer") => entry.and_then(linetype_name).map_or(Ok(Line::Solid), |name| line(&name, tables))?,
        Some(name) => line(name, tables)?,
    };
    let state = match entry {
        Some(entry) if entry.has(flag::FROZEN_LAYER)? => State::Frozen,
        // A negative colour means that the layer is switched off.
        _ if layer_colour < 0.0 => State::Off,
        _ => State::On,
    };
    Ok((Pen { layer, colour, true_colour: true_colour(entity)?.or(usual), line, width: None, fill: None }, state))
}

fn true_colour(record: &Record<'_>) -> Result<Option<Rgb>, Fault> {
    let packed = record.all(codes::TRUE_COLOUR).next().map(|group| group.number()).transpose()?;
    Ok(packed.map(|packed| {
        let [.., red, green, blue] = (packed as i64).to_be_bytes();
        [red, green, blue]
    }))
}

fn linetype_name(record: &Record<'_>) -> Option<String> {
    let name = record.text(codes::LINETYPE)?;
    Some(unescaped(&name[..name.floor_char_boundary(Pen::LONGEST_LAYER)]).to_lowercase())
}

fn line(name: &str, tables: &Tables<'_>) -> Result<Line, Fault> {
    let is_dashed = match tables.linetypes.get(name) {
        Some(entry) => entry.whole(linetype::DASH_COUNT)? > 1,
        None => DASHED_NAMES.iter().any(|word| name.contains(word)),
    };
    Ok(if is_dashed { Line::Dashed } else { Line::Solid })
}
