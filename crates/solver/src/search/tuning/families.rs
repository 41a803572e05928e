//! The settings of each family of shapes.

use super::{Samples, Tuning};

impl Tuning {
    pub const POLYGONS: Self = Self {
        softening: 0.085,
        stiffening: 0.45,
        wall: 2.0,
        swelling: 0.0,
        cushion: 0.0,
        cover: 0.0,
        skin: 0.05,
        pressure: [0.035, 0.003],
        temperature: [0.23, 0.02],
        start_density: 0.85,
        trial: 40.0,
        bearable_jam: 0.5,
        harmless_slacks: 4.0,
        untangles: false,
        wedges: false,
        brief: 1_000_000,
        fine: None,
        shakes: 0.0,
        swaps: 0.45,
        turns: 0.15,
        jolt: 0.2,
        jolt_span: 1.0,
        tournament: 3,
        favour: 0.2,
        swap_span: 1000,
        swap_ratio: 3.0,
        swap_draws: 2,
        repairs: 3,
        samples: Samples { near: 50, far: 55 },
        repair_samples: Samples { near: 16, far: 55 },
        near_docking: 0.2,
        far_docking: 0.5,
        aligning: 0.8,
        nudges: false,
        finalists: 3,
        refinements: 6,
        idle: 0.003,
        first_filter: 3.5,
        local_filter: 1.0,
        most_global: 64,
        region: 10,
        recounts: false,
        extrapolation: 0.0,
        precision: 1.2e-4,
        patience: 4.5,
    };

    /// Copies that cannot turn freely yield less, so it takes more pressure to sort them. They also jam more, which
    /// only hardening shows, so no run is too brief for that.
    pub const STIFF_POLYGONS: Self = Self {
        softening: 0.06,
        pressure: [0.07, 0.006],
        temperature: [0.16, 0.025],
        brief: 0,
        wedges: true,
        ..Self::POLYGONS
    };

    /// A few copies of one convex shape have nothing to swap. Their good layouts are near each other and close in
    /// value, so they are shaken, and kept cold.
    pub const EQUAL_POLYGONS: Self = Self {
        pressure: [0.05, 0.004],
        temperature: [0.03, 0.005],
        fine: Some(&Self::FINE_POLYGONS),
        jolt_span: 1.0,
        ..Self::FINE_POLYGONS
    };

    const FINE_POLYGONS: Self = Self {
        softening: 0.06,
        pressure: [0.01, 0.001],
        temperature: [0.06, 0.01],
        trial: f32::INFINITY,
        shakes: 0.5,
        jolt: 0.35,
        jolt_span: 6.0,
        first_filter: f64::INFINITY,
        ..Self::POLYGONS
    };

    /// Copies of one concave shape fit no hollow that a pressed layout has. They gain by turning where they are, and
    /// they freeze early.
    pub const EQUAL_CONCAVE_POLYGONS: Self = Self {
        pressure: [0.035, 0.013],
        temperature: [0.23, 0.06],
        turns: 0.92,
        repairs: 2,
        samples: Samples { near: 18, far: 25 },
        repair_samples: Samples { near: 16, far: 8 },
        first_filter: 2.0,
        local_filter: 0.5,
        region: 20,
        ..Self::POLYGONS
    };

    pub const ORIENTED: Self = Self {
        softening: 0.09,
        wall: 3.0,
        swelling: 0.7,
        pressure: [0.028, 0.002],
        temperature: [0.19, 0.012],
        trial: 25.0,
        swap_draws: 1,
        favour: 0.65,
        repairs: 4,
        samples: Samples { near: 12, far: 30 },
        repair_samples: Samples { near: 14, far: 40 },
        near_docking: 0.3,
        finalists: 2,
        refinements: 4,
        first_filter: 5.0,
        local_filter: 1.4,
        most_global: 100,
        precision: 8e-5,
        ..Self::STIFF_POLYGONS
    };

    /// Stiff, detailed parts wedge where they fit only as soft sketches. So they grow by more than they are squeezed
    /// and simplified, and the last pass takes that room back.
    pub const COARSE_STIFF_POLYGONS: Self = Self {
        softening: 0.1,
        stiffening: 0.55,
        swelling: 0.7,
        cushion: 0.004,
        cover: 0.7,
        harmless_slacks: 0.5,
        pressure: [0.035, 0.002],
        temperature: [0.11, 0.015],
        samples: Samples { near: 35, far: 70 },
        precision: 2e-4,
        ..Self::STIFF_POLYGONS
    };

    pub const COARSE_ORIENTED: Self = Self {
        swelling: 1.0,
        cushion: 0.004,
        cover: 0.7,
        harmless_slacks: 0.5,
        pressure: [0.018, 0.0025],
        temperature: [0.25, 0.03],
        ..Self::ORIENTED
    };

    /// The last pass only takes the pressure off.
    pub const CONTOURS: Self = Self { softening: 0.0, skin: 0.02, ..Self::POLYGONS };

    pub const POLYHEDRA: Self = Self {
        softening: 0.09,
        stiffening: 0.42,
        swelling: 0.2,
        pressure: [0.024, 0.0025],
        temperature: [0.19, 0.06],
        // Solids pierce each other too easily for a dense start, and too often to start again each time.
        start_density: 0.3,
        untangles: true,
        bearable_jam: 0.8,
        trial: 30.0,
        swaps: 0.25,
        favour: 0.25,
        swap_draws: 1,
        repairs: 2,
        samples: Samples { near: 24, far: 28 },
        repair_samples: Samples { near: 8, far: 20 },
        near_docking: 0.33,
        far_docking: 0.38,
        aligning: 0.95,
        nudges: true,
        finalists: 2,
        first_filter: 10.0,
        local_filter: 1.6,
        most_global: 36,
        recounts: true,
        precision: 3e-4,
        ..Self::POLYGONS
    };

    pub const ELLIPSES: Self = Self {
        softening: 0.0,
        stiffening: 0.0,
        wall: 0.8,
        skin: 0.08,
        pressure: [0.08, 0.02],
        temperature: [0.06, 0.014],
        trial: 100.0,
        shakes: 0.025,
        swaps: 0.86,
        turns: 0.05,
        tournament: 2,
        favour: 0.0,
        swap_span: 3,
        swap_ratio: 10.0,
        repairs: 0,
        samples: Samples { near: 4, far: 10 },
        far_docking: 0.0,
        aligning: 0.0,
        refinements: 2,
        idle: 1e-5,
        first_filter: f64::INFINITY,
        region: 16,
        precision: 1e-5,
        patience: 8.0,
        ..Self::POLYGONS
    };

    pub const BALLS: Self = Self {
        wall: 2.0,
        swelling: 1.0,
        pressure: [0.03, 0.005],
        temperature: [0.14, 0.014],
        trial: 40.0,
        shakes: 0.008,
        turns: 0.0,
        swap_draws: 4,
        samples: Samples { near: 0, far: 20 },
        precision: 3e-5,
        patience: 4.0,
        ..Self::ELLIPSES
    };

    /// Under pressure, the best of several starts is often not the best at none, so a run has only one.
    pub const EQUAL_BALLS: Self = Self {
        pressure: Self::BALLS.pressure,
        temperature: [0.07, 0.012],
        fine: Some(&Self::FINE_BALLS),
        jolt_span: 1.0,
        precision: 1e-5,
        ..Self::FINE_BALLS
    };

    const FINE_BALLS: Self = Self {
        pressure: [0.01, 2e-5],
        temperature: [0.07, 2e-4],
        trial: f32::INFINITY,
        shakes: 0.5,
        jolt: 0.4,
        jolt_span: 6.0,
        tournament: 3,
        most_global: 400,
        region: 100,
        extrapolation: 1.0,
        precision: 2e-6,
        ..Self::BALLS
    };
}
