//! Items and how they may turn, as a program gives them.

use phipack_model as model;

use super::shape::Shape;

/// A type of part, of which [`count`](Self::count) copies are packed.
#[derive(Clone, Debug)]
#[must_use]
pub struct Item {
    name: String,
    shape: Shape,
    count: usize,
    rotation: Option<Rotation>,
    wall_clearance: Option<f64>,
    mirror: Option<bool>,
    demand: model::Demand,
}

impl Item {
    /// One copy. No two items of a problem may have the same name.
    pub fn new(name: impl Into<String>, shape: Shape) -> Self {
        Self {
            name: name.into(),
            shape,
            count: 1,
            rotation: None,
            wall_clearance: None,
            mirror: None,
            demand: Default::default(),
        }
    }

    pub fn count(self, count: usize) -> Self {
        Self { count, demand: model::Demand { is_unlimited: false, ..self.demand }, ..self }
    }

    /// As many copies as fit, under [`maximise_value`](crate::ProblemBuilder::maximise_value).
    pub fn unlimited(mut self) -> Self {
        self.demand.is_unlimited = true;
        self
    }

    /// The fewest copies that are placed when the value is maximised. It is 0 by default.
    pub fn required(mut self, count: usize) -> Self {
        self.demand.required = count;
        self
    }

    /// What one placed copy is worth. By default it is its area or volume.
    pub fn value(mut self, value: f64) -> Self {
        self.demand.value = Some(value);
        self
    }

    /// Replaces, for this item, whether the problem lets 2D copies be mirrored.
    pub fn mirror(self, is_allowed: bool) -> Self {
        Self { mirror: Some(is_allowed), ..self }
    }

    /// Replaces the problem's rotation rule for this item.
    pub fn rotation(self, rotation: Rotation) -> Self {
        Self { rotation: Some(rotation), ..self }
    }

    /// Replaces the problem's least distance to the container's wall for this item.
    pub fn wall_clearance(self, distance: f64) -> Self {
        Self { wall_clearance: Some(distance), ..self }
    }

    /// Takes the problem's rules where it has none of its own.
    pub(super) fn build(self, rotation: &Rotation, wall_clearance: f64, mirror: bool) -> Result<model::Item, String> {
        Ok(model::Item {
            shape: self.shape.build().map_err(|cause| format!("item {:?}: {cause}", self.name))?,
            name: self.name,
            count: self.count,
            rotation: self.rotation.unwrap_or_else(|| rotation.clone()).0,
            wall: self.wall_clearance.unwrap_or(wall_clearance),
            mirror: self.mirror.unwrap_or(mirror),
            demand: self.demand,
        })
    }
}

/// How an item may turn. Angles are degrees, counter-clockwise.
#[derive(Clone, Debug)]
pub struct Rotation(model::Rotation);

impl Rotation {
    pub const FREE: Self = Self(model::Rotation::Free);
    pub const NONE: Self = Self(model::Rotation::None);
    /// 3D: the 24 rotations that map axes onto axes.
    pub const AXES: Self = Self(model::Rotation::Axes);
    /// 3D: any rotation about z.
    pub const UPRIGHT: Self = Self(model::Rotation::Upright);

    /// 2D: one of these angles.
    pub fn angles(degrees: impl IntoIterator<Item = f64>) -> Self {
        Self(model::Rotation::Listed(degrees.into_iter().collect()))
    }

    /// 2D: any angle from `min` to `max`.
    pub fn range(min: f64, max: f64) -> Self {
        Self(model::Rotation::Range { min, max })
    }
}
