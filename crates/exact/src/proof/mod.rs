//! The proof that a packing is strict.
//!
//! It holds for all real numbers that round to the doubles of the problem and the solution. So it holds for the doubles
//! themselves, and for the decimals that they were read from or are written as.

mod body;
mod boxes;
mod distance;
mod form;
mod number;
mod turn;
mod walls;

use phipack_geometry::DVec2;
use phipack_model::{ContainerShape, Layout, Pose, Problem, Solution};

use self::body::Body;
use self::form::Form;
use self::number::Dyadic;
use self::walls::Wall;
use crate::Unproven;

/// The search for contacts ends after so many.
const MOST_CONTACTS: usize = 20;
const UNMOVED: Pose = Pose::Planar { position: DVec2::ZERO, degrees: 0.0 };

/// Proves that every copy is more than its least distance from the others, the obstacles and the holes, and inside
/// by more than its wall clearance. The solution must have passed the ordinary check, which judges all other rules.
pub fn prove(problem: &Problem, solution: &Solution) -> Result<(), Unproven> {
    let mut forms = Vec::new();
    for (item, placed) in problem.items.iter().zip(solution.counts(problem)) {
        let form = if placed == 0 { Ok(Form::default()) } else { Form::of(&item.shape) };
        forms.push(form.map_err(|cause| uncovered(&format!("item {:?}", item.name), cause))?);
    }
    let mut found = Vec::new();
    for (layout, number) in solution.layouts.iter().zip(1_usize..) {
        let place = layout.stock.map_or_else(String::new, |_| format!("container {number}: "));
        let contacts = contacts(problem, layout, &forms, MOST_CONTACTS - found.len())?;
        found.extend(contacts.into_iter().map(|contact| format!("{place}{contact}")));
    }
    if found.is_empty() { Ok(()) } else { Err(Unproven::Contacts(found)) }
}

/// The least distance between copies of two items.
pub(crate) fn least_distance(problem: &Problem, layout: &Layout, first: usize, second: usize) -> f64 {
    let least = problem.distances_between(first, second).min;
    if problem.has_own_minimum(first, second) { least } else { least.max(layout.clearance) }
}

/// An obstacle or a hole.
struct Pinned {
    name: String,
    form: Form,
    pose: Pose,
    scale: f64,
}

fn contacts(problem: &Problem, layout: &Layout, forms: &[Form], most: usize) -> Result<Vec<String>, Unproven> {
    let (ring, pinned) = (outer_ring(problem, layout)?, pinned(problem, layout)?);
    let fixed = |form, pose, scale| Body::new(form, pose, false, scale, &Dyadic::default());
    let mut walls = Wall::of_sizes(&layout.container(problem).shape, &layout.sizes);
    walls.extend(ring.iter().map(|(form, scale)| Wall::Ring(Box::new(fixed(form, &UNMOVED, *scale)))));

    let half_gap = problem.widest_gap().max(layout.clearance) / 2.0;
    let copies = layout.placements.iter().map(|placement| {
        let reach = at_most(problem.items[placement.item].wall.max(half_gap));
        Body::new(&forms[placement.item], &placement.pose, placement.mirrored, layout.scale, &reach)
    });
    let bodies: Vec<_> = copies.chain(pinned.iter().map(|body| fixed(&body.form, &body.pose, body.scale))).collect();

    let count = layout.placements.len();
    let item = |copy: usize| layout.placements[copy].item;
    let name = |body: usize| match body.checked_sub(count) {
        Some(index) => pinned[index].name.clone(),
        None => label(problem, layout, body),
    };
    let at_walls = (0..count).filter_map(|copy| {
        let least = problem.items[item(copy)].wall;
        let is_inside = walls.iter().all(|wall| wall.holds(&bodies[copy], &at_most(least)));
        (!is_inside).then(|| contact(&name(copy), "the wall", least))
    });
    let mut pairs = boxes::meeting(bodies.iter().map(|body| body.bounds).enumerate());
    pairs.retain(|&[first, _]| first < count);
    pairs.sort_unstable();
    let between = pairs.into_iter().filter_map(|[first, second]| {
        let least = match second < count {
            true => least_distance(problem, layout, item(first), item(second)),
            false => problem.items[item(first)].wall,
        };
        let is_apart = bodies[first].is_apart(&bodies[second], &at_most(least));
        (!is_apart).then(|| contact(&name(first), &name(second), least))
    });
    Ok(at_walls.chain(between).take(most).collect())
}

/// That of a polygon as it was given, or of a hull; with its scale.
fn outer_ring(problem: &Problem, layout: &Layout) -> Result<Option<(Form, f64)>, Unproven> {
    let (ring, scale) = match &layout.container(problem).shape {
        ContainerShape::Polygon(polygon) => (&polygon.given().outer, layout.sizes[0]),
        ContainerShape::Hull { .. } => (&layout.hull, 1.0),
        _ => return Ok(None),
    };
    Ok(Some((Form::of_rings([ring]).map_err(|cause| uncovered("the container", cause))?, scale)))
}

fn pinned(problem: &Problem, layout: &Layout) -> Result<Vec<Pinned>, Unproven> {
    let container = layout.container(problem);
    let new = |name: String, form: Result<Form, &str>, pose, scale| {
        Ok(Pinned { form: form.map_err(|cause| uncovered(&name, cause))?, name, pose, scale })
    };
    let holes = if let ContainerShape::Polygon(polygon) = &container.shape { &polygon.given().holes[..] } else { &[] };
    let holes = holes.iter().zip(1_usize..).map(|(hole, number)| {
        new(format!("hole {number} of the container"), Form::of_rings([hole]), UNMOVED, layout.sizes[0])
    });
    let obstacles = container.obstacles.iter().zip(1_usize..);
    let obstacles =
        obstacles.map(|(body, number)| new(format!("obstacle {number}"), Form::of(&body.shape), body.pose, 1.0));
    obstacles.chain(holes).collect()
}

/// The most that a distance can be which rounds to this double.
fn at_most(distance: f64) -> Dyadic {
    let distance = Dyadic::from(distance);
    &distance + &distance.rounding()
}

fn uncovered(subject: &str, cause: &str) -> Unproven {
    Unproven::Shape(format!("{subject} {cause}"))
}

fn contact(first: &str, second: &str, least: f64) -> String {
    match least > 0.0 {
        true => format!("{first} is not provably more than {least} from {second}"),
        false => format!("{first} is not provably clear of {second}"),
    }
}

/// The item's name, and which of its copies this is, counting from 1.
fn label(problem: &Problem, layout: &Layout, copy: usize) -> String {
    let index = layout.placements[copy].item;
    let number = layout.placements[..=copy].iter().filter(|placement| placement.item == index).count();
    let item = &problem.items[index];
    if item.count == 1 { format!("{:?}", item.name) } else { format!("{:?} (copy {number})", item.name) }
}
