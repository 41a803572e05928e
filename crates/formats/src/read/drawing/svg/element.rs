//! The attributes of an SVG element, and the curves of the basic shapes.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use phipack_geometry::planar::Ring;
use phipack_geometry::{DAffine2, DVec2};
use svgtypes::{Length, LengthUnit, NumberListParser, Transform};

use super::path;
use crate::artwork::{Elliptic, Piece};
use crate::read::fault::Fault;
use crate::unit::PIXELS_PER_INCH;

#[derive(Clone, Copy)]
pub(super) struct Element<'a>(pub roxmltree::Node<'a, 'a>);

impl<'a> Element<'a> {
    pub fn name(&self) -> &'a str {
        self.0.tag_name().name()
    }

    pub fn offset(&self) -> usize {
        self.0.range().start
    }

    pub fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::at(self.offset(), format!("<{}>: {cause}", self.name()))
    }

    /// From the `style` attribute, or else from the attribute of this name.
    pub fn property(&self, name: &str) -> Option<&'a str> {
        let mut declarations =
            self.0.attribute("style").unwrap_or_default().split(';').filter_map(|text| text.split_once(':'));
        let styled = declarations.rfind(|declaration| declaration.0.trim() == name);
        styled.map(|declaration| declaration.1).or(self.0.attribute(name)).map(str::trim)
    }

    pub fn parsed<T: std::str::FromStr<Err: std::fmt::Display>>(&self, name: &str) -> Result<Option<T>, Fault> {
        let value = self.property(name).filter(|value| !matches!(*value, "" | "auto"));
        value
            .map(|value| value.parse().map_err(|error| self.fault(format!("{name} cannot be read: {error}"))))
            .transpose()
    }

    pub fn transform(&self) -> Result<DAffine2, Fault> {
        if matches!(self.property("transform"), None | Some("none")) {
            return Ok(DAffine2::IDENTITY);
        }
        if self.property("transform-origin").is_some_and(|origin| !matches!(origin, "0 0" | "0px 0px")) {
            return Err(self.fault("transform-origin is not supported; save the file as plain SVG 1.1"));
        }
        let Transform { a, b, c, d, e, f } = self.parsed("transform")?.unwrap_or_default();
        Ok(DAffine2::from_cols_array(&[a, b, c, d, e, f]))
    }

    /// A length in user units, of which `whole` are 100 %.
    pub fn length(&self, name: &str, whole: f64) -> Result<Option<f64>, Fault> {
        let Some(Length { number, unit }) = self.parsed(name)? else { return Ok(None) };
        let factor = match unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::In => PIXELS_PER_INCH,
            LengthUnit::Cm => PIXELS_PER_INCH / 2.54,
            LengthUnit::Mm => PIXELS_PER_INCH / 25.4,
            LengthUnit::Pt => PIXELS_PER_INCH / 72.0,
            LengthUnit::Pc => PIXELS_PER_INCH / 6.0,
            LengthUnit::Percent if whole > 0.0 => whole / 100.0,
            _ => return Err(self.fault(format!("{name} is relative to a font or a window, so its size is not known"))),
        };
        Ok(Some(number * factor))
    }

    pub fn point(&self, [x, y]: [&str; 2], viewport: DVec2) -> Result<DVec2, Fault> {
        Ok(DVec2::new(self.length(x, viewport.x)?.unwrap_or(0.0), self.length(y, viewport.y)?.unwrap_or(0.0)))
    }

    /// Either radius stands in for the other.
    fn radii(&self, viewport: DVec2) -> Result<DVec2, Fault> {
        let (x, y) = (self.length("rx", viewport.x)?, self.length("ry", viewport.y)?);
        Ok(DVec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)))
    }

    fn positive(&self, size: DVec2) -> Result<DVec2, Fault> {
        if size.min_element() > 0.0 { Ok(size) } else { Err(self.fault("its size is missing or not positive")) }
    }

    /// The runs of pieces that the element draws; none if it is no shape.
    pub fn curves(&self, viewport: DVec2) -> Result<Vec<Vec<Piece>>, Fault> {
        let oval = |radii: DVec2| {
            Ok(vec![Piece::Elliptic(Elliptic::whole(self.point(["cx", "cy"], viewport)?, self.positive(radii)?))])
        };
        Ok(vec![match self.name() {
            "path" => {
                return path::curves(self.0.attribute("d").unwrap_or_default()).map_err(|cause| self.fault(cause));
            }
            "line" => vec![Piece::line(self.point(["x1", "y1"], viewport)?, self.point(["x2", "y2"], viewport)?)],
            "circle" => oval(DVec2::splat(self.length("r", viewport.length() / SQRT_2)?.unwrap_or(0.0)))?,
            "ellipse" => oval(self.radii(viewport)?)?,
            "rect" => {
                let half = self.positive(self.point(["width", "height"], viewport)?)? / 2.0;
                rectangle(self.point(["x", "y"], viewport)? + half, half, self.radii(viewport)?.min(half))
            }
            "polygon" | "polyline" => {
                let numbers: Result<Vec<f64>, _> =
                    NumberListParser::from(self.0.attribute("points").unwrap_or_default().trim()).collect();
                let numbers = numbers.map_err(|error| self.fault(format!("points cannot be read: {error}")))?;
                let (points, []) = numbers.as_chunks::<2>() else { return Err(self.fault("its last point has no y")) };
                let count = points.len().saturating_sub(usize::from(self.name() == "polyline"));
                let ring = Ring::polygon(points.iter().map(|&point| point.into()));
                ring.edges().take(count).filter(|edge| edge.start != edge.end).map(Piece::from).collect()
            }
            _ => return Ok(Vec::new()),
        }])
    }
}

fn rectangle(centre: DVec2, half: DVec2, radii: DVec2) -> Vec<Piece> {
    let radii = if radii.min_element() > 0.0 { radii } else { DVec2::ZERO };
    let corners =
        [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]].map(|signs| centre + DVec2::from(signs) * (half - radii));
    let outwards = [DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y, DVec2::X].map(|direction| direction * radii);
    let mut pieces = Vec::new();
    for side in 0..4 {
        let (here, next) = (corners[side], corners[(side + 1) % 4]);
        let rounding = Elliptic { from: side as f64 * FRAC_PI_2, sweep: FRAC_PI_2, ..Elliptic::whole(here, radii) };
        pieces.extend((radii != DVec2::ZERO).then_some(Piece::Elliptic(rounding)));
        pieces.extend((here != next).then(|| Piece::line(here + outwards[side], next + outwards[side])));
    }
    pieces
}
