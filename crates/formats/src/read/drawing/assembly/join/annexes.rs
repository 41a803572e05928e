//! Outlines that leave out the edge which they share with a closed neighbour, since that is cut anyway.

use super::network::Network;
use super::{Chains, Gaps, Joiner, Strand};
use crate::artwork::Curve;
use crate::read::drawing::assembly::report::{Remark, Report};

/// The order of a stretch of a neighbour, which is after that of any curve.
const BORROWED: usize = usize::MAX;

/// Closes `open` strands with stretches of their `neighbours`, which run counter-clockwise.
pub(crate) fn annexes(
    open: Vec<Strand>,
    neighbours: Vec<Curve>,
    gaps: Gaps,
    report: &mut Report,
) -> Result<Chains, String> {
    let borrowed = neighbours.into_iter().map(|curve| Strand::new(curve, BORROWED));
    let strands: Vec<Strand> = borrowed.chain(open.iter().cloned()).collect();
    let Some(network) = Network::new(&strands, gaps.tolerance)? else { return Ok(Chains { closed: Vec::new(), open }) };
    let mut joiner = Joiner::new(gaps, false, report);
    let mut is_used: Vec<bool> = network.links.iter().map(|link| link.strand.order == BORROWED).collect();
    for cycle in network.cycles() {
        let (theirs, own): (Vec<usize>, Vec<usize>) =
            cycle.iter().partition(|&step| network.links[step / 2].strand.order == BORROWED);
        // A face outside a neighbour runs along it backwards.
        let is_outside = theirs.iter().all(|step| step % 2 == 1);
        let area = network.area(&cycle);
        if is_outside && !own.is_empty() && area > 0.0 && !joiner.is_knot(area) {
            own.iter().for_each(|step| is_used[step / 2] = true);
            joiner.report.tally(Remark::SHARED_EDGE, network.walked(own[0]).curve.ends()[0]);
            joiner.keep(cycle.iter().map(|&step| network.walked(step)).collect());
        }
    }
    let open = if joiner.closed.is_empty() { open } else { joiner.chain(network.without(&is_used), gaps.tolerance)? };
    Ok(Chains { closed: joiner.closed, open })
}
