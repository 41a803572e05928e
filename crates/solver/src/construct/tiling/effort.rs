//! A share of a task's work.

use crate::run::Run;

/// The run is asked whether to stop after so many counted nanoseconds.
const BETWEEN_POLLS: u64 = 20_000;

pub struct Effort<'a, 'b> {
    pub run: &'a mut Run<'b>,
    /// What the run has spent at the start and at the end of the share.
    begun: u64,
    end: u64,
    /// What the run had spent when it was last asked.
    polled: u64,
    /// Nanoseconds that are not yet booked to the run.
    unbooked: u64,
    is_stopped: bool,
}

impl<'a, 'b> Effort<'a, 'b> {
    pub fn new(run: &'a mut Run<'b>, work: u64) -> Self {
        let begun = run.spent();
        Self { begun, end: begun.saturating_add(work), polled: begun, unbooked: 0, is_stopped: run.should_stop(), run }
    }

    pub fn spend(&mut self, nanoseconds: u64) {
        self.unbooked += nanoseconds;
        if self.unbooked >= BETWEEN_POLLS {
            self.run.record.work += self.unbooked / 1000;
            self.unbooked %= 1000;
            self.polled = self.run.spent();
            self.is_stopped = self.run.should_stop();
        }
    }

    fn spent(&self) -> u64 {
        self.polled.max(self.run.record.work)
    }

    pub fn is_spent(&self) -> bool {
        self.is_stopped || self.spent() >= self.end
    }

    pub fn share_spent(&self) -> f64 {
        (self.spent() - self.begun) as f64 / (self.end - self.begun) as f64
    }
}
