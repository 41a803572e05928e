//! Finds the size of array that a site takes, from its refusals. Users cannot always read its limits.

/// The highest index under SLURM's default `MaxArraySize`.
const HIGHEST_INDEX: usize = 1000;

pub struct Arrays {
    /// `None` if the site has no arrays.
    highest_index: Option<usize>,
    /// The size to try under a limit on submitted jobs. It halves with each refusal and doubles with each success.
    room: usize,
}

/// What to do about a refusal.
#[derive(PartialEq, Eq)]
pub enum Refusal {
    TrySmaller,
    /// Not one more job may be queued for now.
    Full,
    Other,
}

impl Default for Arrays {
    fn default() -> Self {
        Self { highest_index: Some(HIGHEST_INDEX), room: HIGHEST_INDEX }
    }
}

impl Arrays {
    /// How many of the wanted jobs to submit next, and the argument that asks for them.
    pub fn next(&self, wanted: usize) -> (usize, Option<String>) {
        let size = wanted.min(self.room).min(self.highest_index.unwrap_or(1)).max(1);
        let indices = |highest| if highest == 0 { "--array=0-0".to_owned() } else { format!("--array=1-{size}") };
        (size, self.highest_index.map(indices))
    }

    pub fn note_success(&mut self) {
        self.room = HIGHEST_INDEX.min(2 * self.room);
    }

    pub fn note_refusal(&mut self, size: usize, message: &str) -> Refusal {
        if let Some(highest) = self.highest_index.filter(|_| message.contains("Invalid job array specification")) {
            self.highest_index = (highest > 0).then_some(size / 2);
            return Refusal::TrySmaller;
        }
        // Such as AssocMaxSubmitJobLimit. The sentence about policy follows any limit, also one that no size would meet.
        let is_full = message.contains("SubmitJob");
        if size > 1 && (is_full || message.contains("job submit limit")) {
            self.room = size / 2;
            return Refusal::TrySmaller;
        }
        if is_full { Refusal::Full } else { Refusal::Other }
    }
}
