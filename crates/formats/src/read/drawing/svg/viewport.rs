//! From the user units of an SVG file to true lengths.

use phipack_geometry::{DAffine2, DVec2};
use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use super::element::Element;
use crate::read::fault::Fault;
use crate::unit::Unit;

/// A scale this near 1 is 1.
const ROUNDING: f64 = 1e-14;

/// The file's unit, the map into it, and the size of the page in user units. The origin is the page's lower left
/// corner.
pub(super) fn page(root: Element<'_>) -> Result<(Unit, DAffine2, DVec2), Fault> {
    let mut sizes = [None; 2];
    let mut unit = Unit::Pixel;
    for (size, name) in sizes.iter_mut().zip(["width", "height"]) {
        match root.parsed::<Length>(name)?.map(|length| length.unit) {
            None | Some(LengthUnit::Percent | LengthUnit::Em | LengthUnit::Ex) => continue,
            Some(LengthUnit::None | LengthUnit::Px) => {}
            Some(_) => unit = Unit::Millimetre,
        }
        *size = root.length(name, 0.0)?;
    }
    let natural = root.parsed::<ViewBox>("viewBox")?.map(|view| DVec2::new(view.w, view.h));
    let size = match (sizes, natural) {
        ([Some(width), None], Some(natural)) => natural * width / natural.x,
        ([None, Some(height)], Some(natural)) => natural * height / natural.y,
        ([None, None], Some(natural)) => natural,
        ([width, height], _) => DVec2::new(width.unwrap_or(0.0), height.unwrap_or(0.0)),
    };
    let (fitted, viewport) = fit(root, size)?;
    let upright = DAffine2::from_cols(DVec2::X, DVec2::NEG_Y, size.with_x(0.0));
    let mut map = DAffine2::from_scale(DVec2::splat(Unit::Pixel.factor_to(unit))) * upright * fitted;
    // Millimetres that went through pixels and back would miss an exact fit by a rounding error.
    if map.matrix2.abs_diff_eq(upright.matrix2, ROUNDING) {
        map.matrix2 = upright.matrix2;
    }
    Ok((unit, map, viewport))
}

/// The map and the viewport inside a nested `<svg>` or a `<symbol>`, whose size its `user` may set.
pub(super) fn nested(
    element: Element<'_>,
    user: Option<Element<'_>>,
    outer: DVec2,
) -> Result<(DAffine2, DVec2), Fault> {
    let side = |name: &str, whole: f64| {
        let imposed = user.map_or(Ok(None), |user| user.length(name, whole))?;
        Ok(imposed.or(element.length(name, whole)?).unwrap_or(whole))
    };
    let (map, viewport) = fit(element, DVec2::new(side("width", outer.x)?, side("height", outer.y)?))?;
    Ok((DAffine2::from_translation(element.point(["x", "y"], outer)?) * map, viewport))
}

/// Fits the element's view box into `size`.
fn fit(element: Element<'_>, size: DVec2) -> Result<(DAffine2, DVec2), Fault> {
    let Some(view) = element.parsed::<ViewBox>("viewBox")? else { return Ok((DAffine2::IDENTITY, size)) };
    let corner = DVec2::new(view.x, view.y);
    let viewport = DVec2::new(view.w, view.h);
    let aspect = element.parsed::<AspectRatio>("preserveAspectRatio")?.unwrap_or_default();
    let scale = match size / viewport {
        scale if aspect.align == Align::None => scale,
        scale => DVec2::splat(if aspect.slice { scale.max_element() } else { scale.min_element() }),
    };
    let anchor = DVec2::from(match aspect.align {
        Align::None | Align::XMinYMin => [0.0, 0.0],
        Align::XMidYMin => [0.5, 0.0],
        Align::XMaxYMin => [1.0, 0.0],
        Align::XMinYMid => [0.0, 0.5],
        Align::XMidYMid => [0.5, 0.5],
        Align::XMaxYMid => [1.0, 0.5],
        Align::XMinYMax => [0.0, 1.0],
        Align::XMidYMax => [0.5, 1.0],
        Align::XMaxYMax => [1.0, 1.0],
    });
    let shift = anchor * (size - scale * viewport) - scale * corner;
    Ok((DAffine2::from_translation(shift) * DAffine2::from_scale(scale), viewport))
}
