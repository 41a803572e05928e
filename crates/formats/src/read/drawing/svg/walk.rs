//! Goes through the elements that are shown.

use std::collections::HashMap;

use phipack_geometry::{DAffine2, DVec2};
use roxmltree::Node;

use super::element::Element;
use super::paint::Paint;
use super::producer::INKSCAPE;
use super::style::Sheet;
use super::{text, transform, viewport};
use crate::artwork::Pen;
use crate::read::drawing::canvas::Canvas;
use crate::read::drawing::layers::{is_listed, is_named_for_marking};
use crate::read::drawing::limits::DEEPEST;
use crate::read::fault::Fault;

const SVG: &str = "http://www.w3.org/2000/svg";
/// So many bytes of attributes, or child nodes or declarations, count as one more entity, since `<use>` may have them
/// read again and again.
const BYTES_PER_ENTITY: usize = 256;
const CHILDREN_PER_ENTITY: usize = 16;
/// The children of a `<switch>` that it does not choose among.
const NEVER_SHOWN: [&str; 5] = ["title", "desc", "metadata", "defs", "style"];

/// What an element takes from those around it.
#[derive(Clone)]
struct Setting<'a> {
    map: DAffine2,
    /// The size that percentages refer to.
    viewport: DVec2,
    /// A plain pen on the layer.
    layer: Pen,
    is_in_layer: bool,
    paint: Paint<'a>,
    depth: usize,
}

struct Walk<'a, 'canvas, 'options> {
    ids: HashMap<&'a str, Node<'a, 'a>>,
    sheet: &'a Sheet<'a>,
    canvas: &'canvas mut Canvas<'options>,
    /// How many have been drawn.
    shapes: u32,
}

pub(super) fn draw<'a>(
    root: &Element<'a>,
    sheet: &'a Sheet<'a>,
    map: DAffine2,
    viewport: DVec2,
    canvas: &mut Canvas<'_>,
) -> Result<(), Fault> {
    let ids = root.node.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let setting = Setting { map, viewport, layer: Pen::on("0"), is_in_layer: false, paint: Paint::INITIAL, depth: 0 };
    Walk { ids, sheet, canvas, shapes: 0 }.element(root, &setting, None)
}

impl<'a> Walk<'a, '_, '_> {
    /// `user` is the `<use>` element that refers to this one, if any.
    fn element(&mut self, element: &Element<'a>, outer: &Setting<'a>, user: Option<&Element<'a>>) -> Result<(), Fault> {
        let length: usize = element.node.attributes().map(|attribute| attribute.value().len()).sum();
        let length = if element.name() == "image" { 0 } else { length };
        self.canvas.spend(
            1 + length / BYTES_PER_ENTITY + element.declarations.len() / CHILDREN_PER_ENTITY,
            element.offset(),
        )?;
        if outer.depth > DEEPEST {
            return Err(element.fault(format!("it refers to itself, or is nested more than {DEEPEST} deep, the limit")));
        }
        if !is_svg(element.node) {
            return Ok(());
        }
        let paint = outer.paint.within(element);
        if element.is("display", &["none"]) == Some(true) || paint.is_clear || !conditions_hold(element.node) {
            self.canvas.skip("hidden elements".into());
            return Ok(());
        }
        let map = outer.map * transform::of(element, outer.viewport)?;
        let mut setting = Setting { map, paint, depth: outer.depth + 1, ..outer.clone() };
        if let Some(layer) = self.layer(element, outer) {
            if !self.canvas.takes(layer) {
                return Ok(());
            }
            (setting.layer, setting.is_in_layer) = (Pen::on(layer), true);
        }
        if ["clip-path", "mask"].iter().any(|name| element.is(name, &["none"]) == Some(false)) {
            self.canvas.skip("clipping paths and masks".into());
        }
        match element.name() {
            "svg" | "symbol" if outer.depth > 0 && (user.is_some() || element.name() == "svg") => {
                let (map, viewport) = viewport::nested(element, user, outer.viewport)?;
                self.children(element, &Setting { map: setting.map * map, viewport, ..setting })
            }
            "svg" | "g" | "a" | "switch" => self.children(element, &setting),
            "use" => self.reference(element, setting),
            _ if self.canvas.takes(&setting.layer.layer) => self.shape(element, &setting),
            _ => Ok(()),
        }
    }

    fn children(&mut self, element: &Element<'a>, setting: &Setting<'a>) -> Result<(), Fault> {
        self.canvas.spend(element.node.children().count() / CHILDREN_PER_ENTITY, element.offset())?;
        let mut children: Vec<_> = element.node.children().filter(Node::is_element).collect();
        if element.name() == "switch" {
            children.retain(|&child| is_svg(child) && !NEVER_SHOWN.contains(&child.tag_name().name()));
            if children.len() > 1 {
                self.canvas.skip("other branches of a <switch>".into());
            }
            children = children.into_iter().filter(|&child| conditions_hold(child)).take(1).collect();
        }
        children.into_iter().try_for_each(|child| self.element(&self.sheet.element(child)?, setting, None))
    }

    fn reference(&mut self, element: &Element<'a>, mut setting: Setting<'a>) -> Result<(), Fault> {
        let target =
            element.node.attributes().find(|attribute| attribute.name() == "href").map_or("#", |href| href.value());
        let id = target
            .strip_prefix('#')
            .ok_or_else(|| element.fault(format!("{target:?} is not an element of this file")))?;
        let Some(&node) = self.ids.get(id) else {
            self.canvas.skip("references to elements that do not exist".into());
            return Ok(());
        };
        setting.map *= DAffine2::from_translation(element.point(["x", "y"], setting.viewport)?);
        self.element(&self.sheet.element(node)?, &setting, Some(element))
    }

    fn shape(&mut self, element: &Element<'a>, setting: &Setting<'a>) -> Result<(), Fault> {
        match (element.name(), element.curves(setting.viewport)?) {
            ("text", _) => self.text(element, setting)?,
            (name @ ("image" | "foreignObject" | "flowRoot"), _) => self.canvas.skip(format!("<{name}>")),
            (_, None) => {}
            _ if !setting.paint.is_visible => self.canvas.skip("hidden elements".into()),
            (_, Some(curves)) if curves.is_empty() => self.canvas.skip("empty shapes".into()),
            (_, Some(curves)) => {
                self.shapes += 1;
                let pen =
                    setting.paint.pen(&setting.layer, self.shapes, setting.map.matrix2.determinant().abs().sqrt());
                for pieces in curves {
                    self.canvas.spend(1, element.offset())?;
                    self.canvas.add(pieces, &setting.map, &pen, element.offset())?;
                }
            }
        }
        Ok(())
    }

    fn text(&mut self, element: &Element<'a>, setting: &Setting<'a>) -> Result<(), Fault> {
        let size = element.node.descendants().map(|node| 1 + node.text().map_or(0, str::len) / BYTES_PER_ENTITY).sum();
        self.canvas.spend(size, element.offset())?;
        if element.node.children().any(|child| child.has_tag_name("textPath")) {
            self.canvas.skip("<textPath>".into());
        }
        let labels = text::Writer::new(self.sheet, &setting.layer, setting.viewport).labels(element, &setting.paint)?;
        self.canvas
            .sketch
            .labels
            .extend(labels.iter().map(|label| label.mapped(&setting.map)).filter(|label| label.shows()));
        Ok(())
    }

    /// Inkscape labels its layers, and other programs write them as the outermost groups with a name. A group deeper
    /// down is one if the user names it, or if its name says what it is for.
    fn layer(&self, element: &Element<'a>, outer: &Setting<'a>) -> Option<&'a str> {
        let options = self.canvas.options;
        let name = element.node.attribute((INKSCAPE, "label")).or(element.node.attribute("id"));
        let name = name.filter(|_| element.name() == "g")?;
        let is_marking = |name: &str| is_listed(name, &options.marking_layers) || is_named_for_marking(name);
        let is_layer = element.node.attribute((INKSCAPE, "groupmode")) == Some("layer") || !outer.is_in_layer;
        let is_inherited = is_listed(&outer.layer.layer, &options.marking_layers);
        (is_listed(name, &options.ignore_layers) || is_marking(name) || (is_layer && !is_inherited)).then_some(name)
    }
}

fn is_svg(node: Node<'_, '_>) -> bool {
    node.tag_name().namespace().is_none_or(|namespace| namespace == SVG)
}

/// For a viewer in English that has no extensions.
fn conditions_hold(node: Node<'_, '_>) -> bool {
    let is_english =
        |tag: &str| tag.trim().split('-').next().is_some_and(|language| language.eq_ignore_ascii_case("en"));
    !node.has_attribute("requiredExtensions")
        && node.attribute("systemLanguage").is_none_or(|tags| tags.split(',').any(is_english))
}
