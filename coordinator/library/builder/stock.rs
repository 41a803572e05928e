//! Kinds of sheet or chamber, as a program gives them.

use phipack_model::StockEntry;

use super::container::Container;

/// A kind of container with every size given, of which a packing uses as many as it needs.
#[derive(Clone, Debug)]
#[must_use]
pub struct Stock {
    name: String,
    container: Container,
    count: Option<usize>,
    cost: Option<f64>,
}

impl Stock {
    /// No two kinds of a problem may have the same name.
    pub fn new(name: impl Into<String>, container: Container) -> Self {
        Self { name: name.into(), container, count: None, cost: None }
    }

    /// How many there are. By default there is no limit, or one if the value is maximised.
    pub fn count(self, count: usize) -> Self {
        Self { count: Some(count), ..self }
    }

    /// Of one. By default it is its area or volume over that of the largest kind.
    pub fn cost(self, cost: f64) -> Self {
        Self { cost: Some(cost), ..self }
    }

    pub(super) fn build(self) -> Result<StockEntry, String> {
        let Self { name, container, count, cost } = self;
        let container = container.0.map_err(|cause| format!("stock {name:?}: {cause}"))?;
        Ok(StockEntry { name: Some(name), container, count, cost })
    }
}
