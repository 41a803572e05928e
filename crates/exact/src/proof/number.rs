//! Binary fractions of any length. Every double is one, and their sums and products are exact.

use std::array::from_fn;
use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::{BigInt, Sign};

/// The binary places of a quotient.
const PLACES: i32 = 128;

/// `mantissa * 2^exponent`
#[derive(Clone, Debug, Default)]
pub struct Dyadic {
    mantissa: BigInt,
    exponent: i32,
}

impl Dyadic {
    pub fn new(mantissa: impl Into<BigInt>, exponent: i32) -> Self {
        Self { mantissa: mantissa.into(), exponent }
    }

    /// How it compares with 0.
    pub fn sign(&self) -> Ordering {
        self.mantissa.sign().cmp(&Sign::NoSign)
    }

    pub fn abs(&self) -> Self {
        Self::new(self.mantissa.magnitude().clone(), self.exponent)
    }

    /// The most by which a real number that rounds to this double differs from it, short of underflow.
    pub fn rounding(&self) -> Self {
        Self { exponent: self.exponent - f64::MANTISSA_DIGITS as i32, ..self.abs() }
    }

    /// The quotient, to within 2^-127. This is the one operation that is not exact.
    pub fn over(&self, divisor: &Self) -> Self {
        Self::new(self.floor(divisor.exponent - PLACES) / &divisor.mantissa, -PLACES)
    }

    /// How many whole units of `2^exponent` it holds.
    pub fn floor(&self, exponent: i32) -> BigInt {
        let shift = self.exponent - exponent;
        if shift >= 0 { &self.mantissa << shift } else { &self.mantissa >> -shift }
    }
}

/// For a finite number.
impl From<f64> for Dyadic {
    fn from(value: f64) -> Self {
        const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
        const LEAST_EXPONENT: i32 = -1074;
        let bits = value.abs().to_bits() as i64;
        // Subnormal numbers have the exponent of the least normal ones, and no leading 1.
        let binade = ((bits >> FRACTION_BITS) - 1).max(0);
        let mantissa = bits - (binade << FRACTION_BITS);
        if mantissa == 0 {
            return Self::default();
        }
        let zeros = mantissa.trailing_zeros() as i32;
        Self::new((mantissa >> zeros) * value.signum() as i64, LEAST_EXPONENT + binade as i32 + zeros)
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;

    fn add(self, other: Self) -> Dyadic {
        let (fine, coarse) = if self.exponent <= other.exponent { (self, other) } else { (other, self) };
        Dyadic::new(coarse.floor(fine.exponent) + &fine.mantissa, fine.exponent)
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;

    fn sub(self, other: Self) -> Dyadic {
        self + &-other
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;

    fn mul(self, other: Self) -> Dyadic {
        Dyadic::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent)
    }
}

impl Neg for &Dyadic {
    type Output = Dyadic;

    fn neg(self) -> Dyadic {
        Dyadic::new(-&self.mantissa, self.exponent)
    }
}

impl Sum for Dyadic {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(|sum, term| &sum + &term).unwrap_or_default()
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        (self - other).sign()
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Dyadic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Dyadic {}

/// A point or a direction. The plane is z = 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Vector(pub [Dyadic; 3]);

impl Vector {
    pub fn new(coordinates: impl Into<[f64; 3]>) -> Self {
        Self(coordinates.into().map(Dyadic::from))
    }

    pub fn dot(&self, other: &Self) -> Dyadic {
        self.0.iter().zip(&other.0).map(|(ours, theirs)| ours * theirs).sum()
    }

    pub fn cross(&self, other: &Self) -> Self {
        let product = |ours: usize, theirs: usize| &self.0[ours % 3] * &other.0[theirs % 3];
        Self(from_fn(|axis| &product(axis + 1, axis + 2) - &product(axis + 2, axis + 1)))
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self(from_fn(|axis| &self.0[axis] - &other.0[axis]))
    }

    pub fn times(&self, factor: &Dyadic) -> Self {
        Self(from_fn(|axis| &self.0[axis] * factor))
    }

    /// The 1-norm, which is at least the length.
    pub fn norm(&self) -> Dyadic {
        self.0.iter().map(Dyadic::abs).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubles_are_read_exactly() {
        assert_eq!(Dyadic::from(-0.1), Dyadic::new(-3_602_879_701_896_397_i64, -55));
        assert_eq!(Dyadic::from(5e-324), Dyadic::new(1, -1074));
        assert_eq!(Dyadic::from(f64::MIN_POSITIVE), Dyadic::new(1, -1022));
        assert_eq!(Dyadic::from(-0.0), Dyadic::default());
        assert_eq!(&(&Dyadic::from(0.1) + &Dyadic::from(0.2)) - &Dyadic::from(0.3), Dyadic::new(1, -55));
    }
}
