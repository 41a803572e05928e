//! How large a drawing is.

use std::fmt;
use std::path::{Path, PathBuf};

use phipack_geometry::{Bounds, DVec2, Shape};

use crate::unit::Unit;

/// The significant digits of a size that is shown.
const DIGITS: usize = 5;

/// The box around the parts of one file. It prints in millimetres and inches, whatever its unit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extent {
    pub path: PathBuf,
    pub size: [f64; 2],
    pub unit: Option<Unit>,
}

impl Extent {
    pub(crate) fn new(path: &Path, bounds: Bounds<2>, unit: Option<Unit>) -> Self {
        Self { path: path.to_owned(), size: [0, 1].map(|axis| bounds.high[axis] - bounds.low[axis]), unit }
    }

    /// Of a 2D shape.
    pub(crate) fn bounds(shape: &Shape) -> Bounds<2> {
        let about_origin = |half: DVec2| (-half, half);
        let (low, high) = match shape {
            Shape::Outline(outline) => outline.outer.bounds(),
            Shape::Ellipse { a, b } => about_origin(DVec2::new(*a, *b)),
            Shape::Circle { radius } => about_origin(DVec2::splat(*radius)),
            Shape::Sphere { .. } | Shape::Solid(_) => about_origin(DVec2::ZERO),
        };
        Bounds { low: low.into(), high: high.into() }
    }
}

impl fmt::Display for Extent {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scaled = |factor: f64| {
            let shown = |side: f64| format!("{:.1$e}", side * factor, DIGITS - 1).parse().unwrap_or(side * factor);
            format!("{} x {}", shown(self.size[0]), shown(self.size[1]))
        };
        write!(formatter, "{}: ", self.path.display())?;
        let Some(unit) = self.unit else { return write!(formatter, "{}, in no stated unit", scaled(1.0)) };
        let [millimetres, inches] = [Unit::Millimetre, Unit::Inch].map(|real| scaled(unit.factor_to(real)));
        write!(formatter, "{millimetres} mm ({inches} in)")?;
        if unit == Unit::Pixel {
            write!(formatter, ", if its {} px are 96 to the inch; --dpi says otherwise", scaled(1.0))?;
        }
        Ok(())
    }
}
