//! Axis-aligned boxes, in any dimension.

use std::array::from_fn;

/// An axis-aligned box in `N` dimensions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds<const N: usize> {
    pub low: [f64; N],
    pub high: [f64; N],
}

impl<const N: usize> Bounds<N> {
    pub fn point(point: impl Into<[f64; N]>) -> Self {
        let point = point.into();
        Self { low: point, high: point }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            low: from_fn(|axis| self.low[axis].min(other.low[axis])),
            high: from_fn(|axis| self.high[axis].max(other.high[axis])),
        }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { low: self.low.map(|low| low - margin), high: self.high.map(|high| high + margin) }
    }

    /// The longest side.
    pub fn extent(&self) -> f64 {
        (0..N).map(|axis| self.high[axis] - self.low[axis]).fold(0.0, f64::max)
    }

    /// The least distance between the boxes; 0 where they meet.
    pub fn distance(&self, other: &Self) -> f64 {
        let apart = |axis: usize| (self.low[axis] - other.high[axis]).max(other.low[axis] - self.high[axis]).max(0.0);
        (0..N).map(|axis| apart(axis).powi(2)).sum::<f64>().sqrt()
    }
}
