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

/// In the order of the variants: the unit, its symbol, its length in millimetres, and its code in DXF.
pub(crate) const UNITS: [(Unit, &str, f64, i32); 8] = [
    (Unit::Micrometre, "um", 0.001, 13),
    (Unit::Millimetre, "mm", 1.0, 4),
    (Unit::Centimetre, "cm", 10.0, 5),
    (Unit::Decimetre, "dm", 100.0, 14),
    (Unit::Metre, "m", 1000.0, 6),
    (Unit::Inch, "in", 25.4, 1),
    (Unit::Foot, "ft", 304.8, 2),
    (Unit::Pixel, "px", 25.4 / 96.0, 0),
];

impl Unit {
    /// How many of `other` make one of this unit.
    pub(crate) fn factor_to(self, other: Self) -> f64 {
        UNITS[self as usize].2 / UNITS[other as usize].2
    }

    pub(crate) fn from_dxf(code: i32) -> Option<Self> {
        UNITS.iter().find(|entry| entry.3 == code && code != 0).map(|entry| entry.0)
    }

    pub(crate) fn dxf_code(self) -> i32 {
        UNITS[self as usize].3
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(UNITS[*self as usize].1)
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
        let unit = UNITS.iter().find(|entry| entry.1 == symbol).map(|entry| entry.0);
        unit.ok_or_else(|| format!("unknown unit {text:?}; {}", suggestion(text, &UNITS.map(|entry| entry.1))))
    }
}
