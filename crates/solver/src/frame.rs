//! The solver's own units: every item is centred on its origin, and the average one has content 1.
//! Millimetres, metres and parts drawn far from their origin then behave alike.

use phipack_geometry::planar::Motion;
use phipack_geometry::spatial::Solid;
use phipack_geometry::{DVec2, DVec3, Shape};
use phipack_model::{ContainerShape, Item, Layout, Objective, Placement, Pose, Problem, Solution};

use crate::measures::{middle_of, padded_content};

/// Under the scale objective, the items are first sized to fill this share of the container.
const EXPECTED_DENSITY: f64 = 0.75;
/// That size is sought by shrinking by this factor, at most so many times. Failing that, it is this share of the first.
const SHRINK: f64 = 0.9;
const MOST_SHRINKS: i32 = 40;
const FALLBACK_SHARE: f64 = 1.0 / 64.0;
/// A scale within this share of its ceiling is the ceiling.
const NEAR_CEILING: f64 = 1e-10;
/// A hole is kept if it has this share of the smallest item's area, so that rounding spoils no exact fit.
const LEAST_HOLE: f64 = 0.999;
/// An outline's centre is found from chords that stray by this share of its perimeter.
const FLATNESS: f64 = 1e-4;

pub struct Frame {
    /// The problem in these units.
    pub problem: Problem,
    /// One unit of length, and of the objective, in the user's terms.
    pub unit: f64,
    pub value_unit: f64,
    /// The user's scale at the solver's scale 1.
    scale: f64,
    /// The user's container size for each unit of the solver's.
    size_unit: f64,
    centres: Vec<DVec3>,
}

impl Frame {
    pub fn new(original: &Problem) -> Option<Self> {
        let dimension = original.dimension() as i32;
        let content = |scale: f64| -> f64 {
            original.items.iter().map(|item| item.count as f64 * padded_content(item, scale, original.clearance)).sum()
        };
        let mut scale = 1.0;
        if original.objective == Objective::Scale {
            let sizes: Vec<f64> = original.container.sizes.iter().copied().collect::<Option<_>>()?;
            let room = EXPECTED_DENSITY * original.container.shape.content(&sizes);
            let loosest = (room / original.content()).powf(1.0 / f64::from(dimension));
            let mut scales = (0..MOST_SHRINKS).map(|step| loosest * SHRINK.powi(step));
            scale = scales.find(|scale| content(*scale) <= room).unwrap_or(loosest * FALLBACK_SHARE);
            scale = scale.min(original.max_scale.unwrap_or(f64::INFINITY));
        }
        let unit = (content(scale) / original.copy_count() as f64).powf(1.0 / f64::from(dimension));

        let mut problem = original.clone();
        let mut size_unit = unit;
        if let ContainerShape::Polygon(polygon) = &mut problem.container.shape {
            let span = polygon.span() / 2.0;
            *polygon = polygon.scaled(span.recip());
            size_unit /= span;
        }
        problem.container.sizes.iter_mut().flatten().for_each(|size| *size /= size_unit);
        problem.max_scale = problem.max_scale.map(|most| most / scale);
        problem.clearance /= unit;
        for rule in &mut problem.distances {
            rule.min = rule.min.map(|min| min / unit);
            rule.max = rule.max.map(|max| max / unit);
        }
        fill_useless_holes(&mut problem);
        let mut centres = Vec::new();
        for item in &mut problem.items {
            let (shape, centre) = centred(&item.shape, scale / unit)?;
            item.shape = shape;
            item.wall /= unit;
            centres.push(centre);
        }
        let value_unit = match original.objective {
            Objective::Size => size_unit,
            Objective::Perimeter => unit,
            Objective::Area | Objective::Volume => unit.powi(dimension),
            Objective::Scale => scale,
        };
        (unit.is_finite() && unit > 0.0).then_some(Self { problem, unit, value_unit, scale, size_unit, centres })
    }

    /// A solution's layout in the solver's units, with its placements item by item; `None` if it is not of this problem.
    pub fn normalised(&self, solution: &Solution) -> Option<Layout> {
        let [layout] = &solution.layouts[..] else { return None };
        let mut placements = layout.placements.clone();
        placements.sort_by_key(|placement| placement.item);
        let fits = placements.iter().map(|placement| placement.item).eq(self.problem.copies())
            && layout.sizes.len() == self.problem.container.sizes.len();
        let placements = placements.into_iter().map(|placement| {
            let (position, rotation) = placement.pose.in_space();
            let centre = position + layout.scale * (rotation * self.centres[placement.item]);
            Placement { pose: moved_to(&placement.pose, centre / self.unit), ..placement }
        });
        let sizes = layout.sizes.iter().zip(&self.problem.container.sizes);
        fits.then(|| Layout {
            sizes: sizes.map(|(size, fixed)| fixed.unwrap_or(size / self.size_unit)).collect(),
            hull: layout.hull.moved(&Motion::new(DVec2::ZERO, 0.0, 1.0 / self.unit)),
            scale: layout.scale / self.scale,
            placements: placements.collect(),
        })
    }

    /// A layout in the user's units, with the numbers that the user fixed exactly as given.
    pub fn restored(&self, layout: &Layout, original: &Problem) -> Layout {
        let scale = match original.objective {
            Objective::Scale
                if self.problem.max_scale.is_some_and(|most| layout.scale >= most * (1.0 - NEAR_CEILING)) =>
            {
                original.max_scale.unwrap_or(1.0)
            }
            Objective::Scale => layout.scale * self.scale,
            _ => 1.0,
        };
        let placements = layout.placements.iter().map(|placement| {
            let (position, rotation) = placement.pose.in_space();
            let origin = position * self.unit - scale * (rotation * self.centres[placement.item]);
            Placement { pose: moved_to(&placement.pose, origin), ..*placement }
        });
        let sizes = layout.sizes.iter().zip(&original.container.sizes);
        Layout {
            sizes: sizes.map(|(size, fixed)| fixed.unwrap_or(size * self.size_unit)).collect(),
            hull: layout.hull.moved(&Motion::new(DVec2::ZERO, 0.0, self.unit)),
            scale,
            placements: placements.collect(),
        }
    }
}

/// Fills the holes that are too small for any item, which real parts have many of.
fn fill_useless_holes(problem: &mut Problem) {
    let footprint = |item: &Item| match &item.shape {
        Shape::Outline(outline) => outline.outer.area(),
        shape => shape.content(),
    };
    let smallest = problem.items.iter().map(footprint).fold(f64::INFINITY, f64::min);
    for item in &mut problem.items {
        if let Shape::Outline(outline) = &mut item.shape {
            outline.holes.retain(|hole| hole.area().abs() > LEAST_HOLE * smallest);
        }
    }
}

/// The pose with another position and the same rotation.
pub fn moved_to(pose: &Pose, position: DVec3) -> Pose {
    match *pose {
        Pose::Planar { degrees, .. } => Pose::Planar { position: position.truncate(), degrees },
        Pose::Spatial { rotation, .. } => Pose::Spatial { position, rotation },
    }
}

/// The shape about its centre, times `factor`, and where that centre was.
fn centred(shape: &Shape, factor: f64) -> Option<(Shape, DVec3)> {
    Some(match shape {
        Shape::Circle { radius } => (Shape::Circle { radius: radius * factor }, DVec3::ZERO),
        Shape::Sphere { radius } => (Shape::Sphere { radius: radius * factor }, DVec3::ZERO),
        Shape::Ellipse { a, b } => (Shape::Ellipse { a: a * factor, b: b * factor }, DVec3::ZERO),
        Shape::Outline(outline) => {
            let origin = outline.outer.0.first()?.point;
            let near = outline.moved(&Motion::new(-origin, 0.0, 1.0));
            let corners = near.outer.flattened(FLATNESS * near.outer.perimeter());
            let triangles =
                corners.iter().zip(corners.iter().cycle().skip(1)).map(|(a, b)| (a.perp_dot(*b), (a + b) / 3.0));
            let (area, moment) =
                triangles.fold((0.0, DVec2::ZERO), |sums, (area, centre)| (sums.0 + area, sums.1 + area * centre));
            let centre = if area > 0.0 { moment / area } else { DVec2::ZERO };
            (Shape::Outline(near.moved(&Motion::new(-centre * factor, 0.0, factor))), (origin + centre).extend(0.0))
        }
        Shape::Solid(solid) => {
            let centre = middle_of(shape);
            let parts = solid
                .parts()
                .iter()
                .map(|part| part.vertices.iter().map(|vertex| (vertex - centre) * factor).collect());
            (Shape::Solid(Solid::from_parts(parts.collect()).ok()?), centre)
        }
    })
}
