//! Curves as short straight spans, to find where they meet.

use phipack_geometry::{Bounds, BoxTree, DVec2};

use crate::artwork::Curve;
use crate::read::drawing::limits::MOST_CORNERS;

#[derive(Clone, Copy)]
pub(super) struct Span {
    /// The index of its curve.
    pub curve: usize,
    pub ends: [DVec2; 2],
    /// Those of the ends, as [`Curve::between`] takes them.
    pub places: [f64; 2],
    /// The length of the curve before the span.
    pub run: f64,
}

impl Span {
    pub fn length(&self) -> f64 {
        self.ends[0].distance(self.ends[1])
    }

    pub fn bounds(&self) -> Bounds<2> {
        Bounds::point(self.ends[0]).union(Bounds::point(self.ends[1]))
    }

    pub fn place(&self, share: f64) -> f64 {
        self.places[0] + share * (self.places[1] - self.places[0])
    }

    pub fn point(&self, share: f64) -> DVec2 {
        self.ends[0].lerp(self.ends[1], share)
    }

    /// The share of the span at which it is nearest to the point.
    pub fn nearest(&self, point: DVec2) -> f64 {
        let along = self.ends[1] - self.ends[0];
        ((point - self.ends[0]).dot(along) / along.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
    }

    /// The shares of both at which they cross.
    pub fn crossing(&self, other: &Self) -> Option<[f64; 2]> {
        let (ours, theirs) = (self.ends[1] - self.ends[0], other.ends[1] - other.ends[0]);
        let apart = other.ends[0] - self.ends[0];
        let shares = [apart.perp_dot(theirs), apart.perp_dot(ours)].map(|area| area / ours.perp_dot(theirs));
        shares.iter().all(|share| (0.0..=1.0).contains(share)).then_some(shares)
    }
}

/// The spans of one curve, which has this index.
pub(super) fn follow(curve: &Curve, index: usize, tolerance: f64) -> impl Iterator<Item = Span> {
    let steps = curve.0.iter().enumerate().flat_map(move |(number, trace)| {
        let count = trace.piece.steps(tolerance);
        (0..count).map(move |step| {
            let shares = [step, step + 1].map(|step| step as f64 / count as f64);
            (shares.map(|share| trace.piece.point(share)), shares.map(|share| number as f64 + share))
        })
    });
    steps.scan(0.0, move |run, (ends, places)| {
        let span = Span { curve: index, ends, places, run: *run };
        *run += span.length();
        Some(span)
    })
}

/// The spans of several curves.
pub(super) struct Spans {
    pub all: Vec<Span>,
    pub tree: BoxTree<2>,
    tolerance: f64,
}

impl Spans {
    pub fn new<'a>(curves: impl IntoIterator<Item = &'a Curve>, tolerance: f64) -> Result<Self, String> {
        let all = curves.into_iter().enumerate().flat_map(|(index, curve)| follow(curve, index, tolerance));
        let all: Vec<_> = all.take(MOST_CORNERS + 1).collect();
        if all.len() > MOST_CORNERS {
            return Err(format!("the curves need more than {MOST_CORNERS} vertices, the limit; raise --tolerance"));
        }
        Ok(Self { tree: BoxTree::new(all.iter().map(Span::bounds)), all, tolerance })
    }

    /// Cuts a curve where it crosses these, but for the one of the index `except`. `side` says what a point between
    /// two cuts lies on; stretches that follow each other on the same thing stay whole.
    pub fn divide<T: PartialEq>(
        &self,
        curve: &Curve,
        except: Option<usize>,
        side: impl Fn(DVec2) -> T,
    ) -> Vec<(T, Curve)> {
        let mut places = vec![0.0, curve.0.len() as f64];
        for span in follow(curve, 0, self.tolerance) {
            self.tree.near(&span.bounds(), 0.0, |other| {
                let other = &self.all[other];
                let crossing = span.crossing(other).filter(|_| except != Some(other.curve));
                places.extend(crossing.map(|[share, _]| span.place(share)));
                0.0
            });
        }
        places.sort_by(f64::total_cmp);
        places.dedup();
        let sides: Vec<_> =
            places.windows(2).map(|pair| (side(curve.point(pair[0].midpoint(pair[1]))), [pair[0], pair[1]])).collect();
        let mut stretches: Vec<(T, [f64; 2])> = Vec::new();
        for (side, [from, to]) in sides {
            match stretches.last_mut() {
                Some(last) if last.0 == side => last.1[1] = to,
                _ => stretches.push((side, [from, to])),
            }
        }
        stretches.into_iter().map(|(side, [from, to])| (side, curve.between(from, to))).collect()
    }
}
