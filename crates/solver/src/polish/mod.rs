//! The exact polish: phi-functions on near pairs only, inside move limits that are re-centred until nothing improves.
//! This is the LOFRT procedure of Pankratov, Romanova and Subbota.

mod controls;
mod fit;
mod pairs;
mod planar;
mod polisher;
mod shapes;
mod spatial;
mod subproblem;
#[cfg(test)]
mod tests;
mod trim;

use phipack_geometry::Shape;

pub use self::controls::Condition;
pub use self::pairs::{Spacing, tethered_pairs};
use self::planar::Planar;
pub use self::polisher::Polisher;
pub use self::shapes::Shapes;
use self::spatial::Spatial;

/// Prepares the shape of each item, for any number of copies. `None` if 2D and 3D shapes are mixed.
pub fn shapes<'a>(of_items: impl Iterator<Item = &'a Shape> + Clone) -> Option<Box<dyn Shapes>> {
    Some(match Planar::new(of_items.clone()) {
        Some(planar) => Box::new(planar),
        None => Box::new(Spatial::new(of_items)?),
    })
}
