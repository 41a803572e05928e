//! The picture of a 2D layout.

use phipack_geometry::planar::{Motion, Region, Ring};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Layout, Problem};

use super::page::{INK, MARGIN, MOST_COPIES_DRAWN, SIDE};
use super::raster::{Raster, shaded};
use crate::write::markup::{arc_steps, escaped, rounded};
use crate::write::palette::{colour, hex};

const DECIMALS: i32 = 3;
/// A line is a typical item's side divided by this, within these widths.
const LINES_PER_ITEM: f64 = 70.0;
const THINNEST_LINE: f64 = 0.05;
const THICKEST_LINE: f64 = 1.2;
/// An arc of at most this bulge is drawn as a line.
const FLAT_BULGE: f64 = 1e-7;

pub(super) fn picture(problem: &Problem, layout: &Layout) -> String {
    let boundary = layout.boundary(problem);
    let (low, high) = boundary.bounds();
    let zoom = SIDE / (high - low).max_element();
    let view = Motion::new(-low * zoom, 0.0, zoom);
    let [width, height] = ((high - low) * zoom + 2.0 * MARGIN).ceil().to_array();
    let typical_item = (boundary.area() / layout.placements.len().max(1) as f64).sqrt() * zoom;
    let is_coarse = layout.placements.len() > MOST_COPIES_DRAWN;

    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\">\n\
         <title>{name}</title>\n{image}\
         <g transform=\"matrix(1 0 0 -1 {MARGIN} {bottom})\" stroke=\"{INK}\" stroke-linejoin=\"round\" \
         stroke-width=\"{line}\" fill-rule=\"evenodd\">\n\
         <path d=\"{outline}\" fill=\"{floor}\" stroke-width=\"1.6\"/>\n",
        name = escaped(&problem.name),
        image = if is_coarse { coarse(problem, layout, &view, zoom, DVec2::new(width, height)) } else { String::new() },
        bottom = height - MARGIN,
        line = rounded((typical_item / LINES_PER_ITEM).clamp(THINNEST_LINE, THICKEST_LINE), 2),
        outline = path_data(&boundary.moved(&view)),
        floor = if is_coarse { "none" } else { "#f7f8fa" },
    );
    if is_coarse {
        return svg + "</g>\n</svg>\n";
    }
    let placements = layout.by_item(problem);
    for (index, item) in problem.items.iter().enumerate() {
        svg += &format!("<g fill=\"{}\"><title>{}</title>\n", hex(colour(index)), escaped(&item.name));
        let (definition, centre) = define(&item.shape, index, zoom * layout.scale);
        svg += &definition;
        for placement in &placements[index] {
            let motion = placement.pose.motion(layout.scale);
            let [x, y] = view.apply(motion.apply(centre)).to_array().map(|value| rounded(value, DECIMALS));
            svg += &match item.shape {
                Shape::Circle { radius } => {
                    format!(
                        "<circle cx=\"{x}\" cy=\"{y}\" r=\"{}\"/>\n",
                        rounded(radius * zoom * layout.scale, DECIMALS)
                    )
                }
                _ => {
                    let degrees = rounded(motion.turn.to_angle().to_degrees(), DECIMALS);
                    format!("<use href=\"#item{index}\" transform=\"translate({x} {y})rotate({degrees})\"/>\n")
                }
            };
        }
        svg += "</g>\n";
    }
    svg + "</g>\n</svg>\n"
}

/// The copies as a raster on a page of this size.
fn coarse(problem: &Problem, layout: &Layout, view: &Motion, zoom: f64, page: DVec2) -> String {
    let stencils: Vec<_> = problem.items.iter().map(|item| Stencil::of(&item.shape)).collect();
    let zoom = zoom * layout.scale;
    let mut raster = Raster::new(page);
    for (copy, placement) in layout.placements.iter().enumerate() {
        let stencil = &stencils[placement.item];
        let motion = placement.pose.motion(layout.scale);
        let centre = view.apply(motion.apply(stencil.centre));
        let back = DVec2::from_angle(-motion.turn.to_angle()) / zoom;
        let colour = shaded(colour(placement.item), copy);
        let on_page = DVec2::new(MARGIN + centre.x, page.y - MARGIN - centre.y);
        raster.paint(on_page, zoom * stencil.half_size.length(), |offset| {
            stencil.covers(back.rotate(DVec2::new(offset.x, -offset.y))).then_some(colour)
        });
    }
    raster.element(&format!("{} copies", layout.placements.len()))
}

/// Tells the points of a shape from those around it.
struct Stencil {
    /// Of the box around it.
    centre: DVec2,
    half_size: DVec2,
    /// `None` for the ellipse in that box.
    region: Option<Region>,
}

impl Stencil {
    fn of(shape: &Shape) -> Self {
        let oval = |a: f64, b: f64| Self { centre: DVec2::ZERO, half_size: DVec2::new(a, b), region: None };
        match shape {
            Shape::Circle { radius } => oval(*radius, *radius),
            Shape::Ellipse { a, b } => oval(*a, *b),
            Shape::Outline(outline) => {
                let (low, high) = outline.outer.bounds();
                let region = Some(Region::new(outline.rings(), &Motion::IDENTITY));
                Self { centre: low.midpoint(high), half_size: (high - low) / 2.0, region }
            }
            Shape::Sphere { .. } | Shape::Solid(_) => oval(0.0, 0.0),
        }
    }

    fn covers(&self, offset: DVec2) -> bool {
        match &self.region {
            Some(region) => offset.abs().cmple(self.half_size).all() && region.contains(self.centre + offset),
            None => (offset / self.half_size).length_squared() <= 1.0,
        }
    }
}

/// The shape, drawn once for all its copies, and the point of the shape that the drawing has at its origin.
fn define(shape: &Shape, index: usize, zoom: f64) -> (String, DVec2) {
    match shape {
        Shape::Ellipse { a, b } => {
            let [a, b] = [a, b].map(|half_axis| rounded(half_axis * zoom, DECIMALS));
            (format!("<defs><ellipse id=\"item{index}\" rx=\"{a}\" ry=\"{b}\"/></defs>\n"), DVec2::ZERO)
        }
        Shape::Outline(outline) => {
            let (low, high) = outline.outer.bounds();
            let centre = low.midpoint(high);
            let centred = outline.moved(&Motion::new(-centre * zoom, 0.0, zoom));
            let data: String = centred.rings().map(path_data).collect();
            (format!("<defs><path id=\"item{index}\" d=\"{data}\"/></defs>\n"), centre)
        }
        _ => (String::new(), DVec2::ZERO),
    }
}

/// Path data for a ring, with true arcs.
fn path_data(ring: &Ring) -> String {
    let pair = |point: DVec2| format!("{} {}", rounded(point.x, DECIMALS), rounded(point.y, DECIMALS));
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
