//! What the two back ends have in common.

use super::sparse::Sparse;

const TOLERANCE: f64 = 1e-9;
const MOST_ITERATIONS: i32 = 150;

/// A primal-dual interior-point method with a filter line search (Wächter and Biegler, 2006).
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
pub fn options(barrier: f64) -> Vec<(&'static str, Setting)> {
    let pushes = ["bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac"];
    let mut options = vec![
        ("print_level", Setting::Integer(0)),
        ("sb", Setting::Text("yes")),
        ("max_iter", Setting::Integer(MOST_ITERATIONS)),
        ("tol", Setting::Number(TOLERANCE)),
        ("acceptable_tol", Setting::Number(100.0 * TOLERANCE)),
        ("acceptable_iter", Setting::Integer(4)),
        // A relaxed bound would be an overlap.
        ("bound_relax_factor", Setting::Number(0.0)),
        ("nlp_scaling_method", Setting::Text("none")),
        ("mu_init", Setting::Number(barrier)),
    ];
    options.extend(pushes.map(|name| (name, Setting::Number(barrier))));
    options
}
