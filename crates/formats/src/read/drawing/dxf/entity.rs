//! The geometry of single DXF entities.

use std::f64::consts::TAU;

use phipack_geometry::planar::{Ring, Vertex};
use phipack_geometry::{DAffine2, DVec2};

use super::codes::{self, arc, ellipse, flag, point, polyline};
use super::record::Record;
use super::spline;
use crate::artwork::{Elliptic, Piece};
use crate::read::fault::Fault;

/// The rounding in an angle that a file states, in radians.
const ANGLE_NOISE: f64 = 1e-6;

/// The entity's pieces and the map from their coordinates to the drawing's; `None` for a kind that is no curve.
pub(super) fn pieces(entity: &Record<'_>, followers: &[Record<'_>]) -> Result<Option<(Vec<Piece>, DAffine2)>, Fault> {
    let world = DAffine2::IDENTITY;
    Ok(Some(match entity.kind.as_str() {
        "LINE" => (vec![Piece::line(entity.point(codes::POINT)?, entity.point(codes::SECOND_POINT)?)], world),
        "CIRCLE" => (vec![Piece::Elliptic(circle(entity)?)], frame(entity)?),
        "ARC" => {
            let (from, to) = (entity.number(codes::ANGLE)?.to_radians(), entity.number(arc::END_ANGLE)?.to_radians());
            let sweep = if from == to { 0.0 } else { sweep(from, to) };
            (vec![Piece::Elliptic(Elliptic { from, sweep, ..circle(entity)? })], frame(entity)?)
        }
        "ELLIPSE" => {
            let from = entity.number_or(ellipse::START, 0.0)?;
            let u = entity.point(codes::SECOND_POINT)?;
            let v = u.perp() * entity.number(ellipse::AXIS_RATIO)? * frame(entity)?.matrix2.determinant();
            let sweep = sweep(from, entity.number_or(ellipse::END, TAU)?);
            (vec![Piece::Elliptic(Elliptic { centre: entity.point(codes::POINT)?, u, v, from, sweep })], world)
        }
        "LWPOLYLINE" => (polyline(light_vertices(entity)?, entity)?, frame(entity)?),
        "POLYLINE" if !entity.has(flag::MESH_POLYLINE)? => (
            polyline(vertices(followers)?, entity)?,
            if entity.has(flag::SPATIAL_POLYLINE)? { world } else { frame(entity)? },
        ),
        "SPLINE" => (spline::beziers(entity)?.into_iter().map(Piece::Bezier).collect(), world),
        _ => return Ok(None),
    }))
}

/// The mark that a POINT of a garment pattern stands for, if it gives its size.
pub(super) fn notch_or_drill(entity: &Record<'_>, layer: &str) -> Result<Option<Piece>, Fault> {
    let (at, size) = (entity.point(codes::POINT)?, entity.number_or(point::SIZE, 0.0)?.abs());
    Ok(match (layer, entity.text(codes::ANGLE)) {
        _ if size == 0.0 => None,
        ("13", _) => Some(Piece::Elliptic(Elliptic::whole(at, DVec2::splat(size / 2.0)))),
        ("4" | "80" | "81" | "82" | "83", Some(_)) => {
            Some(Piece::line(at, at + size * DVec2::from_angle(entity.number(codes::ANGLE)?.to_radians())))
        }
        _ => None,
    })
}

/// CAD programs mirror an entity by turning its plane over, which reverses its x axis.
pub(super) fn frame(entity: &Record<'_>) -> Result<DAffine2, Fault> {
    let [x, y, z] = codes::EXTRUSION;
    let tilt = entity.number_or(x, 0.0)?.hypot(entity.number_or(y, 0.0)?);
    let up = entity.number_or(z, 1.0)?;
    if tilt > ANGLE_NOISE * up.abs() {
        return Err(entity.fault("it does not lie in the xy plane; flatten the drawing"));
    }
    Ok(DAffine2::from_scale(DVec2::new(if up < 0.0 { -1.0 } else { 1.0 }, 1.0)))
}

fn circle(entity: &Record<'_>) -> Result<Elliptic, Fault> {
    Ok(Elliptic::whole(entity.point(codes::POINT)?, DVec2::splat(entity.number(arc::RADIUS)?.abs())))
}

/// Counter-clockwise, and a whole turn where the angles agree but for rounding.
fn sweep(from: f64, to: f64) -> f64 {
    let sweep = (to - from).rem_euclid(TAU);
    let is_whole = from == to || ((to - from).abs() > 1.0 && sweep.min(TAU - sweep) < ANGLE_NOISE);
    if is_whole { TAU } else { sweep }
}

fn light_vertices(entity: &Record<'_>) -> Result<Vec<Vertex>, Fault> {
    let mut vertices = Ring::polygon(entity.points(codes::POINT)?).0;
    let mut passed = 0;
    for group in &entity.groups {
        match group.code {
            codes::POINT => passed += 1,
            polyline::BULGE if passed > 0 => vertices[passed - 1].bulge = group.number()?,
            _ => {}
        }
    }
    Ok(vertices)
}

fn vertices(records: &[Record<'_>]) -> Result<Vec<Vertex>, Fault> {
    let mut vertices = Vec::new();
    for record in records.iter().filter(|record| record.kind == "VERTEX") {
        if !record.has(flag::FRAME_VERTEX)? {
            vertices
                .push(Vertex { point: record.point(codes::POINT)?, bulge: record.number_or(polyline::BULGE, 0.0)? });
        }
    }
    Ok(vertices)
}

fn polyline(vertices: Vec<Vertex>, entity: &Record<'_>) -> Result<Vec<Piece>, Fault> {
    let count = vertices.len().saturating_sub(usize::from(!entity.has(flag::CLOSED)?));
    Ok(Ring(vertices).edges().take(count).filter(|edge| edge.start != edge.end).map(Piece::from).collect())
}
