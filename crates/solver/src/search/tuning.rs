//! The constants of the search, for each family of shapes. Lengths are in units where the average item has content 1.

#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// At the start and at the end of an anneal; they fall geometrically.
    pub pressure: [f32; 2],
    pub temperature: [f32; 2],
    /// The depth beyond which an overlap's cost grows only linearly; 0 for never.
    pub softening: f32,
    /// An item's stiffness is its content to this power.
    pub stiffening: f32,
    /// How much stiffer the wall is than an item.
    pub wall: f32,
    /// Items grow by this times the pressure, to make up for being squeezed. Otherwise fixed walls seem too far apart.
    pub swelling: f32,
    /// How much of the way from a soft layout's energy to its content at no pressure a move is judged by.
    pub foresight: f64,
    /// How far an item may move before its neighbours are listed again.
    pub skin: f32,
    /// The share of the container that a start fills.
    pub start_density: f32,
    /// Whether items that jam are moved apart. Otherwise the run goes back, or starts again.
    pub untangles: bool,
    /// Whether a local move's energy is counted afresh, because a pair's settles only over several evaluations.
    pub recounts: bool,

    /// The share of moves that shake, and of the others the shares that swap and that turn. The rest relocate.
    pub shakes: f32,
    pub swaps: f32,
    pub turns: f32,
    /// How far a shake moves an item.
    pub jolt: f32,
    /// A move starts from the most stressed of this many items.
    pub contestants: usize,
    /// Swapped kinds are at most this many places apart by size, and preferably within this ratio.
    pub swap_span: usize,
    pub swap_ratio: f32,
    /// Poses sampled around a given place, and anywhere.
    pub near_samples: usize,
    pub far_samples: usize,
    /// The share of far samples that lie flush against another item, and of other turns that align a face.
    pub docking: f32,
    pub aligning: f32,
    /// The share of samples that are shifted back inside the walls.
    pub nudging: f32,
    /// Levenberg-Marquardt steps on the best samples.
    pub refinements: usize,
    /// How many overlapped items a move may relocate in turn.
    pub repairs: usize,
    pub repair_far: usize,
    pub repair_near: usize,
    pub worth_repair: f32,
    pub hopeless: f32,
    pub trial: f32,
    pub rivalry: f32,
    pub wariness: f64,
    pub favour: f32,
    pub settle: f32,
    pub warm: bool,
    pub bearable_jam: f32,
    pub vicinity: f32,
    pub homing: f32,
    pub near_docking: f32,
    pub draws: usize,
    pub finalists: usize,

    /// A move is dropped if it raises the energy by more than this much content: at once, and after its neighbours
    /// have had `local_iterations` to give way.
    pub first_filter: f64,
    pub local_filter: f64,
    pub local_iterations: usize,
    /// With more items than `most_global`, a move is judged by its surroundings alone: at least `region` items.
    pub most_global: usize,
    pub region: usize,
    /// A descent ends when a few steps gain less than this share of the content.
    pub precision: f64,
    /// It is abandoned when this many times that gain would not be enough.
    pub patience: f64,
}

impl Tuning {
    pub const POLYGONS: Self = Self {
        pressure: [0.03, 0.004],
        temperature: [0.25, 0.04],
        softening: 0.04,
        stiffening: 0.5,
        wall: 2.0,
        swelling: 0.0,
        foresight: 0.0,
        skin: 0.05,
        start_density: 0.85,
        untangles: false,
        recounts: false,
        shakes: 0.0,
        swaps: 0.5,
        turns: 0.15,
        jolt: 0.2,
        contestants: 2,
        swap_span: 1000,
        swap_ratio: 3.0,
        near_samples: 50,
        far_samples: 100,
        docking: 0.5,
        aligning: 0.8,
        nudging: 0.0,
        refinements: 6,
        repairs: 3,
        repair_far: 100,
        repair_near: 20,
        worth_repair: 0.01,
        hopeless: 100.0,
        trial: 100.0,
        rivalry: 0.7,
        wariness: 1.0,
        favour: 0.0,
        settle: 4.0,
        warm: false,
        bearable_jam: 0.5,
        vicinity: 0.5,
        homing: 0.2,
        near_docking: 0.2,
        draws: 1,
        finalists: 3,
        first_filter: 5.0,
        local_filter: 2.0,
        local_iterations: 8,
        most_global: 64,
        region: 10,
        precision: 5e-5,
        patience: 4.0,
    };

    /// Items that cannot turn freely give way less, so it takes more pressure to sort them.
    pub const STIFF_POLYGONS: Self = Self { pressure: [0.08, 0.012], temperature: [0.16, 0.025], ..Self::POLYGONS };

    pub const ORIENTED: Self = Self { pressure: [0.03, 0.002], near_samples: 12, far_samples: 30, favour: 0.4, contestants: 3, settle: 8.0, bearable_jam: 0.8, repair_far: 40, repair_near: 16, finalists: 2, refinements: 4, first_filter: 5.0, local_filter: 1.4, stiffening: 0.4, hopeless: 20.0, precision: 1e-4, ..Self::STIFF_POLYGONS };

    pub const POLYHEDRA: Self = Self {
        pressure: [0.018, 0.003],
        temperature: [0.2, 0.035],
        // Solids pierce each other too easily for a dense start, and too often to start again each time.
        start_density: 0.3,
        untangles: true,
        recounts: true,
        near_samples: 25,
        far_samples: 40,
        repair_far: 40,
        repair_near: 10,
        nudging: 1.0,
        repairs: 1,
        precision: 2e-4,
        ..Self::POLYGONS
    };

    pub const ELLIPSES: Self = Self {
        pressure: [0.08, 0.02],
        temperature: [0.05, 0.01],
        softening: 0.0,
        stiffening: 0.0,
        wall: 1.0,
        skin: 0.08,
        shakes: 0.05,
        swaps: 0.8,
        turns: 0.05,
        contestants: 1,
        swap_span: 3,
        swap_ratio: 10.0,
        near_samples: 4,
        far_samples: 10,
        docking: 0.0,
        aligning: 0.0,
        refinements: 2,
        repairs: 0,
        first_filter: f64::INFINITY,
        local_filter: f64::INFINITY,
        region: 16,
        precision: 1e-5,
        patience: 8.0,
        ..Self::POLYGONS
    };

    pub const BALLS: Self = Self {
        pressure: [0.03, 0.005],
        temperature: [0.08, 0.012],
        wall: 2.0,
        swelling: 1.0,
        near_samples: 0,
        far_samples: 20,
        turns: 0.0,
        precision: 3e-5,
        patience: 4.0,
        ..Self::ELLIPSES
    };

    pub const EQUAL_BALLS: Self = Self {
        temperature: [0.05, 0.01],
        foresight: 1.0,
        most_global: 400,
        region: 100,
        shakes: 0.5,
        jolt: 0.4,
        contestants: 3,
        precision: 1e-5,
        ..Self::BALLS
    };
}
