//! A container as it is stored.

use phipack_geometry::DVec2;
use phipack_geometry::planar::OutlineError;
use phipack_model::{Container, ContainerShape, Polygon};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct StoredContainer {
    shape: StoredContainerShape,
    sizes: Vec<Option<f64>>,
}

#[derive(Serialize, Deserialize)]
enum StoredContainerShape {
    Rectangle,
    Square,
    Circle,
    Polygon { points: Vec<[f64; 2]> },
    Hull { vertices: Option<usize> },
    Box,
    Cube,
    Sphere,
    Cylinder,
}

impl From<&Container> for StoredContainer {
    fn from(Container { shape, sizes, obstacles: _ }: &Container) -> Self {
        let shape = match shape {
            ContainerShape::Rectangle => StoredContainerShape::Rectangle,
            ContainerShape::Square => StoredContainerShape::Square,
            ContainerShape::Circle => StoredContainerShape::Circle,
            ContainerShape::Polygon(polygon) => StoredContainerShape::Polygon {
                points: polygon.given().outer.0.iter().map(|vertex| vertex.point.to_array()).collect(),
            },
            &ContainerShape::Hull { vertices } => StoredContainerShape::Hull { vertices },
            ContainerShape::Box => StoredContainerShape::Box,
            ContainerShape::Cube => StoredContainerShape::Cube,
            ContainerShape::Sphere => StoredContainerShape::Sphere,
            ContainerShape::Cylinder => StoredContainerShape::Cylinder,
        };
        Self { shape, sizes: sizes.clone() }
    }
}

impl TryFrom<StoredContainer> for Container {
    type Error = OutlineError;

    fn try_from(StoredContainer { shape, sizes }: StoredContainer) -> Result<Self, OutlineError> {
        let shape = match shape {
            StoredContainerShape::Rectangle => ContainerShape::Rectangle,
            StoredContainerShape::Square => ContainerShape::Square,
            StoredContainerShape::Circle => ContainerShape::Circle,
            StoredContainerShape::Polygon { points } => {
                ContainerShape::Polygon(Polygon::new(points.into_iter().map(DVec2::from).collect())?)
            }
            StoredContainerShape::Hull { vertices } => ContainerShape::Hull { vertices },
            StoredContainerShape::Box => ContainerShape::Box,
            StoredContainerShape::Cube => ContainerShape::Cube,
            StoredContainerShape::Sphere => ContainerShape::Sphere,
            StoredContainerShape::Cylinder => ContainerShape::Cylinder,
        };
        Ok(Self::new(shape, sizes))
    }
}
