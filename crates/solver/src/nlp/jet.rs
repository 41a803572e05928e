//! Numbers that carry their first and second derivatives by `N` variables: forward-mode automatic differentiation.

use std::array::from_fn;
use std::ops::{Add, Mul, Neg, Sub};

#[derive(Clone, Copy, Debug)]
pub struct Jet<const N: usize> {
    pub value: f64,
    pub gradient: [f64; N],
    pub hessian: [[f64; N]; N],
}

impl<const N: usize> Jet<N> {
    pub fn constant(value: f64) -> Self {
        Self { value, gradient: [0.0; N], hessian: [[0.0; N]; N] }
    }

    pub fn variable(value: f64, index: usize) -> Self {
        Self { gradient: from_fn(|other| f64::from(other == index)), ..Self::constant(value) }
    }

    /// `f(self)`, given the value and the first two derivatives of `f` there.
    pub fn through(self, value: f64, slope: f64, curvature: f64) -> Self {
        let second = |i: usize, j: usize| slope * self.hessian[i][j] + curvature * self.gradient[i] * self.gradient[j];
        Self {
            value,
            gradient: self.gradient.map(|entry| slope * entry),
            hessian: from_fn(|i| from_fn(|j| second(i, j))),
        }
    }

    /// The cosine and the sine.
    pub fn heading(self) -> [Self; 2] {
        let (sin, cos) = self.value.sin_cos();
        [self.through(cos, -sin, -cos), self.through(sin, cos, -sin)]
    }

    pub fn square(self) -> Self {
        self.through(self.value * self.value, 2.0 * self.value, 2.0)
    }

    pub fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        self.through(root, 0.5 / root, -0.25 / (root * self.value))
    }

    fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            value: combine(self.value, other.value),
            gradient: from_fn(|i| combine(self.gradient[i], other.gradient[i])),
            hessian: from_fn(|i| from_fn(|j| combine(self.hessian[i][j], other.hessian[i][j]))),
        }
    }
}

impl<const N: usize> Add for Jet<N> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zip(other, f64::add)
    }
}

impl<const N: usize> Sub for Jet<N> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip(other, f64::sub)
    }
}

impl<const N: usize> Mul for Jet<N> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let mut product = self.zip(other, |a, b| a * other.value + b * self.value);
        product.value = self.value * other.value;
        for (i, row) in product.hessian.iter_mut().enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                *entry += self.gradient[i] * other.gradient[j] + other.gradient[i] * self.gradient[j];
            }
        }
        product
    }
}

impl<const N: usize> Neg for Jet<N> {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<const N: usize> Add<f64> for Jet<N> {
    type Output = Self;

    fn add(self, other: f64) -> Self {
        Self { value: self.value + other, ..self }
    }
}

impl<const N: usize> Sub<f64> for Jet<N> {
    type Output = Self;

    fn sub(self, other: f64) -> Self {
        Self { value: self.value - other, ..self }
    }
}

impl<const N: usize> Mul<f64> for Jet<N> {
    type Output = Self;

    fn mul(self, other: f64) -> Self {
        self.zip(self, |a, _| a * other)
    }
}
