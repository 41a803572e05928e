//! What a user can say about a problem without a problem file, or on top of one.

use encoding_rs::Encoding;
use phipack_model::{Container, Objective, Rotation};

use crate::unit::Unit;

/// Each value that is given replaces the one in the files.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    pub container: Option<Container>,
    /// In place of the container, or of all the stock in the files.
    pub stock: Vec<StockFlag>,
    pub objective: Option<Objective>,
    /// Lets every item be mirrored.
    pub mirror: bool,
    /// The least distance between items, and to the wall unless `wall` is given.
    pub clearance: Option<f64>,
    pub wall: Option<f64>,
    pub rotation: Option<Rotation>,
    /// Multiplies the count of every item.
    pub count: Option<usize>,
    /// The unit of the problem. Drawings in another unit are converted to it.
    pub unit: Option<Unit>,
    /// The widest gap in an outline that is closed, and the most material that replacing a curve may add.
    pub tolerance: Option<f64>,
    /// Layers of a drawing that are not read.
    pub ignore_layers: Vec<String>,
    /// Layers of a drawing that go along with their parts, but are neither outlines nor holes.
    pub marking_layers: Vec<String>,
    /// The code page of text that is not Unicode, such as `windows-1251`.
    pub encoding: Option<String>,
}

/// A kind of stock as a flag gives it. A drawing that it names is read along with the problem.
#[derive(Clone, Debug, PartialEq)]
pub struct StockFlag {
    /// The flag with its value, for messages.
    pub(crate) written: String,
    pub(crate) dimension: usize,
    /// For stock without a name of its own.
    pub(crate) default_name: String,
    /// The keys of a problem file's entry.
    pub(crate) keys: Vec<(String, String)>,
}

impl Options {
    /// That of the container or the stock, if either is given.
    pub(crate) fn dimension(&self) -> Option<usize> {
        let of_stock = self.stock.first().map(|flag| flag.dimension);
        of_stock.or(self.container.as_ref().map(|container| container.shape.dimension()))
    }

    pub(crate) fn code_page(&self) -> Result<Option<&'static Encoding>, String> {
        let find = |label: &str| {
            let unknown = || format!("unknown encoding {label:?}; try a name such as windows-1251 or shift_jis");
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)
        };
        self.encoding.as_deref().map(find).transpose()
    }
}
