//! Joins loose curves into closed ones. Tidy outlines only need their ends chained. What is left is cut where it
//! meets (`junctions`), and the `faces` of that network are the other outlines, with the `annexes` of closed ones.

mod annexes;
mod chain;
mod faces;
mod junctions;
mod network;

use std::collections::BTreeMap;

pub(super) use self::annexes::annexes;
use super::report::{Remark, Report};
use crate::artwork::Curve;

/// Ends are chained within these shares of the gap in turn, so that lines shorter than the gap keep their order.
const REACHES: [f64; 3] = [1e-3, 3e-2, 1.0];

/// How far apart ends may be.
#[derive(Clone, Copy)]
pub(crate) struct Gaps {
    /// Within this, points count as one.
    pub tolerance: f64,
    /// An outline that would stay open is bridged over this much.
    pub hairline: f64,
}

/// A curve on its way to being joined.
#[derive(Clone)]
pub(crate) struct Strand {
    pub curve: Curve,
    /// The place in the drawing of its first curve.
    pub order: usize,
    /// Whether it was drawn more than once.
    is_doubled: bool,
    /// Whether it is the rim of a network with more curves inside.
    pub is_rim: bool,
}

impl Strand {
    pub fn new(curve: Curve, order: usize) -> Self {
        Self { curve, order, is_doubled: false, is_rim: false }
    }
}

#[derive(Default)]
pub(crate) struct Chains {
    pub closed: Vec<Strand>,
    pub open: Vec<Strand>,
}

struct Joiner<'a> {
    tolerance: f64,
    hairline: f64,
    keeps_together: bool,
    closed: Vec<Strand>,
    report: &'a mut Report,
}

pub(super) fn join(
    strands: Vec<Strand>,
    gaps: Gaps,
    keeps_together: bool,
    report: &mut Report,
) -> Result<Chains, String> {
    let mut joiner = Joiner::new(gaps, keeps_together, report);
    // An outline keeps to its layer and colour where it can.
    let mut by_operation = BTreeMap::<_, Vec<Strand>>::new();
    strands.into_iter().for_each(|strand| by_operation.entry(strand.curve.pen().operation()).or_default().push(strand));
    let is_mixed = by_operation.len() > 1;
    let mut open = Vec::new();
    for strands in by_operation.into_values() {
        let strands = joiner.without_duplicates(strands)?;
        open.extend(joiner.close(strands, gaps.tolerance)?);
    }
    if is_mixed {
        open = joiner.close(open, gaps.tolerance)?;
    }
    if gaps.hairline > gaps.tolerance {
        open = joiner.close(open, gaps.hairline)?;
    }
    let mut chains = Chains { closed: joiner.closed, open };
    for strands in [&mut chains.closed, &mut chains.open] {
        strands.sort_by_key(|strand| strand.order);
        let specks = strands.extract_if(.., |strand| strand.curve.bounds().extent() <= gaps.tolerance);
        specks.for_each(|speck| report.tally(Remark::SPECK, speck.curve.ends()[0]));
    }
    Ok(chains)
}

impl<'a> Joiner<'a> {
    fn new(Gaps { tolerance, hairline }: Gaps, keeps_together: bool, report: &'a mut Report) -> Self {
        Self { tolerance, hairline, keeps_together, closed: Vec::new(), report }
    }

    /// Keeps what closes, and returns the rest.
    fn close(&mut self, mut strands: Vec<Strand>, gap: f64) -> Result<Vec<Strand>, String> {
        for share in REACHES {
            strands = self.chain(strands, share * gap)?;
        }
        match self.close_faces(&strands, gap)? {
            Some(rest) => self.chain(rest, self.tolerance),
            None => Ok(strands),
        }
    }
}
