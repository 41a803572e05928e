//! Units of length. Packing needs none; they matter only for drawings and meshes, on the way in and out.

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

/// The length that the number 1 stands for in a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Measure {
    pub factor: f64,
    pub unit: Unit,
}

/// The US survey foot, in feet.
const SURVEY_FOOT: f64 = 1200.0 / 3937.0 / 0.3048;

/// The other values of `$INSUNITS`, as so many of a unit.
const RARE_UNITS: [(i32, f64, Unit); 17] = [
    (3, 5280.0, Unit::Foot),               // mile
    (7, 1e3, Unit::Metre),                 // kilometre
    (8, 1e-6, Unit::Inch),                 // microinch
    (9, 1e-3, Unit::Inch),                 // mil
    (10, 3.0, Unit::Foot),                 // yard
    (11, 1e-4, Unit::Micrometre),          // ångström
    (12, 1e-3, Unit::Micrometre),          // nanometre
    (15, 10.0, Unit::Metre),               // decametre
    (16, 100.0, Unit::Metre),              // hectometre
    (17, 1e9, Unit::Metre),                // gigametre
    (18, 1.495978707e11, Unit::Metre),     // astronomical unit
    (19, 9.4607304725808e15, Unit::Metre), // light year
    (20, 3.085677581491e16, Unit::Metre),  // parsec
    (21, SURVEY_FOOT, Unit::Foot),
    (22, SURVEY_FOOT, Unit::Inch),
    (23, 3.0 * SURVEY_FOOT, Unit::Foot),
    (24, 5280.0 * SURVEY_FOOT, Unit::Foot),
];

impl Measure {
    pub fn from_dxf(code: i32) -> Option<Self> {
        let common = UNITS.iter().find(|entry| entry.dxf_code == code && code != DXF_UNITLESS);
        let rare = RARE_UNITS.iter().find(|entry| entry.0 == code);
        common.map(|entry| entry.unit.into()).or(rare.map(|&(_, factor, unit)| Self { factor, unit }))
    }

    pub fn in_unit(self, unit: Unit) -> f64 {
        self.factor * self.unit.factor_to(unit)
    }
}

impl From<Unit> for Measure {
    fn from(unit: Unit) -> Self {
        Self { factor: 1.0, unit }
    }
}

impl Unit {
    /// How many of `other` make one of this unit.
    pub(crate) fn factor_to(self, other: Self) -> f64 {
        UNITS[self as usize].millimetres / UNITS[other as usize].millimetres
    }

    pub(crate) fn from_3mf(name: &str) -> Option<Self> {
        NAMES_IN_3MF.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| entry.1)
    }

    /// Its name in 3MF, or else that of the millimetre, with the factor to that unit.
    pub(crate) fn in_3mf(self) -> (&'static str, f64) {
        let (name, unit) = *NAMES_IN_3MF.iter().find(|entry| entry.1 == self).unwrap_or(&NAMES_IN_3MF[0]);
        (name, self.factor_to(unit))
    }

    pub(crate) fn dxf_code(self) -> i32 {
        UNITS[self as usize].dxf_code
    }
}

const NAMES_IN_3MF: [(&str, Unit); 6] = [
    ("millimeter", Unit::Millimetre),
    ("micron", Unit::Micrometre),
    ("centimeter", Unit::Centimetre),
    ("meter", Unit::Metre),
    ("inch", Unit::Inch),
    ("foot", Unit::Foot),
];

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
