//! The settings of the search that differ between families of shapes. The average item has content 1.

mod families;

#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    // The energy.
    /// The depth beyond which an overlap's cost grows only linearly; 0 for never.
    pub softening: f32,
    /// A copy's stiffness is its content to this power.
    pub stiffening: f32,
    /// How much stiffer the wall is than a copy.
    pub wall: f32,
    /// Copies grow by this times the pressure, to make up for being squeezed. Otherwise fixed walls seem too far apart.
    pub swelling: f32,
    /// They also keep this much further apart, and each grows by this share of its sketch's slack.
    pub cushion: f32,
    pub cover: f32,
    /// How far a copy may move before its neighbours are listed again.
    pub skin: f32,

    // The anneal.
    /// At the start and at the end; they fall geometrically.
    pub pressure: [f32; 2],
    pub temperature: [f32; 2],
    /// The share of the container that a start fills.
    pub start_density: f32,
    /// A run has as many starts as can each have this many evaluations a copy in its first stage.
    pub trial: f32,
    /// An early jam that costs less than this much content is left to later moves.
    pub bearable_jam: f32,
    /// An overlap of so many times the sketches' slack is no jam: in an exact fit they overlap for good.
    pub harmless_slacks: f32,
    /// Whether copies that jam are moved apart. Otherwise the run goes back, or starts again.
    pub untangles: bool,
    /// Whether copies can wedge for good, so that a layout counts only once it has been made valid.
    pub wedges: bool,
    /// A run with no more work than this hardens and reports only at its end.
    pub brief: u64,
    /// The settings for telling apart layouts that differ only in their smallest gaps, where there are many such.
    pub fine: Option<&'static Self>,

    // Choosing a move.
    /// The share of moves that shake, and of the others the shares that swap and that turn. The rest relocate.
    pub shakes: f32,
    pub swaps: f32,
    pub turns: f32,
    /// How far a shake moves a copy, and the factor by which some shakes are weaker.
    pub jolt: f32,
    pub jolt_span: f32,
    /// A move starts from the most stressed of this many copies, each drawn by its content to the power `favour`.
    pub tournament: usize,
    pub favour: f32,
    /// Swapped items are at most this many places apart by size, and preferably within this ratio.
    pub swap_span: usize,
    pub swap_ratio: f32,
    /// A swap takes the most promising of this many pairs.
    pub swap_draws: usize,
    /// How many overlapped copies a move may relocate in turn.
    pub repairs: usize,

    // Finding a pose.
    /// Poses sampled around a given place and anywhere: for the moved copy, and for one that it overlaps.
    pub samples: Samples,
    pub repair_samples: Samples,
    /// The shares of near and of far samples that lie flush against another copy.
    pub near_docking: f32,
    pub far_docking: f32,
    /// The share of other turns that align a face.
    pub aligning: f32,
    /// Whether samples are shifted back inside the walls.
    pub nudges: bool,
    /// This many of the best samples get this many Levenberg-Marquardt steps.
    pub finalists: usize,
    pub refinements: usize,

    // Judging a move.
    /// Copies whose energy is worth less than this much content, before and after, move without any relaxation.
    pub idle: f32,
    /// A move is dropped if it raises the energy by more than this much content: at once, and after its neighbours
    /// have had a few steps to give way. If the first is infinite, neither applies.
    pub first_filter: f64,
    pub local_filter: f64,
    /// With more copies than `most_global`, a move is judged by its surroundings alone: at least `region` copies.
    pub most_global: usize,
    pub region: usize,
    /// Whether such a move's energy is counted afresh, because a pair's settles only over several evaluations.
    pub recounts: bool,
    /// A move is judged by the soft energy at 0, and by its extrapolation to no pressure at 1.
    pub extrapolation: f64,
    /// A descent ends when a few steps gain less than this share of the content.
    pub precision: f64,
    /// It is abandoned when this many times that gain would not be enough.
    pub patience: f64,
}

impl Tuning {
    /// The pressure and the temperature, so far along the schedule.
    pub fn at(&self, along: f32) -> [f32; 2] {
        [self.pressure, self.temperature].map(|[first, last]| first * (last / first).powf(along))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Samples {
    pub near: usize,
    pub far: usize,
}
