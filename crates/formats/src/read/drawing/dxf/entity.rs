//! The geometry of single DXF entities.

use std::f64::consts::TAU;

use phipack_geometry::planar::{Ring, Vertex};
use phipack_geometry::{DAffine2, DVec2};

use super::record::{Record, unescaped};
use super::spline;
use crate::artwork::{Elliptic, Label, Pen, Piece};
use crate::read::fault::Fault;

/// The entity's pieces and the map from their coordinates to the drawing's; `None` for a kind that is no curve.
pub(super) fn pieces(entity: &Record<'_>, followers: &[Record<'_>]) -> Result<Option<(Vec<Piece>, DAffine2)>, Fault> {
    let world = DAffine2::IDENTITY;
    Ok(Some(match entity.kind.as_str() {
        "LINE" => (vec![Piece::line(entity.point(10)?, entity.point(11)?)], world),
        "CIRCLE" => (vec![Piece::Elliptic(circle(entity)?)], frame(entity)?),
        "ARC" => {
            let (from, to) = (entity.number(50)?.to_radians(), entity.number(51)?.to_radians());
            let sweep = if from == to { 0.0 } else { sweep(from, to) };
            (vec![Piece::Elliptic(Elliptic { from, sweep, ..circle(entity)? })], frame(entity)?)
        }
        "ELLIPSE" => {
            let (u, from) = (entity.point(11)?, entity.number_or(41, 0.0)?);
            let v = u.perp() * entity.number(40)? * frame(entity)?.matrix2.determinant();
            let sweep = sweep(from, entity.number_or(42, TAU)?);
            (vec![Piece::Elliptic(Elliptic { centre: entity.point(10)?, u, v, from, sweep })], world)
        }
        "LWPOLYLINE" => (polyline(light_vertices(entity)?, entity)?, frame(entity)?),
        // The flags 16 and 64 mark meshes, and 8 a polyline in space.
        "POLYLINE" if entity.whole(70)? & (16 | 64) == 0 => {
            (polyline(vertices(followers)?, entity)?, if entity.whole(70)? & 8 == 0 { frame(entity)? } else { world })
        }
        "SPLINE" => (spline::beziers(entity)?.into_iter().map(Piece::Bezier).collect(), world),
        _ => return Ok(None),
    }))
}

/// CAD programs mirror an entity by turning its plane over, which reverses its x axis.
pub(super) fn frame(entity: &Record<'_>) -> Result<DAffine2, Fault> {
    let (tilt, up) = (entity.number_or(210, 0.0)?.hypot(entity.number_or(220, 0.0)?), entity.number_or(230, 1.0)?);
    if tilt > 1e-6 * up.abs() {
        return Err(entity.fault("it does not lie in the xy plane; flatten the drawing"));
    }
    Ok(DAffine2::from_scale(DVec2::new(if up < 0.0 { -1.0 } else { 1.0 }, 1.0)))
}

fn circle(entity: &Record<'_>) -> Result<Elliptic, Fault> {
    Ok(Elliptic::whole(entity.point(10)?, DVec2::splat(entity.number(40)?.abs())))
}

/// Counter-clockwise, and a whole turn where the angles agree but for rounding.
fn sweep(from: f64, to: f64) -> f64 {
    let sweep = (to - from).rem_euclid(TAU);
    let is_whole = from == to || ((to - from).abs() > 1.0 && sweep.min(TAU - sweep) < 1e-6);
    if is_whole { TAU } else { sweep }
}

fn light_vertices(entity: &Record<'_>) -> Result<Vec<Vertex>, Fault> {
    let mut vertices = Ring::polygon(entity.points(10)?).0;
    let mut passed = 0;
    for group in &entity.groups {
        match group.code {
            10 => passed += 1,
            42 if passed > 0 => vertices[passed - 1].bulge = group.number()?,
            _ => {}
        }
    }
    Ok(vertices)
}

fn vertices(records: &[Record<'_>]) -> Result<Vec<Vertex>, Fault> {
    let mut vertices = Vec::new();
    for record in records.iter().filter(|record| record.kind == "VERTEX") {
        // The flag 16 marks the frame of a smoothed polyline, which is not on the curve.
        if record.whole(70)? & 16 == 0 {
            vertices.push(Vertex { point: record.point(10)?, bulge: record.number_or(42, 0.0)? });
        }
    }
    Ok(vertices)
}

fn polyline(vertices: Vec<Vertex>, entity: &Record<'_>) -> Result<Vec<Piece>, Fault> {
    let count = vertices.len().saturating_sub(usize::from(entity.whole(70)? & 1 == 0));
    Ok(Ring(vertices).edges().take(count).filter(|edge| edge.start != edge.end).map(Piece::from).collect())
}

/// `None` for a text that shows nothing.
pub(super) fn label(entity: &Record<'_>, pen: Pen) -> Result<Option<Label>, Fault> {
    let height = entity.number_or(40, 1.0)?;
    let direction = height * DVec2::from_angle(entity.number_or(50, 0.0)?.to_radians());
    let text = unescaped(&entity.all(3).chain(entity.all(1)).map(|group| group.value).collect::<String>());
    if text.len() > 4096 {
        return Err(
            entity.fault("the text is longer than 4096 bytes, the limit; leave its layer out with --ignore-layers")
        );
    }
    let label = if entity.kind == "MTEXT" {
        let direction = entity.optional_point(11)?.map_or(direction, |axis| height * axis.normalize_or(DVec2::X));
        // The attachment points are numbered in rows, from the top left.
        let attachment = entity.whole(71)?.clamp(1, 9) as u8 - 1;
        let justification = [attachment % 3, 3 - attachment / 3];
        Label { text: unformatted(&text), position: entity.point(10)?, direction, justification, pen }
    } else {
        let given = [entity.whole(72)?, entity.whole(if entity.kind == "TEXT" { 73 } else { 74 })?];
        let (position, justification) = match (given, entity.optional_point(11)?) {
            ([0..=2 | 4, 0..=3], Some(anchor)) if given != [0, 0] => (anchor, given.map(|code| code as u8)),
            _ => (entity.point(10)?, [0, 0]),
        };
        Label { text, position, direction, justification, pen }.mapped(&frame(entity)?)
    };
    let is_hidden = entity.kind == "ATTRIB" && entity.whole(70)? & 1 == 1;
    let is_sane = label.position.length() <= 1e12 && label.direction.length() <= 1e12;
    Ok((is_sane && !is_hidden && !label.text.trim().is_empty()).then_some(label))
}

/// An MTEXT's words on one line, without its codes for fonts and paragraphs.
fn unformatted(text: &str) -> String {
    let (mut plain, mut characters) = (String::new(), text.chars());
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
