//! The DXF entities that hold text.

use phipack_geometry::DVec2;

use super::codes::{self, flag, text};
use super::entity::frame;
use super::record::{Record, unescaped};
use crate::artwork::{Label, Pen};
use crate::read::fault::Fault;

/// The distance between the lines of an MTEXT, over the height of its letters.
const LINE_SPACING: f64 = 5.0 / 3.0;

/// A label for each line that shows something.
pub(super) fn read(entity: &Record<'_>, pen: Pen) -> Result<Vec<Label>, Fault> {
    let height = entity.number_or(text::HEIGHT, 1.0)?;
    let direction = height * DVec2::from_angle(entity.number_or(codes::ANGLE, 0.0)?.to_radians());
    let is_paragraph = entity.kind == "MTEXT";
    let chunks = entity.all(codes::MORE_TEXT).filter(|_| is_paragraph).chain(entity.all(codes::TEXT));
    let text = with_signs(&unescaped(&chunks.map(|group| group.value).collect::<String>()));
    if text.len() > Label::LONGEST {
        return Err(entity.fault(format!(
            "the text is longer than {} bytes, the limit; leave its layer out with --ignore-layers",
            Label::LONGEST
        )));
    }
    let label =
        Label { text, position: entity.point(codes::POINT)?, direction, justification: [0, 0], pen, font: None };
    let mut labels = if is_paragraph {
        let direction =
            entity.optional_point(codes::SECOND_POINT)?.map_or(direction, |axis| height * axis.normalize_or(DVec2::X));
        // The attachment points are numbered in rows, from the top left.
        let attachment = entity.whole(text::ATTACHMENT)?.clamp(1, 9) as u8 - 1;
        lines(Label { direction, justification: [attachment % 3, 3 - attachment / 3], ..label })
    } else {
        let given = [
            entity.whole(text::HORIZONTAL)?,
            entity.whole(if entity.kind == "TEXT" { text::VERTICAL } else { text::ATTRIBUTE_VERTICAL })?,
        ];
        let (position, justification) = match (given, entity.optional_point(codes::SECOND_POINT)?) {
            ([0..=2 | 4, 0..=3], Some(anchor)) if given != [0, 0] => (anchor, given.map(|code| code as u8)),
            _ => (label.position, [0, 0]),
        };
        // A text in a tilted plane is not worth refusing the drawing for.
        Vec::from_iter(frame(entity).ok().map(|frame| Label { position, justification, ..label }.mapped(&frame)))
    };
    let is_hidden = entity.kind == "ATTRIB" && entity.has(flag::HIDDEN_ATTRIBUTE)?;
    labels.retain(|label| !is_hidden && label.shows());
    Ok(labels)
}

fn lines(paragraph: Label) -> Vec<Label> {
    let text = unformatted(&paragraph.text);
    // The first line moves up by none, half or all of the others, for the top, the middle and the bottom.
    let rise = f64::from(3 - paragraph.justification[1]) / 2.0 * text.matches('\n').count() as f64;
    let line = |(index, words): (usize, &str)| Label {
        text: words.to_owned(),
        position: paragraph.position + paragraph.direction.perp() * LINE_SPACING * (rise - index as f64),
        ..paragraph.clone()
    };
    text.split('\n').enumerate().map(line).collect()
}

/// The text with the signs that `%%c` and its like stand for, and without the switches for underlining.
fn with_signs(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("%%") {
        let numbered = after.get(..3).and_then(|digits| digits.parse::<u8>().ok());
        let (sign, length) = match (numbered, after.bytes().next().map(|letter| letter.to_ascii_lowercase())) {
            (Some(number), _) => (char::from(number).to_string(), 3),
            (_, Some(b'c')) => ("Ø".into(), 1),
            (_, Some(b'd')) => ("°".into(), 1),
            (_, Some(b'p')) => ("±".into(), 1),
            (_, Some(b'%')) => ("%".into(), 1),
            (_, Some(b'u' | b'o' | b'k')) => (String::new(), 1),
            _ => ("%%".into(), 0),
        };
        plain = plain + before + &sign;
        rest = &after[length..];
    }
    (plain + rest).replace("^J", " ").replace("^I", " ").replace("^ ", "^")
}

/// An MTEXT's lines, without its codes for fonts.
fn unformatted(text: &str) -> String {
    let mut plain = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            '{' | '}' => {}
            '\\' => match characters.next() {
                Some('P' | 'N') => plain.push('\n'),
                Some('~') => plain.push(' '),
                Some(literal @ ('\\' | '{' | '}')) => plain.push(literal),
                Some('S') => {
                    let stacked: String = characters.by_ref().take_while(|&next| next != ';').collect();
                    plain += &stacked.replace('#', "/").replace('^', " ");
                }
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some(_) => _ = characters.find(|&next| next == ';'),
            },
            _ => plain.push(character),
        }
    }
    plain
}
