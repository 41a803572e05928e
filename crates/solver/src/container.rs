//! The solver's one description of the container: convex walls, each of which moves in proportion to one size.
//! What is not convex is in `pins`.
//!
//! The check in `phipack-model` derives its own walls, so that it does not share a mistake made here.

use phipack_geometry::planar::Edge;
use phipack_geometry::{DVec2, DVec3};
use phipack_model::{Container, ContainerShape, Polygon};

/// What bounds the copies, whatever the container's sizes. A copy is inside if it is behind every wall.
#[derive(Clone, Debug, Default)]
pub struct Boundary {
    pub flat_walls: Vec<FlatWall>,
    pub round_wall: Option<RoundWall>,
    /// The counter-clockwise corners of the convex polygon around an outline at size 1; empty for any other container.
    pub corners: Vec<DVec2>,
    /// A hull has neither walls nor sizes: it is drawn around the copies.
    pub hull: Option<HullContainer>,
    /// For each axis, the index of the size that stretches it.
    pub size_behind: [usize; 3],
    /// The extent and the centre when every size is 1.
    pub unit_extent: DVec3,
    pub unit_centre: DVec3,
    /// The area or volume when every size is 1.
    pub unit_content: f64,
}

/// The points with `normal . point <= factor * sizes[size]`. The normal has length 1.
#[derive(Clone, Copy, Debug)]
pub struct FlatWall {
    pub normal: DVec3,
    pub size: usize,
    pub factor: f64,
}

/// The points whose first `axes` coordinates lie within `sizes[size]` of the origin.
#[derive(Clone, Copy, Debug)]
pub struct RoundWall {
    pub axes: usize,
    pub size: usize,
}

/// The copies' convex hull, or a convex polygon around them that has at most `most_corners`.
#[derive(Clone, Copy, Debug)]
pub struct HullContainer {
    pub most_corners: Option<usize>,
}

/// The walls around an arc turn by at most this many radians from one to the next.
const ARC_STEP: f64 = 0.4;

const PLANE: DVec3 = DVec3::new(1.0, 1.0, 0.0);

impl Boundary {
    pub fn new(shape: &ContainerShape) -> Self {
        let boundary = match shape {
            ContainerShape::Rectangle => Self::rectangle([0, 1]),
            ContainerShape::Square => Self::rectangle([0, 0]),
            ContainerShape::Circle => Self::ball(2),
            ContainerShape::Polygon(polygon) => Self::polygon(convex_corners(polygon)),
            ContainerShape::Hull { vertices } => {
                Self { hull: Some(HullContainer { most_corners: *vertices }), unit_extent: PLANE, ..Self::default() }
            }
            ContainerShape::Box => Self::default().extruded(0, 0).extruded(1, 1).extruded(2, 2),
            ContainerShape::Cube => Self::default().extruded(0, 0).extruded(1, 0).extruded(2, 0),
            ContainerShape::Sphere => Self::ball(3),
            ContainerShape::Cylinder => Self::ball(2).extruded(2, 1),
        };
        Self { unit_content: shape.content(&vec![1.0; shape.size_names().len()]), ..boundary }
    }

    /// Half the side along each straight axis, the radius along each round one, or the factor on a polygon.
    pub fn extent(&self, sizes: &[f64]) -> DVec3 {
        self.unit_extent * self.stretch(sizes)
    }

    /// The middle of the container; of a polygon, the mean of its corners.
    pub fn centre(&self, sizes: &[f64]) -> DVec3 {
        self.unit_centre * self.stretch(sizes)
    }

    /// The size behind each axis; 1 for a hull.
    pub fn stretch(&self, sizes: &[f64]) -> DVec3 {
        DVec3::from(self.size_behind.map(|size| sizes.get(size).copied().unwrap_or(1.0)))
    }

    /// The lowest and the highest corner of the box around the walls.
    pub fn bounds(&self, sizes: &[f64]) -> (DVec3, DVec3) {
        if self.corners.is_empty() {
            return (self.centre(sizes) - self.extent(sizes), self.centre(sizes) + self.extent(sizes));
        }
        let corners = self.corners.iter().map(|corner| corner.extend(0.0) * self.stretch(sizes));
        (corners.clone().fold(DVec3::INFINITY, DVec3::min), corners.fold(DVec3::NEG_INFINITY, DVec3::max))
    }

    fn rectangle([width, height]: [usize; 2]) -> Self {
        let [left, right] = FlatWall::across(0, width);
        let [bottom, top] = FlatWall::across(1, height);
        Self {
            flat_walls: vec![right, top, left, bottom],
            size_behind: [width, height, 0],
            unit_extent: PLANE / 2.0,
            unit_centre: PLANE / 2.0,
            ..Self::default()
        }
    }

    fn ball(axes: usize) -> Self {
        let unit_extent = if axes == 2 { PLANE } else { DVec3::ONE };
        Self { round_wall: Some(RoundWall { axes, size: 0 }), unit_extent, ..Self::default() }
    }

    fn polygon(corners: Vec<DVec2>) -> Self {
        let wall = |(start, end): (&DVec2, &DVec2)| {
            let normal = (start - end).perp().try_normalize()?;
            Some(FlatWall { normal: normal.extend(0.0), size: 0, factor: normal.dot(*start) })
        };
        Self {
            flat_walls: corners.iter().zip(corners.iter().cycle().skip(1)).filter_map(wall).collect(),
            unit_extent: PLANE,
            unit_centre: (corners.iter().sum::<DVec2>() / corners.len() as f64).extend(0.0),
            corners,
            ..Self::default()
        }
    }

    /// The same section, from 0 to a size along one more axis.
    fn extruded(mut self, axis: usize, size: usize) -> Self {
        self.flat_walls.extend(FlatWall::across(axis, size));
        self.size_behind[axis] = size;
        self.unit_extent[axis] = 0.5;
        self.unit_centre[axis] = 0.5;
        self
    }
}

impl RoundWall {
    /// 1 for each axis in which the radius is measured.
    pub fn mask(&self) -> DVec3 {
        if self.axes == 2 { PLANE } else { DVec3::ONE }
    }
}

impl FlatWall {
    /// How far the wall lies from the origin, along its normal.
    pub fn offset(&self, sizes: &[f64]) -> f64 {
        self.factor * sizes[self.size]
    }

    /// The walls at 0 and at a size along an axis.
    fn across(axis: usize, size: usize) -> [Self; 2] {
        let backwards = [DVec3::NEG_X, DVec3::NEG_Y, DVec3::NEG_Z][axis];
        [Self { normal: backwards, size, factor: 0.0 }, Self { normal: DVec3::AXES[axis], size, factor: 1.0 }]
    }
}

/// The corners of the polygon if it is convex, and otherwise of a convex one around it.
fn convex_corners(polygon: &Polygon) -> Vec<DVec2> {
    if polygon.is_convex_polygon() {
        return polygon.corners();
    }
    let parts = polygon.ring().edges().flat_map(|edge| edge.split(1 + (edge.sweep().abs() / ARC_STEP) as usize));
    // A short arc lies within its ends and the point where their tangents meet.
    let apex =
        |edge: Edge| edge.start.midpoint(edge.end) + (edge.start - edge.end).perp() * (edge.sweep() / 2.0).tan() / 2.0;
    let mut points: Vec<DVec2> =
        parts.flat_map(|edge| [edge.start, if edge.bulge > 0.0 { apex(edge) } else { edge.end }]).collect();
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let chain = |points: &mut dyn Iterator<Item = &DVec2>| {
        let mut chain: Vec<DVec2> = Vec::new();
        for &point in points {
            while matches!(chain[..], [.., a, b] if (b - a).perp_dot(point - b) <= 0.0) {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}

/// A circle of any radius, for a problem solved on the way to the user's.
pub fn free_circle() -> Container {
    Container::new(ContainerShape::Circle, vec![None])
}

/// A box of any sides, for a problem solved on the way to the user's.
pub fn free_box() -> Container {
    Container::new(ContainerShape::Box, vec![None; 3])
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::{Boundary, DVec3};
    use crate::{Random, samples};

    fn holds(boundary: &Boundary, sizes: &[f64], point: DVec3) -> bool {
        let radius = |axes: usize| (0..axes).map(|axis| point[axis].powi(2)).sum::<f64>().sqrt();
        boundary.flat_walls.iter().all(|wall| wall.normal.dot(point) <= wall.offset(sizes))
            && boundary.round_wall.is_none_or(|wall| radius(wall.axes) <= sizes[wall.size])
    }

    #[test]
    fn the_walls_enclose_the_content_that_the_model_gives() {
        const POINTS: usize = 100_000;
        let mut random = Random::seed_from_u64(1);
        for shape in samples::containers().into_iter().chain(samples::solid_containers()) {
            let boundary = Boundary::new(&shape);
            let sizes = &[1.5, 2.5, 0.7][..shape.size_names().len()];
            assert_eq!(boundary.hull.is_some(), sizes.is_empty());
            if sizes.is_empty() {
                continue;
            }
            let product = |sides: DVec3| sides.to_array()[..shape.dimension()].iter().product::<f64>();
            let content = shape.content(sizes);
            assert!((boundary.unit_content * product(boundary.stretch(sizes)) - content).abs() < 1e-12, "{shape:?}");
            assert!(holds(&boundary, sizes, boundary.centre(sizes)), "{shape:?}");

            // Points are drawn from a little beyond the bounds, so that a missing wall shows.
            let (low, high) = boundary.bounds(sizes);
            let mut draw = || low + (high - low) * (1.2 * DVec3::from(random.random::<[f64; 3]>()) - 0.1);
            let inside: Vec<DVec3> = (0..POINTS).map(|_| draw()).filter(|at| holds(&boundary, sizes, *at)).collect();
            assert!(inside.iter().all(|point| point.clamp(low, high) == *point), "{shape:?}");
            let sampled = product(1.2 * (high - low)) * inside.len() as f64 / POINTS as f64;
            assert!((sampled / content - 1.0).abs() < 0.02, "{shape:?}: {sampled} for {content}");
        }
    }
}
