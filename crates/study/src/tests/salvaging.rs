//! A study goes on from a journal with a gap, wherever that is.

use phipack_solver::tree::Subtree;

use crate::ledger::Growth;
use crate::samples::{done, settings};
use crate::{Dispatcher, Effect, Event, Ledger, Limits, Losses, Record, Salvage, Study, WorkerId};

const STARTS: u64 = 8;

/// Runs a study to its end on two workers, and gives its records.
fn run(ledger: Ledger) -> (Ledger, Vec<Record>) {
    let limits = Limits { starts: Some(STARTS), ..Limits::default() };
    let mut core = Dispatcher::new(vec![Study::open(settings(true, 1), ledger, limits, "1")]);
    let mut effects = Vec::new();
    for worker in [0, 1].map(WorkerId) {
        effects.extend(core.handle(Event::Joined { worker, name: "host:1".into(), node: "host".into() }, 0.0));
        effects.extend(core.handle(Event::Ready { worker, holding: None }, 0.0));
    }
    while !core.is_finished() {
        let tasks = core.workers.iter().filter_map(|(worker, known)| Some((known.holding?, *worker)));
        let (ticket, worker) = tasks.min().expect("the study is stuck");
        effects.extend(core.handle(done(worker, ticket, 20.0 - ticket.index as f64, 0), 0.0));
    }
    let record = |effect| if let Effect::Record(_, record) = effect { Some(record) } else { None };
    (core.studies.remove(0).ledger, effects.into_iter().filter_map(record).collect())
}

/// The index, the seed and the work of each start that is issued.
fn plans(records: &[Record]) -> Vec<(u64, u64, u64)> {
    let plan = |record: &Record| match record {
        Record::Issued { index, plan } => Some((*index, plan.seed, plan.work)),
        _ => None,
    };
    records.iter().filter_map(plan).collect()
}

fn salvage(before: &[Record], after: &[Record]) -> (Ledger, Losses) {
    let mut salvage = Salvage::new(Ledger::default());
    before.iter().for_each(|record| salvage.take(record));
    salvage.note_gap();
    after.iter().for_each(|record| salvage.take(record));
    salvage.finish(settings(true, 1))
}

#[test]
fn the_starts_in_a_gap_are_done_again_as_they_were_and_all_others_are_kept() {
    let (_, records) = run(Ledger::default());
    for from in 0..records.len() {
        for to in from..=records.len() {
            let (ledger, _) = salvage(&records[..from], &records[to..]);
            let lost = records[from..to].iter().filter(|record| matches!(record, Record::Done(_))).count();
            assert_eq!(ledger.done, STARTS - lost as u64, "{from}..{to}");
            assert!(ledger.pool.iter().all(|elite| ledger.packings.contains_key(&elite.id)), "{from}..{to}");
            let mut open = ledger.open.iter().map(|(index, open)| (*index, open.plan.seed, open.plan.work));
            assert!(open.all(|plan| plans(&records).contains(&plan)), "{from}..{to}");
            assert_eq!(run(ledger).0.done, STARTS, "{from}..{to}");
        }
    }
}

#[test]
fn a_proof_counts_only_up_to_the_first_gap() {
    let limits = Limits { gap: Some(1e-4), ..Limits::default() };
    let mut study = Study::open(settings(false, 1), Ledger::default(), limits, "1");
    study.prove(Subtree { bound: 1.0, nodes: 1, state: Vec::new() }, "1");
    let indices = study.ledger.proof.open.keys().copied().collect();
    let (ledger, losses) = salvage(&study.records, &[Record::Tree(Growth::Pruned { indices })]);
    assert_eq!((ledger.proof, losses.proof_steps), (study.ledger.proof, 1));
}
