//! What the tree can prove. Every field of a problem is named here, so that a new one does not compile until it is
//! either refused or shown to leave the bounds true.

use phipack_model::{Container, DistanceRule, Item, Objective, Problem};

use super::Unsupported;
use crate::container::Boundary;

/// The kind of tree that a problem needs. Each refuses the shapes and rotations that it does not cover.
pub enum Scope {
    /// Copies between convex walls.
    Offsets(Boundary),
    /// Two copies in their true hull.
    Pair,
}

pub fn of(problem: &Problem) -> Result<Scope, Unsupported> {
    let Problem {
        // A label only.
        name: _,
        container,
        // The objectives that go with it are refused.
        stock: _,
        objective,
        // It caps the level's range, and the check passes no larger scale.
        max_scale: _,
        // Both trees read it through `distances_between`, and relax it by their slack.
        clearance: _,
        items,
        distances,
    } = problem;
    if problem.dimension() != 2 {
        return Err(Unsupported("proofs cover 2D problems only".into()));
    }
    match objective {
        // Each is monotone in the one free size or the scale, or is a measure of the hull.
        Objective::Size | Objective::Area | Objective::Perimeter | Objective::Scale => {}
        Objective::Volume => return Err(Unsupported("proofs cover 2D problems only".into())),
        Objective::Clearance | Objective::Cost | Objective::Value => {
            return Err(Unsupported("proofs do not cover this objective".into()));
        }
    }
    for item in items {
        let Item {
            // A label only.
            name: _,
            // Bounds use the exact shape, never its mirror image.
            shape: _,
            // Every copy is placed, so the area of all of them is a bound, and so is any pair's need for room.
            count: _,
            // The branches cover every angle that the rule allows.
            rotation: _,
            // It is part of each wall's row, and of the hull.
            wall: _,
            mirror,
            // Only the objective value reads it.
            demand: _,
        } = item;
        if *mirror {
            return Err(Unsupported("proofs do not cover mirroring".into()));
        }
    }
    for rule in distances {
        let DistanceRule {
            // A rule treats all copies of an item alike, so they may be renumbered.
            between: _,
            // It takes the place of the clearance for that pair.
            min: _,
            // A side-by-side packing caps the free size, and a greatest distance may forbid that packing.
            max,
        } = rule;
        if max.is_some() {
            return Err(Unsupported("proofs do not cover greatest distances".into()));
        }
    }
    of_container(container, *objective)
}

fn of_container(Container { shape, sizes, obstacles }: &Container, objective: Objective) -> Result<Scope, Unsupported> {
    if !obstacles.is_empty() {
        return Err(Unsupported("proofs do not cover obstacles".into()));
    }
    let boundary = Boundary::new(shape);
    let Boundary {
        // Each flat wall is a row, and a round one is relaxed to tangents. Nothing else is in a copy's way, so the
        // walls' symmetries are the problem's.
        flat_walls: _,
        round_wall: _,
        hull,
        // These only measure what the walls enclose.
        corners: _,
        size_behind: _,
        unit_extent: _,
        unit_centre: _,
        unit_content: _,
    } = &boundary;
    let free_sizes = sizes.iter().filter(|size| size.is_none()).count();
    match hull {
        Some(hull) if hull.most_corners.is_some() => {
            Err(Unsupported("proofs cover the true convex hull, not one with a cap on its corners".into()))
        }
        Some(_) => Ok(Scope::Pair),
        // The rows are linear in one variable: a free size, or else the scale.
        None if free_sizes == usize::from(objective != Objective::Scale) => Ok(Scope::Offsets(boundary)),
        None => Err(Unsupported("proofs cover one free size; fix the width or the height".into())),
    }
}
