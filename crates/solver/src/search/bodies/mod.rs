//! The shapes as the search sees them. Each family plugs into the same loops through [`Bodies`].

mod balls;
pub mod contacts;
mod contours;
mod ellipses;
mod family;
mod interface;
mod oriented;
mod polygons;
mod polyhedra;
mod sketched;

pub use self::contours::Contours;
pub use self::family::Family;
pub(crate) use self::family::with_bodies;
pub use self::interface::Bodies;
pub use self::interface::Measures;
