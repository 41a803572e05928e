//! The small pieces that SVG files are written with.

use phipack_geometry::DVec2;
use phipack_geometry::planar::Ring;

/// Text that stays text inside an element or an attribute.
pub(crate) fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            '\'' => safe.push_str("&#39;"),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => safe.push(' '),
            _ => safe.push(character),
        }
    }
    safe
}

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

/// The number rounded to so many decimals, without trailing zeros.
pub(crate) fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0
}

/// Path data for a ring, with true arcs.
pub(crate) fn path_data(ring: &Ring, decimals: i32) -> String {
    let pair = |point: DVec2| format!("{} {}", rounded(point.x, decimals), rounded(point.y, decimals));
    let mut data = ring.0.first().map_or(String::new(), |first| format!("M{}", pair(first.point)));
    // SVG finds an arc's centre from its ends, which rounding would upset near a half turn.
    for edge in ring.edges().flat_map(|edge| edge.split((edge.sweep().abs() / 2.2) as usize + 1)) {
        data += &match edge.arc() {
            Some(arc) if edge.bulge.abs() > 1e-7 => {
                format!("A{} 0 0 {} {}", pair(DVec2::splat(arc.radius)), u8::from(arc.sweep > 0.0), pair(edge.end))
            }
            _ => format!("L{}", pair(edge.end)),
        };
    }
    data + "Z"
}
