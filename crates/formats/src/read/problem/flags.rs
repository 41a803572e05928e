//! Options in the words of a problem file, and what they change in a problem.

use phipack_model::{Container, Objective, Problem, Rotation, default_objective};

use super::{container, item};
use crate::keywords::OBJECTIVES;
use crate::read::document::{Node, Value};
use crate::read::options::Options;

impl Options {
    /// Reads `rectangle:height=1200`, `box:width=200,depth=200` or `circle`.
    pub fn parse_container(text: &str) -> Result<Container, String> {
        let (shape, sizes) = text.split_once(':').unwrap_or((text, ""));
        let mut entries = vec![("shape".to_owned(), word(shape))];
        for size in sizes.split([',', ':']).filter(|size| !size.trim().is_empty()) {
            let (key, value) = size.split_once('=').ok_or(format!("{size:?} should be a size, such as height=1200"))?;
            entries.push((key.trim().to_lowercase(), word(value)));
        }
        if shape.trim().eq_ignore_ascii_case("polygon") {
            return Err("the points of a polygon go in a problem file".into());
        }
        container::read(&Node { value: Value::Table(entries), offset: 0 }).map_err(|fault| fault.cause)
    }

    /// Reads a word such as `free`, angles such as `0,90,180`, or a range such as `-5..5`.
    pub fn parse_rotation(text: &str) -> Result<Rotation, String> {
        let value = match (text.split_once(".."), word(text).value) {
            (Some((min, max)), _) => Value::Table(vec![("min".into(), word(min)), ("max".into(), word(max))]),
            (None, name @ Value::Text(_)) if !text.contains(',') => name,
            _ => Value::List(text.split(',').map(word).collect()),
        };
        item::rotation(&Node { value, offset: 0 }, "rotation").map_err(|fault| fault.cause)
    }

    pub fn parse_objective(text: &str) -> Result<Objective, String> {
        word(text).choice("objective", &OBJECTIVES).copied().map_err(|fault| fault.cause)
    }

    /// A new container brings its own default objective, unless the problem has one that is not the default.
    pub(crate) fn apply(&self, problem: &mut Problem) {
        if let Some(container) = &self.container {
            if problem.objective == default_objective(&problem.container) {
                problem.objective = default_objective(container);
            }
            problem.container = container.clone();
        }
        problem.objective = self.objective.unwrap_or(problem.objective);
        problem.clearance = self.clearance.unwrap_or(problem.clearance);
        for item in &mut problem.items {
            item.wall = self.wall.or(self.clearance).unwrap_or(item.wall);
            item.count = item.count.saturating_mul(self.count.unwrap_or(1));
            if let Some(rotation) = &self.rotation {
                item.rotation = rotation.clone();
            }
        }
    }
}

/// A number if it reads as one, and otherwise text.
fn word(text: &str) -> Node {
    Node { value: text.trim().parse().map_or_else(|_| Value::Text(text.trim().into()), Value::Number), offset: 0 }
}
