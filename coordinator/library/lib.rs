//! Dense packing with continuous rotation, as a library.
//!
//! Build an [`Instance`] with a [`ProblemBuilder`], or read one with [`Instance::read`], and give it to [`solve`]:
//!
//! ```
//! use std::ops::ControlFlow;
//! use std::time::Duration;
//!
//! use phipack::{Container, Ending, Item, ProblemBuilder, Settings, Shape};
//!
//! let problem = ProblemBuilder::new(Container::circle(None))
//!     .item(Item::new("disc", Shape::circle(1.0)).count(7))
//!     .build()?;
//!
//! // Six circles around one need a radius of 3.
//! let settings = Settings::new().time(Duration::from_secs(60)).target(3.0001).threads(2).on_progress(|progress| {
//!     println!("{:?} after {:?}", progress.value(), progress.elapsed());
//!     ControlFlow::Continue(())
//! });
//! let solved = phipack::solve(&problem, settings)?;
//!
//! assert_eq!(solved.ending, Ending::Target);
//! for placement in solved.best.placements() {
//!     println!("{}: {:?}", placement.item, placement.pose);
//! }
//! assert!(solved.best.to_svg().starts_with("<svg"));
//! # Ok::<(), phipack::Error>(())
//! ```
//!
//! Build with `--release`: the search is many times slower without optimisation. The default feature, `cli`, is only
//! for the `coordinator` binary. With `default-features = false`, this crate needs no network stack.
//!
//! # Single runs
//!
//! A program with a multistart of its own can call the solver directly, on its own thread:
//!
//! 1. Get a [`Problem`] from [`read_problem`] or [`parse_problem`].
//! 2. Make a [`Solver`] for it, and give that a [`Task`] for each start.
//! 3. Keep the best [`Layout`], and write it with [`solution_json`] or draw it with [`picture_svg`].
//!
//! ```
//! use phipack::{Options, Solver, Task, Unwatched, check, parse_problem, picture_svg};
//!
//! let text = r#"
//!     container = { shape = "circle" }
//!     items = [{ shape = "circle", radius = 1, count = 7 }]
//! "#;
//! let problem = parse_problem(text, "seven.toml")?;
//!
//! let mut solver = Solver::new(&problem, Options::default())?;
//! let work = Solver::unit_of_work(&problem);
//! let cost = |layout: &phipack::Layout| problem.objective.cost(layout.value(&problem));
//! let best = (0..4)
//!     .filter_map(|seed| solver.run(&Task { seed, work, ..Task::default() }, &mut Unwatched).layout)
//!     .min_by(|first, second| cost(first).total_cmp(&cost(second)))
//!     .ok_or("no start found a valid packing")?;
//!
//! // Six circles around one need a radius of 3.
//! let radius = check(&problem, &best).map_err(|violations| violations[0].clone())?;
//! assert!((radius - 3.0).abs() < 1e-6);
//! assert!(picture_svg(&problem, &best).starts_with("<svg"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! More [`Task::work`] gives denser packings. To use several cores, make a solver on each thread and give them different
//! seeds; keep to the embedded [`Backend`] there, since the system's Ipopt allows one solve at a time in a process. A
//! [`Watch`] can stop a run early and is shown each improvement.

mod builder;
mod error;
mod instance;
#[doc(hidden)]
pub mod internal;
mod layout;
mod problem;
mod solver;
mod solving;

pub use builder::{Container, Corner, Item, ProblemBuilder, Rotation, Shape, Stock};
pub use error::Error;
pub use instance::Instance;
pub use layout::{Layout, check, picture_svg, read_solution, solution_json};
pub use phipack_formats::Error as FileError;
pub use phipack_model::{Pose, Violation};
pub use phipack_solver::{Backend, Error as SolverError, Options, Strategy};
pub use problem::{Objective, Problem, parse_problem, read_problem};
pub use solver::{Outcome, Solver, Task, Unwatched, Watch};
pub use solving::{Ending, PackedContainer, Packing, Placement, Progress, Settings, Solved, Warning, solve};
