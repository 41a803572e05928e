//! Containers, as a program gives them.

use phipack_geometry::planar::Outline;
use phipack_model::{ContainerShape, Obstacle, Polygon, Pose};

use super::shape::{Corner, Shape, ring};

/// What the items are packed into. Each size is a number, or `None` for one that phipack is to choose.
///
/// Straight-sided containers have a corner at the origin and round ones their centre; a cylinder stands on z = 0.
#[derive(Clone, Debug)]
pub struct Container(pub(super) Result<phipack_model::Container, String>);

impl Container {
    pub fn rectangle(width: impl Into<Option<f64>>, height: impl Into<Option<f64>>) -> Self {
        Self::new(ContainerShape::Rectangle, &[width.into(), height.into()])
    }

    pub fn square(side: impl Into<Option<f64>>) -> Self {
        Self::new(ContainerShape::Square, &[side.into()])
    }

    pub fn circle(radius: impl Into<Option<f64>>) -> Self {
        Self::new(ContainerShape::Circle, &[radius.into()])
    }

    /// An outline of lines and arcs, convex or not, which is scaled about the origin by `scale`.
    pub fn polygon(corners: impl IntoIterator<Item = impl Into<Corner>>, scale: impl Into<Option<f64>>) -> Self {
        match Polygon::from_rings(ring(corners), Vec::new()) {
            Ok(polygon) => Self::new(ContainerShape::Polygon(polygon), &[scale.into()]),
            Err(error) => Self(Err(error.to_string())),
        }
    }

    /// The convex hull of the items, or a convex polygon of at most `vertices` corners around them.
    pub fn hull(vertices: impl Into<Option<usize>>) -> Self {
        Self::new(ContainerShape::Hull { vertices: vertices.into() }, &[])
    }

    /// A box, with its sizes along x, y and z.
    pub fn cuboid(
        width: impl Into<Option<f64>>,
        depth: impl Into<Option<f64>>,
        height: impl Into<Option<f64>>,
    ) -> Self {
        Self::new(ContainerShape::Box, &[width.into(), depth.into(), height.into()])
    }

    pub fn cube(side: impl Into<Option<f64>>) -> Self {
        Self::new(ContainerShape::Cube, &[side.into()])
    }

    pub fn sphere(radius: impl Into<Option<f64>>) -> Self {
        Self::new(ContainerShape::Sphere, &[radius.into()])
    }

    pub fn cylinder(radius: impl Into<Option<f64>>, height: impl Into<Option<f64>>) -> Self {
        Self::new(ContainerShape::Cylinder, &[radius.into(), height.into()])
    }

    /// Cuts a hole into a polygon. It is scaled along with the polygon.
    #[must_use]
    pub fn with_hole(self, corners: impl IntoIterator<Item = impl Into<Corner>>) -> Self {
        Self(self.0.and_then(|mut container| {
            let ContainerShape::Polygon(polygon) = &mut container.shape else {
                return Err("only a polygon can have holes; give other containers obstacles".into());
            };
            let Outline { outer, mut holes } = polygon.given().clone();
            holes.push(ring(corners));
            *polygon = Polygon::from_rings(outer, holes).map_err(|error| error.to_string())?;
            Ok(container)
        }))
    }

    /// Adds a shape that stays where it is and is never scaled. Items keep their wall clearance from it.
    #[must_use]
    pub fn with_obstacle(self, shape: Shape, pose: Pose) -> Self {
        Self(self.0.and_then(|mut container| {
            let number = container.obstacles.len() + 1;
            let shape = shape.build().map_err(|cause| format!("obstacle {number}: {cause}"))?;
            container.obstacles.push(Obstacle::new(shape, pose));
            Ok(container)
        }))
    }

    fn new(shape: ContainerShape, sizes: &[Option<f64>]) -> Self {
        Self(Ok(phipack_model::Container::new(shape, sizes.to_vec())))
    }
}
