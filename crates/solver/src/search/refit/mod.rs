//! Repacks a few containers of stock. Their sizes are fixed, so no pressure can act on them. Instead the search aims a
//! step beyond what it has, anneals until the overlaps are gone, and then takes the next step.

mod aim;
mod anneal;
mod verify;

use phipack_model::Layout;

pub use self::anneal::anneal;
use crate::frame::Frame;
use crate::run::Run;

/// Takes each set of valid layouts that has come nearer to the aim.
pub type Keeper<'a> = &'a mut dyn FnMut(&[Layout], &mut Run);

pub struct Refit {
    /// The containers as they are now. Some may be empty.
    pub layouts: Vec<Layout>,
    /// For each of the user's items, the further copies that may be put in.
    pub spare: Vec<usize>,
    pub aim: Aim,
    /// The least step, in units of content.
    pub step: f32,
    /// How far along the schedule the anneal begins: the further, the more it keeps of what the layouts have.
    pub head_start: f32,
    pub work: u64,
    pub seed: u64,
}

pub enum Aim {
    /// To leave more of the last container empty, at the far end of this axis.
    Shorten { axis: usize },
    /// To hold copies of a higher price in all. Of each item, so many `required` copies go before any others.
    Gain { prices: Vec<f64>, required: Vec<usize> },
    /// To hold all the spare copies too.
    HoldAll,
}

impl Refit {
    /// The copies of each of the user's items, spare ones included.
    pub(super) fn counts(&self, frame: &Frame) -> Vec<usize> {
        frame.counts(&self.layouts).into_iter().zip(&self.spare).map(|(placed, spare)| placed + spare).collect()
    }
}
