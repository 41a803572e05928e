//! The faces on which a solid can lie flush.

use std::f32::consts::FRAC_PI_2;

use glam::{Mat3A, Quat, Vec3A};
use phipack_geometry::spatial::{Polygon, Polytope};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::Random;
use crate::search::bodies::interface::Flush;
use crate::search::numeric::pose::Pose;

const DRAWS: usize = 256;

/// Edges of faces, each about as often as its share of the area.
pub struct Faces {
    /// Of the parts, where no other part hides them.
    exposed: Vec<Side>,
    /// Of the convex hull, which is what meets a wall.
    outer: Vec<Side>,
}

/// A face with one of its edges.
#[derive(Clone, Copy)]
struct Side {
    start: Vec3A,
    end: Vec3A,
    centre: Vec3A,
    /// The turn that takes x along the edge and z along the face's normal.
    turn: Quat,
}

impl Faces {
    pub fn new(parts: &[Polytope], hull: &Polytope) -> Self {
        let is_exposed = |face: &Polygon| {
            let centre = face.centre();
            let lift = 1e-4 * face.normal;
            let mut probes = face.corners.iter().map(|corner| corner.lerp(centre, 0.2) + lift);
            probes.any(|probe| parts.iter().all(|part| part.height(probe) > 0.0))
        };
        Self {
            exposed: sides(parts.iter().flat_map(Polytope::polygons).filter(is_exposed)),
            outer: sides(hull.polygons()),
        }
    }

    /// A face parallel to a wall, with an edge parallel to another.
    pub fn along_wall(&self, random: &mut Random) -> Option<Flush> {
        let own = if random.random() { &self.outer } else { &self.exposed }.choose(random)?;
        let quarters = |count: u8| FRAC_PI_2 * f32::from(count);
        let tip = match random.random_range(0..6) {
            about_x @ 0..4 => Quat::from_rotation_x(quarters(about_x)),
            about_y => Quat::from_rotation_y(quarters(2 * about_y + 1)),
        };
        let turn = tip * Quat::from_rotation_z(quarters(random.random_range(0..4))) * own.turn.conjugate();
        Some(Flush { turn, point: Vec3A::ZERO, target: Vec3A::ZERO })
    }

    /// A face on one of `other`'s, with an edge along an edge.
    pub fn against(&self, other: &Self, pose: &Pose, random: &mut Random) -> Option<Flush> {
        let own = self.exposed.choose(random)?;
        let side = other.exposed.choose(random)?;
        // Half a turn about y lays both faces on the same side of their edges.
        let half_turn = Quat::from_xyzw(0.0, 1.0, 0.0, 0.0);
        // They meet at one end of the edges, at the other, in their middles, or anywhere between.
        let [along, inward] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], random.random()][random.random_range(0..4)];
        Some(Flush {
            turn: (pose.turn * side.turn * half_turn * own.turn.conjugate()).normalize(),
            point: own.end.lerp(own.start, along).lerp(own.centre, inward),
            target: pose.position + pose.turn * side.start.lerp(side.end, along).lerp(side.centre, inward),
        })
    }
}

fn sides(faces: impl Iterator<Item = Polygon>) -> Vec<Side> {
    let mut weighted = Vec::new();
    for face in faces {
        let centre = face.centre();
        let normal = face.normal.as_vec3a();
        for [start, end] in face.edges() {
            let along = (end - start).normalize().as_vec3a();
            let turn = Quat::from_mat3a(&Mat3A::from_cols(along, normal.cross(along), normal)).normalize();
            let side = Side { start: start.as_vec3a(), end: end.as_vec3a(), centre: centre.as_vec3a(), turn };
            weighted.push((side, (start - centre).cross(end - centre).length()));
        }
    }
    let total: f64 = weighted.iter().map(|(_, area)| area).sum();
    let mut draws = Vec::new();
    let mut so_far = 0.0;
    for (side, area) in weighted {
        so_far += area;
        draws.resize((DRAWS as f64 * so_far / total).round() as usize, side);
    }
    draws
}
