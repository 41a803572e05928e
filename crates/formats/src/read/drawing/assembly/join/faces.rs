//! Chooses the outlines among the faces of a network.

use std::collections::{BTreeSet, HashSet};

use phipack_geometry::SortByNumber;

use super::network::Network;
use super::{Joiner, Strand};
use crate::read::drawing::assembly::groups::Groups;
use crate::read::drawing::assembly::report::Remark;

/// A face with less than this share of the largest one's area lies between lines that were meant as one.
const SLIVER: f64 = 0.005;
/// A loop smaller than a square of so many hairlines is a knot in an open curve.
const LARGEST_KNOT: f64 = 3.0;

impl Joiner<'_> {
    /// Keeps the outlines that the strands enclose, and returns what is left of them; `None` if they enclose nothing.
    pub(super) fn close_faces(&mut self, strands: &[Strand], gap: f64) -> Result<Option<Vec<Strand>>, String> {
        let Some(network) = Network::new(strands, gap)? else { return Ok(None) };
        let cycles = network.cycles();
        // Cycles that share links make a block, with one rim around its faces.
        let mut blocks = Groups::new(cycles.len());
        let mut users = vec![None; network.links.len()];
        for (index, cycle) in cycles.iter().enumerate() {
            cycle.iter().for_each(|step| blocks.unite(index, *users[step / 2].get_or_insert(index)));
        }
        let mut is_used = vec![false; network.links.len()];
        for block in blocks.sets() {
            let mut faces: Vec<&[usize]> = block.iter().map(|&index| &cycles[index][..]).collect();
            faces.sort_by_number(|face| network.area(face));
            let rim = faces.remove(0);
            if self.is_knot(network.area(rim)) {
                continue;
            }
            let parts = if self.keeps_together { Vec::new() } else { parts(&network, rim, &faces) };
            let is_split = parts.len() > 1;
            let at = network.links[rim[0] / 2].strand.curve.ends()[0];
            self.report.tally(if is_split { Remark::SHARED_EDGE } else { Remark::JUNCTION }, at);
            for cycle in if is_split { parts } else { vec![rim] } {
                cycle.iter().for_each(|step| is_used[step / 2] = true);
                let link = |&step: &usize| Strand { is_rim: !is_split && faces.len() > 1, ..network.walked(step) };
                self.keep(cycle.iter().map(link).collect());
            }
        }
        Ok(is_used.contains(&true).then(|| network.without(&is_used)))
    }

    pub(super) fn is_knot(&self, area: f64) -> bool {
        area.abs() <= (LARGEST_KNOT * self.hairline).powi(2)
    }
}

/// The faces that are parts of their own, if the lines between them are plainly cuts: drawn by the pens of the rim,
/// and either twice, or from corner to corner. Any other line may be a fold.
fn parts<'a>(network: &Network, rim: &[usize], faces: &[&'a [usize]]) -> Vec<&'a [usize]> {
    let strand = |link: usize| &network.links[link].strand;
    let outer: HashSet<usize> = rim.iter().map(|step| step / 2).collect();
    let steps = || faces.iter().flat_map(|face| face.iter());
    let inner: HashSet<usize> = steps().map(|step| step / 2).filter(|link| !outer.contains(link)).collect();
    let nodes: HashSet<usize> = steps().map(|&step| network.node(step)).collect();
    // Euler's formula fails where lines cross without a junction.
    let is_plane = faces.len() + nodes.len() == outer.len() + inner.len() + 1;
    let pens: BTreeSet<_> = outer.iter().map(|&link| strand(link).curve.pen().operation()).collect();
    let is_cut = |&link: &usize| pens.contains(&strand(link).curve.pen().operation());
    let is_doubled = |&link: &usize| strand(link).is_doubled;
    let has_doubles = inner.iter().any(is_doubled) && !outer.iter().all(is_doubled);
    let has_tees = inner.iter().any(|&link| network.links[link].nodes.iter().any(|&node| network.is_tee[node]));
    if !is_plane || !inner.iter().all(is_cut) || (has_tees && !has_doubles) {
        return Vec::new();
    }
    // Where each part has all its own lines, a face within single lines is the waste between parts.
    let is_material =
        |face: &[usize]| !has_doubles || face.iter().any(|step| outer.contains(&(step / 2)) || is_doubled(&(step / 2)));
    let largest = faces.last().map_or(0.0, |face| network.area(face));
    faces.iter().copied().filter(|face| network.area(face) > SLIVER * largest && is_material(face)).collect()
}
