//! The spaces that copies have bridged over on a height map. Later, smaller copies may still fit into them.

use super::footprint::Column;

#[derive(Clone)]
pub struct Cavities {
    /// For each cell, the floor and the roof of each cavity, the lowest first.
    of_cells: Vec<Vec<(f32, f32)>>,
    /// Lower ones are forgotten.
    least_height: f32,
    pub count: usize,
}

impl Cavities {
    pub fn new(cells: usize, least_height: f32) -> Self {
        Self { of_cells: vec![Vec::new(); cells], least_height, count: 0 }
    }

    pub fn at(&self, cell: usize) -> &[(f32, f32)] {
        &self.of_cells[cell]
    }

    /// It must not overlap a known one.
    pub fn add(&mut self, cell: usize, floor: f32, roof: f32) {
        if roof - floor >= self.least_height {
            let cavities = &mut self.of_cells[cell];
            cavities.insert(cavities.partition_point(|(other, _)| *other < floor), (floor, roof));
            self.count += 1;
        }
    }

    /// Takes a range out of the cavity that holds its middle.
    pub fn occupy(&mut self, cell: usize, bottom: f32, top: f32) {
        let holds = |(floor, roof): &(f32, f32)| (*floor..=*roof).contains(&bottom.midpoint(top));
        if let Some(index) = self.of_cells[cell].iter().position(holds) {
            let (floor, roof) = self.of_cells[cell].remove(index);
            self.count -= 1;
            self.add(cell, floor, bottom);
            self.add(cell, top, roof);
        }
    }

    /// The least height from `from` up at which the column, with so much headroom, lies in a cavity of the cell.
    pub fn rest(&self, cell: usize, column: &Column, from: f32, headroom: f32) -> Option<f32> {
        self.of_cells[cell].iter().find_map(|(floor, roof)| {
            let rest = from.max(floor - column.bottom);
            (rest + column.top + headroom <= *roof).then_some(rest)
        })
    }
}
