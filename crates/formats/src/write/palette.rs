//! The colours of items.

pub(crate) use crate::artwork::hex;

/// The first items get these.
const FIRST: [u32; 10] =
    [0x6fa8dc, 0xf4b26b, 0x86c79a, 0xe88b8b, 0xb29ddb, 0xf1d873, 0x6fcbd0, 0xe8a3c8, 0xc2a48a, 0xa9b8c6];
/// The others get hues this many degrees apart, which differ however many there are.
const GOLDEN_ANGLE: f64 = 137.508;
/// Each channel swings by `CHROMA` about one of these in turn.
const LIGHTNESS: [f64; 3] = [182.0, 164.0, 198.0];
const CHROMA: f64 = 54.0;
/// The index that stands for an obstacle, which is grey.
pub const OBSTACLE: usize = usize::MAX;
const GREY: [u8; 3] = [0x7d, 0x85, 0x91];

/// The red, green and blue of the item with this index.
pub(crate) fn colour(index: usize) -> [u8; 3] {
    if index == OBSTACLE {
        return GREY;
    }
    if let Some(packed) = FIRST.get(index) {
        let [_, red, green, blue] = packed.to_be_bytes();
        return [red, green, blue];
    }
    let hue = index as f64 * GOLDEN_ANGLE;
    let lightness = LIGHTNESS[index % LIGHTNESS.len()];
    [0.0, 120.0, 240.0].map(|channel| (lightness + CHROMA * (hue - channel).to_radians().cos()) as u8)
}

/// The colour that pictures give the item with this index, as `#rrggbb`.
pub fn item_colour(index: usize) -> String {
    hex(colour(index))
}
