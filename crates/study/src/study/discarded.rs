//! What a study loses when another build takes it up.

/// The work in progress that was dropped on opening, because only the build that wrote it can read it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Discarded {
    pub checkpoints: usize,
    pub branches: usize,
}

impl Discarded {
    /// What to tell the user.
    pub fn warnings(self) -> impl Iterator<Item = String> {
        let losses = [
            (
                self.checkpoints,
                "checkpoints",
                "those starts begin again; finished starts and the best packing are kept",
            ),
            (self.branches, "open branches", "the proof begins again; its bound and the best packing are kept"),
        ];
        losses.into_iter().filter(|(count, ..)| *count > 0).map(|(count, what, consequence)| {
            format!("the {what} of another build of phipack cannot be read ({count} dropped), so {consequence}")
        })
    }
}
