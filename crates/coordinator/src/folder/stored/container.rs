//! A container as it is stored.

use phipack_geometry::planar::{Outline, Ring};
use phipack_geometry::{DQuat, DVec2};
use phipack_model::{Container, ContainerShape, Obstacle, Polygon, Pose, Stock};
use serde::{Deserialize, Serialize};

use super::shape::{StoredShape, StoredVertex, load_ring, store_ring};

#[derive(Serialize, Deserialize)]
pub struct StoredStock {
    name: String,
    container: StoredContainer,
    count: Option<usize>,
    cost: f64,
}

#[derive(Serialize, Deserialize)]
pub struct StoredContainer {
    shape: StoredContainerShape,
    sizes: Vec<Option<f64>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    obstacles: Vec<StoredObstacle>,
}

#[derive(Serialize, Deserialize)]
struct StoredObstacle {
    shape: StoredShape,
    pose: StoredPose,
}

#[derive(Serialize, Deserialize)]
enum StoredPose {
    Planar { position: [f64; 2], degrees: f64 },
    Spatial { position: [f64; 3], xyzw: [f64; 4] },
}

#[derive(Serialize, Deserialize)]
enum StoredContainerShape {
    Rectangle,
    Square,
    Circle,
    Polygon { points: Vec<[f64; 2]> },
    Outline { outer: Vec<StoredVertex>, holes: Vec<Vec<StoredVertex>> },
    Hull { vertices: Option<usize> },
    Box,
    Cube,
    Sphere,
    Cylinder,
}

impl From<&Container> for StoredContainer {
    fn from(Container { shape, sizes, obstacles }: &Container) -> Self {
        let shape = match shape {
            ContainerShape::Rectangle => StoredContainerShape::Rectangle,
            ContainerShape::Square => StoredContainerShape::Square,
            ContainerShape::Circle => StoredContainerShape::Circle,
            ContainerShape::Polygon(polygon) => store_outline(polygon.given()),
            &ContainerShape::Hull { vertices } => StoredContainerShape::Hull { vertices },
            ContainerShape::Box => StoredContainerShape::Box,
            ContainerShape::Cube => StoredContainerShape::Cube,
            ContainerShape::Sphere => StoredContainerShape::Sphere,
            ContainerShape::Cylinder => StoredContainerShape::Cylinder,
        };
        Self { shape, sizes: sizes.clone(), obstacles: obstacles.iter().map(StoredObstacle::from).collect() }
    }
}

impl TryFrom<StoredContainer> for Container {
    type Error = anyhow::Error;

    fn try_from(StoredContainer { shape, sizes, obstacles }: StoredContainer) -> anyhow::Result<Self> {
        let shape = match shape {
            StoredContainerShape::Rectangle => ContainerShape::Rectangle,
            StoredContainerShape::Square => ContainerShape::Square,
            StoredContainerShape::Circle => ContainerShape::Circle,
            StoredContainerShape::Polygon { points } => {
                ContainerShape::Polygon(Polygon::new(points.into_iter().map(DVec2::from).collect())?)
            }
            StoredContainerShape::Outline { outer, holes } => {
                let holes = holes.into_iter().map(load_ring).collect();
                ContainerShape::Polygon(Polygon::from_rings(load_ring(outer), holes)?)
            }
            StoredContainerShape::Hull { vertices } => ContainerShape::Hull { vertices },
            StoredContainerShape::Box => ContainerShape::Box,
            StoredContainerShape::Cube => ContainerShape::Cube,
            StoredContainerShape::Sphere => ContainerShape::Sphere,
            StoredContainerShape::Cylinder => ContainerShape::Cylinder,
        };
        Ok(Self { shape, sizes, obstacles: obstacles.into_iter().map(Obstacle::try_from).collect::<Result<_, _>>()? })
    }
}

fn store_outline(Outline { outer, holes }: &Outline) -> StoredContainerShape {
    let Ring(vertices) = outer;
    // The sign of a zero counts, since it says how the bulge was written.
    if holes.is_empty() && vertices.iter().all(|vertex| vertex.bulge.to_bits() == 0) {
        StoredContainerShape::Polygon { points: vertices.iter().map(|vertex| vertex.point.to_array()).collect() }
    } else {
        StoredContainerShape::Outline { outer: store_ring(outer), holes: holes.iter().map(store_ring).collect() }
    }
}

impl From<&Obstacle> for StoredObstacle {
    fn from(Obstacle { shape, pose }: &Obstacle) -> Self {
        let pose = match *pose {
            Pose::Planar { position, degrees } => StoredPose::Planar { position: position.into(), degrees },
            Pose::Spatial { position, rotation } => {
                StoredPose::Spatial { position: position.into(), xyzw: rotation.to_array() }
            }
        };
        Self { shape: shape.into(), pose }
    }
}

impl TryFrom<StoredObstacle> for Obstacle {
    type Error = anyhow::Error;

    fn try_from(StoredObstacle { shape, pose }: StoredObstacle) -> anyhow::Result<Self> {
        let pose = match pose {
            StoredPose::Planar { position, degrees } => Pose::Planar { position: position.into(), degrees },
            StoredPose::Spatial { position, xyzw } => {
                Pose::Spatial { position: position.into(), rotation: DQuat::from_array(xyzw) }
            }
        };
        Ok(Self { shape: shape.try_into()?, pose })
    }
}

impl From<&Stock> for StoredStock {
    fn from(Stock { name, container, count, cost }: &Stock) -> Self {
        Self { name: name.clone(), container: container.into(), count: *count, cost: *cost }
    }
}

impl TryFrom<StoredStock> for Stock {
    type Error = anyhow::Error;

    fn try_from(StoredStock { name, container, count, cost }: StoredStock) -> anyhow::Result<Self> {
        Ok(Self { name, container: container.try_into()?, count, cost })
    }
}
