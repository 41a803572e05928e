//! Sorts contours into parts and their holes.

use std::collections::BTreeMap;

use phipack_geometry::planar::{Ring, crossings, spot};
use phipack_geometry::{DVec2, SortByNumber};

use super::contour::Contour;
use super::groups::Groups;
use super::relation::{Relation, relate};
use super::report::{Doubt, Remark, Report};
use crate::artwork::Curve;
use crate::read::options::Options;
use crate::wording::listing;

/// An outline across the edge of a part is a tab or a notch of it, up to this share of the part's area.
const LARGEST_TAB: f64 = 0.25;
/// The most places that are given where two outlines cross.
const MOST_CROSSINGS: usize = 4;

/// The contours of one part, in the order of the drawing.
#[derive(Default)]
pub(super) struct Nest {
    pub outers: Vec<Contour>,
    pub holes: Vec<Contour>,
    /// Closed curves on it that take no material away.
    pub markings: Vec<Curve>,
    pub is_in_doubt: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Outer,
    Hole,
    Marking,
    /// A border, or a second copy.
    Unused,
}

struct Sorter<'a> {
    contours: &'a [Contour],
    options: &'a Options,
    report: &'a mut Report,
    roles: Vec<Role>,
    /// The contours of each part.
    parts: Groups,
    is_in_doubt: Vec<bool>,
    /// How many contours lie within each.
    contents: Vec<usize>,
}

pub(super) fn sort(
    contours: Vec<Contour>,
    hairline: f64,
    options: &Options,
    report: &mut Report,
) -> Result<Vec<Nest>, String> {
    let count = contours.len();
    let mut by_area: Vec<usize> = (0..count).collect();
    by_area.sort_by_number(|&index| -contours[index].area);
    let mut ranks = vec![0; count];
    by_area.iter().enumerate().for_each(|(rank, &index)| ranks[index] = rank);
    let mut relations = relate(&contours, &ranks, hairline)?;
    let mut contents = vec![0; count];
    for &(large, relation) in relations.iter().flatten() {
        contents[large] += usize::from(matches!(relation, Relation::Within | Relation::Touching));
    }
    let (roles, is_in_doubt) = (vec![Role::Unused; count], vec![false; count]);
    let mut sorter =
        Sorter { contours: &contours, options, report, roles, parts: Groups::new(count), is_in_doubt, contents };
    for index in by_area {
        relations[index].retain(|entry| entry.1 != Relation::Beside || options.keep_together);
        for (other, relation) in &mut relations[index] {
            // An inlay is drawn a kerf apart from its hole. Having holes itself tells it from a hole drawn twice.
            if *relation == Relation::Alike && sorter.roles[*other] == Role::Hole && sorter.contents[index] > 0 {
                *relation = Relation::Within;
            }
        }
        // The smallest first.
        relations[index].sort_by_key(|entry| std::cmp::Reverse(ranks[entry.0]));
        sorter.roles[index] = sorter.role(index, &relations[index]);
    }

    let Sorter { roles, mut parts, is_in_doubt, .. } = sorter;
    let mut nests = BTreeMap::<usize, Nest>::new();
    for (index, contour) in contours.into_iter().enumerate().filter(|entry| roles[entry.0] != Role::Unused) {
        let nest = nests.entry(parts.find(index)).or_default();
        nest.is_in_doubt |= is_in_doubt[index];
        match roles[index] {
            Role::Outer => nest.outers.push(contour),
            Role::Hole => nest.holes.push(contour),
            _ => nest.markings.push(contour.curve),
        }
    }
    let mut nests: Vec<Nest> = nests.into_values().collect();
    nests.sort_by_key(|nest| nest.outers[0].order);
    Ok(nests)
}

impl Sorter<'_> {
    /// The larger contours have their roles already.
    fn role(&mut self, index: usize, relations: &[(usize, Relation)]) -> Role {
        let contour = &self.contours[index];
        if relations.iter().any(|entry| entry.1 == Relation::Same) {
            self.report.tally(Remark::TWICE, contour.point());
            return Role::Unused;
        }
        let is_around = |relation| matches!(relation, Relation::Within | Relation::Touching);
        if self.options.framed && self.contents[index] > 0 && !relations.iter().any(|entry| is_around(entry.1)) {
            self.report.tally(Remark::BORDER, contour.point());
            return Role::Unused;
        }
        let with = |role: Role, around: bool| -> Vec<(usize, Relation)> {
            relations
                .iter()
                .copied()
                .filter(|entry| self.roles[entry.0] == role && is_around(entry.1) == around)
                .collect()
        };
        let (crossed_outers, crossed_holes) = (with(Role::Outer, false), with(Role::Hole, false));
        let parent = relations.iter().copied().find(|entry| is_around(entry.1) && self.roles[entry.0] != Role::Unused);
        if !crossed_outers.is_empty() {
            crossed_outers.into_iter().for_each(|(other, relation)| self.weld(index, other, relation));
            return Role::Outer;
        }
        match (parent.map(|(parent, relation)| (parent, self.roles[parent], relation)), crossed_holes.first()) {
            (_, Some(&(hole, _))) => self.inner_role(index, hole),
            (Some((parent, Role::Outer, Relation::Touching)), _) if !self.lies_in_a_fill(index, parent) => {
                self.weld(index, parent, Relation::Touching);
                Role::Outer
            }
            (Some((parent, Role::Marking, _)), _) if self.options.keep_together => {
                self.parts.unite(index, parent);
                Role::Marking
            }
            (Some((parent, Role::Outer | Role::Marking, _)), _) => self.inner_role(index, parent),
            (parent, _) => {
                if parent.is_some() {
                    self.report.tally(Remark::ISLAND, contour.point());
                }
                if contour.is_twisted && !contour.curve.pen().only_fills() {
                    self.doubt(index, "an outline crosses itself", contour.knots.clone());
                }
                Role::Outer
            }
        }
    }

    /// A white shape on a filled one is a hole, even at its edge.
    fn lies_in_a_fill(&self, index: usize, parent: usize) -> bool {
        let [own, around] = [index, parent].map(|index| self.contours[index].curve.pen());
        around.only_fills() && (own.fill == around.fill || own.rgb() != around.rgb())
    }

    /// For a contour on the material of the part that `other` belongs to.
    fn inner_role(&mut self, index: usize, other: usize) -> Role {
        let contour = &self.contours[index];
        self.parts.unite(index, other);
        let remark = if contour.is_twisted || contour.is_rim {
            Remark::TANGLE
        } else if self.options.keep_together && self.contents[index] > 0 {
            Remark::KEPT_ISLAND
        } else {
            return Role::Hole;
        };
        self.report.tally(remark, contour.point());
        Role::Marking
    }

    /// Makes one part of two outlines. Where neither is plainly a detail of the other, they may also be two parts.
    fn weld(&mut self, index: usize, other: usize, relation: Relation) {
        let (small, large) = (&self.contours[index], &self.contours[other]);
        let is_known = self.parts.find(index) == self.parts.find(other);
        self.parts.unite(index, other);
        let is_plain = relation != Relation::Crossing
            || small.area <= LARGEST_TAB * large.area
            || [small, large].iter().all(|contour| contour.curve.pen().only_fills());
        if is_plain || self.options.keep_together {
            self.report.tally(Remark::WELDED, small.point());
        } else if !is_known {
            let rings: Vec<&Ring> = small.rings.iter().chain(&large.rings).collect();
            let mut spots = crossings(&rings, large.region.bounds().extent(), MOST_CROSSINGS);
            spots.extend(spots.is_empty().then(|| small.point()));
            self.doubt(index, "two outlines cross (--keep-together makes them one part)", spots);
        }
    }

    fn doubt(&mut self, index: usize, what: &str, spots: Vec<DVec2>) {
        self.is_in_doubt[index] = true;
        self.report.doubts.push(Doubt { cause: format!("{what} at {}", listing(spots.iter().map(spot))), spots });
    }
}
