//! Parts the items of a valid packing, by sequential linear programming on its contacts.

mod freedom;
mod pieces;
mod program;
mod scene;

use phipack_model::{Layout, Problem, Solution, check};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use self::pieces::Pieces;
use self::program::Aim;
use self::scene::Scene;
use crate::{Unproven, prove};

// Lengths are shares of a layout's largest coordinate.
/// The gap that the first step aims at. The proof needs about as much.
const FIRST_MARGIN: f64 = 4.0 * f64::EPSILON;
/// The margin doubles with each.
const MOST_STEPS: i32 = 8;
/// The most that an unknown changes in a step: a multiple of the worst shortfall, and a length.
const TRUST: f64 = 1e3;
const LONGEST_STEP: f64 = 1e-4;
/// A straight row of discs between two walls makes room only by buckling, which no linear step begins. So a packing
/// that stays stuck is shaken by each of these in turn. The first is about the square root of the margin.
const SHAKES: [f64; 3] = [1e-7, 1e-6, 1e-5];

/// A solution next to a valid one, which has passed both [`prove`] and the ordinary check. One that is strict already
/// stays as it is.
pub fn make_strict(problem: &Problem, solution: &Solution) -> Result<Solution, Unproven> {
    let verdict = prove(problem, solution);
    if !matches!(verdict, Err(Unproven::Contacts(_))) {
        return verdict.map(|()| solution.clone());
    }
    let repair = Repair { problem, pieces: problem.items.iter().map(|item| Pieces::of(&item.shape)).collect() };
    // The cheapest step would straighten a shaken row again.
    let after_shake = |shake| repair.parted(repair.shaken(solution, shake), Aim::Nearest).ok();
    let strict = repair.parted(solution.clone(), Aim::Cheapest);
    let strict = strict.or_else(|stuck| SHAKES.into_iter().find_map(after_shake).ok_or(stuck))?;
    check(problem, &strict).map_err(|violations| Unproven::Rule(violations[0].message.clone()))?;
    Ok(strict)
}

struct Repair<'a> {
    problem: &'a Problem,
    /// Of each item.
    pieces: Vec<Pieces>,
}

impl Repair<'_> {
    fn parted(&self, mut solution: Solution, aim: Aim) -> Result<Solution, Unproven> {
        let mut steps = 0;
        loop {
            let margin = FIRST_MARGIN * 2_f64.powi(steps);
            solution.layouts = solution.layouts.iter().map(|layout| self.step(layout, margin, aim)).collect();
            steps += 1;
            match prove(self.problem, &solution) {
                Err(_) if steps < MOST_STEPS => {}
                verdict => return verdict.map(|()| solution),
            }
        }
    }

    fn step(&self, layout: &Layout, margin: f64, aim: Aim) -> Layout {
        let scene = Scene::new(self.problem, layout, &self.pieces);
        let margin = margin * scene.extent;
        let shortfall = scene.program(margin, margin).shortfall();
        let trust = (TRUST * shortfall).min(LONGEST_STEP * scene.extent);
        scene.program(margin, trust).solve(aim, trust).map_or_else(|| layout.clone(), |step| scene.after(&step))
    }

    fn shaken(&self, solution: &Solution, shake: f64) -> Solution {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        let shaken = |layout| Scene::new(self.problem, layout, &self.pieces).shaken(shake, &mut random);
        Solution { layouts: solution.layouts.iter().map(shaken).collect() }
    }
}
