//! The attributes of an SVG element, and the curves of the basic shapes.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use phipack_geometry::DVec2;
use phipack_geometry::planar::Ring;
use roxmltree::Node;
use svgtypes::{Length, LengthUnit, NumberListParser};

use super::path;
use crate::artwork::{Elliptic, Piece};
use crate::read::fault::Fault;

#[derive(Clone, Copy)]
pub(super) struct Declaration<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub is_important: bool,
}

pub(super) struct Element<'a> {
    pub node: Node<'a, 'a>,
    /// From the style sheets and the `style` attribute, the strongest last.
    pub declarations: Vec<Declaration<'a>>,
    /// The user units to the inch.
    pub dpi: f64,
}

impl<'a> Element<'a> {
    pub fn name(&self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn offset(&self) -> usize {
        self.node.range().start
    }

    pub fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::at(self.offset(), format!("<{}>: {cause}", self.name()))
    }

    pub fn styled(&self, name: &str) -> Option<&'a str> {
        self.declarations
            .iter()
            .rfind(|declaration| declaration.name.eq_ignore_ascii_case(name))
            .map(|found| found.value)
    }

    /// From the styles, or else from the attribute of this name. `None` also where it is inherited.
    pub fn property(&self, name: &str) -> Option<&'a str> {
        let value = self.styled(name).or(self.node.attribute(name)).map(str::trim);
        value.filter(|value| !matches!(*value, "" | "inherit" | "unset"))
    }

    /// Whether the property is one of these keywords, if it is given.
    pub fn is(&self, name: &str, keywords: &[&str]) -> Option<bool> {
        self.property(name).map(|value| keywords.iter().any(|keyword| value.eq_ignore_ascii_case(keyword)))
    }

    pub fn parsed<T: std::str::FromStr<Err: std::fmt::Display>>(&self, name: &str) -> Result<Option<T>, Fault> {
        let value = self.property(name).filter(|value| *value != "auto");
        value
            .map(|value| value.parse().map_err(|error| self.fault(format!("{name} cannot be read: {error}"))))
            .transpose()
    }

    /// A length in user units, of which `whole` are 100 %. `None` if it is relative to something unknown.
    pub fn measure(&self, Length { number, unit }: Length, whole: f64) -> Option<f64> {
        let factor = match unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::In => self.dpi,
            LengthUnit::Cm => self.dpi / 2.54,
            LengthUnit::Mm => self.dpi / 25.4,
            LengthUnit::Pt => self.dpi / 72.0,
            LengthUnit::Pc => self.dpi / 6.0,
            LengthUnit::Percent if whole > 0.0 => whole / 100.0,
            _ => return None,
        };
        Some(number * factor)
    }

    pub fn length(&self, name: &str, whole: f64) -> Result<Option<f64>, Fault> {
        let unknown = || self.fault(format!("{name} is relative to a font or a window, so its size is not known"));
        self.parsed(name)?.map(|length| self.measure(length, whole).ok_or_else(unknown)).transpose()
    }

    pub fn point(&self, [x, y]: [&str; 2], viewport: DVec2) -> Result<DVec2, Fault> {
        Ok(DVec2::new(self.length(x, viewport.x)?.unwrap_or(0.0), self.length(y, viewport.y)?.unwrap_or(0.0)))
    }

    /// Either radius stands in for the other.
    fn radii(&self, viewport: DVec2) -> Result<DVec2, Fault> {
        let (x, y) = (self.length("rx", viewport.x)?, self.length("ry", viewport.y)?);
        Ok(DVec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)))
    }

    /// The runs of pieces that the element draws; `None` if it is no shape. One without a size draws none.
    pub fn curves(&self, viewport: DVec2) -> Result<Option<Vec<Vec<Piece>>>, Fault> {
        let oval = |radii: DVec2| {
            let whole = Piece::Elliptic(Elliptic::whole(self.point(["cx", "cy"], viewport)?, radii));
            Ok(Vec::from_iter((radii.min_element() > 0.0).then_some(whole)))
        };
        let pieces = match self.name() {
            "path" => {
                let data = self.node.attribute("d").filter(|data| data.trim() != "none").unwrap_or_default();
                return path::curves(data).map(Some).map_err(|cause| self.fault(cause));
            }
            "line" => vec![Piece::line(self.point(["x1", "y1"], viewport)?, self.point(["x2", "y2"], viewport)?)],
            "circle" => oval(DVec2::splat(self.length("r", viewport.length() / SQRT_2)?.unwrap_or(0.0)))?,
            "ellipse" => oval(self.radii(viewport)?)?,
            "rect" => {
                let half = self.point(["width", "height"], viewport)? / 2.0;
                let (centre, radii) = (self.point(["x", "y"], viewport)? + half, self.radii(viewport)?.min(half));
                if half.min_element() > 0.0 { rectangle(centre, half, radii) } else { Vec::new() }
            }
            "polygon" | "polyline" => {
                let numbers: Result<Vec<f64>, _> =
                    NumberListParser::from(self.node.attribute("points").unwrap_or_default().trim()).collect();
                let numbers = numbers.map_err(|error| self.fault(format!("points cannot be read: {error}")))?;
                let (points, []) = numbers.as_chunks::<2>() else { return Err(self.fault("its last point has no y")) };
                let count = points.len().saturating_sub(usize::from(self.name() == "polyline"));
                let ring = Ring::polygon(points.iter().map(|&point| point.into()));
                ring.edges().take(count).filter(|edge| edge.start != edge.end).map(Piece::from).collect()
            }
            _ => return Ok(None),
        };
        Ok(Some(Vec::from_iter((!pieces.is_empty()).then_some(pieces))))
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
