//! The current node: the steps that lead to it, and the linear program that they make.

use super::figure::Figure;
use super::model::{Model, position};
use super::sector::{Meeting, Sector};
use super::{Pieces, Step, TOUCHING};
use crate::tree::simplex::{Basis, Program, Row};
use crate::tree::{ForeignSubtree, SLACK};

/// Only this many of the deepest ancestors keep their optimum as a warm start, which bounds the memory.
const KEPT_BASES: usize = 64;
/// What looking at two pieces counts as.
const MEETING_OPERATIONS: u64 = 100;

pub struct Node {
    pub program: Program,
    levels: Vec<Level>,
    /// The figure of each copy, once it is chosen.
    figures: Vec<Option<usize>>,
    /// For each two pieces, the level that last narrowed their offset.
    sectors: Vec<Option<usize>>,
    /// Where each copy's pieces start in the count of all, and lastly that count.
    first_pieces: Vec<usize>,
}

struct Level {
    step: Step,
    /// The number of rows, and the entry of `sectors`, before the step.
    rows: usize,
    replaced: Option<usize>,
    optimum: Option<Basis>,
}

pub struct Overlap {
    pieces: Pieces,
    pub depth: f64,
}

impl Node {
    pub fn new(model: &Model) -> Self {
        let copies = 0..model.items.len();
        let mut first_pieces = vec![0];
        copies.clone().for_each(|copy| first_pieces.push(first_pieces[copy] + model.pieces(copy)));
        let mut node = Self {
            program: model.program(),
            levels: Vec::new(),
            sectors: vec![None; first_pieces[copies.end].pow(2)],
            figures: copies.map(|copy| (model.figures(copy).len() == 1).then_some(0)).collect(),
            first_pieces,
        };
        node.add(model.root_rows());
        node
    }

    pub fn enter(&mut self, model: &Model, depth: usize, step: Step) -> Result<(), ForeignSubtree> {
        while let Some(level) = (self.levels.len() > depth).then(|| self.levels.pop()).flatten() {
            self.program.rows.truncate(level.rows);
            match level.step {
                Step::Root => {}
                Step::Turn { copy, .. } => self.figures[copy] = None,
                Step::Part { pieces, .. } => *self.sector_level(pieces) = level.replaced,
            }
        }
        let mut level = Level { step, rows: self.program.rows.len(), replaced: None, optimum: None };
        match step {
            Step::Root => {}
            Step::Turn { copy, figure } => {
                let is_open = self.figures.get(copy) == Some(&None);
                let chosen = is_open.then(|| model.figures(copy).get(figure)).flatten().ok_or(ForeignSubtree)?;
                self.figures[copy] = Some(figure);
                self.add(model.wall_rows(copy, std::slice::from_ref(chosen)));
            }
            Step::Part { pieces: pieces @ Pieces { copies, parts }, sector } => {
                if (0..2).any(|side| copies[side] >= model.items.len() || parts[side] >= model.pieces(copies[side])) {
                    return Err(ForeignSubtree);
                }
                level.replaced = self.sector_level(pieces).replace(depth);
                self.add(sector.relaxation(model.clearance(copies)).map(|half| model.offset_row(copies, half)));
            }
        }
        self.levels.push(level);
        Ok(())
    }

    pub fn figure<'a>(&self, model: &'a Model, copy: usize) -> Option<&'a Figure> {
        self.figures[copy].map(|figure| &model.figures(copy)[figure])
    }

    /// The optimum of the nearest ancestor that has kept one.
    pub fn warm_start(&self) -> Basis {
        let kept = self.levels.iter().rev().find_map(|level| level.optimum.clone());
        kept.unwrap_or_else(|| self.program.corner())
    }

    /// Keeps this node's optimum for its children.
    pub fn keep(&mut self, optimum: Basis) {
        let depth = self.levels.len() - 1;
        self.levels[depth].optimum = Some(optimum);
        if let Some(ancestor) = depth.checked_sub(KEPT_BASES) {
            self.levels[ancestor].optimum = None;
        }
    }

    /// Stops each copy that sticks out of a round container by more than `excess`. Says whether there was one.
    pub fn add_tangents(&mut self, model: &Model, basis: &Basis, excess: f64) -> bool {
        let rows = self.program.rows.len();
        for copy in 0..self.figures.len() {
            let tangent = self.figure(model, copy).map(|figure| model.tangent(copy, figure, &basis.point));
            self.add(tangent.filter(|(out, _)| *out > excess).map(|(_, row)| row));
            self.program.operations += MEETING_OPERATIONS * model.pieces(copy) as u64;
        }
        self.program.rows.len() > rows
    }

    /// The two pieces that overlap most, of the copies whose angle is chosen.
    pub fn worst_overlap(&mut self, model: &Model, point: &[f64]) -> Option<Overlap> {
        let (mut worst, mut meetings): (Option<Overlap>, u64) = (None, 1);
        let scale = model.scale(point);
        let chosen = |end: usize| (0..end).filter_map(|copy| Some((copy, self.figure(model, copy)?)));
        for (second, b) in chosen(self.figures.len()) {
            for (first, a) in chosen(second) {
                let (copies, offset) = ([first, second], position(point, second) - position(point, first));
                let clearance = model.clearance(copies);
                let apart =
                    (offset + scale * (b.bounds.0 - a.bounds.1)).max(scale * (a.bounds.0 - b.bounds.1) - offset);
                if clearance - apart.max_element() <= worst.as_ref().map_or(TOUCHING, |worst| worst.depth) {
                    continue;
                }
                for parts in (0..a.parts.len()).flat_map(|i| (0..b.parts.len()).map(move |j| [i, j])) {
                    let meeting = Meeting { parts: [&a.parts[parts[0]], &b.parts[parts[1]]], clearance, offset, scale };
                    let (pieces, beyond) =
                        (Pieces { copies, parts }, worst.as_ref().map_or(TOUCHING, |worst| worst.depth));
                    worst = meeting.depth(self.sector(pieces), beyond).map(|depth| Overlap { pieces, depth }).or(worst);
                    meetings += 1;
                }
            }
        }
        self.program.operations += MEETING_OPERATIONS * meetings;
        worst
    }

    /// The ways to part two overlapping pieces.
    pub fn partings(&self, model: &Model, overlap: &Overlap, point: &[f64]) -> Vec<Step> {
        let pieces @ Pieces { copies, parts } = overlap.pieces;
        let [Some(a), Some(b)] = copies.map(|copy| self.figure(model, copy)) else { return Vec::new() };
        let meeting = Meeting {
            parts: [&a.parts[parts[0]], &b.parts[parts[1]]],
            clearance: model.clearance(copies),
            offset: position(point, copies[1]) - position(point, copies[0]),
            scale: model.scale(point),
        };
        meeting.split(self.sector(pieces)).into_iter().map(|sector| Step::Part { pieces, sector }).collect()
    }

    fn add(&mut self, rows: impl IntoIterator<Item = Row>) {
        self.program.rows.extend(rows.into_iter().map(|row| row.relaxed(SLACK)));
    }

    fn sector(&self, pieces: Pieces) -> Option<Sector> {
        match self.levels[self.sectors[self.index(pieces)]?].step {
            Step::Part { sector, .. } => Some(sector),
            _ => None,
        }
    }

    fn sector_level(&mut self, pieces: Pieces) -> &mut Option<usize> {
        let index = self.index(pieces);
        &mut self.sectors[index]
    }

    fn index(&self, Pieces { copies, parts }: Pieces) -> usize {
        let [first, second] = [0, 1].map(|side| self.first_pieces[copies[side]] + parts[side]);
        first * self.first_pieces[self.figures.len()] + second
    }
}
