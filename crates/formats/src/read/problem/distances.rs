//! The `distances` of a problem.

use std::collections::HashMap;
use std::ops::Range;

use phipack_model::{DistanceRule, Item};

use super::item;
use crate::read::document::Node;
use crate::read::fault::Fault;

const MOST_RULES: usize = 100_000;

/// The rules, each with the index of its entry. The name of a group, the parts of one drawing, stands for them all.
pub(super) fn read(
    node: &Node,
    items: &[Item],
    groups: &[(String, Range<usize>)],
) -> Result<Vec<(usize, DistanceRule)>, Fault> {
    let singles = items.iter().enumerate().map(|(index, item)| (item.name.as_str(), index..index + 1));
    let names: HashMap<_, _> = groups.iter().map(|group| (group.0.as_str(), group.1.clone())).chain(singles).collect();
    let named =
        |node: &Node| names.get(node.text("the name of an item")?).cloned().ok_or_else(|| item::unknown(node, items));
    let mut rules = Vec::new();
    for (index, entry) in node.list("distances")?.iter().enumerate() {
        let mut read = || {
            let table = entry.table("it")?.allow(&["between", "min", "max"])?;
            let (min, max) = (table.optional("min", Node::number)?, table.optional("max", Node::number)?);
            let between = table.need("between")?;
            let [ours, theirs] = &between.list_of("between", named)?[..] else {
                return Err(between.mismatch("between", "a list of two names"));
            };
            if rules.len() + ours.len() * theirs.len() > MOST_RULES {
                return Err(entry.fault(format!("the rules cover more than {MOST_RULES} pairs of items, the limit")));
            }
            for first in ours.clone() {
                let seconds = theirs.clone().filter(|&second| ours != theirs || first <= second);
                rules.extend(seconds.map(|second| (index, DistanceRule { between: [first, second], min, max })));
            }
            Ok(())
        };
        read().map_err(|fault| fault.within(format!("distance rule {}", index + 1)))?;
    }
    Ok(rules)
}
