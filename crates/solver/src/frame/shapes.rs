//! The items' shapes as the solver takes them.

use phipack_geometry::planar::Motion;
use phipack_geometry::spatial::Solid;
use phipack_geometry::{DVec2, DVec3, Shape};
use phipack_model::{Item, Problem};

use crate::measures::middle_of;

/// A hole is kept if it has this share of the smallest item's area, so that rounding spoils no exact fit.
const LEAST_HOLE: f64 = 0.999;
/// An outline's centre is found from chords that stray by this share of its perimeter.
const FLATNESS: f64 = 1e-4;

/// Fills the holes that are too small for any item, which real parts have many of.
pub fn fill_useless_holes(problem: &mut Problem) {
    let footprint = |item: &Item| match &item.shape {
        Shape::Outline(outline) => outline.outer.area(),
        shape => shape.content(),
    };
    let smallest = problem.items.iter().map(footprint).fold(f64::INFINITY, f64::min);
    for item in &mut problem.items {
        if let Shape::Outline(outline) = &mut item.shape {
            outline.holes.retain(|hole| hole.area().abs() > LEAST_HOLE * smallest);
        }
    }
}

/// The shape about its centre, times `factor`, and where that centre was.
pub fn centred(shape: &Shape, factor: f64) -> Option<(Shape, DVec3)> {
    Some(match shape {
        Shape::Circle { radius } => (Shape::Circle { radius: radius * factor }, DVec3::ZERO),
        Shape::Sphere { radius } => (Shape::Sphere { radius: radius * factor }, DVec3::ZERO),
        Shape::Ellipse { a, b } => (Shape::Ellipse { a: a * factor, b: b * factor }, DVec3::ZERO),
        Shape::Outline(outline) => {
            let origin = outline.outer.0.first()?.point;
            let near = outline.moved(&Motion::new(-origin, 0.0, 1.0));
            let corners = near.outer.flattened(FLATNESS * near.outer.perimeter());
            let triangles =
                corners.iter().zip(corners.iter().cycle().skip(1)).map(|(a, b)| (a.perp_dot(*b), (a + b) / 3.0));
            let (area, moment) =
                triangles.fold((0.0, DVec2::ZERO), |sums, (area, centre)| (sums.0 + area, sums.1 + area * centre));
            let centre = if area > 0.0 { moment / area } else { DVec2::ZERO };
            (Shape::Outline(near.moved(&Motion::new(-centre * factor, 0.0, factor))), (origin + centre).extend(0.0))
        }
        Shape::Solid(solid) if let Some(smooth) = solid.smooth() => {
            (Shape::Solid(Solid::from_smooth(smooth.scaled(factor)).ok()?), DVec3::ZERO)
        }
        Shape::Solid(solid) => {
            let centre = middle_of(shape);
            let parts = solid
                .parts()
                .iter()
                .map(|part| part.vertices.iter().map(|vertex| (vertex - centre) * factor).collect());
            (Shape::Solid(Solid::from_parts(parts.collect()).ok()?), centre)
        }
    })
}
