//! Runs the jobs that are descents into the decision tree.

use std::sync::Arc;
use std::time::Instant;

use phipack_proto::encode;
use phipack_proto::wire::Done;
use phipack_proto::wire::report::Kind;
use phipack_solver::Watch;
use phipack_solver::tree::{Descent, Tree};

use crate::job::{Job, Subject};

/// `None` if the job was stopped. The tree is kept for the next job, unless this one fails.
pub fn descend(
    mut job: &Job,
    descent: &Descent,
    prepared: &mut Option<(Arc<Subject>, Tree)>,
) -> Result<Option<Kind>, String> {
    let (subject, started) = (job.subject.clone(), Instant::now());
    let mut tree = match prepared.take().filter(|(known, _)| Arc::ptr_eq(known, &subject)) {
        Some((_, tree)) => tree,
        None => Tree::new(&subject.problem).map_err(|error| error.to_string())?,
    };
    let mut explored = tree.explore(descent, &mut job).map_err(|error| error.to_string())?;
    // The layout travels like a start's, so that it goes through the coordinator's check.
    let layout = explored.solution.take();
    let done = Done {
        ticket: job.ticket,
        value: layout.as_ref().map(|layout| layout.value(&subject.problem)),
        layout: layout.as_ref().map(encode),
        work: explored.work,
        seconds: started.elapsed().as_secs_f64(),
        resumed: false,
        explored: Some(encode(&explored)),
    };
    *prepared = Some((subject, tree));
    Ok((!job.should_stop()).then_some(Kind::Done(done)))
}
