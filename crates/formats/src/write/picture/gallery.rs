//! Several containers in one picture, at one scale and each with its caption.

use phipack_geometry::DVec2;

use super::page::{MOST_COPIES_DRAWN, Page, SIDE, Tile};
use crate::write::grid::Grid;
use crate::write::markup::{escaped, rounded};
use crate::write::pattern::Pattern;

const MOST_TILES: usize = 400;
/// The width that the whole is shrunk to.
const WIDEST: f64 = 1600.0;
/// In the units of one tile: the letters of a caption, the band that they stand in, and the space beside a tile.
const FONT_SIZE: f64 = 38.0;
const BAND: f64 = 80.0;
const GAP: f64 = 24.0;
/// Ample for the mean letter, as a share of its size.
const LETTER_WIDTH: f64 = 0.58;
/// Can be read on a light page and on a dark one.
const CAPTION_COLOUR: &str = "#737e8d";

/// Shows as many patterns as keep the file small enough to open, and says how many containers are left out.
pub(super) fn page(patterns: &[Pattern], draw: impl Fn(&Pattern, Tile) -> Page) -> Page {
    let mut copies = 0;
    let has_room = |pattern: &&Pattern| {
        let is_first = copies == 0;
        copies += pattern.copies;
        is_first || copies <= MOST_COPIES_DRAWN
    };
    let count = patterns.iter().take(MOST_TILES).take_while(has_room).count();
    let (shown, rest) = patterns.split_at(count);
    let tile = |(index, pattern): (usize, &Pattern)| draw(pattern, Tile { index, count, offcut: pattern.offcut });
    let pages: Vec<Page> = shown.iter().enumerate().map(tile).collect();

    let zoom = pages.iter().map(|page| page.zoom).reduce(f64::min).unwrap_or(1.0);
    let shrunk = |page: &Page| page.size * zoom / page.zoom;
    let room = pages.iter().map(shrunk).reduce(DVec2::max).unwrap_or(DVec2::new(SIDE, 0.0));
    let grid = Grid::new(count, room + DVec2::new(GAP, BAND));
    let mut markup = String::new();
    for (index, (pattern, page)) in shown.iter().zip(&pages).enumerate() {
        let (corner, size) = (grid.corner(index), shrunk(page));
        let [x, y, width, height] =
            [corner.x, corner.y + room.y - size.y, size.x, size.y].map(|value| rounded(value, 2));
        markup += &format!(
            "<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {} {}\">\n{}</svg>\n",
            page.size.x, page.size.y, page.markup
        );
        markup += &caption(&pattern.caption(), corner + room.y * DVec2::Y, room.x);
    }

    let mut size = grid.size();
    if let Some(remark) = remark(count, rest) {
        markup += &caption(&remark, DVec2::new(0.0, size.y), size.x);
        size.y += BAND;
    }
    let fit = (WIDEST / size.x).min(1.0);
    Page {
        size: (size * fit).ceil(),
        zoom: zoom * fit,
        markup: format!("<g transform=\"scale({fit})\">\n{markup}</g>\n"),
    }
}

fn remark(shown: usize, rest: &[Pattern]) -> Option<String> {
    match rest.iter().map(|pattern| pattern.containers.len()).sum() {
        _ if shown == 0 => Some("Nothing is placed.".into()),
        0_usize => None,
        more => {
            Some(format!("Containers that are not drawn: {more}. The solution file and the exports have them all."))
        }
    }
}

/// A line in the band below `corner`, small enough for this width.
fn caption(text: &str, corner: DVec2, width: f64) -> String {
    let size = FONT_SIZE.min(width / (LETTER_WIDTH * text.chars().count() as f64));
    format!(
        "<text x=\"{:.1}\" y=\"{:.1}\" font-family=\"sans-serif\" font-size=\"{size:.1}\" fill=\"{CAPTION_COLOUR}\">{}</text>\n",
        corner.x + GAP / 2.0,
        corner.y + FONT_SIZE,
        escaped(text)
    )
}
