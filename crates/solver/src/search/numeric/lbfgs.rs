//! Limited-memory BFGS (Liu and Nocedal 1989), with a line search that backtracks until Armijo's condition holds.

use super::lanes::{Block, Instructions, Kernel, Lanes};

const MEMORY: usize = 6;
/// Progress is judged after this many iterations.
const STRIDE: usize = 4;
/// No variable changes by more than this in one step, so that copies do not jump through each other.
const LONGEST_STEP: f32 = 0.3;
/// About the inverse of a copy's stiffness among its neighbours.
const FIRST_STEP: f32 = 0.15;

/// A step must gain this share of what its slope promises. If not, it is shortened by a factor, at most so often.
const SUFFICIENT_DECREASE: f32 = 1e-4;
const BACKTRACK: f32 = 0.3;
const MOST_BACKTRACKS: usize = 7;

/// When to stop.
#[derive(Clone, Copy, Debug)]
pub struct Stopping {
    pub iterations: usize,
    /// Stop once a stride gains less than this.
    pub gain: f64,
    /// Give up once `patience` more strides at the present pace would not get below this.
    pub cutoff: f64,
    pub patience: f64,
}

/// The minimiser's buffers, kept between calls so that it does not allocate.
pub struct Lbfgs {
    instructions: Instructions,
    point: Vec<Block>,
    gradient: Vec<Block>,
    trial: Vec<Block>,
    trial_gradient: Vec<Block>,
    direction: Vec<Block>,
    steps: [Vec<Block>; MEMORY],
    changes: [Vec<Block>; MEMORY],
    curvatures: [f32; MEMORY],
    remembered: usize,
    scale: f32,
}

impl Stopping {
    /// Goes on for as long as it gains.
    pub fn at_rest(iterations: usize, gain: f64) -> Self {
        Self { iterations, gain, cutoff: f64::INFINITY, patience: 0.0 }
    }
}

impl Lbfgs {
    pub fn new(instructions: Instructions) -> Self {
        Self {
            instructions,
            point: Vec::new(),
            gradient: Vec::new(),
            trial: Vec::new(),
            trial_gradient: Vec::new(),
            direction: Vec::new(),
            steps: Default::default(),
            changes: Default::default(),
            curvatures: [0.0; MEMORY],
            remembered: 0,
            scale: FIRST_STEP,
        }
    }

    /// Minimises `function(point, gradient)` from the origin, and returns its first and its last value.
    /// The last call of `function` is at the point reached.
    pub fn minimise(
        &mut self,
        variables: usize,
        stopping: Stopping,
        mut function: impl FnMut(&[f32], &mut [f32]) -> f64,
    ) -> (f64, f64) {
        let buffers =
            [&mut self.point, &mut self.gradient, &mut self.trial, &mut self.trial_gradient, &mut self.direction];
        // The history is cleared too: its buffers become gradients, whose lanes beyond the variables must be 0.
        for buffer in buffers.into_iter().chain(&mut self.steps).chain(&mut self.changes) {
            buffer.clear();
            buffer.resize(variables.div_ceil(8), [0.0; 8]);
        }
        (self.remembered, self.scale) = (0, FIRST_STEP);
        let first = function(self.point.as_flattened(), self.gradient.as_flattened_mut());
        let (mut value, mut earlier) = (first, first);
        for iteration in 1..=stopping.iterations {
            if iteration % STRIDE == 0 {
                let gain = earlier - value;
                if gain < stopping.gain || value - stopping.patience * gain > stopping.cutoff {
                    break;
                }
                earlier = value;
            }
            let (slope, largest) = self.instructions.run(Direction(self));
            if !slope.is_finite() || slope <= 1e-20 {
                break;
            }
            match self.line_search(value, slope, (LONGEST_STEP / largest).min(1.0), &mut function) {
                Some(lower) => {
                    value = lower;
                    self.instructions.run(Remember(self));
                    std::mem::swap(&mut self.point, &mut self.trial);
                    std::mem::swap(&mut self.gradient, &mut self.trial_gradient);
                }
                None => {
                    function(self.point.as_flattened(), self.gradient.as_flattened_mut());
                    if std::mem::take(&mut self.remembered) == 0 {
                        break;
                    }
                    self.scale = FIRST_STEP;
                }
            }
        }
        (first, value)
    }

    fn line_search(
        &mut self,
        value: f64,
        slope: f32,
        mut step: f32,
        function: &mut impl FnMut(&[f32], &mut [f32]) -> f64,
    ) -> Option<f64> {
        for _ in 0..MOST_BACKTRACKS {
            let along = self.point.as_flattened().iter().zip(self.direction.as_flattened());
            for (trial, (point, direction)) in self.trial.as_flattened_mut().iter_mut().zip(along) {
                *trial = point - step * direction;
            }
            let reached = function(self.trial.as_flattened(), self.trial_gradient.as_flattened_mut());
            if reached <= value - f64::from(SUFFICIENT_DECREASE * step * slope) {
                return Some(reached);
            }
            step *= BACKTRACK;
        }
        None
    }
}

/// The two-loop recursion. Gives the slope along the direction, and its largest entry.
struct Direction<'a>(&'a mut Lbfgs);

impl Kernel for Direction<'_> {
    type Output = (f32, f32);

    #[inline(always)]
    fn run<L: Lanes>(self) -> (f32, f32) {
        let Lbfgs { gradient, direction, steps, changes, curvatures, remembered, scale, .. } = self.0;
        let known = remembered.saturating_sub(MEMORY)..*remembered;
        let mut weights = [0.0; MEMORY];
        direction.copy_from_slice(gradient);
        for slot in known.clone().rev().map(|age| age % MEMORY) {
            weights[slot] = curvatures[slot] * dot::<L>(&steps[slot], direction);
            add_scaled::<L>(direction, -weights[slot], &changes[slot]);
        }
        for block in direction.iter_mut() {
            *block = (L::load(block) * L::splat(*scale)).store();
        }
        for slot in known.map(|age| age % MEMORY) {
            let weight = weights[slot] - curvatures[slot] * dot::<L>(&changes[slot], direction);
            add_scaled::<L>(direction, weight, &steps[slot]);
        }
        let mut lowest = L::splat(0.0);
        for block in direction.iter() {
            lowest = lowest.min(L::load(block)).min(L::splat(0.0) - L::load(block));
        }
        (dot::<L>(gradient, direction), -lowest.least().store()[0])
    }
}

/// Stores the last step and the change of the gradient, if they show positive curvature.
struct Remember<'a>(&'a mut Lbfgs);

impl Kernel for Remember<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let Lbfgs { point, gradient, trial, trial_gradient, steps, changes, curvatures, remembered, scale, .. } =
            self.0;
        let (mut product, mut square) = (L::splat(0.0), L::splat(0.0));
        // The old point and gradient are no longer needed, so they take the differences.
        for ((step, change), (trial, trial_gradient)) in
            point.iter_mut().zip(gradient.iter_mut()).zip(trial.iter().zip(trial_gradient.iter()))
        {
            let (moved, changed) = (L::load(trial) - L::load(step), L::load(trial_gradient) - L::load(change));
            (product, square) = (product + moved * changed, square + changed * changed);
            (*step, *change) = (moved.store(), changed.store());
        }
        if product.sum() > 1e-25 {
            let slot = *remembered % MEMORY;
            std::mem::swap(&mut steps[slot], point);
            std::mem::swap(&mut changes[slot], gradient);
            (curvatures[slot], *scale) = (1.0 / product.sum(), product.sum() / square.sum());
            *remembered += 1;
        }
    }
}

#[inline(always)]
fn dot<L: Lanes>(first: &[Block], second: &[Block]) -> f32 {
    let mut sum = L::splat(0.0);
    for (first, second) in first.iter().zip(second) {
        sum = sum + L::load(first) * L::load(second);
    }
    sum.sum()
}

#[inline(always)]
fn add_scaled<L: Lanes>(target: &mut [Block], factor: f32, source: &[Block]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target = (L::load(target) + L::splat(factor) * L::load(source)).store();
    }
}
