//! Whether a solution has the containers and the copies that its problem asks for.

use crate::{Layout, Objective, Problem, Solution};

pub(super) fn check(problem: &Problem, solution: &Solution) -> Result<(), String> {
    if problem.stock.is_empty() && solution.layouts.len() != 1 {
        return Err(format!("there are {} layouts for one container", solution.layouts.len()));
    }
    let placed: usize = solution.layouts.iter().map(|layout| layout.placements.len()).sum();
    if problem.objective != Objective::Value && placed != problem.copy_count() {
        return Err(format!("there are {placed} placements for {} copies", problem.copy_count()));
    }
    solution.layouts.iter().try_for_each(|layout| check_indices(problem, layout))?;
    check_counts(problem, solution)?;
    check_stock(problem, solution)
}

/// Whether the items and the stock that a layout names exist.
pub(super) fn check_indices(problem: &Problem, layout: &Layout) -> Result<(), String> {
    if let Some(stray) = layout.placements.iter().position(|placement| placement.item >= problem.items.len()) {
        return Err(format!("placement {} is of an item that does not exist", stray + 1));
    }
    match layout.stock {
        None if !problem.stock.is_empty() => Err("a container is of none of the problem's stock".into()),
        Some(kind) if kind >= problem.stock.len() => Err("a container is of stock that does not exist".into()),
        _ => Ok(()),
    }
}

fn check_counts(problem: &Problem, solution: &Solution) -> Result<(), String> {
    for (item, count) in problem.items.iter().zip(solution.counts(problem)) {
        let least = item.least_count(problem.objective);
        let rule = match count {
            _ if (least..=item.count).contains(&count) => continue,
            _ if count < least && problem.objective == Objective::Value => format!("{least} are required"),
            _ => format!("its count is {}", item.count),
        };
        return Err(format!("item {:?} has {count} placements, but {rule}", item.name));
    }
    Ok(())
}

fn check_stock(problem: &Problem, solution: &Solution) -> Result<(), String> {
    for (stock, used) in problem.stock.iter().zip(solution.stock_used(problem)) {
        if let Some(count) = stock.count.filter(|&count| used > count) {
            return Err(format!("stock {:?} is used {used} times, but its count is {count}", stock.name));
        }
    }
    match solution.layouts.iter().position(|layout| layout.stock.is_some() && layout.placements.is_empty()) {
        Some(empty) => Err(format!("container {} is empty", empty + 1)),
        None => Ok(()),
    }
}
