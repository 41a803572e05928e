//! A problem and its items as they are stored.

use anyhow::Context;
use phipack_model::{Demand, DistanceRule, Item, Objective, Problem, Rotation, Stock};
use serde::{Deserialize, Serialize};

use super::container::{StoredContainer, StoredStock};
use super::shape::StoredShape;

#[derive(Serialize, Deserialize)]
pub struct StoredProblem {
    name: String,
    container: StoredContainer,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    stock: Vec<StoredStock>,
    objective: StoredObjective,
    max_scale: Option<f64>,
    clearance: f64,
    items: Vec<StoredItem>,
    distances: Vec<StoredDistanceRule>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    separable: bool,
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
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    mirror: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    demand: Option<StoredDemand>,
}

#[derive(Default, Serialize, Deserialize)]
struct StoredDemand {
    value: Option<f64>,
    required: usize,
    is_unlimited: bool,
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
    fn from(problem: &Problem) -> Self {
        let Problem { name, container, stock, objective, max_scale, clearance, items, distances, separable } = problem;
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
            stock: stock.iter().map(StoredStock::from).collect(),
            objective,
            max_scale: *max_scale,
            clearance: *clearance,
            items: items.iter().map(StoredItem::from).collect(),
            distances: distances.iter().map(store_rule).collect(),
            separable: *separable,
        }
    }
}

impl TryFrom<StoredProblem> for Problem {
    type Error = anyhow::Error;

    fn try_from(stored: StoredProblem) -> anyhow::Result<Self> {
        let StoredProblem { name, container, stock, objective, max_scale, clearance, items, distances, separable } =
            stored;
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
            stock: stock.into_iter().map(Stock::try_from).collect::<anyhow::Result<_>>().context("the stock")?,
            objective,
            max_scale,
            clearance,
            items: items.into_iter().map(Item::try_from).collect::<Result<_, _>>()?,
            distances: distances.into_iter().map(load_rule).collect(),
            separable,
        })
    }
}

impl From<&Item> for StoredItem {
    fn from(Item { name, shape, count, rotation, wall, mirror, demand }: &Item) -> Self {
        let rotation = match rotation {
            Rotation::Free => StoredRotation::Free,
            Rotation::None => StoredRotation::None,
            Rotation::Listed(angles) => StoredRotation::Listed(angles.clone()),
            &Rotation::Range { min, max } => StoredRotation::Range { min, max },
            Rotation::Axes => StoredRotation::Axes,
            Rotation::Upright => StoredRotation::Upright,
        };
        let Demand { value, required, is_unlimited } = *demand;
        let demand = (*demand != Demand::default()).then_some(StoredDemand { value, required, is_unlimited });
        Self { name: name.clone(), shape: shape.into(), count: *count, rotation, wall: *wall, mirror: *mirror, demand }
    }
}

impl TryFrom<StoredItem> for Item {
    type Error = anyhow::Error;

    fn try_from(StoredItem { name, shape, count, rotation, wall, mirror, demand }: StoredItem) -> anyhow::Result<Self> {
        let rotation = match rotation {
            StoredRotation::Free => Rotation::Free,
            StoredRotation::None => Rotation::None,
            StoredRotation::Listed(angles) => Rotation::Listed(angles),
            StoredRotation::Range { min, max } => Rotation::Range { min, max },
            StoredRotation::Axes => Rotation::Axes,
            StoredRotation::Upright => Rotation::Upright,
        };
        let shape = shape.try_into().with_context(|| format!("item {name:?}"))?;
        let StoredDemand { value, required, is_unlimited } = demand.unwrap_or_default();
        Ok(Self { name, shape, count, rotation, wall, mirror, demand: Demand { value, required, is_unlimited } })
    }
}
