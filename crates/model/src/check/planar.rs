//! The check of a 2D layout.

use phipack_geometry::planar::{Motion, Outline, PlacedShape, Region, Ring, Vertex};

use super::form::LARGEST;
use super::{Lengths, Report, pairs, pinned};
use crate::convex::is_convex;
use crate::{ContainerShape, Layout, Placement, Pose, Problem, Rotation};

/// How far an angle may miss its rule, in degrees.
const ANGLE_TOLERANCE: f64 = 5e-8;

pub(super) fn check(problem: &Problem, layout: &Layout, lengths: &Lengths, report: &mut Report) {
    if let ContainerShape::Hull { vertices } = layout.container(problem).shape
        && let Err(fault) = check_hull(&layout.hull, vertices, lengths)
    {
        return report.fault(fault);
    }
    let Outline { outer, holes } = layout.outline(problem);
    let wall = PlacedShape::Region(Region::outside(&outer));
    let tolerance = lengths.tolerance(wall.bounds().extent());
    let mut figures = Vec::with_capacity(layout.placements.len());
    for (copy, placement) in layout.placements.iter().enumerate() {
        let item = report.item(copy);
        let (Pose::Planar { degrees, .. }, Some(figure)) = (placement.pose, placed(problem, layout, placement)) else {
            return report.fault(format!("{} is not a 2D item", report.label(copy)));
        };
        if !allows(&item.rotation, degrees) {
            report.fault(format!("{} is turned by {degrees} degrees, which its rotation forbids", report.label(copy)));
        }
        report.wall_gap(copy, figure.gap(&wall, item.wall, tolerance), tolerance);
        figures.push(figure);
    }
    let bounds: Vec<_> = figures.iter().map(PlacedShape::bounds).collect();

    let obstacles = &layout.container(problem).obstacles;
    let holes = holes.iter().map(|hole| PlacedShape::Region(Region::new([&hole.reversed()], &Motion::IDENTITY)));
    let bodies = obstacles.iter().filter_map(|obstacle| obstacle.shape.placed(&obstacle.pose.motion(1.0)));
    let bodies: Vec<_> = bodies.chain(holes).collect();
    let to_body = |copy: usize, body: usize, reach| figures[copy].gap(&bodies[body], reach, tolerance);
    pinned::check(&bounds, bodies.iter().map(PlacedShape::bounds), obstacles.len(), tolerance, report, to_body);

    pairs::check(problem, layout, &bounds, tolerance, report, |first, second, reach| {
        figures[first].gap(&figures[second], reach, tolerance)
    });
}

pub(super) fn least_distance(problem: &Problem, layout: &Layout, lengths: &Lengths) -> f64 {
    let (low, high) = layout.boundary(problem).bounds();
    let tolerance = lengths.tolerance((high - low).max_element());
    let figures: Vec<_> = layout.placements.iter().filter_map(|placement| placed(problem, layout, placement)).collect();
    pairs::least_distance(problem, layout, figures.iter().map(PlacedShape::bounds), |first, second, reach| {
        figures[first].gap(&figures[second], reach, tolerance)
    })
}

fn placed(problem: &Problem, layout: &Layout, placement: &Placement) -> Option<PlacedShape> {
    placement.shape(&problem.items[placement.item].shape).placed(&placement.pose.motion(layout.scale))
}

fn allows(rotation: &Rotation, degrees: f64) -> bool {
    let within =
        |min: f64, max: f64| (degrees - min + ANGLE_TOLERANCE).rem_euclid(360.0) <= max - min + 2.0 * ANGLE_TOLERANCE;
    match rotation {
        Rotation::Free => true,
        Rotation::None => within(0.0, 0.0),
        Rotation::Listed(angles) => angles.iter().any(|&angle| within(angle, angle)),
        Rotation::Range { min, max } => within(*min, *max),
        Rotation::Axes | Rotation::Upright => false,
    }
}

fn check_hull(hull: &Ring, cap: Option<usize>, lengths: &Lengths) -> Result<(), String> {
    if !hull.0.iter().all(|vertex: &Vertex| vertex.point.length() < LARGEST && vertex.bulge.abs() < 1e12) {
        return Err("the hull has a point that is out of range or no number".into());
    }
    match cap {
        Some(cap) if hull.0.len() > cap => Err(format!("the hull has {} corners, more than {cap}", hull.0.len())),
        Some(_) if hull.0.iter().any(|vertex| vertex.bulge != 0.0) => {
            Err("the hull has an arc, but with a cap on its corners it must be a polygon".into())
        }
        _ if hull.area() <= 0.0 => Err("the hull encloses no area, or runs clockwise".into()),
        _ if !is_convex(hull, |extent| lengths.tolerance(extent)) => Err("the hull is not convex".into()),
        _ => Ok(()),
    }
}
