//! What a user can say about a problem without a problem file, or on top of one.

use encoding_rs::Encoding;
use phipack_model::{Container, Objective, Rotation};

use crate::unit::Unit;
use crate::wording::suggestion;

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
    /// Whether the packing has to come apart. Unless it is said, here or in the file, it has to with a chamber in `stock`.
    pub separable: Option<bool>,
    /// The least distance between items, and to the wall unless `wall` is given.
    pub clearance: Option<f64>,
    pub wall: Option<f64>,
    pub rotation: Option<Rotation>,
    /// Multiplies the count of every item.
    pub count: Option<usize>,
    /// The unit of the problem. Drawings in another unit are converted to it.
    pub unit: Option<Unit>,
    /// What the numbers in drawings and lists are, whatever the files say.
    pub source_unit: Option<Unit>,
    /// The units of an SVG file to the inch, whatever it says.
    pub dpi: Option<f64>,
    /// The widest gap in an outline that is closed, and the most material that replacing a curve may add.
    pub tolerance: Option<f64>,
    /// Layers or colours of a drawing that are not read.
    pub ignore_layers: Vec<String>,
    /// Layers or colours that go along with their parts, but are neither outlines nor holes.
    pub marking_layers: Vec<String>,
    /// What is cut, though it is drawn like something that is not.
    pub cut: Vec<Uncut>,
    /// Outlines that cross, share an edge or lie in a hole stay one part.
    pub keep_together: bool,
    /// The outlines around others are borders or sheets, and no parts.
    pub framed: bool,
    /// The sizes to take of a garment pattern; all if none is named.
    pub sizes: Vec<String>,
    /// Files and outlines that cannot be read are left out, with a note.
    pub skip_bad: bool,
    /// Each loose body of a mesh is a part of its own.
    pub split_bodies: bool,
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

/// The kinds of curve that are not cut unless the user says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Uncut {
    Fills,
    Dashes,
    Frames,
    /// Those whose name, number or colour stands for marking.
    Layers,
    /// The line on which half a garment piece lies.
    Folds,
}

const UNCUT: [(&str, Uncut); 5] = [
    ("fills", Uncut::Fills),
    ("dashes", Uncut::Dashes),
    ("frames", Uncut::Frames),
    ("layers", Uncut::Layers),
    ("folds", Uncut::Folds),
];

impl std::str::FromStr for Uncut {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let kind = UNCUT.iter().find(|entry| entry.0.eq_ignore_ascii_case(text.trim())).map(|entry| entry.1);
        kind.ok_or_else(|| format!("unknown kind {text:?}; {}", suggestion(text, &UNCUT.map(|entry| entry.0))))
    }
}

impl Options {
    pub(crate) fn cuts(&self, kind: Uncut) -> bool {
        self.cut.contains(&kind)
    }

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
