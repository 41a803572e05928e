//! Options in the words of a problem file, and what they change in a problem.

use phipack_model::{Container, Objective, Problem, Rotation, default_objective};

use super::{container, item, stock_flag};
use crate::error::Error;
use crate::keywords::OBJECTIVES;
use crate::read::context::Context;
use crate::read::document::{Node, Table, Value};
use crate::read::options::Options;

impl Options {
    /// Reads `rectangle:height=1200`, `box:width=200,depth=200` or `circle`.
    pub fn parse_container(text: &str) -> Result<Container, String> {
        let (shape, sizes) = text.split_once(':').unwrap_or((text, ""));
        let mut entries = vec![("shape".to_owned(), Node::of_word(shape))];
        for size in sizes.split([',', ':']).filter(|size| !size.trim().is_empty()) {
            let (key, value) = size.split_once('=').ok_or(format!("{size:?} should be a size, such as height=1200"))?;
            entries.push((key.trim().to_lowercase(), Node::of_word(value)));
        }
        if shape.trim().eq_ignore_ascii_case("polygon") {
            return Err("the points of a polygon go in a problem file".into());
        }
        container::bare(Table { entries: &entries, offset: 0 }, &[]).map_err(|fault| fault.cause)
    }

    /// Reads a word such as `free`, angles such as `0,90,180`, or a range such as `-5..5`.
    pub fn parse_rotation(text: &str) -> Result<Rotation, String> {
        let value = match (text.split_once(".."), Node::of_word(text).value) {
            (Some((min, max)), _) => {
                Value::Table(vec![("min".into(), Node::of_word(min)), ("max".into(), Node::of_word(max))])
            }
            (None, name @ Value::Text(_)) if !text.contains(',') => name,
            _ => Value::List(text.split(',').map(Node::of_word).collect()),
        };
        item::rotation(&Node { value, offset: 0 }, "rotation").map_err(|fault| fault.cause)
    }

    pub fn parse_objective(text: &str) -> Result<Objective, String> {
        Node::of_word(text).choice("objective", &OBJECTIVES).copied().map_err(|fault| fault.cause)
    }
}

/// Changes the problem as the options ask, and then fills in the counts that depend on the whole of it.
pub(crate) fn apply_options(problem: &mut Problem, context: &mut Context) -> Result<(), Error> {
    let options = context.options.clone();
    if let Some(container) = &options.container {
        replace_container(problem, container);
    }
    if !options.stock.is_empty() {
        problem.set_stock(stock_flag::read_all(&options.stock, context)?);
    }
    problem.objective = options.objective.unwrap_or(problem.objective);
    problem.clearance = options.clearance.unwrap_or(problem.clearance);
    let has_chamber = options.stock.iter().any(|flag| flag.dimension == 3);
    problem.separable = options.separable.unwrap_or(has_chamber);
    let times = options.count.unwrap_or(1);
    for item in &mut problem.items {
        item.wall = options.wall.or(options.clearance).unwrap_or(item.wall);
        item.count = item.count.saturating_mul(times);
        item.demand.required = item.demand.required.saturating_mul(times);
        item.mirror |= options.mirror;
        if let Some(rotation) = &options.rotation {
            item.rotation = rotation.clone();
        }
    }
    problem.settle_counts();
    Ok(())
}

/// A new container brings its own default objective, unless the problem has one that is not the default. It keeps the
/// obstacles of the old one, but not those of stock.
fn replace_container(problem: &mut Problem, container: &Container) {
    if problem.objective == default_objective(&problem.container) || problem.objective.needs_stock() {
        problem.objective = default_objective(container);
    }
    let obstacles = if problem.stock.is_empty() { problem.container.obstacles.clone() } else { Vec::new() };
    problem.container = Container { obstacles, ..container.clone() };
    problem.stock.clear();
}
