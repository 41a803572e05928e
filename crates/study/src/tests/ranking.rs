//! The pool ranks by score, whatever the values.

use phipack_model::{Objective, Score};

use crate::samples::{candidate, settings};
use crate::{Candidate, Ledger, Limits, Settings, Study, Ticket};

/// Offers a packing of the value 3, from the start with this index.
fn offer(study: &mut Study, index: u64, tie_break: f64) {
    let tied = Candidate { score: Score { cost: 3.0, tie_break }, ..candidate(3.0, index) };
    study.offer(tied, Some(Ticket { study: 0, index, stamp: 1 }), true);
}

#[test]
fn packings_of_one_value_are_told_apart_and_ranked_by_their_scores() {
    let mut study = Study::open(settings(false, 1), Ledger::default(), Limits::FALLBACK, "1");
    assert_eq!(study.worst_wanted(), None);
    for (index, tie_break) in (0..).zip([0.5, 0.9, 0.2, 0.5, 0.7, 0.8, 0.6, 0.3]) {
        offer(&mut study, index, tie_break);
    }
    let stored = serde_json::to_string(&study.ledger).unwrap();
    let study = Study::open(settings(false, 2), serde_json::from_str(&stored).unwrap(), Limits::FALLBACK, "1");
    let starts: Vec<u64> = study.ledger.pool.iter().filter_map(|elite| elite.start).collect();
    assert_eq!(starts, [2, 7, 0, 6, 4, 5]);
    assert_eq!(study.worst_wanted(), Some(Score { cost: 3.0, tie_break: 0.8 }));
    assert_eq!(study.ledger.best().unwrap().packing, candidate(3.0, 2).packing);
    assert_eq!(study.ledger.best_value(), Some(3.0));
}

#[test]
fn a_pool_of_the_first_release_is_ranked_by_its_values() {
    let stored = r#"{"pool":[{"id":0,"value":2.0,"start":0,"finished":true}],"next_packing":1}"#;
    let settings = Settings { objective: Objective::Scale, ..settings(false, 1) };
    let mut study = Study::open(settings, serde_json::from_str(stored).unwrap(), Limits::FALLBACK, "1");
    for (index, value) in [(1, 1.99), (2, 2.01), (3, 1.5)] {
        let scaled = Candidate { score: Objective::Scale.score(value), ..candidate(value, index) };
        study.offer(scaled, Some(Ticket { study: 0, index, stamp: 1 }), true);
    }
    assert_eq!(study.ledger.pool.iter().map(|elite| elite.value).collect::<Vec<_>>(), [2.01, 2.0, 1.99]);
}
