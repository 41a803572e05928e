//! The container during the search: centred on the origin, with soft walls, and under pressure.

mod compartment;
mod hull;
mod pins;
mod size;
mod soft;
mod spread;
mod symmetry;
mod walls;

pub use self::compartment::Compartment;
pub use self::hull::Wrap;
pub use self::size::Size;
pub use self::soft::{Form, SoftContainer, is_shaped};
pub use self::walls::Wall;
