//! The search's snapshots, to and from the model's layouts.

use std::f64::consts::PI;

use glam::Vec3A;
use phipack_geometry::DVec3;
use phipack_geometry::planar::Ring;
use phipack_model::{Layout, Objective, Placement, Problem};
use serde::{Deserialize, Serialize};

use crate::container::Boundary;
use crate::rotation::allowed_pose;
use crate::search::container::{Form, Size, SoftContainer};
use crate::search::numeric::pose::Pose;

/// All that is needed to put a scene back as it was.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub poses: Vec<Pose>,
    pub shapes: Vec<Option<u32>>,
    pub size: Size,
}

impl Snapshot {
    /// The pose of each copy that is not left out, and the item whose shape it has.
    pub fn copies(&self) -> impl Iterator<Item = (usize, &Pose)> {
        self.shapes.iter().zip(&self.poses).filter_map(|(shape, pose)| Some(((*shape)? as usize, pose)))
    }
}

impl Pose {
    /// The pose of a placement, relative to `origin` and with its position divided by `factor`.
    pub fn of(placement: &Placement, origin: DVec3, factor: f64) -> Self {
        let (position, rotation) = placement.pose.in_space();
        Self { position: ((position - origin) / factor).as_vec3a(), turn: rotation.as_quat() }
    }

    /// The reverse.
    pub fn placement(&self, problem: &Problem, item: usize, origin: DVec3, factor: f64) -> Placement {
        let position = origin + factor * self.position.as_dvec3();
        Placement::new(item, allowed_pose(&problem.items[item], position, self.turn.as_dquat()))
    }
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
        let factor = self.spread.map_or(scale, |spread| f64::from(spread.factor(snapshot.size.extent)));
        let placements = snapshot.copies().map(|(item, pose)| pose.placement(problem, item, origin, factor)).collect();
        let corners = if let Form::Corners(..) = self.form { &snapshot.size.corners[..] } else { &[] };
        let hull = Ring::polygon(corners.iter().map(|corner| corner.as_dvec2()));
        Layout { hull, scale, clearance: self.clearance_at(&snapshot.size), ..Layout::new(sizes, placements) }
    }

    /// That of a layout, which is 0 unless it is the objective.
    fn clearance_at(&self, size: &Size) -> f64 {
        self.spread.map_or(0.0, |spread| f64::from(spread.clearance(size)))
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
        if self.spread.is_some() {
            self.size.clearance = layout.clearance as f32;
        }
        Snapshot {
            poses: layout.placements.iter().map(|placement| Pose::of(placement, origin, layout.scale)).collect(),
            shapes: layout.placements.iter().map(|placement| Some(placement.item as u32)).collect(),
            size: self.size.clone(),
        }
    }

    /// The objective's value, were the container stretched from `size` to hold `content`.
    pub fn value_at(&self, problem: &Problem, size: &Size, content: f64) -> f64 {
        if let Form::Corners(..) | Form::Hull(_) = self.form {
            return if problem.objective == Objective::Perimeter { (4.0 * PI * content).sqrt() } else { content };
        }
        let extent = self.stretched(size.extent, content);
        let sizes = self.sizes_at(problem, extent);
        let scale = self.scale_at(problem, extent);
        let clearance = self.clearance_at(&Size { extent, ..size.clone() });
        Layout { scale, clearance, ..Layout::new(sizes, Vec::new()) }.value(problem)
    }
}
