//! Circles and spheres.

use glam::{Vec3A, Vec4};
use phipack_geometry::Shape;
use phipack_model::Problem;

use super::{Bodies, Measures};
use crate::search::loads::Sink;
use crate::search::pose::{Bounds, Pose};
use crate::search::tuning::Tuning;

pub struct Balls<const DIMENSION: usize> {
    radii: Vec<f32>,
    /// Each item's centre and radius.
    placed: Vec<Vec4>,
}

impl<const DIMENSION: usize> Balls<DIMENSION> {
    /// `None` unless every item is a ball of this dimension.
    pub fn new(problem: &Problem) -> Option<Self> {
        let radius = |shape: &Shape| match *shape {
            Shape::Circle { radius } | Shape::Sphere { radius } if shape.dimension() == DIMENSION => {
                Some(radius as f32)
            }
            _ => None,
        };
        let radii: Vec<f32> = problem.items.iter().map(|item| radius(&item.shape)).collect::<Option<_>>()?;
        Some(Self { placed: problem.copies().map(|kind| Vec4::W * radii[kind]).collect(), radii })
    }
}

impl<const DIMENSION: usize> Bodies for Balls<DIMENSION> {
    const DIMENSION: usize = DIMENSION;
    const TURNS: usize = 0;
    const CURVED: bool = true;
    type Hint = ();

    fn tuning(&self) -> Tuning {
        if self.radii.iter().all(|radius| *radius == self.radii[0]) { Tuning::EQUAL_BALLS } else { Tuning::BALLS }
            .tuned()
    }

    fn measures(&self, kind: usize) -> Measures {
        let radius = self.radii[kind];
        Measures { radius, reach: radius, slack: 0.0, is_ball: true, cost: 20 * DIMENSION as u64 }
    }

    #[inline(always)]
    fn place(&mut self, item: usize, pose: &Pose) -> Bounds {
        let radius = self.placed[item].w;
        self.placed[item] = pose.position.extend(radius);
        Bounds::around(pose.position, radius * if DIMENSION == 2 { Vec3A::new(1.0, 1.0, 0.0) } else { Vec3A::ONE })
    }

    #[inline(always)]
    fn overlap<S: Sink>(&mut self, first: usize, second: usize, gap: f32, (): &mut (), sink: &mut S) -> f32 {
        let (a, b) = (self.placed[first], self.placed[second]);
        let (offset, reach) = (Vec3A::from_vec4(b - a), a.w + b.w + gap);
        let square = offset.length_squared();
        if square >= reach * reach {
            return 0.0;
        }
        let distance = square.sqrt();
        let normal = if distance > 0.0 { offset * distance.recip() } else { Vec3A::X };
        sink.add(reach - distance, normal, Vec3A::from_vec4(a));
        (reach - distance) * (reach - distance)
    }

    #[inline(always)]
    fn tips(&self, item: usize, _: Vec3A, mut visit: impl FnMut(Vec3A, f32)) {
        visit(Vec3A::from_vec4(self.placed[item]), self.placed[item].w);
    }

    fn covers(&mut self, item: usize, point: Vec3A) -> bool {
        Vec3A::from_vec4(self.placed[item]).distance_squared(point) < self.placed[item].w.powi(2)
    }
}
