//! What can be wrong with the parts or the mesh of a solid.

use glam::DVec3;

/// Why no solid could be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolidError {
    #[error("it encloses no volume")]
    Empty,
    #[error("a coordinate is not a finite number of at most 1e30")]
    NotFinite,
    #[error("part {} is flat: it needs four points that do not lie in one plane", .index + 1)]
    FlatPart { index: usize },
    #[error("face {} names a vertex that does not exist", .index + 1)]
    MissingVertex { index: usize },
    #[error("the mesh is not closed: {edges} edges have a face on one side only, such as that from {from} to {to}")]
    Open { edges: usize, from: DVec3, to: DVec3 },
    #[error("the mesh has no inside and outside: its faces disagree at the edge from {from} to {to}")]
    Twisted { from: DVec3, to: DVec3 },
}
