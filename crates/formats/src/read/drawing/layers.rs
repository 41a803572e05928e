//! What the names of layers say.

/// A layer with one of these words in its name is not cut, unless the name also says so.
const MARKING_WORDS: &str = "annotation annotations bend bends bending bendlines construction crease creases defpoints \
    dim dims dimension dimensions engrave engraved engraving engravings etch etched etching fold folds folding \
    gravur gravure mark marks marking markings raster score scored scores scoring";
const CUTTING_WORDS: &str = "cut cuts cutting outline outlines";

/// Layers' names are compared as CAD programs do, without regard to case.
pub(super) fn is_listed(layer: &str, list: &[String]) -> bool {
    list.iter().any(|listed| listed.trim().to_lowercase() == layer.to_lowercase())
}

pub(super) fn is_named_for_marking(layer: &str) -> bool {
    let layer = layer.to_lowercase();
    let has_one_of = |known: &str| {
        layer.split(|letter: char| !letter.is_alphabetic()).any(|word| known.split(' ').any(|known| known == word))
    };
    has_one_of(MARKING_WORDS) && !has_one_of(CUTTING_WORDS)
}
