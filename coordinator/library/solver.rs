//! Single runs of the solver, on the caller's thread. Programs build and match these types, so their fields are fixed.

use phipack_model::Solution;
use phipack_solver::{Error as SolverError, Options};

use crate::layout::Layout;
use crate::problem::Problem;

/// A problem prepared for solving. Make one and give it many tasks.
pub struct Solver {
    solver: phipack_solver::Solver,
    problem: phipack_model::Problem,
}

impl Solver {
    pub fn new(problem: &Problem, options: Options) -> Result<Self, SolverError> {
        let problem = problem.to_model();
        Ok(Self { solver: phipack_solver::Solver::new(&problem, options)?, problem })
    }

    /// The work of a short start: the least that is worth a task. Longer runs are multiples of it.
    pub fn unit_of_work(problem: &Problem) -> u64 {
        phipack_solver::Solver::unit_of_work(&problem.to_model())
    }

    /// Runs the task. Unless `watch` stops it or names a best value, the same task gives the same outcome.
    pub fn run(&mut self, task: &Task, watch: &mut dyn Watch) -> Outcome {
        let task = phipack_solver::Task {
            seed: task.seed,
            work: task.work,
            from: task.from.as_ref().map(|layout| layout.to_model(&self.problem).into()),
            checkpoint: task.checkpoint.clone(),
            ..Default::default()
        };
        let outcome = self.solver.run(&task, &mut Relay(watch));
        let layout = outcome.solution.as_ref().map(Layout::from_solution);
        Outcome { layout, value: outcome.value, work: outcome.work, finished: outcome.finished }
    }
}

/// One run of the solver.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Task {
    pub seed: u64,
    /// The budget, in counted work. A unit takes roughly a microsecond.
    pub work: u64,
    /// A layout to improve, instead of a fresh start.
    pub from: Option<Layout>,
    /// What an interrupted run of this same task last passed to [`Watch::checkpoint`].
    pub checkpoint: Option<Vec<u8>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outcome {
    /// The best valid layout of this run. There is none if all that it found was invalid or could not win.
    pub layout: Option<Layout>,
    /// The value of `layout`, or else an estimate of the value that the run came to.
    pub value: Option<f64>,
    /// The work done, including that before a checkpoint.
    pub work: u64,
    /// False if [`Watch::should_stop`] cut the run short.
    pub finished: bool,
}

/// The solver's view of the study while it runs a task.
pub trait Watch {
    /// Asked very often, so it should be cheap.
    fn should_stop(&self) -> bool {
        false
    }

    /// The best value known anywhere. The run may skip polishing what cannot beat it.
    fn best(&self) -> Option<f64> {
        None
    }

    /// Takes a layout that passed the check and is the run's best so far.
    fn found(&mut self, _layout: &Layout, _value: f64) {}

    /// Takes a state from which the task can resume to the very same outcome.
    fn checkpoint(&mut self, _state: &[u8]) {}
}

/// Lets every task run to its end.
pub struct Unwatched;

impl Watch for Unwatched {}

/// Shows the solver's solutions to a [`Watch`] as layouts.
struct Relay<'a>(&'a mut dyn Watch);

impl phipack_solver::Watch for Relay<'_> {
    fn should_stop(&self) -> bool {
        self.0.should_stop()
    }

    fn best(&self) -> Option<f64> {
        self.0.best()
    }

    fn found(&mut self, solution: &Solution, value: f64) {
        self.0.found(&Layout::from_solution(solution), value);
    }

    fn checkpoint(&mut self, state: &[u8]) {
        self.0.checkpoint(state);
    }
}
