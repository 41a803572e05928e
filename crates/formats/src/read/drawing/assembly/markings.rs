//! Gives each open curve, marking and text to the part that it lies on.

use phipack_geometry::planar::{Motion, Region, Ring, spot};
use phipack_geometry::{Bounds, BoxTree, DVec2, Shape};

use super::engraving::samples;
use super::report::{Remark, Report};
use super::spans::{self, Spans};
use crate::artwork::{Artwork, Curve, Elliptic, Label, Line, Pen, Piece, Trace};
use crate::wording::listing;

/// The parts' edges are followed to this share of the gap.
const FINENESS: f64 = 0.5;

/// Where the parts have material.
pub(super) struct Material {
    regions: Vec<Region>,
    tree: BoxTree<2>,
    edges: Spans,
    gap: f64,
}

impl Material {
    pub fn new(shapes: &[Shape], gap: f64) -> Result<Self, String> {
        let pen = Pen::on("");
        let rings = |shape: &Shape| match shape {
            Shape::Outline(outline) => outline.rings().cloned().collect(),
            Shape::Ellipse { a, b } => {
                let piece = Piece::Elliptic(Elliptic::whole(DVec2::ZERO, DVec2::new(*a, *b)));
                vec![Curve(vec![Trace { piece, pen: pen.clone() }]).ring(gap, true)]
            }
            Shape::Circle { radius } => vec![Ring::circle(DVec2::ZERO, *radius)],
            Shape::Sphere { .. } | Shape::Solid(_) => Vec::new(),
        };
        let rings: Vec<Vec<Ring>> = shapes.iter().map(rings).collect();
        let curves: Vec<Curve> = rings.iter().flatten().map(|ring| Curve::of_ring(ring, &pen)).collect();
        let regions: Vec<Region> = rings.iter().map(|rings| Region::new(rings, &Motion::IDENTITY)).collect();
        let tree = BoxTree::new(regions.iter().map(Region::bounds));
        Ok(Self { regions, tree, edges: Spans::new(&curves, FINENESS * gap)?, gap })
    }

    /// The part that the point is deepest in, or within the gap of.
    fn owner(&self, point: DVec2) -> Option<usize> {
        let mut best = (self.gap, None);
        self.tree.near(&Bounds::point(point), self.gap, |index| {
            let region = &self.regions[index];
            let distance = region.boundary_distance(point, 2.0 * self.gap);
            let distance = if region.contains(point) { -distance } else { distance };
            if distance <= best.0 {
                best = (distance, Some(index));
            }
            self.gap
        });
        best.1
    }

    /// Gives the parts their stretches of open curves, and returns the curves that lie mostly on no part.
    pub fn give_open(&self, curves: Vec<Curve>, artworks: &mut [Artwork], report: &mut Report) -> Vec<Curve> {
        let mut inner = Vec::new();
        let mut outside = Vec::new();
        for curve in curves {
            let [start, end] = curve.ends();
            let share = self.give_stretches(&curve.clone().with_pens(Pen::cutting), artworks, report);
            inner.extend((share > 0.0).then(|| format!("from {} to {}", spot(&start), spot(&end))));
            outside.extend((share < 0.5).then_some(curve));
        }
        if !inner.is_empty() {
            let count = inner.len();
            report.note(format!(
                "open curves on parts are kept as markings, not cut as holes ({count}): {}",
                listing(inner)
            ));
        }
        outside
    }

    pub fn give_markings(&self, curves: Vec<Curve>, artworks: &mut [Artwork], report: &mut Report) {
        for curve in curves {
            let [start, end] = curve.ends();
            let is_area = curve.pen().only_fills() || (curve.pen().fill.is_some() && start.distance(end) <= self.gap);
            let is_given = if is_area {
                self.give_area(curve, artworks, report)
            } else {
                let line = |pen: &Pen| if pen.line == Line::Dashed { pen.line } else { Line::Solid };
                let stroke = curve.with_pens(|pen| Pen { fill: None, line: line(pen), ..pen.clone() });
                self.give_stretches(&stroke, artworks, report) > 0.0
            };
            if !is_given {
                report.tally(Remark::STRAY_MARKING, start);
            }
        }
    }

    pub fn give_labels(&self, labels: Vec<Label>, artworks: &mut [Artwork], report: &mut Report) {
        for label in labels {
            // A text may start just beside its part.
            let first_letter = label.position + (label.direction + label.direction.perp()) / 2.0;
            match self.owner(label.position).or_else(|| self.owner(first_letter)) {
                Some(part) => artworks[part].labels.push(label),
                None => report.tally(Remark::STRAY_MARKING, label.position),
            }
        }
    }

    /// What is off its part would mark a neighbour in the packing. Returns the share of the length that was given.
    fn give_stretches(&self, curve: &Curve, artworks: &mut [Artwork], report: &mut Report) -> f64 {
        let length = |curve: &Curve| spans::follow(curve, 0, self.gap).map(|span| span.length()).sum::<f64>();
        let stretches = self.edges.divide(curve, None, |point| self.owner(point));
        let is_whole = stretches.len() == 1;
        let mut given = 0.0;
        for (owner, stretch) in stretches {
            let length = length(&stretch);
            // The stub of a line that only leans on a part is no marking of it.
            if let Some(part) = owner.filter(|_| is_whole || length > 2.0 * self.gap) {
                given += length;
                artworks[part].markings.push(stretch);
            }
        }
        if given > 0.0 && !is_whole {
            report.tally(Remark::TRIMMED, curve.ends()[0]);
        }
        given / length(curve).max(f64::MIN_POSITIVE)
    }

    /// A filled shape stays whole, with the part that most of it lies on.
    fn give_area(&self, curve: Curve, artworks: &mut [Artwork], report: &mut Report) -> bool {
        let points = samples(&curve);
        let owners: Vec<Option<usize>> = points.iter().map(|&point| self.owner(point)).collect();
        let votes = |&part: &usize| owners.iter().filter(|&&owner| owner == Some(part)).count();
        let Some(part) = owners.iter().flatten().copied().max_by_key(votes) else { return false };
        // The last sample is the middle, which may well be in a hole.
        if let Some(beyond) = owners[..owners.len() - 1].iter().position(|&owner| owner != Some(part)) {
            report.tally(Remark::BLEED, points[beyond]);
        }
        artworks[part].markings.push(curve);
        true
    }
}
