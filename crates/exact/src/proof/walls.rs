//! The outer boundary of a container.

use phipack_model::ContainerShape;

use super::body::Body;
use super::number::Dyadic;

pub enum Wall<'a> {
    /// The planes across an axis at 0 and at `size`.
    Slab {
        axis: usize,
        size: f64,
    },
    /// About the origin, measured in the first so many `axes`.
    Round {
        axes: usize,
        radius: f64,
    },
    Ring(Box<Body<'a>>),
}

impl Wall<'_> {
    /// There are none for a polygon or a hull, which have a ring.
    pub fn of_sizes(shape: &ContainerShape, sizes: &[f64]) -> Vec<Self> {
        let axes = shape.dimension();
        match shape {
            ContainerShape::Rectangle | ContainerShape::Box => {
                sizes.iter().enumerate().map(|(axis, &size)| Self::Slab { axis, size }).collect()
            }
            ContainerShape::Square | ContainerShape::Cube => {
                (0..axes).map(|axis| Self::Slab { axis, size: sizes[0] }).collect()
            }
            ContainerShape::Circle | ContainerShape::Sphere => vec![Self::Round { axes, radius: sizes[0] }],
            ContainerShape::Cylinder => {
                vec![Self::Round { axes: 2, radius: sizes[0] }, Self::Slab { axis: 2, size: sizes[1] }]
            }
            ContainerShape::Polygon(_) | ContainerShape::Hull { .. } => Vec::new(),
        }
    }

    /// Whether the body is inside by more than `distance`.
    pub fn holds(&self, body: &Body, distance: &Dyadic) -> bool {
        let inset = &body.thickness + distance;
        let limit = |size: f64| &(&Dyadic::from(size) - &Dyadic::from(size).rounding()) - &inset;
        match *self {
            Self::Slab { axis, size } => {
                let limit = limit(size);
                body.points.iter().all(|point| inset < point.0[axis] && point.0[axis] < limit)
            }
            Self::Round { axes, radius } => {
                let limit = limit(radius);
                let mut squares = body.points.iter().map(|point| point.0[..axes].iter().map(|x| x * x).sum::<Dyadic>());
                limit.sign().is_gt() && squares.all(|square| square < &limit * &limit)
            }
            Self::Ring(ref ring) => body.is_inside(ring, distance),
        }
    }
}
