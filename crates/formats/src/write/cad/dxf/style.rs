//! Colour numbers and the dashed linetype, which every version has.

use std::collections::HashMap;

use phipack_geometry::DVec2;

use crate::artwork::{Pen, Rgb};

pub(super) const DASHED: &str = "DASHED";
/// A dash is the container's longer side divided by this.
const DASHES_PER_SIDE: f64 = 200.0;

/// The lengths of a dash and of a gap.
pub(super) fn dashes(container: DVec2) -> [f64; 2] {
    [1.0, 0.5].map(|share| share * container.max_element() / DASHES_PER_SIDE)
}

/// Many machines go by the number alone, so two colours get the same one only when all numbers are taken.
#[derive(Default)]
pub(super) struct Colours(HashMap<Rgb, u8>);

impl Colours {
    pub fn number(&mut self, pen: &Pen) -> u8 {
        let Some(wanted) = pen.true_colour else { return pen.colour };
        if let Some(&number) = self.0.get(&wanted) {
            return number;
        }
        let numbers = Pen::numbers_like(wanted);
        let is_free =
            |number: &u8| (*number != Pen::PLAIN || wanted == [0; 3]) && !self.0.values().any(|taken| taken == number);
        let number =
            numbers.iter().copied().filter(|_| self.0.len() < numbers.len()).find(is_free).unwrap_or(numbers[0]);
        self.0.insert(wanted, number);
        number
    }
}
