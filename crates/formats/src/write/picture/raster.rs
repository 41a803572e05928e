//! The coarse picture of a layout with too many copies to draw one by one. Its size does not grow with them.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use phipack_geometry::DVec2;

use super::page::INK;
use super::png;

/// Pixels for each unit of the page.
const RESOLUTION: f64 = 0.8;
/// A pixel is the mean of so many samples along each of its sides.
const SAMPLES: usize = 2;
const PAPER: [u8; 3] = [255; 3];
/// Copies are darkened by up to this share, so that neighbours which touch can be told apart.
const SHADING: f64 = 0.25;
const CAPTION_SIZE: f64 = 11.0;
/// Ample for the mean letter, as a share of its size.
const LETTER_WIDTH: f64 = 0.6;

/// Points are in the units of the page, from its upper left corner.
pub(super) struct Raster {
    page: DVec2,
    /// In samples.
    width: usize,
    height: usize,
    samples: Vec<Option<[u8; 3]>>,
}

impl Raster {
    const STEP: f64 = 1.0 / (RESOLUTION * SAMPLES as f64);

    pub fn new(page: DVec2) -> Self {
        let [width, height] = page.to_array().map(|side| (side * RESOLUTION).ceil() as usize * SAMPLES);
        Self { page, width, height, samples: vec![None; width * height] }
    }

    /// Colours what is still blank within `reach` of `centre`. `colour_at` is given the offset from there.
    pub fn paint(&mut self, centre: DVec2, reach: f64, colour_at: impl Fn(DVec2) -> Option<[u8; 3]>) {
        let span = |middle: f64, most: usize| {
            ((middle - reach) / Self::STEP) as usize..(((middle + reach) / Self::STEP) as usize + 1).min(most)
        };
        let columns = span(centre.x, self.width);
        for row in span(centre.y, self.height) {
            for column in columns.clone() {
                let index = row * self.width + column;
                if self.samples[index].is_none() {
                    // Samples on a regular grid would show patterns that a lattice does not have.
                    let within = DVec2::new(noise(2 * index), noise(2 * index + 1));
                    let point = (DVec2::new(column as f64, row as f64) + within) * Self::STEP;
                    self.samples[index] = colour_at(point - centre);
                }
            }
        }
    }

    /// The image as an SVG element, with a caption that says what it is. `subject` must be safe as markup.
    pub fn element(&self, subject: &str) -> String {
        let columns = self.width / SAMPLES;
        let pixels: Vec<_> =
            (0..self.samples.len() / SAMPLES.pow(2)).map(|pixel| self.mean(pixel % columns, pixel / columns)).collect();
        let data = BASE64_STANDARD.encode(png::encode(columns, &pixels));
        let [width, height] = [self.width, self.height].map(|samples| samples as f64 * Self::STEP);
        let caption = format!("A coarse picture of {subject}. The solution file and the exports have every placement.");
        // On a narrow page the caption is small, and is read by pointing at the image.
        let size = CAPTION_SIZE.min(self.page.x / (LETTER_WIDTH * caption.len() as f64));
        format!(
            "<image width=\"{width}\" height=\"{height}\" href=\"data:image/png;base64,{data}\"><title>{caption}</title></image>\n\
             <text x=\"2\" y=\"10\" font-family=\"sans-serif\" font-size=\"{size:.1}\" fill=\"{INK}\" stroke=\"none\">{caption}</text>\n"
        )
    }

    fn mean(&self, column: usize, row: usize) -> [u8; 3] {
        let corner = SAMPLES * (row * self.width + column);
        let sample = |number: usize| self.samples[corner + number / SAMPLES * self.width + number % SAMPLES];
        let count = SAMPLES.pow(2);
        let sum = |channel: usize| (0..count).map(|n| usize::from(sample(n).unwrap_or(PAPER)[channel])).sum::<usize>();
        [0, 1, 2].map(|channel| (sum(channel) / count) as u8)
    }
}

/// The colour of one copy of an item that has this colour.
pub(super) fn shaded(colour: [u8; 3], copy: usize) -> [u8; 3] {
    colour.map(|channel| (f64::from(channel) * (1.0 - SHADING * noise(copy))) as u8)
}

/// From 0 to 1, and always the same for one `index`.
fn noise(index: usize) -> f64 {
    let mixed = (index as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ (mixed >> 32)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    f64::from((mixed >> 32) as u32) / 2f64.powi(32)
}
