//! What a problem does not hold, but an export needs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use phipack_geometry::{Bounds, BoxTree, DVec2};
use serde::{Deserialize, Serialize};

use crate::artwork::{Artwork, Curve};
use crate::error::Error;
use crate::unit::Unit;

/// The version of the stored form. A new field with a default leaves it as it is.
const FORMAT: u32 = 1;
/// Two readings of a point differ by no more than this share of the size of its drawing, for the gaps that they closed.
const SAME_POINT: f64 = 2e-4;

/// The unit of a problem, and its parts as they were drawn: with their layers, markings and true curves.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sources {
    pub unit: Option<Unit>,
    /// Whether the user asked for the objective `scale` by name, and so knows that the parts are resized.
    #[serde(default)]
    pub scale_is_named: bool,
    /// By the item's name.
    pub(crate) artwork: BTreeMap<String, Artwork>,
    /// For the drawings whose reading rests on a convention or a repair: their scale, over that in the first release.
    #[serde(default)]
    pub(crate) rescalings: Vec<f64>,
    /// Drawn in place of the container, where one layout stands for several.
    #[serde(skip)]
    pub(crate) containers: Option<Artwork>,
}

#[derive(Serialize, Deserialize)]
struct Stored<T> {
    format: u32,
    sources: T,
}

impl Sources {
    /// The names of the items that are drawn with the same closed curves in both.
    pub fn drawn_alike(&self, other: &Self) -> BTreeSet<String> {
        let pieces = |drawn: &Artwork| -> Vec<Vec<_>> {
            drawn.loops.iter().map(|curve| curve.0.iter().map(|trace| trace.piece.clone()).collect()).collect()
        };
        let is_alike = |name, drawn| other.artwork.get(name).is_some_and(|other| pieces(other) == pieces(drawn));
        self.artwork.iter().filter(|(name, drawn)| is_alike(*name, drawn)).map(|(name, _)| name.clone()).collect()
    }

    /// For each drawn item, the one that an `earlier` release made of the same curves. That release may have taken
    /// other curves for outlines, or read them at another scale. `None` unless this reading rests on a convention or a
    /// repair, and every piece of its outlines was there before.
    pub fn formerly<'a>(&'a self, earlier: &'a Self) -> Option<BTreeMap<&'a str, &'a str>> {
        let mut known: Vec<(DVec2, &str)> = Vec::new();
        for (name, drawn) in &earlier.artwork {
            let points = drawn.loops.iter().chain(&drawn.markings).flat_map(Curve::landmarks);
            known.extend(points.map(|point| (point, name.as_str())));
        }
        let tree = BoxTree::new(known.iter().map(|entry| Bounds::<2>::point(entry.0)));
        let reach = SAME_POINT * tree.bounds().filter(|_| !self.rescalings.is_empty())?.extent();
        let holder = |point: DVec2| {
            let mut nearest = (reach, None);
            tree.near(&Bounds::point(point), reach, |index| {
                nearest = (known[index].0.distance(point), Some(known[index].1));
                nearest.0
            });
            nearest.1
        };
        let former = |drawn: &Artwork, rescaling: f64| {
            let mut holders = drawn.loops.iter().flat_map(Curve::landmarks).map(|point| holder(point / rescaling));
            holders.next()?.filter(|_| holders.all(|holder| holder.is_some()))
        };
        let pair = |(name, drawn): (&'a String, &Artwork)| {
            Some((name.as_str(), self.rescalings.iter().chain(&[1.0]).find_map(|&rescaling| former(drawn, rescaling))?))
        };
        self.artwork.iter().map(pair).collect()
    }

    /// Whether the item of this name comes from a drawing.
    pub fn is_drawn(&self, name: &str) -> bool {
        self.artwork.contains_key(name)
    }

    /// The text of a file that [`Sources::read`] reads.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&Stored { format: FORMAT, sources: self }).unwrap_or_default()
    }

    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|error| Error::new(path, format!("cannot be read: {error}")))?;
        let damaged = |error: serde_json::Error| Error::new(path, format!("the file is damaged: {error}"));
        if serde_json::from_slice::<Stored<serde::de::IgnoredAny>>(&bytes).map_err(damaged)?.format != FORMAT {
            return Err(Error::new(path, "a later version of phipack wrote this file"));
        }
        let sources = serde_json::from_slice::<Stored<Self>>(&bytes).map_err(damaged)?.sources;
        let mut curves = sources.artwork.values().flat_map(|artwork| artwork.loops.iter().chain(&artwork.markings));
        if curves.all(|curve| !curve.0.is_empty() && curve.0.iter().all(|trace| trace.piece.is_in_range())) {
            Ok(sources)
        } else {
            Err(Error::new(path, "the file is damaged: a curve is empty or out of range"))
        }
    }
}
