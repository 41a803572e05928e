//! The policy's random numbers. They are written out because seeds must never change with a dependency.

/// A SplitMix64 generator.
pub struct Draws(u64);

const INCREMENT: u64 = 0x9e37_79b9_7f4a_7c15;

/// The seed of the start with this index.
pub fn seed_of(study: u64, index: u64) -> u64 {
    Draws(Draws(study).next().wrapping_add(index)).next()
}

impl Draws {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// From 0 up to, but not, 1.
    pub fn share(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// One of the choices, by its weight; `None` if none has any.
    pub fn choose<T>(&mut self, choices: impl Iterator<Item = (T, f64)> + Clone) -> Option<T> {
        let mut left = self.share() * choices.clone().map(|(_, weight)| weight).sum::<f64>();
        let mut chosen = None;
        for (choice, weight) in choices.filter(|(_, weight)| *weight > 0.0) {
            chosen = Some(choice);
            left -= weight;
            if left < 0.0 {
                break;
            }
        }
        chosen
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(INCREMENT);
        let value = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        value ^ (value >> 31)
    }
}
