//! The search's snapshots, to and from the model's layouts.

use std::f64::consts::PI;

use glam::Vec3A;
use phipack_geometry::planar::Ring;
use phipack_model::{Layout, Objective, Problem};

use crate::container::Boundary;
use crate::rotation::allowed_pose;
use crate::search::container::{Form, Size, SoftContainer};
use crate::search::numeric::pose::Pose;
use serde::{Deserialize, Serialize};

/// All that is needed to put a scene back as it was.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub poses: Vec<Pose>,
    pub size: Size,
}

impl SoftContainer {
    /// The scale of the copies, had the container its given size rather than this extent.
    pub fn scale_at(&self, problem: &Problem, extent: Vec3A) -> f64 {
        if problem.objective != Objective::Scale {
            return 1.0;
        }
        let sizes: Vec<f64> = problem.container.sizes.iter().flatten().copied().collect();
        (self.boundary.extent(&sizes).x / f64::from(extent.x)).min(problem.max_scale.unwrap_or(f64::MAX))
    }

    fn sizes_at(&self, problem: &Problem, extent: Vec3A) -> Vec<f64> {
        let Boundary { unit_extent, size_behind, .. } = self.boundary;
        let free = |size: usize| {
            size_behind
                .iter()
                .position(|index| *index == size)
                .map_or(0.0, |axis| f64::from(extent[axis]) / unit_extent[axis])
        };
        problem.container.sizes.iter().enumerate().map(|(size, fixed)| fixed.unwrap_or_else(|| free(size))).collect()
    }

    /// The layout of a snapshot. A hull's ring is only the search's own polygon.
    pub fn layout(&self, problem: &Problem, snapshot: &Snapshot) -> Layout {
        let sizes = self.sizes_at(problem, snapshot.size.extent);
        let scale = self.scale_at(problem, snapshot.size.extent);
        let origin = self.boundary.centre(&sizes);
        let pose = |(pose, item): (&Pose, usize)| {
            allowed_pose(&problem.items[item], origin + scale * pose.position.as_dvec3(), pose.turn.as_dquat())
        };
        let corners = if let Form::Corners(..) = self.form { &snapshot.size.corners[..] } else { &[] };
        let hull = Ring::polygon(corners.iter().map(|corner| corner.as_dvec2()));
        Layout {
            sizes,
            hull,
            scale,
            placements: problem.placements(snapshot.poses.iter().zip(problem.copies()).map(pose)),
            stock: None,
            clearance: 0.0,
        }
    }

    /// Takes the size of a layout, and returns its snapshot.
    pub fn adopt(&mut self, layout: &Layout) -> Snapshot {
        let origin = self.boundary.centre(&layout.sizes);
        self.set_extent((self.boundary.extent(&layout.sizes) / layout.scale).as_vec3a());
        if let Form::Corners(..) | Form::Hull(_) = self.form {
            self.size.corners = layout.hull.flattened(0.01).iter().map(|corner| corner.as_vec2()).collect();
        }
        if let Form::Corners(count, _) = &mut self.form {
            *count = self.size.corners.len();
        }
        let pose = |placement: &phipack_model::Placement| {
            let (position, rotation) = placement.pose.in_space();
            Pose { position: ((position - origin) / layout.scale).as_vec3a(), turn: rotation.as_quat() }
        };
        Snapshot { poses: layout.placements.iter().map(pose).collect(), size: self.size.clone() }
    }

    /// The objective's value, were the container stretched from `extent` to hold `content`.
    pub fn value_at(&self, problem: &Problem, extent: Vec3A, content: f64) -> f64 {
        if let Form::Corners(..) | Form::Hull(_) = self.form {
            return if problem.objective == Objective::Perimeter { (4.0 * PI * content).sqrt() } else { content };
        }
        let extent = self.stretched(extent, content);
        let sizes = self.sizes_at(problem, extent);
        let scale = self.scale_at(problem, extent);
        Layout { sizes, hull: Ring::default(), scale, placements: Vec::new(), stock: None, clearance: 0.0 }
            .value(problem)
    }
}
