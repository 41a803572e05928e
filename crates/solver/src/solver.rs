//! A problem prepared for solving.

use phipack_model::{Problem, Solution};

use crate::container::Boundary;
use crate::frame::{Frame, set_counts};
use crate::measures::work_a_copy;
use crate::nlp::NlpSolver;
use crate::polish::{self, Polisher, Shapes};
use crate::run::Run;
use crate::search::Search;
use crate::{Error, Options, Outcome, Strategy, Task, Unwatched, Watch, classic, construct, settle, stock};

/// A hull is dear to polish even around two items, so a start should first look for a layout that is worth it.
const HULL_WORK: u64 = 100_000;

/// A problem prepared for solving. Make one and give it many tasks.
pub struct Solver {
    original: Problem,
    frame: Frame,
    shapes: Box<dyn Shapes>,
    search: Search,
    backend: Box<dyn NlpSolver>,
    strategy: Strategy,
}

impl Solver {
    pub fn new(problem: &Problem, options: Options) -> Result<Self, Error> {
        options.strategy.admit(problem)?;
        let frame = Frame::new(problem).ok_or(Error::Shapes)?;
        Ok(Self {
            original: problem.clone(),
            shapes: polish::shapes(frame.problem.items.iter().map(|item| &item.shape)).ok_or(Error::Shapes)?,
            search: Search::new(&frame).ok_or(Error::Shapes)?,
            backend: options.backend.load()?,
            strategy: options.strategy,
            frame,
        })
    }

    /// Makes later tasks pack so many copies of each item, at least one in all. No shape is prepared again.
    pub fn set_counts(&mut self, counts: &[usize]) {
        set_counts(&mut self.original, counts);
        set_counts(&mut self.frame.problem, counts);
    }

    /// The work of a short start: the least that is worth a task. Longer runs are multiples of it.
    pub fn unit_of_work(problem: &Problem) -> u64 {
        let hull = if Boundary::new(&problem.container.shape).hull.is_some() { HULL_WORK } else { 0 };
        hull + problem.items.iter().map(|item| item.count as u64 * work_a_copy(&item.shape)).sum::<u64>()
    }

    /// The solution that a task begins with while none is known. It takes no search, and is always the same.
    pub fn first_solution(&self) -> Option<Solution> {
        let mut watch = Unwatched;
        let mut run = Run::new(&self.original, &self.frame, &mut watch);
        let polisher = Polisher {
            problem: &self.frame.problem,
            pins: self.frame.pins(None),
            shapes: &*self.shapes,
            backend: &*self.backend,
        };
        construct::pack(&polisher, &mut run);
        run.finish().solution
    }

    /// Runs the task. Unless `watch` stops it or names a best value, the same task gives the same outcome.
    pub fn run(&mut self, task: &Task, watch: &mut dyn Watch) -> Outcome {
        let mut run = Run::new(&self.original, &self.frame, watch);
        run.plan(task.work);
        let polisher = Polisher {
            problem: &self.frame.problem,
            pins: self.frame.pins(None),
            shapes: &*self.shapes,
            backend: &*self.backend,
        };
        if !self.original.stock.is_empty() {
            stock::solve(polisher, &mut self.search, task, &mut run);
            return run.finish();
        }
        if task.from.is_none() && run.incumbent().is_none() {
            construct::pack(&polisher, &mut run);
        }
        match self.strategy {
            Strategy::Search => {
                construct::tiling::search(&polisher, task, &mut run);
                settle::after(task, &mut run, |task, run| self.search.run(&polisher, task, run));
            }
            Strategy::Classic => classic::solve(&polisher, task, &mut run),
        }
        run.finish()
    }
}
