//! From curves to parts. `roles` sets aside what is not cut, `outlines` joins the rest into closed contours, and `nest`
//! sorts those into parts and holes. Each part gets a shape that covers it (`cover`), the curves along which it is cut
//! (`cuts`), and the `markings` on it. What lies on no part is either one of the `strays` or an outline in doubt.

mod contour;
mod cover;
mod cuts;
mod engraving;
mod groups;
mod join;
mod markings;
mod nest;
mod outlines;
mod polygons;
mod relation;
mod report;
mod roles;
mod spans;
mod strays;
mod summary;

use phipack_geometry::{Bounds, Shape};

use self::join::Gaps;
use self::markings::Material;
use self::outlines::Outlines;
use self::report::Report;
pub(super) use self::summary::Summary;
use super::canvas::{Canvas, Sketch};
use super::limits::{MOST_CORNERS, TOLERANCE};
use crate::artwork::{Artwork, Curve};
use crate::unit::Unit;

/// For its tolerance, a drawing counts as at most so many times its largest curve, however far apart its parts lie.
const WIDEST_SPREAD: f64 = 10.0;
/// The widest gap that is bridged unasked: about a kerf, in millimetres, and at most a share of the drawing's size.
const HAIRLINE: f64 = 0.3;
const HAIRLINE_SHARE: f64 = 3e-3;

/// Makes parts of the sketches of one drawing.
pub(super) struct Assembly<'a> {
    canvas: &'a Canvas<'a>,
    report: Report,
    /// The widest gap that would have been closed.
    hairline: f64,
    /// For each part with replaced curves, the most that this adds.
    additions: Vec<f64>,
    corners: usize,
}

impl<'a> Assembly<'a> {
    pub fn new(canvas: &'a Canvas<'a>) -> Self {
        Self { canvas, report: Report::default(), hairline: 0.0, additions: Vec::new(), corners: 0 }
    }

    pub fn doubt_count(&self) -> usize {
        self.report.doubts.len()
    }

    /// The parts whose outlines are clear. An error is a limit that was passed.
    pub fn parts(&mut self, mut sketch: Sketch) -> Result<Vec<(Shape, Artwork)>, String> {
        let options = self.canvas.options;
        roles::sort(&mut sketch, self.canvas, &mut self.report);
        let Some(gaps) = self.gaps(&sketch.curves) else { return Ok(Vec::new()) };
        let Outlines { contours, open, engraving } = outlines::find(sketch.curves, gaps, options, &mut self.report)?;

        let (mut shapes, mut artworks, mut places, mut is_clear) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for nest in nest::sort(contours, gaps.hairline, options, &mut self.report)? {
            let boxes = nest.outers.iter().map(|outer| outer.curve.bounds());
            let bounds = boxes.fold(Bounds::point(nest.outers[0].point()), Bounds::union);
            let tolerance = options.tolerance.unwrap_or(TOLERANCE * bounds.extent());
            let shape = cover::shape(&nest, tolerance, &mut self.report)?;
            if let Shape::Outline(outline) = &shape {
                self.corners += outline.rings().map(|ring| ring.0.len()).sum::<usize>();
                let is_exact = nest.outers.iter().chain(&nest.holes).all(|contour| contour.curve.is_exact());
                self.additions.extend((!is_exact).then_some(tolerance));
            }
            if self.corners > MOST_CORNERS {
                return Err(format!(
                    "the outlines need more than {MOST_CORNERS} vertices, the limit; raise --tolerance"
                ));
            }
            summary::note_hole_colours(&nest, self.canvas, &mut self.report);
            places.push((nest.outers[0].region.bounds(), nest.outers[0].point()));
            is_clear.push(!nest.is_in_doubt);
            shapes.push(shape);
            artworks.push(cuts::artwork(nest, tolerance)?);
        }

        if !(open.is_empty() && engraving.is_empty() && sketch.markings.is_empty() && sketch.labels.is_empty()) {
            let material = Material::new(&shapes, gaps.tolerance)?;
            let outside = material.give_open(open, &mut artworks, &mut self.report);
            material.give_markings(sketch.markings, &mut artworks, &mut self.report);
            material.give_markings(engraving, &mut artworks, &mut self.report);
            material.give_labels(sketch.labels, &mut artworks, &mut self.report);
            strays::judge(&outside, &places, &mut self.report).into_iter().for_each(|part| is_clear[part] = false);
        }
        Ok(shapes.into_iter().zip(artworks).zip(is_clear).filter(|entry| entry.1).map(|entry| entry.0).collect())
    }

    /// `None` if there are no curves.
    fn gaps(&mut self, curves: &[Curve]) -> Option<Gaps> {
        let boxes: Vec<Bounds<2>> = curves.iter().map(Curve::bounds).collect();
        let largest = boxes.iter().map(Bounds::extent).fold(0.0, f64::max);
        let size = boxes.into_iter().reduce(Bounds::union)?.extent().min(WIDEST_SPREAD * largest);
        let given = self.canvas.options.tolerance;
        let tolerance = given.unwrap_or(TOLERANCE * size);
        let kerf = HAIRLINE * self.canvas.unit.map_or(1.0, |unit| Unit::Millimetre.factor_to(unit));
        let hairline = given.unwrap_or(kerf.min(HAIRLINE_SHARE * size).max(tolerance));
        self.hairline = self.hairline.max(hairline);
        Some(Gaps { tolerance, hairline })
    }
}
