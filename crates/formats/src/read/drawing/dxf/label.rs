//! The DXF entities that hold text.

use phipack_geometry::DVec2;

use super::codes::{self, flag, text};
use super::entity::frame;
use super::record::{Record, unescaped};
use crate::artwork::{Label, Pen, is_in_range};
use crate::read::fault::Fault;

/// In bytes.
const LONGEST_TEXT: usize = 4096;

/// `None` for a text that shows nothing.
pub(super) fn read(entity: &Record<'_>, pen: Pen) -> Result<Option<Label>, Fault> {
    let height = entity.number_or(text::HEIGHT, 1.0)?;
    let direction = height * DVec2::from_angle(entity.number_or(codes::ANGLE, 0.0)?.to_radians());
    let text = unescaped(
        &entity.all(codes::MORE_TEXT).chain(entity.all(codes::TEXT)).map(|group| group.value).collect::<String>(),
    );
    if text.len() > LONGEST_TEXT {
        return Err(entity.fault(format!(
            "the text is longer than {LONGEST_TEXT} bytes, the limit; leave its layer out with --ignore-layers"
        )));
    }
    let label = if entity.kind == "MTEXT" {
        let direction =
            entity.optional_point(codes::SECOND_POINT)?.map_or(direction, |axis| height * axis.normalize_or(DVec2::X));
        // The attachment points are numbered in rows, from the top left.
        let attachment = entity.whole(text::ATTACHMENT)?.clamp(1, 9) as u8 - 1;
        let justification = [attachment % 3, 3 - attachment / 3];
        Label { text: unformatted(&text), position: entity.point(codes::POINT)?, direction, justification, pen }
    } else {
        let given = [
            entity.whole(text::HORIZONTAL)?,
            entity.whole(if entity.kind == "TEXT" { text::VERTICAL } else { text::ATTRIBUTE_VERTICAL })?,
        ];
        let (position, justification) = match (given, entity.optional_point(codes::SECOND_POINT)?) {
            ([0..=2 | 4, 0..=3], Some(anchor)) if given != [0, 0] => (anchor, given.map(|code| code as u8)),
            _ => (entity.point(codes::POINT)?, [0, 0]),
        };
        Label { text, position, direction, justification, pen }.mapped(&frame(entity)?)
    };
    let is_hidden = entity.kind == "ATTRIB" && entity.has(flag::HIDDEN_ATTRIBUTE)?;
    let is_sane = is_in_range(label.position) && is_in_range(label.direction);
    Ok((is_sane && !is_hidden && !label.text.trim().is_empty()).then_some(label))
}

/// An MTEXT's words on one line, without its codes for fonts and paragraphs.
fn unformatted(text: &str) -> String {
    let mut plain = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            '{' | '}' => {}
            '\\' => match characters.next() {
                Some('P' | '~') => plain.push(' '),
                Some(literal @ ('\\' | '{' | '}')) => plain.push(literal),
                Some('S') => plain.extend(characters.by_ref().take_while(|&next| next != ';')),
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some(_) => _ = characters.find(|&next| next == ';'),
            },
            _ => plain.push(character),
        }
    }
    plain
}
