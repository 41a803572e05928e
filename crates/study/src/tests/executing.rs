//! Real tasks, on an executor and on threads.

use std::sync::Arc;

use phipack_model::{Score, Solution};
use phipack_solver::tree::Tree;

use crate::{Brief, Ending, Executor, Job, Ledger, Limits, Observer, Reporter, Settings, Study, Task, run_on_threads};

pub fn discs(count: usize) -> Brief {
    let text =
        format!("container = {{ shape = 'square' }}\nitems = [{{ shape = 'circle', radius = 1, count = {count} }}]");
    Brief { problem: phipack_formats::parse_problem(&text, "test.toml").unwrap().into(), options: Default::default() }
}

fn start(brief: &Arc<Brief>) -> Job {
    let task = Task::Start {
        seed: 1,
        work: 10_000,
        seconds: None,
        operator: None,
        from: None,
        mate: None,
        region: None,
        checkpoint: None,
        repeatable: true,
    };
    Job::new(brief.clone(), task, None)
}

struct Unobserved;

impl Observer for Unobserved {}

/// Calls its function for each solution.
struct OnFound<F>(F);

impl<F: FnMut()> Reporter for OnFound<F> {
    fn found(&mut self, _: &Solution, _: Score) {
        self.0();
    }
}

#[test]
fn an_executor_outlives_a_panic_a_stop_and_a_change_of_problem() {
    let mut executor = Executor::default();
    let four = Arc::new(discs(4));
    let failure = executor.run(&start(&four), &mut OnFound(|| panic!("on purpose"))).unwrap().err();
    assert_eq!(failure.as_deref(), Some("the solver panicked: on purpose"));
    let stopped = start(&four);
    assert!(executor.run(&stopped, &mut OnFound(|| stopped.stop())).is_none());
    for (brief, side) in [(four, 4.0), (Arc::new(discs(1)), 2.0)] {
        let finished = executor.run(&start(&brief), &mut OnFound(|| ())).unwrap().unwrap();
        assert!((finished.outcome.value.unwrap() - side).abs() < 1e-6, "{:?}", finished.outcome);
    }
}

#[test]
fn threads_run_the_starts_and_the_branches_of_a_proof() {
    let brief = discs(5);
    let limits = Limits { gap: Some(1e-3), ..Limits::default() };
    let mut study = Study::open(Settings::new(&brief.problem, 1), Ledger::default(), limits, "1");
    study.prove(Tree::new(&brief.problem).unwrap().root(), "1");
    let study = run_on_threads(study, brief, 3, &mut Unobserved).unwrap();
    let optimum = 2.0 + 2.0 * 2.0_f64.sqrt();
    let standing = study.ledger.proof.standing(study.settings.objective, study.ledger.best_value());
    assert_eq!(study.ending(), Some(Ending::Proven));
    assert!(standing.bound.is_some_and(|bound| (0.999 * optimum..=optimum).contains(&bound)), "{standing:?}");
}
