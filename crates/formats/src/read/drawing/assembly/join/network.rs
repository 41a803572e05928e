//! Open curves as a plane graph.

use std::collections::HashMap;

use phipack_geometry::DVec2;

use super::Strand;
use super::junctions::{self, FINENESS};
use crate::read::drawing::assembly::groups::Groups;
use crate::read::drawing::assembly::spans::{self, Span};

/// Links between the same nodes are one if their middles are within so many gaps.
const SAME_MIDDLE: f64 = 2.0;

/// A strand from one junction to the next.
pub(super) struct Link {
    pub strand: Strand,
    pub nodes: [usize; 2],
    /// The angles at which it leaves those.
    headings: [f64; 2],
    /// Half way along.
    middle: DVec2,
    /// The signed area between the link and the network's origin.
    area: f64,
}

/// Link k is walked forwards as the step 2k, and backwards as 2k + 1.
pub(super) struct Network {
    pub links: Vec<Link>,
    /// For each node, whether it lies in the middle of a piece, as in the letter T.
    pub is_tee: Vec<bool>,
}

impl Network {
    /// `None` as for [`junctions::places`].
    pub fn new(strands: &[Strand], gap: f64) -> Result<Option<Self>, String> {
        let Some(places) = junctions::places(strands, gap)? else { return Ok(None) };
        let mut stretches = Vec::new();
        for (strand, places) in strands.iter().zip(&places) {
            let stretch = |pair: &[f64]| Strand { curve: strand.curve.between(pair[0], pair[1]), ..*strand };
            stretches.extend(places.windows(2).map(|pair| (stretch(pair), [pair[0], pair[1]])));
        }
        let ends: Vec<DVec2> = stretches.iter().flat_map(|stretch| stretch.0.curve.ends()).collect();
        // The two sides of a junction may be a gap apart, and each a little off its span.
        let mut groups = Groups::of_points(&ends, (1.0 + FINENESS) * gap)?;
        let mut network = Self { links: Vec::new(), is_tee: vec![false; ends.len()] };
        let mut by_nodes = HashMap::<_, Vec<usize>>::new();
        for (index, (strand, places)) in stretches.into_iter().enumerate() {
            let nodes = [0, 1].map(|end| groups.find(2 * index + end));
            if nodes[0] == nodes[1] && strand.curve.bounds().extent() <= SAME_MIDDLE * gap {
                continue;
            }
            (0..2).for_each(|end| network.is_tee[nodes[end]] |= places[end].fract() != 0.0);
            let link = Link::new(strand, nodes, nodes.map(|node| ends[node]), ends[0], gap);
            let alike = by_nodes.entry((nodes[0].min(nodes[1]), nodes[0].max(nodes[1]))).or_default();
            match alike.iter().find(|&&other| network.links[other].middle.distance(link.middle) <= SAME_MIDDLE * gap) {
                Some(&other) => network.links[other].strand.is_doubled = true,
                None => {
                    alike.push(network.links.len());
                    network.links.push(link);
                }
            }
        }
        Ok(Some(network))
    }

    /// The node that a step leaves.
    pub fn node(&self, step: usize) -> usize {
        self.links[step / 2].nodes[step % 2]
    }

    pub fn walked(&self, step: usize) -> Strand {
        let strand = &self.links[step / 2].strand;
        Strand { curve: if step.is_multiple_of(2) { strand.curve.clone() } else { strand.curve.reversed() }, ..*strand }
    }

    /// The strands of the other links.
    pub fn without(self, is_used: &[bool]) -> Vec<Strand> {
        self.links.into_iter().zip(is_used).filter(|entry| !entry.1).map(|entry| entry.0.strand).collect()
    }

    pub fn area(&self, cycle: &[usize]) -> f64 {
        cycle.iter().map(|step| self.links[step / 2].area * if step % 2 == 0 { 1.0 } else { -1.0 }).sum()
    }

    /// The boundaries of the faces, each with its face on the left. One that passes a node twice is parted there, so
    /// loose ends and bridges belong to none.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let mut steps: Vec<usize> = (0..2 * self.links.len()).collect();
        let heading = |step: usize| self.links[step / 2].headings[step % 2];
        steps.sort_by(|&a, &b| self.node(a).cmp(&self.node(b)).then(heading(a).total_cmp(&heading(b))));
        let mut next = vec![None; steps.len()];
        for fan in steps.chunk_by(|&a, &b| self.node(a) == self.node(b)) {
            // Arriving against one step, the sharpest turn to the left is the step before it.
            (0..fan.len()).for_each(|index| next[fan[(index + 1) % fan.len()] ^ 1] = Some(fan[index]));
        }
        let mut cycles = Vec::new();
        for first in 0..next.len() {
            let mut walk = Vec::new();
            let mut passed = HashMap::new();
            let mut step = first;
            while let Some(following) = next[step].take() {
                passed.insert(self.node(step), walk.len());
                walk.push(step);
                if let Some(&since) = passed.get(&self.node(following)) {
                    let cycle = walk.split_off(since);
                    cycle.iter().for_each(|&step| _ = passed.remove(&self.node(step)));
                    let is_spur = matches!(cycle[..], [out, back] if out ^ 1 == back);
                    cycles.extend((!is_spur).then_some(cycle));
                }
                step = following;
            }
        }
        cycles
    }
}

impl Link {
    /// `points` are those of the nodes.
    fn new(strand: Strand, nodes: [usize; 2], points: [DVec2; 2], origin: DVec2, gap: f64) -> Self {
        let spans: Vec<Span> = spans::follow(&strand.curve, 0, FINENESS * gap).collect();
        let (first, last) = (spans[0], spans[spans.len() - 1]);
        let half = (last.run + last.length()) / 2.0;
        let central = spans[spans.partition_point(|span| span.run <= half).max(1) - 1];
        let middle = central.point((half - central.run) / central.length().max(f64::MIN_POSITIVE));
        // What lies within the gap of an end has no direction to speak of.
        let heading = |end: DVec2, onwards: &mut dyn Iterator<Item = DVec2>| {
            (onwards.filter(|point| point.distance(end) > gap).chain([middle]).next().unwrap_or(middle) - end)
                .to_angle()
        };
        let headings = [
            heading(first.ends[0], &mut spans.iter().map(|span| span.ends[1])),
            heading(last.ends[1], &mut spans.iter().rev().map(|span| span.ends[0])),
        ];
        let corners: Vec<DVec2> =
            [points[0]].into_iter().chain(spans[1..].iter().map(|span| span.ends[0])).chain([points[1]]).collect();
        let area = corners.windows(2).map(|pair| (pair[0] - origin).perp_dot(pair[1] - origin) / 2.0).sum();
        Self { strand, nodes, headings, middle, area }
    }
}
