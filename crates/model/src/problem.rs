//! A packing problem, in the user's units.

use phipack_geometry::Shape;
use serde::{Deserialize, Serialize};

use crate::{Container, Objective, Placement, Pose, Stock};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub name: String,
    /// With stock it is the largest kind's, and only gives the dimension and the scale of lengths.
    pub container: Container,
    /// The kinds of container under the objectives cost and value; empty under any other.
    #[serde(default)]
    pub stock: Vec<Stock>,
    pub objective: Objective,
    /// The most that [`Objective::Scale`] may reach.
    pub max_scale: Option<f64>,
    /// The least distance between two items, unless a rule of `distances` says otherwise.
    pub clearance: f64,
    pub items: Vec<Item>,
    pub distances: Vec<DistanceRule>,
    /// 3D: whether each layout must have a [`removal`](crate::Layout::removal).
    pub separable: bool,
}

/// One type of item, of which `count` copies are packed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Item {
    pub name: String,
    pub shape: Shape,
    pub count: usize,
    pub rotation: Rotation,
    /// The least distance to the container's wall.
    pub wall: f64,
    /// 2D: whether copies may be mirrored.
    #[serde(default)]
    pub mirror: bool,
    #[serde(default)]
    pub demand: Demand,
}

/// What [`Objective::Value`] asks of an item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Demand {
    /// Of one copy; `None` for its area or volume.
    pub value: Option<f64>,
    /// The fewest copies that are placed.
    pub required: usize,
    /// Whether any number may be placed. The item's count is then more than the stock can hold.
    pub is_unlimited: bool,
}

impl Item {
    /// One copy that turns freely and may touch the wall.
    pub fn new(name: String, shape: Shape) -> Self {
        Self { name, shape, count: 1, rotation: Rotation::Free, wall: 0.0, mirror: false, demand: Demand::default() }
    }

    /// The fewest copies that a valid solution has.
    pub fn least_count(&self, objective: Objective) -> usize {
        if objective == Objective::Value { self.demand.required } else { self.count }
    }

    /// What one placed copy is worth.
    pub fn value(&self) -> f64 {
        self.demand.value.unwrap_or_else(|| self.shape.content())
    }
}

/// How an item may turn. Angles are degrees, counter-clockwise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Rotation {
    Free,
    None,
    /// 2D: one of these angles.
    Listed(Vec<f64>),
    /// 2D: any angle in the range.
    Range {
        min: f64,
        max: f64,
    },
    /// 3D: the 24 rotations that map axes onto axes.
    Axes,
    /// 3D: any rotation about z.
    Upright,
}

/// Distances that hold between every copy of one item and every copy of another.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct DistanceRule {
    /// Indices into [`Problem::items`].
    pub between: [usize; 2],
    pub min: Option<f64>,
    pub max: Option<f64>,
}

/// What the distance between two particular items has to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distances {
    pub min: f64,
    pub max: Option<f64>,
}

impl Problem {
    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.container.shape.dimension()
    }

    /// The index of the item of each copy, item by item.
    pub fn copies(&self) -> impl Iterator<Item = usize> + Clone {
        self.items.iter().enumerate().flat_map(|(index, item)| std::iter::repeat_n(index, item.count))
    }

    /// Placements for poses that are in the order of [`Self::copies`]. Surplus poses count as copies of the last item.
    #[doc(hidden)]
    pub fn placements(&self, poses: impl IntoIterator<Item = Pose>) -> Vec<Placement> {
        let items = self.copies().chain(std::iter::repeat(self.items.len().saturating_sub(1)));
        items.zip(poses).map(|(item, pose)| Placement::new(item, pose)).collect()
    }

    pub fn copy_count(&self) -> usize {
        self.items.iter().map(|item| item.count).sum()
    }

    /// The area or volume of all copies at scale 1.
    pub fn content(&self) -> f64 {
        self.items.iter().map(|item| item.count as f64 * item.shape.content()).sum()
    }

    /// The widest of the least distances between items.
    pub fn widest_gap(&self) -> f64 {
        self.distances.iter().filter_map(|rule| rule.min).fold(self.clearance, f64::max)
    }

    /// Whether a rule gives the least distance between these items, so that no clearance holds for them.
    pub fn has_own_minimum(&self, first: usize, second: usize) -> bool {
        self.rule_between(first, second).is_some_and(|rule| rule.min.is_some())
    }

    fn rule_between(&self, first: usize, second: usize) -> Option<&DistanceRule> {
        self.distances.iter().find(|rule| [[first, second], [second, first]].contains(&rule.between))
    }

    /// The distances allowed between copies of the items with these indices.
    pub fn distances_between(&self, first: usize, second: usize) -> Distances {
        let rule = self.rule_between(first, second);
        Distances { min: rule.and_then(|rule| rule.min).unwrap_or(self.clearance), max: rule.and_then(|rule| rule.max) }
    }
}
