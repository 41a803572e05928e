//! Sparse non-linear programs with exact derivatives, and the two back ends that solve them.

mod embedded;
mod interface;
mod ipopt;
mod jet;
mod program;
mod sparse;

pub use self::interface::{NlpSolver, options};
pub use self::jet::Jet;
pub use self::program::{ANYWHERE, Program, Term};
pub use self::sparse::Sparse;
use crate::{Backend, Error};

impl Backend {
    /// Whether this back end can be used on this machine.
    pub fn probe(self) -> Result<(), Error> {
        self.load().map(drop)
    }

    pub(crate) fn load(self) -> Result<Box<dyn NlpSolver>, Error> {
        Ok(match self {
            Self::Embedded => Box::new(embedded::Embedded),
            Self::Ipopt => Box::new(ipopt::Ipopt::load()?),
        })
    }
}
