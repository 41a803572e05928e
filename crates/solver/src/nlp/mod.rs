//! Sparse non-linear programs with exact derivatives, and the two back ends that solve them.

mod embedded;
mod ipopt;
mod jet;
mod program;
mod sparse;

pub use self::jet::Jet;
pub use self::program::{Program, Term};
pub use self::sparse::Sparse;
use crate::{Backend, Error};

/// Ipopt reads any bound beyond this as none.
const UNBOUNDED: f64 = 2e19;

pub trait NlpSolver {
    /// The point where the solver stopped, whether or not it converged; `None` if it gave none.
    /// `proceed` is asked at every iteration.
    fn solve(
        &self,
        program: Sparse,
        options: &[(&str, Setting)],
        proceed: &mut dyn FnMut() -> bool,
    ) -> Option<Vec<f64>>;
}

#[derive(Clone, Copy, Debug)]
pub enum Setting {
    Text(&'static str),
    Number(f64),
    Integer(i32),
}

/// Ipopt's options, for a start at which the barrier parameter `barrier` is about right.
pub fn options(barrier: f64, tolerance: f64) -> Vec<(&'static str, Setting)> {
    let pushes = ["bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac"];
    let mut options = vec![
        ("print_level", Setting::Integer(0)),
        ("sb", Setting::Text("yes")),
        ("max_iter", Setting::Integer(150)),
        ("tol", Setting::Number(tolerance)),
        ("acceptable_tol", Setting::Number(100.0 * tolerance)),
        ("acceptable_iter", Setting::Integer(4)),
        // A relaxed bound would be an overlap.
        ("bound_relax_factor", Setting::Number(0.0)),
        ("nlp_scaling_method", Setting::Text("none")),
        ("mu_init", Setting::Number(barrier)),
    ];
    options.extend(pushes.map(|name| (name, Setting::Number(barrier))));
    options
}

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
