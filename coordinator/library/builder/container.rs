//! Containers, as a program gives them.

use phipack_geometry::DVec2;
use phipack_model::{ContainerShape, Polygon};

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

    /// A convex polygon, whose corners are multiplied by `scale`.
    pub fn polygon(corners: impl IntoIterator<Item = [f64; 2]>, scale: impl Into<Option<f64>>) -> Self {
        match Polygon::new(corners.into_iter().map(DVec2::from).collect()) {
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

    fn new(shape: ContainerShape, sizes: &[Option<f64>]) -> Self {
        Self(Ok(phipack_model::Container::new(shape, sizes.to_vec())))
    }
}
