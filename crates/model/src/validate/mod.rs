//! Refuses problems that make no sense or plainly have no packing.

mod container;
mod fit;
mod items;
mod solid_fit;
mod stock;

use std::collections::HashSet;
use std::ops::RangeInclusive;

use crate::Problem;

/// The most copies in a problem.
pub const MOST_COPIES: usize = 1_000_000;
/// The most vertices in one outline, with its holes.
pub const MOST_VERTICES: usize = 100_000;
/// The most vertices in all copies together.
const MOST_PLACED_VERTICES: usize = 20_000_000;
/// The range of sizes.
const SIZES: RangeInclusive<f64> = 1e-12..=1e12;
const LARGEST_AMOUNT: f64 = 1e36;

/// Why a problem is refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
pub struct Invalid {
    pub subject: Subject,
    /// The key of a problem file that is at fault, or "" where no single one is.
    pub key: &'static str,
    /// Names the subject too.
    pub cause: String,
}

/// The part of a problem that is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Problem,
    Container,
    /// An index into [`Problem::stock`].
    Stock(usize),
    /// An index into [`Problem::items`].
    Item(usize),
    /// An index into [`Problem::distances`].
    Distance(usize),
}

/// A key and what is wrong with it.
type Flaw = (&'static str, String);

impl Problem {
    /// Whether the problem is well formed and within the limits. The solver and the check rely on it.
    pub fn validate(&self) -> Result<(), Invalid> {
        let blame = |subject: Subject| {
            move |(key, cause): Flaw| {
                let cause = match subject {
                    Subject::Problem => cause,
                    Subject::Container => format!("container: {cause}"),
                    Subject::Stock(index) => format!("stock {:?}: {cause}", self.stock[index].name),
                    Subject::Item(index) => format!("item {:?}: {cause}", self.items[index].name),
                    Subject::Distance(index) => format!("distance rule {}: {cause}", index + 1),
                };
                Invalid { subject, key, cause }
            }
        };
        let mut names = HashSet::new();
        for (index, kind) in self.stock.iter().enumerate() {
            let unique = require(names.insert(&kind.name), "name", || "other stock has the same name".into());
            unique.and_then(|()| stock::validate(kind, self)).map_err(blame(Subject::Stock(index)))?;
        }
        container::validate(&self.container).map_err(blame(Subject::Container))?;
        container::validate_objective(self).map_err(blame(Subject::Problem))?;
        distance("clearance", self.clearance).map_err(blame(Subject::Problem))?;
        let is_in_space = || "only solids are taken apart; separable is for 3D problems".into();
        require(!self.separable || self.dimension() == 3, "separable", is_in_space).map_err(blame(Subject::Problem))?;
        items::validate_totals(self).map_err(blame(Subject::Problem))?;
        let mut names = HashSet::new();
        for (index, item) in self.items.iter().enumerate() {
            let unique = require(names.insert(&item.name), "name", || "another item has the same name".into());
            let valid = unique.and_then(|()| items::validate(item, self));
            valid.and_then(|()| fit::validate(item, self)).map_err(blame(Subject::Item(index)))?;
        }
        let mut pairs = HashSet::new();
        for (index, rule) in self.distances.iter().enumerate() {
            let [first, second] = rule.between;
            let is_new = pairs.insert([first.min(second), first.max(second)]);
            let unique = require(is_new, "between", || "an earlier rule is about the same two items".into());
            unique.and_then(|()| items::validate_rule(rule, self)).map_err(blame(Subject::Distance(index)))?;
        }
        items::validate_spread(self).map_err(blame(Subject::Problem))?;
        stock::validate_supply(self).map_err(|(subject, cause)| blame(subject)(("", cause)))
    }
}

fn require(holds: bool, key: &'static str, cause: impl FnOnce() -> String) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err((key, cause())) }
}

fn size(key: &'static str, value: f64) -> Result<(), Flaw> {
    require(value > 0.0, key, || format!("{key} must be a positive number, not {value}"))?;
    require(SIZES.contains(&value), key, || format!("{key} is {value:e}, outside the limits of 1e-12 to 1e12"))
}

fn distance(key: &'static str, value: f64) -> Result<(), Flaw> {
    require((0.0..=*SIZES.end()).contains(&value), key, || format!("{key} must be from 0 to 1e12, not {value}"))
}

/// A cost or a value, which may be as large as a volume.
fn amount(key: &'static str, value: f64) -> Result<(), Flaw> {
    require((0.0..=LARGEST_AMOUNT).contains(&value), key, || format!("{key} must be from 0 to 1e36, not {value}"))
}
