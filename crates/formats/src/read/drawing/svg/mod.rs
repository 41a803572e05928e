//! Reads the geometry of an SVG file. Strokes have no width here, and y is turned to point up.

mod element;
mod path;
mod viewport;

use std::collections::HashMap;

use encoding_rs::Encoding;
use phipack_geometry::{DAffine2, DVec2};
use roxmltree::{Document, Node, ParsingOptions};

use self::element::Element;
use super::canvas::Canvas;
use super::limits::{DEEPEST, MOST_PIECES};
use crate::artwork::Pen;
use crate::read::fault::Fault;

const SVG: &str = "http://www.w3.org/2000/svg";
const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
/// Bytes in which the XML declaration is looked for.
const HEAD: usize = 200;
/// So many bytes of attributes, or child nodes, count as one more entity, since `<use>` may have them read again and
/// again.
const BYTES_PER_ENTITY: usize = 256;
const CHILDREN_PER_ENTITY: usize = 16;

/// The encoding that the XML declaration names.
pub(super) fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD)]);
    let label = head.split_once("?>")?.0.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

/// What an element takes from those around it.
#[derive(Clone)]
struct Setting {
    map: DAffine2,
    /// The size that percentages refer to.
    viewport: DVec2,
    pen: Pen,
    is_visible: bool,
    depth: usize,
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
    let root = Element(document.root_element());
    if root.name() != "svg" {
        return Err(root.fault("an SVG file must start with <svg>"));
    }
    let ids = document.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let (unit, page, viewport) = viewport::page(root)?;
    let setting =
        Setting { map: canvas.set_unit(Some(unit)) * page, viewport, pen: Pen::on("0"), is_visible: true, depth: 0 };
    Walk { ids, canvas }.element(root, &setting, None)
}

struct Walk<'a, 'options> {
    ids: HashMap<&'a str, Node<'a, 'a>>,
    canvas: &'a mut Canvas<'options>,
}

impl<'a> Walk<'a, '_> {
    /// `user` is the `<use>` element that refers to this one, if any.
    fn element(&mut self, element: Element<'a>, outer: &Setting, user: Option<Element<'a>>) -> Result<(), Fault> {
        let length: usize = element.0.attributes().map(|attribute| attribute.value().len()).sum();
        self.canvas
            .spend(1 + if element.name() == "image" { 0 } else { length / BYTES_PER_ENTITY }, element.offset())?;
        if outer.depth > DEEPEST {
            return Err(element.fault(format!("it refers to itself, or is nested more than {DEEPEST} deep, the limit")));
        }
        if element.0.tag_name().namespace().is_some_and(|namespace| namespace != SVG) {
            return Ok(());
        }
        let mut setting = Setting {
            map: outer.map * element.transform()?,
            is_visible: element
                .property("visibility")
                .map_or(outer.is_visible, |value| !matches!(value, "hidden" | "collapse")),
            pen: pen(element, outer),
            depth: outer.depth + 1,
            ..*outer
        };
        if element.property("display") == Some("none") {
            self.canvas.skip("hidden elements".into());
            return Ok(());
        }
        if ["clip-path", "mask"].iter().any(|name| element.property(name).is_some_and(|value| value != "none")) {
            self.canvas.skip("clipping paths and masks".into());
        }
        match element.name() {
            "svg" | "symbol" if outer.depth > 0 && (user.is_some() || element.name() == "svg") => {
                let (map, viewport) = viewport::nested(element, user, outer.viewport)?;
                self.children(element, &Setting { map: setting.map * map, viewport, ..setting })
            }
            "svg" | "g" | "a" | "switch" => self.children(element, &setting),
            "use" => {
                let target =
                    element.0.attributes().find(|attribute| attribute.name() == "href").map_or("", |href| href.value());
                let node = target.strip_prefix('#').and_then(|id| self.ids.get(id));
                let node = *node.ok_or_else(|| element.fault(format!("{target:?} is not an element of this file")))?;
                setting.map *= DAffine2::from_translation(element.point(["x", "y"], outer.viewport)?);
                self.element(Element(node), &setting, Some(element))
            }
            _ => self.shape(element, &setting),
        }
    }

    fn children(&mut self, element: Element<'a>, setting: &Setting) -> Result<(), Fault> {
        self.canvas.spend(element.0.children().count() / CHILDREN_PER_ENTITY, element.offset())?;
        element.0.children().filter(Node::is_element).try_for_each(|child| self.element(Element(child), setting, None))
    }

    fn shape(&mut self, element: Element<'a>, setting: &Setting) -> Result<(), Fault> {
        if !self.canvas.takes(&setting.pen.layer) {
            return Ok(());
        }
        match (element.name(), element.curves(setting.viewport)?) {
            (name @ ("text" | "image" | "foreignObject" | "flowRoot"), _) => self.canvas.skip(format!("<{name}>")),
            ("style" | "defs", _) if has_geometric_rules(element) => {
                self.canvas.skip("style sheets that hide or move elements".into());
            }
            (_, curves) if !setting.is_visible && !curves.is_empty() => self.canvas.skip("hidden elements".into()),
            (_, curves) => {
                for pieces in curves {
                    self.canvas.spend(1, element.offset())?;
                    self.canvas.add(pieces, &setting.map, &setting.pen, element.offset())?;
                }
            }
        }
        Ok(())
    }
}

fn pen(element: Element<'_>, outer: &Setting) -> Pen {
    let stroke = element.property("stroke").and_then(|stroke| stroke.parse::<svgtypes::Color>().ok());
    let colour = stroke.map_or(outer.pen.colour, |stroke| Pen::nearest_colour([stroke.red, stroke.green, stroke.blue]));
    Pen { colour, ..layer(element, outer.depth).map_or_else(|| outer.pen.clone(), Pen::on) }
}

/// Inkscape labels its layers; other programs write them as named groups at the top.
fn layer<'a>(element: Element<'a>, depth: usize) -> Option<&'a str> {
    let is_marked = element.0.attribute((INKSCAPE, "groupmode")) == Some("layer");
    let name = || element.0.attribute((INKSCAPE, "label")).or(element.0.attribute("id"));
    (element.name() == "g" && (is_marked || depth == 1)).then(name)?
}

fn has_geometric_rules(element: Element<'_>) -> bool {
    let mut sheets = element.0.descendants().filter(|node| node.has_tag_name("style")).filter_map(|node| node.text());
    sheets.any(|sheet| ["display", "visibility", "transform"].iter().any(|word| sheet.contains(word)))
}
