//! The current node: the decisions that lead to it, and the linear program that they make.

use super::formulation::{Formulation, position};
use super::orientation::Orientation;
use super::sector::{Encounter, Sector};
use super::{Decision, PiecePair, TOUCHING};
use crate::tree::simplex::{Basis, LinearProgram, Row};
use crate::tree::{ForeignSubtree, SLACK};

/// Only this many of the deepest ancestors keep their optimum as a warm start, which bounds the memory.
const KEPT_BASES: usize = 64;
/// What looking at two pieces counts as.
const ENCOUNTER_OPERATIONS: u64 = 100;

pub struct Node {
    pub program: LinearProgram,
    /// From the root down to this node.
    path: Vec<Ancestor>,
    /// The orientation of each copy, once it is chosen.
    orientations: Vec<Option<usize>>,
    /// For each two pieces, the depth of the decision that last narrowed their offset.
    sectors: Vec<Option<usize>>,
    /// Where each copy's pieces start in the count of all, and lastly that count.
    first_pieces: Vec<usize>,
}

struct Ancestor {
    decision: Decision,
    /// The number of rows, and the entry of `sectors`, before the decision.
    rows: usize,
    replaced: Option<usize>,
    optimum: Option<Basis>,
}

pub struct Overlap {
    pair: PiecePair,
    /// The penetration depth.
    pub depth: f64,
}

impl Node {
    pub fn new(formulation: &Formulation) -> Self {
        let copies = 0..formulation.items.len();
        let mut first_pieces = vec![0];
        copies.clone().for_each(|copy| first_pieces.push(first_pieces[copy] + formulation.pieces(copy)));
        let mut node = Self {
            program: formulation.program(),
            path: Vec::new(),
            sectors: vec![None; first_pieces[copies.end].pow(2)],
            orientations: copies.map(|copy| (formulation.orientations(copy).len() == 1).then_some(0)).collect(),
            first_pieces,
        };
        node.add(formulation.root_rows());
        node
    }

    pub fn enter(&mut self, formulation: &Formulation, depth: usize, decision: Decision) -> Result<(), ForeignSubtree> {
        while let Some(ancestor) = (self.path.len() > depth).then(|| self.path.pop()).flatten() {
            self.program.rows.truncate(ancestor.rows);
            match ancestor.decision {
                Decision::Root => {}
                Decision::Turn { copy, .. } => self.orientations[copy] = None,
                Decision::Separate { pair, .. } => *self.sector_depth(pair) = ancestor.replaced,
            }
        }
        let mut ancestor = Ancestor { decision, rows: self.program.rows.len(), replaced: None, optimum: None };
        match decision {
            Decision::Root => {}
            Decision::Turn { copy, orientation } => {
                let is_open = self.orientations.get(copy) == Some(&None);
                let chosen =
                    is_open.then(|| formulation.orientations(copy).get(orientation)).flatten().ok_or(ForeignSubtree)?;
                self.orientations[copy] = Some(orientation);
                self.add(formulation.wall_rows(copy, std::slice::from_ref(chosen)));
            }
            Decision::Separate { pair: pair @ PiecePair { copies, pieces }, sector } => {
                if (0..2).any(|side| {
                    copies[side] >= formulation.items.len() || pieces[side] >= formulation.pieces(copies[side])
                }) {
                    return Err(ForeignSubtree);
                }
                ancestor.replaced = self.sector_depth(pair).replace(depth);
                self.add(
                    sector.relaxation(formulation.clearance(copies)).map(|half| formulation.offset_row(copies, half)),
                );
            }
        }
        self.path.push(ancestor);
        Ok(())
    }

    pub fn orientation<'a>(&self, formulation: &'a Formulation, copy: usize) -> Option<&'a Orientation> {
        self.orientations[copy].map(|orientation| &formulation.orientations(copy)[orientation])
    }

    /// The optimum of the nearest ancestor that has kept one.
    pub fn warm_start(&self) -> Basis {
        let kept = self.path.iter().rev().find_map(|ancestor| ancestor.optimum.clone());
        kept.unwrap_or_else(|| self.program.corner())
    }

    /// Keeps this node's optimum for its children.
    pub fn keep(&mut self, optimum: Basis) {
        let depth = self.path.len() - 1;
        self.path[depth].optimum = Some(optimum);
        if let Some(ancestor) = depth.checked_sub(KEPT_BASES) {
            self.path[ancestor].optimum = None;
        }
    }

    /// Stops each copy that sticks out of a round container by more than `excess`. Says whether there was one.
    pub fn add_tangents(&mut self, formulation: &Formulation, basis: &Basis, excess: f64) -> bool {
        let rows = self.program.rows.len();
        for copy in 0..self.orientations.len() {
            let tangent = self
                .orientation(formulation, copy)
                .map(|orientation| formulation.tangent(copy, orientation, &basis.point));
            self.add(tangent.filter(|(out, _)| *out > excess).map(|(_, row)| row));
            self.program.operations += ENCOUNTER_OPERATIONS * formulation.pieces(copy) as u64;
        }
        self.program.rows.len() > rows
    }

    /// The two pieces that overlap most, of the copies whose angle is chosen.
    pub fn worst_overlap(&mut self, formulation: &Formulation, point: &[f64]) -> Option<Overlap> {
        let mut worst: Option<Overlap> = None;
        let mut encounters = 1;
        let scale = formulation.scale(point);
        let chosen = |end: usize| (0..end).filter_map(|copy| Some((copy, self.orientation(formulation, copy)?)));
        for (second, b) in chosen(self.orientations.len()) {
            for (first, a) in chosen(second) {
                let copies = [first, second];
                let offset = position(point, second) - position(point, first);
                let clearance = formulation.clearance(copies);
                let apart =
                    (offset + scale * (b.bounds.0 - a.bounds.1)).max(scale * (a.bounds.0 - b.bounds.1) - offset);
                if clearance - apart.max_element() <= worst.as_ref().map_or(TOUCHING, |worst| worst.depth) {
                    continue;
                }
                for pieces in (0..a.pieces.len()).flat_map(|i| (0..b.pieces.len()).map(move |j| [i, j])) {
                    let encounter =
                        Encounter { pieces: [&a.pieces[pieces[0]], &b.pieces[pieces[1]]], clearance, offset, scale };
                    let pair = PiecePair { copies, pieces };
                    let beyond = worst.as_ref().map_or(TOUCHING, |worst| worst.depth);
                    worst = encounter.depth(self.sector(pair), beyond).map(|depth| Overlap { pair, depth }).or(worst);
                    encounters += 1;
                }
            }
        }
        self.program.operations += ENCOUNTER_OPERATIONS * encounters;
        worst
    }

    /// The ways to part two overlapping pieces.
    pub fn separations(&self, formulation: &Formulation, overlap: &Overlap, point: &[f64]) -> Vec<Decision> {
        let pair @ PiecePair { copies, pieces } = overlap.pair;
        let [Some(a), Some(b)] = copies.map(|copy| self.orientation(formulation, copy)) else { return Vec::new() };
        let encounter = Encounter {
            pieces: [&a.pieces[pieces[0]], &b.pieces[pieces[1]]],
            clearance: formulation.clearance(copies),
            offset: position(point, copies[1]) - position(point, copies[0]),
            scale: formulation.scale(point),
        };
        encounter.split(self.sector(pair)).into_iter().map(|sector| Decision::Separate { pair, sector }).collect()
    }

    fn add(&mut self, rows: impl IntoIterator<Item = Row>) {
        self.program.rows.extend(rows.into_iter().map(|row| row.relaxed(SLACK)));
    }

    fn sector(&self, pair: PiecePair) -> Option<Sector> {
        match self.path[self.sectors[self.index(pair)]?].decision {
            Decision::Separate { sector, .. } => Some(sector),
            _ => None,
        }
    }

    fn sector_depth(&mut self, pair: PiecePair) -> &mut Option<usize> {
        let index = self.index(pair);
        &mut self.sectors[index]
    }

    fn index(&self, PiecePair { copies, pieces }: PiecePair) -> usize {
        let [first, second] = [0, 1].map(|side| self.first_pieces[copies[side]] + pieces[side]);
        first * self.first_pieces[self.orientations.len()] + second
    }
}
