//! Keeps each study's `report.html` fresh.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use serde_json::json;

use super::{data, page};
use crate::folder::Folder;
use crate::view::{State, View};

pub const REPORT: &str = "report.html";

/// A running study has a report too, for when it is killed, or runs where no browser reaches it.
const RENEW_EVERY: Duration = Duration::from_secs(30);

/// The state in which each study of the batch was last reported, and when.
#[derive(Default)]
pub struct Reports(HashMap<usize, (State, Instant)>);

impl Reports {
    /// Writes the reports that are due.
    pub fn renew(&mut self, views: &[View], folders: &[Folder]) -> anyhow::Result<()> {
        for (study, view) in views.iter().enumerate() {
            let is_fresh = self.0.get(&study).is_some_and(|&(state, written)| {
                state == view.state && (state != State::Running || written.elapsed() < RENEW_EVERY)
            });
            if !is_fresh && view.state != State::Queued {
                folders[study].fence.replace(REPORT, report(view).as_bytes())?;
                self.0.insert(study, (view.state, Instant::now()));
            }
        }
        Ok(())
    }
}

pub(super) fn report(view: &View) -> String {
    page(&json!({ "study": data::study(view), "packing": data::packing(view) }))
}
