//! A problem and its items as they are stored.

use anyhow::Context;
use phipack_model::{DistanceRule, Item, Objective, Problem, Rotation};
use serde::{Deserialize, Serialize};

use super::container::StoredContainer;
use super::shape::StoredShape;

#[derive(Serialize, Deserialize)]
pub struct StoredProblem {
    name: String,
    container: StoredContainer,
    objective: StoredObjective,
    max_scale: Option<f64>,
    clearance: f64,
    items: Vec<StoredItem>,
    distances: Vec<StoredDistanceRule>,
}

#[derive(Serialize, Deserialize)]
enum StoredObjective {
    Size,
    Area,
    Volume,
    Perimeter,
    Scale,
    Clearance,
    Cost,
    Value,
}

#[derive(Serialize, Deserialize)]
struct StoredItem {
    name: String,
    shape: StoredShape,
    count: usize,
    rotation: StoredRotation,
    wall: f64,
}

#[derive(Serialize, Deserialize)]
enum StoredRotation {
    Free,
    None,
    Listed(Vec<f64>),
    Range { min: f64, max: f64 },
    Axes,
    Upright,
}

#[derive(Serialize, Deserialize)]
struct StoredDistanceRule {
    between: [usize; 2],
    min: Option<f64>,
    max: Option<f64>,
}

impl From<&Problem> for StoredProblem {
    fn from(
        Problem { name, container, stock: _, objective, max_scale, clearance, items, distances }: &Problem,
    ) -> Self {
        let objective = match objective {
            Objective::Size => StoredObjective::Size,
            Objective::Area => StoredObjective::Area,
            Objective::Volume => StoredObjective::Volume,
            Objective::Perimeter => StoredObjective::Perimeter,
            Objective::Scale => StoredObjective::Scale,
            Objective::Clearance => StoredObjective::Clearance,
            Objective::Cost => StoredObjective::Cost,
            Objective::Value => StoredObjective::Value,
        };
        let store_rule = |&DistanceRule { between, min, max }| StoredDistanceRule { between, min, max };
        Self {
            name: name.clone(),
            container: container.into(),
            objective,
            max_scale: *max_scale,
            clearance: *clearance,
            items: items.iter().map(StoredItem::from).collect(),
            distances: distances.iter().map(store_rule).collect(),
        }
    }
}

impl TryFrom<StoredProblem> for Problem {
    type Error = anyhow::Error;

    fn try_from(stored: StoredProblem) -> anyhow::Result<Self> {
        let StoredProblem { name, container, objective, max_scale, clearance, items, distances } = stored;
        let objective = match objective {
            StoredObjective::Size => Objective::Size,
            StoredObjective::Area => Objective::Area,
            StoredObjective::Volume => Objective::Volume,
            StoredObjective::Perimeter => Objective::Perimeter,
            StoredObjective::Scale => Objective::Scale,
            StoredObjective::Clearance => Objective::Clearance,
            StoredObjective::Cost => Objective::Cost,
            StoredObjective::Value => Objective::Value,
        };
        let load_rule = |StoredDistanceRule { between, min, max }| DistanceRule { between, min, max };
        Ok(Self {
            name,
            container: container.try_into().context("the container")?,
            stock: Vec::new(),
            objective,
            max_scale,
            clearance,
            items: items.into_iter().map(Item::try_from).collect::<Result<_, _>>()?,
            distances: distances.into_iter().map(load_rule).collect(),
        })
    }
}

impl From<&Item> for StoredItem {
    fn from(Item { name, shape, count, rotation, wall, mirror: _, demand: _ }: &Item) -> Self {
        let rotation = match rotation {
            Rotation::Free => StoredRotation::Free,
            Rotation::None => StoredRotation::None,
            Rotation::Listed(angles) => StoredRotation::Listed(angles.clone()),
            &Rotation::Range { min, max } => StoredRotation::Range { min, max },
            Rotation::Axes => StoredRotation::Axes,
            Rotation::Upright => StoredRotation::Upright,
        };
        Self { name: name.clone(), shape: shape.into(), count: *count, rotation, wall: *wall }
    }
}

impl TryFrom<StoredItem> for Item {
    type Error = anyhow::Error;

    fn try_from(StoredItem { name, shape, count, rotation, wall }: StoredItem) -> anyhow::Result<Self> {
        let rotation = match rotation {
            StoredRotation::Free => Rotation::Free,
            StoredRotation::None => Rotation::None,
            StoredRotation::Listed(angles) => Rotation::Listed(angles),
            StoredRotation::Range { min, max } => Rotation::Range { min, max },
            StoredRotation::Axes => Rotation::Axes,
            StoredRotation::Upright => Rotation::Upright,
        };
        let shape = shape.try_into().with_context(|| format!("item {name:?}"))?;
        Ok(Self { count, rotation, wall, ..Self::new(name, shape) })
    }
}
