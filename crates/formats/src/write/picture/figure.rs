//! A 2D shape and its copies, as SVG elements.

use phipack_geometry::planar::{Motion, Ring};
use phipack_geometry::{DVec2, Shape};
use phipack_model::Placement;

use crate::write::markup::{arc_steps, escaped, rounded};
use crate::write::palette::item_colour;

const DECIMALS: i32 = 3;
/// An arc of at most this bulge is drawn as a line.
const FLAT_BULGE: f64 = 1e-7;
/// A mirrored copy is paler than the others.
const MIRRORED_OPACITY: f64 = 0.55;

pub(super) struct Figure<'a> {
    pub shape: &'a Shape,
    /// Unique in the file.
    pub id: String,
    pub scale: f64,
    /// From the container's frame to the page.
    pub view: Motion,
}

impl Figure<'_> {
    /// The shape is defined once, and used for each placement. All of them are of one item.
    pub fn group(&self, title: &str, placements: &[Placement]) -> String {
        let Some(first) = placements.first() else { return String::new() };
        let (definition, centre) = self.define();
        let copies: String = placements.iter().map(|placement| self.copy(title, placement, centre)).collect();
        format!("<g fill=\"{}\"><title>{}</title>\n{definition}{copies}</g>\n", item_colour(first.item), escaped(title))
    }

    fn zoom(&self) -> f64 {
        self.view.scale * self.scale
    }

    /// The definition, and the point of the shape that it has at its origin.
    fn define(&self) -> (String, DVec2) {
        let (id, zoom) = (&self.id, self.zoom());
        match self.shape {
            Shape::Ellipse { a, b } => {
                let [a, b] = [a, b].map(|half_axis| rounded(half_axis * zoom, DECIMALS));
                (format!("<defs><ellipse id=\"{id}\" rx=\"{a}\" ry=\"{b}\"/></defs>\n"), DVec2::ZERO)
            }
            Shape::Outline(outline) => {
                let (low, high) = outline.outer.bounds();
                let centre = low.midpoint(high);
                let centred = outline.moved(&Motion::new(-centre * zoom, 0.0, zoom));
                let data: String = centred.rings().map(path_data).collect();
                (format!("<defs><path id=\"{id}\" d=\"{data}\"/></defs>\n"), centre)
            }
            _ => (String::new(), DVec2::ZERO),
        }
    }

    fn copy(&self, title: &str, placement: &Placement, centre: DVec2) -> String {
        let motion = placement.pose.motion(self.scale);
        let centre = if placement.mirrored { centre.with_x(-centre.x) } else { centre };
        let [x, y] = self.view.apply(motion.apply(centre)).to_array().map(|value| rounded(value, DECIMALS));
        if let Shape::Circle { radius } = self.shape {
            return format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{}\"/>\n", rounded(radius * self.zoom(), DECIMALS));
        }
        let degrees = rounded(motion.turn.to_angle().to_degrees(), DECIMALS);
        let start = format!("<use href=\"#{}\" transform=\"translate({x} {y})rotate({degrees})", self.id);
        if placement.mirrored {
            let title = escaped(title);
            format!(
                "{start}scale(-1 1)\" fill-opacity=\"{MIRRORED_OPACITY}\"><title>{title} (mirrored)</title></use>\n"
            )
        } else {
            start + "\"/>\n"
        }
    }
}

pub(super) fn pair(point: DVec2) -> String {
    format!("{} {}", rounded(point.x, DECIMALS), rounded(point.y, DECIMALS))
}

/// Path data for a ring, with true arcs.
pub(super) fn path_data(ring: &Ring) -> String {
    let mut data = ring.0.first().map_or(String::new(), |first| format!("M{}", pair(first.point)));
    for edge in ring.edges().flat_map(|edge| edge.split(arc_steps(edge.sweep()))) {
        data += &match edge.arc() {
            Some(arc) if edge.bulge.abs() > FLAT_BULGE => {
                format!("A{} 0 0 {} {}", pair(DVec2::splat(arc.radius)), u8::from(arc.sweep > 0.0), pair(edge.end))
            }
            _ => format!("L{}", pair(edge.end)),
        };
    }
    data + "Z"
}
