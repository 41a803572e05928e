//! Units of length. Packing needs none; they matter only for drawings, on the way in and out.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::wording::suggestion;

/// A unit of length. It prints and parses as its symbol, such as `mm`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Unit {
    Micrometre,
    Millimetre,
    Centimetre,
    Decimetre,
    Metre,
    Inch,
    Foot,
    /// SVG's 96th of an inch.
    Pixel,
}

pub(crate) struct Definition {
    unit: Unit,
    pub symbol: &'static str,
    millimetres: f64,
    /// The value of `$INSUNITS`.
    dxf_code: i32,
}

/// The DXF code of a drawing without a unit.
pub(crate) const DXF_UNITLESS: i32 = 0;
pub(crate) const PIXELS_PER_INCH: f64 = 96.0;

/// In the order of the variants.
pub(crate) const UNITS: [Definition; 8] = [
    Definition { unit: Unit::Micrometre, symbol: "um", millimetres: 0.001, dxf_code: 13 },
    Definition { unit: Unit::Millimetre, symbol: "mm", millimetres: 1.0, dxf_code: 4 },
    Definition { unit: Unit::Centimetre, symbol: "cm", millimetres: 10.0, dxf_code: 5 },
    Definition { unit: Unit::Decimetre, symbol: "dm", millimetres: 100.0, dxf_code: 14 },
    Definition { unit: Unit::Metre, symbol: "m", millimetres: 1000.0, dxf_code: 6 },
    Definition { unit: Unit::Inch, symbol: "in", millimetres: 25.4, dxf_code: 1 },
    Definition { unit: Unit::Foot, symbol: "ft", millimetres: 304.8, dxf_code: 2 },
    Definition { unit: Unit::Pixel, symbol: "px", millimetres: 25.4 / PIXELS_PER_INCH, dxf_code: DXF_UNITLESS },
];

impl Unit {
    /// How many of `other` make one of this unit.
    pub(crate) fn factor_to(self, other: Self) -> f64 {
        UNITS[self as usize].millimetres / UNITS[other as usize].millimetres
    }

    pub(crate) fn from_dxf(code: i32) -> Option<Self> {
        UNITS.iter().find(|entry| entry.dxf_code == code && code != DXF_UNITLESS).map(|entry| entry.unit)
    }

    pub(crate) fn dxf_code(self) -> i32 {
        UNITS[self as usize].dxf_code
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(UNITS[*self as usize].symbol)
    }
}

impl FromStr for Unit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let word = text.trim().to_lowercase();
        let symbol = match word.as_str() {
            "inch" | "inches" => "in",
            "µm" | "μm" => "um",
            other => other,
        };
        let unit = UNITS.iter().find(|entry| entry.symbol == symbol).map(|entry| entry.unit);
        unit.ok_or_else(|| format!("unknown unit {text:?}; {}", suggestion(text, &UNITS.map(|entry| entry.symbol))))
    }
}
