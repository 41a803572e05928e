//! What assembly has to say: notes on what it assumed or mended, and the outlines that are in doubt.

use phipack_geometry::DVec2;
use phipack_geometry::planar::spot;

/// A kind of note: what was done, and how to have it otherwise.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Remark(&'static str, &'static str);

impl Remark {
    pub const FRAME: Self = Self("left out pages, backgrounds and containers", "; --cut frames makes them parts");
    pub const BORDER: Self = Self("left out the outlines around the parts, as --framed asks", "");
    pub const UNPAINTED: Self = Self("left out shapes with neither fill nor stroke", "; --cut frames reads them");
    pub const DASHED: Self = Self("dashed curves are construction lines, and are not cut", "; --cut dashes cuts them");
    pub const ENGRAVING: Self = Self("filled shapes on a part are engraving", "; --cut fills cuts them");
    pub const FILLED_PART: Self = Self(
        "filled shapes beside the stroked outlines are parts too",
        "; --ignore-layers takes their colour or layer",
    );
    pub const CLOSED_FILL: Self = Self("closed filled paths that were left open", "");
    pub const EMPTY: Self = Self("left out shapes of no area", "");
    pub const TWICE: Self = Self("left out curves that are drawn twice", "");
    pub const SPECK: Self = Self("left out curves smaller than the tolerance", "");
    pub const JUNCTION: Self = Self("joined outlines whose lines overshoot, overlap or branch", "");
    pub const SHARED_EDGE: Self =
        Self("outlines that share an edge are separate parts", "; --keep-together makes them one");
    pub const KNOT: Self = Self("outlines with small loops or knots are packed with those covered", "");
    pub const WELDED: Self = Self("outlines that touch or overlap the edge of a part are packed as one with it", "");
    pub const MERGED_HOLES: Self = Self("holes that overlap are one hole", "");
    pub const FILLED_HOLE: Self = Self("holes that cannot be kept clear are cut, but nothing is nested in them", "");
    pub const TANGLE: Self = Self("curves that cross themselves inside a part are markings, not holes", "");
    pub const ISLAND: Self = Self(
        "outlines inside a hole are parts of their own",
        "; --keep-together leaves them in place, as for a counterbore, and --framed drops a border around the parts",
    );
    pub const KEPT_ISLAND: Self = Self("holes with outlines inside are markings, as --keep-together asks", "");
    pub const TRIMMED: Self = Self("curves that run past the edge of their part end there", "");
    pub const BLEED: Self = Self("engraving reaches past the edge of its part, and may mark a neighbour", "");
    pub const STRAY: Self = Self("left out strokes that lie on no part and enclose nothing", "");
    pub const STRAY_MARKING: Self = Self("left out texts and markings that lie on no part", "");
}

/// Something that may be a part, but whose outline is not clear.
pub(crate) struct Doubt {
    pub cause: String,
    pub spots: Vec<DVec2>,
}

#[derive(Default)]
pub(crate) struct Report {
    /// Each kind with its count and its first spot.
    tallies: Vec<(Remark, usize, DVec2)>,
    /// The widest gap that was closed, and where.
    pub widest_gap: Option<(f64, DVec2)>,
    pub notes: Vec<String>,
    pub doubts: Vec<Doubt>,
}

impl Report {
    pub fn tally(&mut self, remark: Remark, at: DVec2) {
        match self.tallies.iter_mut().find(|tally| tally.0 == remark) {
            Some(tally) => tally.1 += 1,
            None => self.tallies.push((remark, 1, at)),
        }
    }

    pub fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// The tallies, as notes.
    pub fn tallied(&self) -> impl Iterator<Item = String> {
        let words =
            |(Remark(what, advice), count, at): &_| format!("{what} ({count}), the first at {}{advice}", spot(at));
        self.tallies.iter().map(words)
    }
}
