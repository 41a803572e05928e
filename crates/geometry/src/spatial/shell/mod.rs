//! The shells of a mesh: the sets of triangles that hang together. They may touch, overlap, or lie inside each other,
//! and the solid is wherever their winding number is positive.

mod bodies;
mod manifold;
mod pairing;
mod sets;
mod side;
mod skin;

pub(super) use bodies::bodies;
pub(super) use pairing::shells;
pub(super) use side::{Side, balance, open_sides, sorted_sides};
pub(super) use skin::skin;
