//! An item at one of its angles, as convex parts about its middle.

use std::sync::Arc;

use phipack_geometry::planar::{Edge, Feature, Motion, Piece, Ring};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Item, Rotation};

use super::sector::DIAGONALS;
use crate::tree::Unsupported;

use crate::measures::is_disc;

pub struct Figure {
    pub degrees: f64,
    /// From the item's own frame to the figure's.
    pub motion: Motion,
    pub parts: Vec<Part>,
    /// The lowest and the highest corner of the bounding box.
    pub bounds: (DVec2, DVec2),
}

pub struct Part {
    pub piece: Arc<Piece>,
    motion: Motion,
    /// The farthest points along the diagonals.
    pub corners: [DVec2; 4],
}

impl Figure {
    /// The item at each of its angles that looks different, with its lengths times `scale`.
    pub fn all(item: &Item, scale: f64) -> Result<Vec<Self>, Unsupported> {
        let refusal = |cause: &str| Unsupported(format!("item {:?} {cause}", item.name));
        let region = item.shape.decomposition().filter(|region| region.hollows.is_empty());
        let region =
            region.ok_or_else(|| refusal("has a concave arc, which proofs cover only for a pair in a hull"))?;
        let pieces: Vec<Arc<Piece>> = region.pieces.into_iter().map(Arc::new).collect();
        let angles = match &item.rotation {
            Rotation::None => vec![0.0],
            Rotation::Listed(angles) => angles.clone(),
            Rotation::Range { min, max } if min == max || is_disc(&item.shape) => vec![*min],
            _ if is_disc(&item.shape) => vec![0.0],
            _ => return Err(refusal("rotates continuously; give it rotation = \"none\" or a list of angles")),
        };
        let mut figures: Vec<Self> = Vec::new();
        for degrees in angles {
            if !figures.iter().any(|figure| looks_alike(&item.shape, degrees - figure.degrees)) {
                let turned = Motion::new(DVec2::ZERO, degrees.to_radians(), scale);
                let motion = Motion { position: -turned.apply(middle(&item.shape)), ..turned };
                let parts = pieces.iter().map(|piece| Part::new(piece.clone(), motion)).collect();
                let mut figure = Self { degrees, motion, parts, bounds: Default::default() };
                let corner = |sign: f64| sign * DVec2::from(DVec2::AXES.map(|axis| figure.support(sign * axis)));
                figure.bounds = (corner(-1.0), corner(1.0));
                figures.push(figure);
            }
        }
        Ok(figures)
    }

    pub fn support(&self, direction: DVec2) -> f64 {
        self.parts.iter().map(|part| direction.dot(part.support_point(direction))).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The direction and distance of the point farthest from the origin, once the figure is placed.
    pub fn farthest(&self, position: DVec2, scale: f64) -> (DVec2, f64) {
        let motion = placed(&self.motion, position, scale);
        let mut best = (DVec2::X, f64::NEG_INFINITY);
        for feature in self.parts.iter().flat_map(|part| &part.piece.features) {
            let starts: &[DVec2] = match *feature {
                Feature::Corner(point) => &[point],
                Feature::Arc { edge, radius, middle, .. } => {
                    &[edge.start, edge.end, edge.point_at(0.5) - radius * middle]
                }
                Feature::Ellipse { a, b } if a == b => &[DVec2::ZERO],
                Feature::Ellipse { a, b } if a > b => &[a * DVec2::X, -a * DVec2::X],
                Feature::Ellipse { b, .. } => &[b * DVec2::Y, -b * DVec2::Y],
            };
            for start in starts {
                let mut direction = motion.apply(*start).normalize_or(DVec2::X);
                // Only on an ellipse does this climb take more than one step.
                for _ in 0..200 {
                    let point = feature.moved_support(&motion, direction);
                    if direction.dot(point) > best.1 {
                        best = (direction, direction.dot(point));
                    }
                    if point.length() - direction.dot(point) < 1e-15 {
                        break;
                    }
                    direction = point.normalize();
                }
            }
        }
        best
    }
}

impl Part {
    fn new(piece: Arc<Piece>, motion: Motion) -> Self {
        let part = Self { piece, motion, corners: Default::default() };
        Self { corners: DIAGONALS.map(|normal| part.support_point(normal)), ..part }
    }

    pub fn support_point(&self, direction: DVec2) -> DVec2 {
        self.motion.apply(self.piece.support_point(self.motion.unturn(direction)))
    }
}

/// `motion`, followed by scaling and a shift.
pub fn placed(motion: &Motion, position: DVec2, scale: f64) -> Motion {
    Motion { position: position + scale * motion.position, turn: motion.turn, scale: scale * motion.scale }
}

/// A point of the shape's hull that stays put under every turn that maps the shape onto itself.
pub fn middle(shape: &Shape) -> DVec2 {
    let Shape::Outline(outline) = shape else { return DVec2::ZERO };
    outline.outer.0.iter().map(|vertex| vertex.point).sum::<DVec2>() / outline.outer.0.len() as f64
}

/// Whether this turn about its middle maps the shape onto itself.
fn looks_alike(shape: &Shape, degrees: f64) -> bool {
    let Shape::Outline(outline) = shape else { return is_disc(shape) || degrees % 180.0 == 0.0 };
    let (centre, turn) = (middle(shape), DVec2::from_angle(degrees.to_radians()));
    let tolerance = 1e-13 * outline.outer.perimeter();
    let lands = |from: DVec2, to: DVec2| turn.rotate(from - centre).distance(to - centre) <= tolerance;
    let edges = || outline.rings().flat_map(Ring::edges);
    let has_image =
        |edge: Edge| edges().any(|to| lands(edge.start, to.start) && lands(edge.end, to.end) && edge.bulge == to.bulge);
    edges().all(has_image)
}
