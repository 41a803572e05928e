//! Joins curves end to end, where no third one meets them.

use phipack_geometry::DVec2;

use super::{Joiner, Strand};
use crate::artwork::{Curve, Piece, Trace};
use crate::read::drawing::assembly::groups::{Groups, close_pairs};
use crate::read::drawing::assembly::report::Remark;

/// A gap of at most this share of the tolerance is closed without a note.
const UNNOTED_GAP: f64 = 1e-5;
/// Curves are duplicates if they agree to this share of the tolerance.
const DUPLICATE: f64 = 1e-3;
/// A curve closes on itself only if it is so many times as large as the gap between its ends.
const LEAST_LOOP: f64 = 2.0;

impl Joiner<'_> {
    /// Keeps the chains that close, and returns the others.
    pub(super) fn chain(&mut self, strands: Vec<Strand>, reach: f64) -> Result<Vec<Strand>, String> {
        let is_closed = |strand: &Strand| {
            let [start, end] = strand.curve.ends();
            start.distance(end) <= reach && strand.curve.bounds().extent() >= LEAST_LOOP * start.distance(end)
        };
        let (closed, mut strands): (Vec<_>, Vec<_>) = strands.into_iter().partition(is_closed);
        closed.into_iter().for_each(|strand| self.keep(vec![strand]));
        strands.sort_by_key(|strand| strand.order);

        // Strand k has the ends 2k and 2k + 1, so `end ^ 1` is the other end of the same strand.
        let ends: Vec<DVec2> = strands.iter().flat_map(|strand| strand.curve.ends()).collect();
        let mut partners = vec![None; ends.len()];
        for set in Groups::of_points(&ends, reach)?.sets() {
            if let [first, second] = set[..]
                && first ^ 1 != second
            {
                (partners[first], partners[second]) = (Some(second), Some(first));
            }
        }
        let mut strands: Vec<Option<Strand>> = strands.into_iter().map(Some).collect();
        let mut open = Vec::new();
        let loose_ends = (0..ends.len()).filter(|&end| partners[end].is_none());
        for first in loose_ends.chain((0..ends.len()).step_by(2)) {
            let mut links = Vec::new();
            let mut next = Some(first);
            while let Some((end, strand)) = next.and_then(|end| Some((end, strands[end / 2].take()?))) {
                links.push(if end % 2 == 0 { strand } else { Strand { curve: strand.curve.reversed(), ..strand } });
                next = partners[end ^ 1];
            }
            match next {
                _ if links.is_empty() => {}
                Some(_) => self.keep(links),
                None => open.push(self.linked(links)),
            }
        }
        // A chain may end where it began, at a junction.
        let (closed, open): (Vec<_>, Vec<_>) = open.into_iter().partition(is_closed);
        closed.into_iter().for_each(|strand| self.keep(vec![strand]));
        Ok(open)
    }

    /// Keeps strands that follow each other all the way round.
    pub(super) fn keep(&mut self, links: Vec<Strand>) {
        let mut strand = self.linked(links);
        let [start, _] = strand.curve.ends();
        self.lead_to(&mut strand.curve.0, start);
        self.closed.push(strand);
    }

    fn linked(&mut self, links: Vec<Strand>) -> Strand {
        let order = links.iter().map(|link| link.order).min().unwrap_or_default();
        let is_doubled = links.iter().all(|link| link.is_doubled);
        let is_rim = links.iter().any(|link| link.is_rim);
        let mut traces = Vec::new();
        for link in links {
            self.lead_to(&mut traces, link.curve.ends()[0]);
            traces.extend(link.curve.0);
        }
        Strand { curve: Curve(traces), order, is_doubled, is_rim }
    }

    /// Within the tolerance, a line or an arc has its end moved. A wider gap is bridged, which takes no material away.
    fn lead_to(&mut self, traces: &mut Vec<Trace>, target: DVec2) {
        let Some(last) = traces.last_mut() else { return };
        let from = last.piece.ends()[1];
        let width = from.distance(target);
        if width > self.report.widest_gap.map_or(UNNOTED_GAP * self.tolerance, |widest| widest.0) {
            self.report.widest_gap = Some((width, from));
        }
        if width > self.tolerance {
            let bridge = Trace { piece: Piece::line(from, target), pen: last.pen.clone() };
            traces.push(bridge);
        } else if let Piece::Edge { end, .. } = &mut last.piece {
            *end = target;
        }
    }

    /// CAD files often hold a line twice, one on top of the other.
    pub(super) fn without_duplicates(&mut self, mut strands: Vec<Strand>) -> Result<Vec<Strand>, String> {
        let rounding = DUPLICATE * self.tolerance;
        let centre = |Strand { curve, .. }: &Strand| {
            curve.0.iter().map(|trace| trace.piece.middle()).sum::<DVec2>() / curve.0.len() as f64
        };
        let coincide = |ours: &Curve, theirs: &Curve| {
            ours.landmarks().zip(theirs.landmarks()).all(|(first, second)| first.distance(second) <= rounding)
        };
        let mut is_duplicate = vec![false; strands.len()];
        for [first, second] in close_pairs(&strands.iter().map(centre).collect::<Vec<_>>(), rounding)? {
            let (ours, theirs) = (&strands[first].curve, &strands[second].curve);
            if !is_duplicate[second]
                && ours.0.len() == theirs.0.len()
                && (coincide(ours, theirs) || coincide(ours, &theirs.reversed()))
            {
                self.report.tally(Remark::TWICE, theirs.ends()[0]);
                is_duplicate[second] = true;
                strands[first].is_doubled = true;
            }
        }
        Ok(strands.into_iter().zip(is_duplicate).filter(|entry| !entry.1).map(|entry| entry.0).collect())
    }
}
