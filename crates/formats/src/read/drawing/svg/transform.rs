//! Transforms, as an attribute and in the syntax of CSS.

use phipack_geometry::{Bounds, DAffine2, DVec2};
use svgtypes::{Angle, Transform, TransformOrigin};

use super::element::Element;
use crate::artwork::{Curve, Pen, Trace};
use crate::read::fault::Fault;

/// The box of a shape is found to this share of its size.
const PRECISION: f64 = 1e-6;

/// The map from the element's coordinates to those around it.
pub(super) fn of(element: &Element<'_>, viewport: DVec2) -> Result<DAffine2, Fault> {
    let Some(text) = element.property("transform").filter(|text| !text.eq_ignore_ascii_case("none")) else {
        return Ok(DAffine2::IDENTITY);
    };
    let (corner, size) = reference_box(element, viewport)?;
    let styled = element.styled("transform").and_then(|text| functions(text, element, size));
    let map = match (styled, text.parse()) {
        (Some(map), _) => map,
        (None, Ok(Transform { a, b, c, d, e, f })) => DAffine2::from_cols_array(&[a, b, c, d, e, f]),
        (None, Err(error)) => return Err(element.fault(format!("transform cannot be read: {error}"))),
    };
    let offset = element.parsed("transform-origin")?.map_or(Some(DVec2::ZERO), |origin: TransformOrigin| {
        Some(DVec2::new(element.measure(origin.x_offset, size.x)?, element.measure(origin.y_offset, size.y)?))
    });
    let origin = corner + offset.ok_or_else(|| element.fault("transform-origin is relative to something unknown"))?;
    Ok(DAffine2::from_translation(origin) * map * DAffine2::from_translation(-origin))
}

/// The corner and the size of the box that origins and percentages refer to.
fn reference_box(element: &Element<'_>, viewport: DVec2) -> Result<(DVec2, DVec2), Fault> {
    if element.is("transform-box", &["fill-box", "content-box", "stroke-box", "border-box"]) != Some(true) {
        return Ok((DVec2::ZERO, viewport));
    }
    let unknown = || element.fault("transform-box is read only on shapes; save the file as plain SVG 1.1");
    let pen = Pen::on("");
    let pieces = element.curves(viewport)?.ok_or_else(unknown)?.into_iter().flatten();
    let curves = pieces.map(|piece| Curve(vec![Trace { piece, pen: pen.clone() }]));
    let curves = curves.filter(|curve| curve.0[0].piece.is_in_range());
    let corners = curves.flat_map(|curve| curve.corners(PRECISION * curve.bounds().extent(), false));
    let Bounds { low, high } = corners.map(Bounds::point).reduce(Bounds::union).unwrap_or(Bounds::point(DVec2::ZERO));
    Ok((low.into(), DVec2::from(high) - DVec2::from(low)))
}

/// `None` unless all of the text is transform functions of CSS that stay in the plane.
fn functions(text: &str, element: &Element<'_>, size: DVec2) -> Option<DAffine2> {
    let mut map = DAffine2::IDENTITY;
    for function in text.trim().strip_suffix(')')?.split(')') {
        let (name, arguments) = function.split_once('(')?;
        let arguments: Vec<&str> = arguments.split(',').map(str::trim).collect();
        let length = |text: &str, whole: f64| element.measure(text.parse().ok()?, whole);
        let factor = |text: &str| {
            text.strip_suffix('%').map_or(text.parse().ok(), |share| Some(share.parse::<f64>().ok()? / 100.0))
        };
        let angle = |text: &str| text.parse::<Angle>().ok().map(|angle| angle.to_degrees().to_radians());
        let shift = |x: f64, y: f64| DAffine2::from_translation(DVec2::new(x, y));
        let scale = |x: f64, y: f64| DAffine2::from_scale(DVec2::new(x, y));
        let skew = |x: f64, y: f64| DAffine2::from_cols_array(&[1.0, y.tan(), x.tan(), 1.0, 0.0, 0.0]);
        map *= match (name.trim().to_lowercase().as_str(), &arguments[..]) {
            ("translate" | "translatex", [x]) => shift(length(x, size.x)?, 0.0),
            ("translatey", [y]) => shift(0.0, length(y, size.y)?),
            ("translate", [x, y]) | ("translate3d", [x, y, _]) => shift(length(x, size.x)?, length(y, size.y)?),
            ("translatez", [_]) => DAffine2::IDENTITY,
            ("scale", [both]) => scale(factor(both)?, factor(both)?),
            ("scalex", [x]) => scale(factor(x)?, 1.0),
            ("scaley", [y]) => scale(1.0, factor(y)?),
            ("scale", [x, y]) | ("scale3d", [x, y, _]) => scale(factor(x)?, factor(y)?),
            ("rotate" | "rotatez", [turn]) => DAffine2::from_angle(angle(turn)?),
            ("rotatex", [turn]) => scale(1.0, angle(turn)?.cos()),
            ("rotatey", [turn]) => scale(angle(turn)?.cos(), 1.0),
            ("skew" | "skewx", [x]) => skew(angle(x)?, 0.0),
            ("skewy", [y]) => skew(0.0, angle(y)?),
            ("skew", [x, y]) => skew(angle(x)?, angle(y)?),
            ("matrix", [_, _, _, _, _, _]) => {
                let numbers: Option<Vec<f64>> = arguments.iter().map(|number| number.parse().ok()).collect();
                DAffine2::from_cols_slice(&numbers?)
            }
            _ => return None,
        };
    }
    Some(map)
}
