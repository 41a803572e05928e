//! A solution as the journal stores it. The stored form is its own, so that the model is free to change.

use std::sync::Arc;

use phipack_geometry::DQuat;
use phipack_geometry::planar::{Ring, Vertex};
use phipack_model::removal::Pull;
use phipack_model::{Layout, Placement, Pose, Problem, Solution};
use serde::{Deserialize, Serialize};

/// A solution that is cheap to share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Packing(Arc<Stored>);

/// The two forms share no key, so a release that knows only the first refuses the second instead of misreading it.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Stored {
    /// The one container, with every copy and none mirrored. The poses are in the order of the problem's copies.
    Plain(Poses),
    Explicit {
        layouts: Vec<StoredLayout>,
    },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct StoredLayout {
    #[serde(flatten)]
    poses: Poses,
    /// One entry for each pose, in both.
    items: Vec<usize>,
    mirrored: Vec<bool>,
    #[serde(default)]
    stock: Option<usize>,
    #[serde(default)]
    clearance: f64,
    /// The index of a pose, and a direction.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    removal: Vec<(usize, [f64; 3])>,
}

/// A container and the poses in it, which are all planar or all spatial.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Poses {
    sizes: Vec<f64>,
    /// x, y, bulge.
    hull: Vec<[f64; 3]>,
    scale: f64,
    /// x, y, degrees.
    planar: Vec<[f64; 3]>,
    /// x, y, z, then the quaternion's w, x, y, z.
    spatial: Vec<[f64; 7]>,
}

impl Packing {
    /// The solution must have the form that the check asks for.
    pub fn new(problem: &Problem, solution: &Solution) -> Self {
        if let [layout @ Layout { stock: None, clearance: 0.0, .. }] = &solution.layouts[..]
            && layout.removal.is_empty()
        {
            let mut sorted = layout.clone();
            sorted.placements.sort_by_key(|placement| placement.item);
            let is_whole = sorted.placements.iter().map(|placement| placement.item).eq(problem.copies());
            if is_whole && !sorted.placements.iter().any(|placement| placement.mirrored) {
                return Self::plain(&sorted);
            }
        }
        Self::explicit(solution)
    }

    /// Of a solution with any counts.
    pub(crate) fn explicit(solution: &Solution) -> Self {
        let store = |layout: &Layout| StoredLayout {
            poses: Poses::of(layout),
            items: layout.placements.iter().map(|placement| placement.item).collect(),
            mirrored: layout.placements.iter().map(|placement| placement.mirrored).collect(),
            stock: layout.stock,
            clearance: layout.clearance,
            removal: layout.removal.iter().map(|pull| (pull.placement, pull.direction.into())).collect(),
        };
        Self(Arc::new(Stored::Explicit { layouts: solution.layouts.iter().map(store).collect() }))
    }

    /// Of a layout whose placements are in the order of its problem's copies.
    pub(crate) fn plain(layout: &Layout) -> Self {
        Self(Arc::new(Stored::Plain(Poses::of(layout))))
    }

    /// That of its solution, without the cost of unpacking a plain one.
    pub fn density(&self, problem: &Problem) -> f64 {
        let Stored::Plain(poses) = &*self.0 else { return self.solution(problem).density(problem) };
        let content = problem.content() * poses.scale.powi(problem.dimension() as i32);
        content / poses.layout(Vec::new()).container_content(problem)
    }

    pub fn solution(&self, problem: &Problem) -> Solution {
        match &*self.0 {
            Stored::Plain(poses) => poses.layout(problem.placements(poses.iter())).into(),
            Stored::Explicit { layouts } => Solution { layouts: layouts.iter().map(StoredLayout::layout).collect() },
        }
    }
}

impl StoredLayout {
    fn layout(&self) -> Layout {
        let copies = self.items.iter().zip(&self.mirrored).zip(self.poses.iter());
        let placements = copies.map(|((&item, &mirrored), pose)| Placement { item, mirrored, pose }).collect();
        let removal = self
            .removal
            .iter()
            .map(|&(placement, direction)| Pull { placement, direction: direction.into() })
            .collect();
        Layout { stock: self.stock, clearance: self.clearance, removal, ..self.poses.layout(placements) }
    }
}

impl Poses {
    fn of(Layout { sizes, hull, scale, placements, stock: _, clearance: _, removal: _ }: &Layout) -> Self {
        let hull = hull.0.iter().map(|vertex| [vertex.point.x, vertex.point.y, vertex.bulge]).collect();
        let mut poses = Self { sizes: sizes.clone(), hull, scale: *scale, planar: Vec::new(), spatial: Vec::new() };
        for placement in placements {
            match placement.pose {
                Pose::Planar { position, degrees } => poses.planar.push([position.x, position.y, degrees]),
                Pose::Spatial { position: at, rotation: turn } => {
                    poses.spatial.push([at.x, at.y, at.z, turn.w, turn.x, turn.y, turn.z]);
                }
            }
        }
        poses
    }

    fn iter(&self) -> impl Iterator<Item = Pose> {
        let planar = self.planar.iter().map(|&[x, y, degrees]| Pose::Planar { position: [x, y].into(), degrees });
        let spatial = self.spatial.iter().map(|&[x, y, z, w, i, j, k]| Pose::Spatial {
            position: [x, y, z].into(),
            rotation: DQuat::from_xyzw(i, j, k, w),
        });
        planar.chain(spatial)
    }

    fn layout(&self, placements: Vec<Placement>) -> Layout {
        let hull = Ring(self.hull.iter().map(|&[x, y, bulge]| Vertex { point: [x, y].into(), bulge }).collect());
        Layout { hull, scale: self.scale, ..Layout::new(self.sizes.clone(), placements) }
    }
}
