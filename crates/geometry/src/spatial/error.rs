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
    #[error(
        "the mesh is not closed: {edges} edges have a face on one side only, such as that from {from} to {to}, and \
         the holes are too large to fill"
    )]
    Open { edges: usize, from: DVec3, to: DVec3 },
    #[error("its shells cross each other too often; join them into one before saving it")]
    Tangled,
}
