//! What a problem does not hold, but an export needs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::artwork::Artwork;
use crate::error::Error;
use crate::unit::Unit;

/// The version of the stored form. A new field with a default leaves it as it is.
const FORMAT: u32 = 1;

/// The unit of a problem, and its parts as they were drawn: with their layers, markings and true curves.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sources {
    pub unit: Option<Unit>,
    /// Whether the user asked for the objective `scale` by name, and so knows that the parts are resized.
    #[serde(default)]
    pub scale_is_named: bool,
    /// By the item's name.
    pub(crate) artwork: BTreeMap<String, Artwork>,
}

#[derive(Serialize, Deserialize)]
struct Stored<T> {
    format: u32,
    sources: T,
}

impl Sources {
    /// The names of the items that are drawn with the same closed curves in both.
    pub fn drawn_alike(&self, other: &Self) -> BTreeSet<String> {
        let is_alike = |name, drawn: &Artwork| other.artwork.get(name).is_some_and(|other| other.loops == drawn.loops);
        self.artwork.iter().filter(|(name, drawn)| is_alike(*name, drawn)).map(|(name, _)| name.clone()).collect()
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
