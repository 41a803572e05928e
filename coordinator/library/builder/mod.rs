//! Problems that a program builds in code. They have the defaults and the validation of problem files.

mod container;
mod item;
mod shape;
mod stock;

use phipack_model::{self as model, DistanceRule, Problem, default_objective};

use crate::error::Error;
use crate::instance::Instance;
use crate::problem::Objective;
pub use container::Container;
pub use item::{Item, Rotation};
pub use shape::{Corner, Shape};
pub use stock::Stock;

/// Gathers the parts of an [`Instance`], in any order. All lengths are in one unit of your choice.
#[derive(Clone, Debug)]
#[must_use]
pub struct ProblemBuilder {
    name: String,
    container: Container,
    /// If there is any, it takes the place of the container.
    stock: Vec<Stock>,
    objective: Option<model::Objective>,
    max_scale: Option<f64>,
    rotation: Rotation,
    mirror: bool,
    separable: bool,
    clearance: f64,
    wall_clearance: f64,
    items: Vec<Item>,
    distances: Vec<NamedRule>,
}

#[derive(Clone, Debug)]
struct NamedRule {
    between: [String; 2],
    min: Option<f64>,
    max: Option<f64>,
}

impl ProblemBuilder {
    pub fn new(container: Container) -> Self {
        Self {
            name: "problem".into(),
            container,
            stock: Vec::new(),
            objective: None,
            max_scale: None,
            rotation: Rotation::FREE,
            mirror: false,
            separable: false,
            clearance: 0.0,
            wall_clearance: 0.0,
            items: Vec::new(),
            distances: Vec::new(),
        }
    }

    /// Places every copy, at its true size, in these kinds of stock. It minimises the cost of the containers that are
    /// used, less the best offcut that one straight cut gives.
    pub fn with_stock(stock: impl IntoIterator<Item = Stock>) -> Self {
        let stock: Vec<_> = stock.into_iter().collect();
        let container =
            if stock.is_empty() { Container(Err("there is no stock".into())) } else { Container::square(None) };
        Self { stock, ..Self::new(container) }
    }

    /// Shown in pictures.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    pub fn item(mut self, item: Item) -> Self {
        self.items.push(item);
        self
    }

    /// By default it is the container's one free size, or its area or volume if it has several or is a hull. If every
    /// size is given, it is [`Objective::Scale`], which resizes the items.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective: Some(objective.to_model()), ..self }
    }

    /// With stock: places the copies of the most [value](Item::value) that fit, and leaves the others over.
    pub fn maximise_value(self) -> Self {
        Self { objective: Some(model::Objective::Value), ..self }
    }

    /// In a container with every size given: spreads the copies, so that the least distance between two is greatest.
    pub fn maximise_clearance(self) -> Self {
        Self { objective: Some(model::Objective::Clearance), ..self }
    }

    /// Whether 2D copies may be mirrored, for the items without a rule of their own. By default they may not.
    pub fn mirror(self, is_allowed: bool) -> Self {
        Self { mirror: is_allowed, ..self }
    }

    /// 3D: whether the packing has to [come apart](crate::PackedContainer::removal). By default it need not.
    pub fn separable(self, is_required: bool) -> Self {
        Self { separable: is_required, ..self }
    }

    /// The most that [`Objective::Scale`] may reach. With 1, it asks whether the items fit at their true size.
    pub fn max_scale(self, factor: f64) -> Self {
        Self { max_scale: Some(factor), ..self }
    }

    /// For the items without a rule of their own. By default they turn freely.
    pub fn rotation(self, rotation: Rotation) -> Self {
        Self { rotation, ..self }
    }

    /// The least distance between two copies. By default they may touch.
    pub fn clearance(self, distance: f64) -> Self {
        Self { clearance: distance, ..self }
    }

    /// The least distance to the container's wall, for the items without one of their own. It is 0 by default.
    pub fn wall_clearance(self, distance: f64) -> Self {
        Self { wall_clearance: distance, ..self }
    }

    /// The least and the greatest distance between each copy of one named item and each copy of another, which may be
    /// the same item. Without `min`, the clearance holds.
    pub fn distance(mut self, between: [&str; 2], min: impl Into<Option<f64>>, max: impl Into<Option<f64>>) -> Self {
        self.distances.push(NamedRule { between: between.map(str::to_owned), min: min.into(), max: max.into() });
        self
    }

    /// Fails with [`Error::Problem`].
    pub fn build(self) -> Result<Instance, Error> {
        let container = self.container.0.map_err(|cause| Error::Problem(format!("container: {cause}")))?;
        let items = self.items.into_iter().map(|item| item.build(&self.rotation, self.wall_clearance, self.mirror));
        let items: Vec<_> = items.collect::<Result<_, _>>().map_err(Error::Problem)?;
        let distances = self.distances.iter().map(|rule| rule.build(&items)).collect::<Result<_, _>>()?;
        let mut problem = Problem {
            name: self.name,
            objective: default_objective(&container),
            container,
            max_scale: self.max_scale,
            clearance: self.clearance,
            items,
            distances,
            stock: Vec::new(),
            separable: self.separable,
        };
        if !self.stock.is_empty() {
            let stock = self.stock.into_iter().map(Stock::build).collect::<Result<_, _>>();
            problem.set_stock(stock.map_err(Error::Problem)?);
        }
        problem.objective = self.objective.unwrap_or(problem.objective);
        problem.settle_counts();
        problem.validate().map_err(|invalid| Error::Problem(invalid.cause))?;
        Ok(Instance(phipack_formats::covered(problem).into()))
    }
}

impl NamedRule {
    fn build(&self, items: &[model::Item]) -> Result<DistanceRule, Error> {
        let index = |name: &String| {
            let unknown = || Error::Problem(format!("a distance names {name:?}, which is no item of the problem"));
            items.iter().position(|item| item.name == *name).ok_or_else(unknown)
        };
        Ok(DistanceRule { between: [index(&self.between[0])?, index(&self.between[1])?], min: self.min, max: self.max })
    }
}
