//! The picture of a 2D layout.

use phipack_geometry::planar::{Motion, Region};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Layout, Obstacle, Placement, Problem};

use super::figure::{Figure, pair, path_data};
use super::page::{INK, MARGIN, MOST_COPIES_DRAWN, Page, SIDE, Tile};
use super::raster::{Raster, shaded};
use crate::write::markup::rounded;
use crate::write::palette::{OBSTACLE, colour};
use crate::write::pattern::Cut;

const FLOOR: &str = "#f7f8fa";
/// A line is a typical item's side divided by this, within these widths.
const LINES_PER_ITEM: f64 = 70.0;
const THINNEST_LINE: f64 = 0.05;
const THICKEST_LINE: f64 = 1.2;

pub(super) fn page(problem: &Problem, layout: &Layout, tile: Tile) -> Page {
    let outline = layout.outline(problem);
    let (low, high) = outline.outer.bounds();
    let zoom = SIDE / (high - low).max_element();
    let view = Motion::new(-low * zoom, 0.0, zoom);
    let size = ((high - low) * zoom + 2.0 * MARGIN).ceil();
    let typical_item = (outline.area() / layout.placements.len().max(1) as f64).sqrt() * zoom;
    let is_coarse = layout.placements.len() > MOST_COPIES_DRAWN;

    let mut markup = format!(
        "{image}<g transform=\"matrix(1 0 0 -1 {MARGIN} {bottom})\" stroke=\"{INK}\" stroke-linejoin=\"round\" \
         stroke-width=\"{line}\" fill-rule=\"evenodd\">\n\
         <path d=\"{outline}\" fill=\"{floor}\" stroke-width=\"1.6\"/>\n",
        image = if is_coarse { coarse(problem, layout, &view, size) } else { String::new() },
        bottom = size.y - MARGIN,
        line = rounded((typical_item / LINES_PER_ITEM).clamp(THINNEST_LINE, THICKEST_LINE), 2),
        outline = outline.moved(&view).rings().map(path_data).collect::<String>(),
        floor = if is_coarse { "none" } else { FLOOR },
    );
    let id = |kind: &str, index: usize| match tile.index {
        0 => format!("{kind}{index}"),
        tile => format!("{kind}{index}-{tile}"),
    };
    for (index, Obstacle { shape, pose }) in layout.container(problem).obstacles.iter().enumerate() {
        let figure = Figure { shape, id: id("obstacle", index), scale: 1.0, view };
        markup += &figure.group("obstacle", &[Placement::new(OBSTACLE, *pose)]);
    }
    for (index, placements) in layout.by_item(problem).iter().enumerate().filter(|_| !is_coarse) {
        let item = &problem.items[index];
        let figure = Figure { shape: &item.shape, id: id("item", index), scale: layout.scale, view };
        markup += &figure.group(&item.name, placements);
    }
    markup.extend(tile.offcut.map(|cut| cut_line(cut, high, &view)));
    Page { size, zoom, markup: markup + "</g>\n" }
}

/// Across a rectangle from the origin to `corner`.
fn cut_line(cut: Cut, corner: DVec2, view: &Motion) -> String {
    let ends =
        [DVec2::ZERO, corner].map(|end| if cut.axis == 'x' { end.with_x(cut.from) } else { end.with_y(cut.from) });
    let [from, to] = ends.map(|end| pair(view.apply(end)));
    format!("<path d=\"M{from}L{to}\" stroke-width=\"2\" stroke-dasharray=\"14 10\"><title>offcut</title></path>\n")
}

/// The copies as a raster on a page of this size.
fn coarse(problem: &Problem, layout: &Layout, view: &Motion, page: DVec2) -> String {
    let stencils: Vec<_> = problem.items.iter().map(|item| Stencil::of(&item.shape)).collect();
    let zoom = view.scale * layout.scale;
    let mut raster = Raster::new(page);
    for (copy, placement) in layout.placements.iter().enumerate() {
        let stencil = &stencils[placement.item];
        let motion = placement.pose.motion(layout.scale);
        let flip = DVec2::new(if placement.mirrored { -1.0 } else { 1.0 }, 1.0);
        let centre = view.apply(motion.apply(flip * stencil.centre));
        let back = DVec2::from_angle(-motion.turn.to_angle()) / zoom;
        let colour = shaded(colour(placement.item), copy);
        let on_page = DVec2::new(MARGIN + centre.x, page.y - MARGIN - centre.y);
        raster.paint(on_page, zoom * stencil.half_size.length(), |offset| {
            stencil.covers(flip * back.rotate(DVec2::new(offset.x, -offset.y))).then_some(colour)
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
