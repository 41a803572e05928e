//! Reads an SVG file. A stroke is its centre line, and y is turned to point up.

mod element;
mod paint;
mod path;
mod producer;
mod style;
mod text;
mod transform;
mod viewport;
mod walk;

use encoding_rs::Encoding;
use roxmltree::{Document, ParsingOptions};

use self::style::Sheet;
use self::viewport::Page;
use super::canvas::Canvas;
use super::limits::MOST_PIECES;
use crate::read::fault::Fault;
use crate::unit::{PIXELS_PER_INCH, Unit};

/// Bytes in which the XML declaration is looked for.
const HEAD: usize = 200;

/// The encoding that the XML declaration names.
pub(super) fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD)]);
    let label = head.split_once("?>")?.0.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

pub(super) fn read(text: &str, canvas: &mut Canvas<'_>) -> Result<(), Fault> {
    // XML allows no blank line before its declaration, but files have them.
    let source = text.trim_start();
    let shifted =
        |fault: Fault| Fault { offset: fault.offset.map(|offset| offset + text.len() - source.len()), ..fault };
    read_document(source, canvas).map_err(shifted)
}

fn read_document(source: &str, canvas: &mut Canvas<'_>) -> Result<(), Fault> {
    let options = ParsingOptions { allow_dtd: true, nodes_limit: 2 * MOST_PIECES as u32, ..Default::default() };
    let document = Document::parse_with_options(source, options)
        .map_err(|error| Fault { offset: None, cause: format!("not valid XML: {error}") })?;
    let options = canvas.options;
    let producer = producer::of(&document);
    let dpi = options.dpi.or(producer.map(|producer| producer.dpi)).unwrap_or(PIXELS_PER_INCH);
    let rules = style::rules(&document);
    let sheet = Sheet::new(&rules, dpi);
    let root = sheet.element(document.root_element())?;
    if root.name() != "svg" {
        return Err(root.fault("an SVG file must start with <svg>"));
    }
    let Page { stated, measure, map, size, viewport } = viewport::page(&root, options)?;
    let conversion = canvas.set_measure(Some(measure));
    canvas.page = Some(conversion.transform_vector2(size)).filter(|size| size.min_element() > 0.0);
    canvas.cut_colours = producer.and_then(|producer| producer.cut_colours);

    let goes_by_dpi = stated == Unit::Pixel || !root.node.has_attribute("viewBox");
    let is_told = options.dpi.is_some() || options.source_unit.is_some();
    if let Some(producer) = producer.filter(|_| goes_by_dpi && !is_told && dpi != PIXELS_PER_INCH) {
        let former_unit = options.unit.unwrap_or(stated);
        canvas.rescaling = PIXELS_PER_INCH / dpi * former_unit.factor_to(options.unit.unwrap_or(measure.unit));
        let name = producer.name;
        canvas.notes.push(format!("{name} wrote this file, with {dpi} units to the inch; --dpi says otherwise"));
    }
    walk::draw(&root, &sheet, conversion * map, viewport, canvas)
}
