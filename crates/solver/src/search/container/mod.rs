//! The container during the search: centred on the origin, with soft walls, and under pressure.

mod hull;
mod soft;
mod walls;

pub use self::hull::Wrap;
pub use self::soft::{Form, Size, SoftContainer, is_shaped};
pub use self::walls::Wall;
