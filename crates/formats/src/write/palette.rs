//! The colours of items.

/// The red, green and blue of the item with this index. Hues a golden angle apart differ however many there are.
pub(crate) fn colour(index: usize) -> [u8; 3] {
    const FIRST: [u32; 10] =
        [0x6fa8dc, 0xf4b26b, 0x86c79a, 0xe88b8b, 0xb29ddb, 0xf1d873, 0x6fcbd0, 0xe8a3c8, 0xc2a48a, 0xa9b8c6];
    if let Some(packed) = FIRST.get(index) {
        let [_, red, green, blue] = packed.to_be_bytes();
        return [red, green, blue];
    }
    let (hue, lightness) = (index as f64 * 137.508, [182.0, 164.0, 198.0][index % 3]);
    [0.0, 120.0, 240.0].map(|channel| (lightness + 54.0 * (hue - channel).to_radians().cos()) as u8)
}

pub(crate) fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The colour that pictures give the item with this index, as `#rrggbb`.
pub fn item_colour(index: usize) -> String {
    hex(colour(index))
}
