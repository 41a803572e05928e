//! The programs that name themselves in their files, and whose habits matter.

use roxmltree::Document;

use crate::artwork::Rgb;
use crate::unit::PIXELS_PER_INCH;

pub(super) const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

#[derive(Clone, Copy)]
pub(super) struct Producer {
    pub name: &'static str,
    /// Its user units to the inch.
    pub dpi: f64,
    /// The only colours that it cuts with, if it has such a rule.
    pub cut_colours: Option<&'static [Rgb]>,
}

/// The one that saved the file last. Inkscape keeps the comments of the others.
pub(super) fn of(document: &Document<'_>) -> Option<Producer> {
    let root = document.root_element();
    let says = |words: &str| {
        let head = document.root().children().chain(root.children());
        let mut remarks = head.filter(|node| node.is_comment() || node.has_tag_name("title"));
        remarks.any(|node| node.text().is_some_and(|text| text.contains(words)))
    };
    let with_dpi = |name, dpi| Some(Producer { name, dpi, cut_colours: None });
    if let Some(version) = root.attribute((INKSCAPE, "version")) {
        let minor = version.strip_prefix("0.")?.split(|letter: char| !letter.is_ascii_digit()).next()?;
        with_dpi("Inkscape before 0.92", 90.0).filter(|_| minor.parse::<u32>().is_ok_and(|minor| minor < 92))
    } else if says("Adobe Illustrator") || root.has_attribute("data-name") {
        with_dpi("Illustrator", 72.0)
    } else if says("OpenSCAD Model") {
        with_dpi("OpenSCAD", 25.4)
    } else if says("Created with Boxes.py") {
        // Outer cuts are black and inner ones blue.
        Some(Producer { name: "Boxes.py", dpi: PIXELS_PER_INCH, cut_colours: Some(&[[0, 0, 0], [0, 0, 255]]) })
    } else {
        None
    }
}
