//! How a proof is put into words.

use phipack_model::Objective;

use super::View;
use crate::text::{printable, rounded, significant};

const GAP_DIGITS: usize = 3;

/// Such as ", bound 31.2, gap 0.16 %"; empty where nothing is proven.
pub(super) fn bound(view: &View) -> String {
    match (view.proof.bound, view.proof.gap) {
        (Some(bound), Some(gap)) => {
            format!(", bound {}, gap {} %", rounded(bound), significant(100.0 * gap, GAP_DIGITS))
        }
        (Some(bound), None) => format!(", bound {}", rounded(bound)),
        _ => String::new(),
    }
}

/// Such as ", 120 nodes open, 9000 solved"; empty unless a proof was asked for.
pub fn brief_nodes(view: &View) -> String {
    let describe = |open: u64, solved: u64| format!(", {open} nodes open, {solved} solved");
    view.proof.nodes.map(|nodes| describe(nodes.open, nodes.counts.solved)).unwrap_or_default()
}

/// The lines of a summary: the nodes by their fate, and what the user must know beyond the bound.
pub fn lines(view: &View) -> Vec<String> {
    let Some(nodes) = view.proof.nodes else { return Vec::new() };
    let counts = nodes.counts;
    let mut lines = vec![format!(
        "nodes    {} open, {} solved; pruned: {} by the best, {} infeasible, {} indivisible",
        nodes.open, counts.solved, counts.beaten, counts.infeasible, counts.indivisible
    )];
    if view.problem.objective == Objective::Scale && view.proof.bound.is_some_and(|bound| bound < 1.0) {
        if view.problem.max_scale.is_none_or(|most| most >= 1.0) {
            lines.push("proven infeasible at full size: the container cannot hold the items at scale 1".into());
        }
    } else if view.proof.bound.is_none() && view.best.is_some() {
        lines.push("a packing beats the bound that the workers reported, so nothing is proven".into());
    }
    lines.extend(view.proof.failure.iter().map(|cause| format!("a branch was set aside: {}", printable(cause))));
    lines
}
