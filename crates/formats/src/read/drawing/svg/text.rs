//! The lines of a `<text>` element.

use phipack_geometry::DVec2;
use svgtypes::{LengthListParser, LengthUnit};

use super::element::Element;
use super::paint::Paint;
use super::style::Sheet;
use crate::artwork::{Label, Line, Pen};
use crate::read::drawing::limits::DEEPEST;
use crate::read::fault::Fault;
use crate::wording::excerpt;

/// Collects labels, in user units.
pub(super) struct Writer<'a> {
    sheet: &'a Sheet<'a>,
    layer: &'a Pen,
    viewport: DVec2,
    position: DVec2,
    /// Whether the next letters start a label of their own.
    has_moved: bool,
    labels: Vec<Label>,
}

impl<'a> Writer<'a> {
    pub fn new(sheet: &'a Sheet<'a>, layer: &'a Pen, viewport: DVec2) -> Self {
        Self { sheet, layer, viewport, position: DVec2::ZERO, has_moved: true, labels: Vec::new() }
    }

    pub fn labels(mut self, element: &Element<'a>, paint: &Paint<'a>) -> Result<Vec<Label>, Fault> {
        self.write(element, paint, 0)?;
        for label in &mut self.labels {
            label.text = label.text.split_whitespace().collect::<Vec<_>>().join(" ");
            if label.text.len() > Label::LONGEST {
                return Err(element.fault(format!("the text is longer than {} bytes, the limit", Label::LONGEST)));
            }
        }
        Ok(self.labels)
    }

    fn write(&mut self, element: &Element<'a>, paint: &Paint<'a>, depth: usize) -> Result<(), Fault> {
        // A list places single letters; the line is put where the first one is.
        let first = |name: &str, whole: f64| {
            let length = LengthListParser::from(element.node.attribute(name)?).next()?.ok()?;
            if length.unit == LengthUnit::Em {
                Some(length.number * paint.font_size)
            } else {
                element.measure(length, whole)
            }
        };
        let (x, y) = (first("x", self.viewport.x), first("y", self.viewport.y));
        let shift =
            DVec2::new(first("dx", self.viewport.x).unwrap_or(0.0), first("dy", self.viewport.y).unwrap_or(0.0));
        // Without the font, it is not known how far the letters so far have run.
        if x.is_some() || self.has_moved {
            self.position = DVec2::new(x.unwrap_or(self.position.x), y.unwrap_or(self.position.y)) + shift;
            self.has_moved = true;
        }
        for child in element.node.children() {
            if let Some(text) = child.text().filter(|_| child.is_text() && paint.is_visible) {
                self.add(text, paint);
            } else if matches!(child.tag_name().name(), "tspan" | "a") && depth < DEEPEST {
                let child = self.sheet.element(child)?;
                if child.is("display", &["none"]) != Some(true) {
                    self.write(&child, &paint.within(&child), depth + 1)?;
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, text: &str, paint: &Paint<'a>) {
        match self.labels.last_mut() {
            Some(label) if !self.has_moved => label.text += text,
            _ if text.trim().is_empty() => {}
            _ => {
                let pen = paint.pen(self.layer, 0, 1.0);
                let true_colour = pen.fill.map(|fill| fill.colour).or(pen.true_colour);
                self.labels.push(Label {
                    text: text.to_owned(),
                    position: self.position,
                    direction: DVec2::X * paint.font_size / Label::FONT_SIZE,
                    justification: paint.justification,
                    pen: Pen { true_colour, line: Line::Solid, width: None, fill: None, ..pen },
                    font: paint.font.map(|font| excerpt(font).to_owned()),
                });
                self.has_moved = false;
            }
        }
    }
}
