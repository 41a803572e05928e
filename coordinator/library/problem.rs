//! A problem of one container, as the first release has it. Programs build and match these types, so their fields and
//! variants are fixed. What they cannot hold goes into an [`Instance`](crate::Instance).

use std::path::Path;

use phipack_formats::Error as FileError;
use phipack_geometry::Shape;
use phipack_model::{self as model, Container, DistanceRule, Distances, Invalid, Rotation};
use serde::{Deserialize, Serialize};

/// A packing problem, in the user's units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub name: String,
    pub container: Container,
    pub objective: Objective,
    /// The most that [`Objective::Scale`] may reach.
    pub max_scale: Option<f64>,
    /// The least distance between two items, unless a rule of `distances` says otherwise.
    pub clearance: f64,
    pub items: Vec<ProblemItem>,
    pub distances: Vec<DistanceRule>,
}

/// One type of item, of which `count` copies are packed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProblemItem {
    pub name: String,
    pub shape: Shape,
    pub count: usize,
    pub rotation: Rotation,
    /// The least distance to the container's wall.
    pub wall: f64,
}

/// What makes one packing of a container better than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Objective {
    /// The container's one free size.
    Size,
    Area,
    Volume,
    Perimeter,
    /// One factor on all items: the only objective here that is maximised.
    Scale,
}

impl Objective {
    const ALL: [Self; 5] = [Self::Size, Self::Area, Self::Volume, Self::Perimeter, Self::Scale];

    /// The value with its sign set so that less is better.
    pub fn cost(self, value: f64) -> f64 {
        self.to_model().cost(value)
    }

    /// Whether `value` is strictly better than `other`.
    pub fn beats(self, value: f64, other: f64) -> bool {
        self.to_model().beats(value, other)
    }

    pub(crate) fn to_model(self) -> model::Objective {
        match self {
            Self::Size => model::Objective::Size,
            Self::Area => model::Objective::Area,
            Self::Volume => model::Objective::Volume,
            Self::Perimeter => model::Objective::Perimeter,
            Self::Scale => model::Objective::Scale,
        }
    }
}

impl Problem {
    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.container.shape.dimension()
    }

    /// The index of the item of each copy, in the order of a layout's poses.
    pub fn copies(&self) -> impl Iterator<Item = usize> + Clone {
        self.items.iter().enumerate().flat_map(|(index, item)| std::iter::repeat_n(index, item.count))
    }

    pub fn copy_count(&self) -> usize {
        self.items.iter().map(|item| item.count).sum()
    }

    /// The area or volume of all copies at scale 1.
    pub fn content(&self) -> f64 {
        self.items.iter().map(|item| item.count as f64 * item.shape.content()).sum()
    }

    /// The distances allowed between copies of the items with these indices.
    pub fn distances_between(&self, first: usize, second: usize) -> Distances {
        let rule = self.distances.iter().find(|rule| [[first, second], [second, first]].contains(&rule.between));
        Distances { min: rule.and_then(|rule| rule.min).unwrap_or(self.clearance), max: rule.and_then(|rule| rule.max) }
    }

    /// Whether the problem is well formed and within the limits. The solver and the check rely on it.
    pub fn validate(&self) -> Result<(), Invalid> {
        self.to_model().validate()
    }

    pub(crate) fn to_model(&self) -> model::Problem {
        let Self { name, container, objective, max_scale, clearance, items, distances } = self.clone();
        let item = |ProblemItem { name, shape, count, rotation, wall }| model::Item {
            count,
            rotation,
            wall,
            ..model::Item::new(name, shape)
        };
        let items = items.into_iter().map(item).collect();
        let objective = objective.to_model();
        model::Problem {
            name,
            container,
            stock: Vec::new(),
            objective,
            max_scale,
            clearance,
            items,
            distances,
            separable: false,
        }
    }

    fn from_model(problem: model::Problem, path: &Path) -> Result<Self, FileError> {
        let refusal = |what: &str| FileError {
            path: path.to_owned(),
            place: None,
            cause: format!("a Problem cannot hold {what}; use Instance::read or Instance::parse, and solve"),
        };
        let model::Problem { name, container, stock, objective, max_scale, clearance, items, distances, separable } =
            problem;
        if separable {
            return Err(refusal("separable"));
        }
        if !stock.is_empty() {
            return Err(refusal("stock"));
        }
        let known = Objective::ALL.into_iter().find(|known| known.to_model() == objective);
        let objective = known.ok_or_else(|| refusal("this objective"))?;
        // A demand counts only with stock.
        let item = |model::Item { name, shape, count, rotation, wall, mirror, demand: _ }| {
            if mirror { Err(refusal("mirroring")) } else { Ok(ProblemItem { name, shape, count, rotation, wall }) }
        };
        let items = items.into_iter().map(item).collect::<Result<_, _>>()?;
        Ok(Self { name, container, objective, max_scale, clearance, items, distances })
    }
}

/// Reads and validates a problem file, or a file of parts. For stock, mirroring, separable and the objective clearance, use
/// [`Instance::read`](crate::Instance::read).
pub fn read_problem(path: impl AsRef<Path>) -> Result<Problem, FileError> {
    Problem::from_model(phipack_formats::read_problem(&path)?, path.as_ref())
}

/// The same for the text of a problem file. `path` gives the syntax, the default name, and the folder of any files that
/// the problem names.
pub fn parse_problem(text: &str, path: impl AsRef<Path>) -> Result<Problem, FileError> {
    Problem::from_model(phipack_formats::parse_problem(text, &path)?, path.as_ref())
}
