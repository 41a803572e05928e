//! The small pieces that pictures, exports and scenes are written with.

/// In radians, well short of a half turn.
const LONGEST_ARC: f64 = 2.2;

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

/// The number rounded to so many decimals, without trailing zeros.
pub(crate) fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0
}

/// How many commands draw an arc of this sweep. SVG finds an arc's centre from its ends, which rounding would upset
/// near a half turn.
pub(crate) fn arc_steps(sweep: f64) -> usize {
    (sweep.abs() / LONGEST_ARC) as usize + 1
}
