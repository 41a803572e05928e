//! From the user units of an SVG file to true lengths.

use phipack_geometry::{DAffine2, DVec2};
use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use super::element::Element;
use crate::read::fault::Fault;
use crate::read::options::Options;
use crate::unit::{Measure, PIXELS_PER_INCH, Unit};

/// A scale this near 1 is 1.
const ROUNDING: f64 = 1e-14;

pub(super) struct Page {
    /// What the file's size is given in: millimetres or pixels.
    pub stated: Unit,
    pub measure: Measure,
    /// From user units into that measure. The origin is the page's lower left corner.
    pub map: DAffine2,
    pub size: DVec2,
    /// In user units.
    pub viewport: DVec2,
}

pub(super) fn page(root: &Element<'_>, options: &Options) -> Result<Page, Fault> {
    let mut sizes = [None; 2];
    let mut stated = Unit::Pixel;
    for (size, name) in sizes.iter_mut().zip(["width", "height"]) {
        // A style often only fits the picture into a window.
        let given = root.node.attribute(name).map(str::trim).filter(|value| !matches!(*value, "" | "auto"));
        let given =
            given.map(|value| value.parse().map_err(|error| root.fault(format!("{name} cannot be read: {error}"))));
        let lengths: [Option<Length>; 2] = [given.transpose()?, root.styled(name).and_then(|value| value.parse().ok())];
        let known = lengths.into_iter().flatten().find_map(|length| Some((length.unit, root.measure(length, 0.0)?)));
        if known.is_some_and(|(unit, _)| !matches!(unit, LengthUnit::None | LengthUnit::Px)) {
            stated = Unit::Millimetre;
        }
        *size = known.map(|(_, length)| length);
    }
    let natural = root.parsed::<ViewBox>("viewBox")?.map(|view| DVec2::new(view.w, view.h));
    let size = match (sizes, natural) {
        ([Some(width), None], Some(natural)) => natural * width / natural.x,
        ([None, Some(height)], Some(natural)) => natural * height / natural.y,
        ([None, None], Some(natural)) => natural,
        ([width, height], _) => DVec2::new(width.unwrap_or(0.0), height.unwrap_or(0.0)),
    };
    let (fitted, viewport) = fit(root, size)?;
    let upright = |size: DVec2| DAffine2::from_cols(DVec2::X, DVec2::NEG_Y, size.with_x(0.0));
    let pixel = Measure { factor: PIXELS_PER_INCH / root.dpi, unit: Unit::Pixel };
    let in_millimetres = Measure { factor: pixel.in_unit(Unit::Millimetre), unit: Unit::Millimetre };
    let told = options.dpi.filter(|_| stated != Unit::Pixel).map(|_| in_millimetres);
    if let Some(measure) = options.source_unit.map(Measure::from).or(told) {
        return Ok(Page { stated, measure, map: upright(viewport) * fit(root, viewport)?.0, size: viewport, viewport });
    }
    let unit = if root.dpi == PIXELS_PER_INCH && options.dpi.is_none() { stated } else { Unit::Millimetre };
    let mut map = DAffine2::from_scale(DVec2::splat(pixel.in_unit(unit))) * upright(size) * fitted;
    // Millimetres that went through pixels and back would miss an exact fit by a rounding error.
    if map.matrix2.abs_diff_eq(upright(size).matrix2, ROUNDING) {
        map.matrix2 = upright(size).matrix2;
    }
    Ok(Page { stated, measure: unit.into(), map, size: size * pixel.in_unit(unit), viewport })
}

/// The map and the viewport inside a nested `<svg>` or a `<symbol>`, whose size its `user` may set.
pub(super) fn nested(
    element: &Element<'_>,
    user: Option<&Element<'_>>,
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
fn fit(element: &Element<'_>, size: DVec2) -> Result<(DAffine2, DVec2), Fault> {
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
