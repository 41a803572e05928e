//! What an entity is read against.

use std::collections::HashMap;

use phipack_geometry::DAffine2;

use super::record::Record;
use crate::artwork::Pen;

/// Layers, linetypes and blocks, by their names in lower case.
#[derive(Default)]
pub(super) struct Tables<'a> {
    pub layers: HashMap<String, &'a Record<'a>>,
    pub linetypes: HashMap<String, &'a Record<'a>>,
    /// The BLOCK record, then the block's entities.
    pub blocks: HashMap<String, &'a [Record<'a>]>,
}

/// What the block references around an entity impose on it.
pub(super) struct Setting {
    pub map: DAffine2,
    /// Taken over by an entity on layer 0, or drawn "by block".
    pub pen: Pen,
    pub depth: usize,
    pub is_pattern: bool,
}
