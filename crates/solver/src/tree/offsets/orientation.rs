//! An item at one of its angles, as convex pieces about its middle.

use std::f64::consts::FRAC_1_SQRT_2;
use std::sync::Arc;

use phipack_geometry::planar::{Edge, Feature, Motion, Piece, Ring};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Item, Rotation};

use crate::measures::is_disc;
use crate::tree::Unsupported;

/// The normals of the rays between the first four sectors. They meet a box at its corners. No sector may be wider.
pub const DIAGONALS: [DVec2; 4] = {
    let part = FRAC_1_SQRT_2;
    [DVec2::new(part, -part), DVec2::new(part, part), DVec2::new(-part, part), DVec2::new(-part, -part)]
};

/// The climb to an ellipse's farthest point ends after this many steps, or when one gains less than this.
const MOST_CLIMBS: usize = 200;
const SUMMIT: f64 = 1e-15;
/// Points within this share of an outline's perimeter coincide.
const SAME_POINT: f64 = 1e-13;

pub struct Orientation {
    pub degrees: f64,
    /// From the item's own coordinates to the orientation's.
    pub motion: Motion,
    pub pieces: Vec<TurnedPiece>,
    /// The lowest and the highest corner of the bounding box.
    pub bounds: (DVec2, DVec2),
}

pub struct TurnedPiece {
    pub piece: Arc<Piece>,
    motion: Motion,
    /// The farthest points along the diagonals.
    pub corners: [DVec2; 4],
}

impl Orientation {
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
            Rotation::Free if is_disc(&item.shape) => vec![0.0],
            Rotation::Free | Rotation::Range { .. } | Rotation::Axes | Rotation::Upright => {
                return Err(refusal("rotates continuously; give it rotation = \"none\" or a list of angles"));
            }
        };
        let mut orientations: Vec<Self> = Vec::new();
        for degrees in angles {
            if !orientations.iter().any(|orientation| looks_alike(&item.shape, degrees - orientation.degrees)) {
                let turned = Motion::new(DVec2::ZERO, degrees.to_radians(), scale);
                let motion = Motion { position: -turned.apply(middle(&item.shape)), ..turned };
                let pieces = pieces.iter().map(|piece| TurnedPiece::new(piece.clone(), motion)).collect();
                let mut orientation = Self { degrees, motion, pieces, bounds: Default::default() };
                let corner = |sign: f64| sign * DVec2::from(DVec2::AXES.map(|axis| orientation.support(sign * axis)));
                orientation.bounds = (corner(-1.0), corner(1.0));
                orientations.push(orientation);
            }
        }
        Ok(orientations)
    }

    pub fn support(&self, direction: DVec2) -> f64 {
        self.pieces
            .iter()
            .map(|turned| direction.dot(turned.support_point(direction)))
            .fold(f64::NEG_INFINITY, f64::max)
    }

    /// The direction and distance of the point farthest from the origin, once the copy is placed.
    pub fn farthest(&self, position: DVec2, scale: f64) -> (DVec2, f64) {
        let motion = placed(&self.motion, position, scale);
        let mut best = (DVec2::X, f64::NEG_INFINITY);
        for feature in self.pieces.iter().flat_map(|turned| &turned.piece.features) {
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
                for _ in 0..MOST_CLIMBS {
                    let point = feature.moved_support(&motion, direction);
                    if direction.dot(point) > best.1 {
                        best = (direction, direction.dot(point));
                    }
                    if point.length() - direction.dot(point) < SUMMIT {
                        break;
                    }
                    direction = point.normalize();
                }
            }
        }
        best
    }
}

impl TurnedPiece {
    fn new(piece: Arc<Piece>, motion: Motion) -> Self {
        let turned = Self { piece, motion, corners: Default::default() };
        Self { corners: DIAGONALS.map(|normal| turned.support_point(normal)), ..turned }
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
    let centre = middle(shape);
    let turn = DVec2::from_angle(degrees.to_radians());
    let tolerance = SAME_POINT * outline.outer.perimeter();
    let lands = |from: DVec2, to: DVec2| turn.rotate(from - centre).distance(to - centre) <= tolerance;
    let edges = || outline.rings().flat_map(Ring::edges);
    let has_image =
        |edge: Edge| edges().any(|to| lands(edge.start, to.start) && lands(edge.end, to.end) && edge.bulge == to.bulge);
    edges().all(has_image)
}
