//! What the search needs to know about each item.

mod soft;
mod turning;

pub use self::soft::{SoftItem, SoftItems, Spacing};
pub use self::turning::Turning;
