//! Tasks and their results, to and from their form on the wire.

use phipack_model::{Problem, Score, Solution};
use phipack_study::{Blob, Detail, Finished, Outcome, Packing, Task};

use crate::convert::{decode, encode};
use crate::wire::{self, Claim, Done, Ticket, assignment, done};

pub fn task_to_wire(task: Task, problem: &Problem) -> assignment::Task {
    let encoded = |packing: Packing| encode(&packing.solution(problem));
    match task {
        Task::Start { seed, work, seconds, operator, from, mate, region, checkpoint, repeatable } => {
            assignment::Task::Start(wire::Start {
                seed,
                work,
                seconds,
                operator: operator.map(|operator| encode(&operator)),
                from: from.map(encoded),
                mate: mate.map(encoded),
                region: region.map(|region| encode(&region)),
                checkpoint: checkpoint.map(|state| prost::bytes::Bytes::from_owner(state.0)),
                repeatable,
            })
        }
        Task::Branch(descent) => assignment::Task::Branch(encode(&descent)),
    }
}

pub fn task_from_wire(task: assignment::Task, problem: &Problem) -> Result<Task, postcard::Error> {
    let decoded = |bytes: crate::Bytes| decode(&bytes).map(|solution| Packing::new(problem, &solution));
    Ok(match task {
        assignment::Task::Start(wire::Start {
            seed,
            work,
            seconds,
            operator,
            from,
            mate,
            region,
            checkpoint,
            repeatable,
        }) => Task::Start {
            seed,
            work,
            seconds,
            operator: operator.map(|bytes| decode(&bytes)).transpose()?,
            from: from.map(decoded).transpose()?,
            mate: mate.map(decoded).transpose()?,
            region: region.map(|bytes| decode(&bytes)).transpose()?,
            checkpoint: checkpoint.map(|state| Blob(state[..].into())),
            repeatable,
        },
        assignment::Task::Branch(descent) => Task::Branch(decode(&descent)?),
    })
}

impl Done {
    pub fn new(ticket: Option<Ticket>, Finished { outcome, solution }: Finished, problem: &Problem) -> Self {
        let Outcome { value, work, seconds, detail } = outcome;
        let claim = solution.map(|solution| Claim::new(&solution, solution.score(problem)));
        let detail = match detail {
            Detail::Start { resumed } => done::Detail::Start(wire::StartDetail { resumed }),
            Detail::Branch(explored) => done::Detail::Branch(encode(&explored)),
        };
        Self { ticket, value, claim, work, seconds, detail: Some(detail) }
    }

    /// `None` if it cannot be read. Its numbers may be anything.
    pub fn outcome(&self) -> Option<Outcome> {
        let detail = match self.detail.as_ref()? {
            done::Detail::Start(start) => Detail::Start { resumed: start.resumed },
            done::Detail::Branch(explored) => Detail::Branch(decode(explored).ok()?),
        };
        Some(Outcome { value: self.value, work: self.work, seconds: self.seconds, detail })
    }
}

impl Claim {
    pub fn new(solution: &Solution, score: Score) -> Self {
        Self { score: Some(score.into()), solution: encode(solution) }
    }
}

impl From<Score> for wire::Score {
    fn from(Score { cost, tie_break }: Score) -> Self {
        Self { cost, tie_break }
    }
}

impl From<wire::Score> for Score {
    fn from(wire::Score { cost, tie_break }: wire::Score) -> Self {
        Self { cost, tie_break }
    }
}
