//! The shaded picture of a 3D layout.

mod camera;
mod coarse;
mod facets;
mod order;
mod silhouette;
mod walls;

use phipack_geometry::spatial::Motion;
use phipack_geometry::{DVec3, Shape};
use phipack_model::{Layout, Problem};

use self::camera::Camera;
use self::facets::Facet;
use self::order::{Patch, Primitive};
use super::page::{INK, MOST_COPIES_DRAWN, Page, Tile};
use crate::write::markup::{escaped, rounded};
use crate::write::palette::{OBSTACLE, colour, hex};
use crate::write::solids::placements;

/// The faces of all copies together are thinned to about this many.
const FACE_BUDGET: usize = 120_000;
/// Whatever the budget, each copy may have between these numbers of faces.
const FEWEST_FACES: usize = 60;
const MOST_FACES: usize = 6000;
/// A face whose normal points at the viewer by no more than this is not seen.
const EDGE_ON: f64 = 1e-6;
/// A line is a typical item's side divided by this, within these widths.
const LINES_PER_ITEM: f64 = 180.0;
const THINNEST_LINE: f64 = 0.1;
const THICKEST_LINE: f64 = 1.0;
/// Towards the light, in the view.
const LIGHT: [f64; 3] = [-0.4, 0.7, 0.6];
/// The brightness of a face that is turned away from it, and what one that faces it has more.
const AMBIENT: f64 = 0.42;
const DIFFUSE: f64 = 0.66;

pub(super) fn page(problem: &Problem, layout: &Layout, tile: Tile) -> Page {
    let room = layout.room(problem);
    let camera = Camera::new(&layout.container(problem).shape, &room);
    let typical_item = (room.size().element_product() / layout.placements.len().max(1) as f64).cbrt() * camera.zoom;
    let [back, front] = walls::draw(&layout.container(problem).shape, &room, &camera);
    // A raster is opaque, and would hide the back walls.
    let content = if layout.placements.len() > MOST_COPIES_DRAWN {
        coarse::image(problem, layout, &camera, lit)
    } else {
        back + &copies(problem, layout, &camera, FACE_BUDGET / tile.count)
    };
    let markup = format!(
        "{gradients}<g stroke=\"{INK}\" stroke-linejoin=\"round\" stroke-linecap=\"round\" stroke-width=\"{line}\">\n\
         {content}{front}</g>\n",
        gradients = if tile.index == 0 { gradients(problem) } else { String::new() },
        line = rounded((typical_item / LINES_PER_ITEM).clamp(THINNEST_LINE, THICKEST_LINE), 2),
    );
    Page { size: camera.page, zoom: camera.zoom, markup }
}

/// With the obstacles, in about `budget` faces.
fn copies(problem: &Problem, layout: &Layout, camera: &Camera, budget: usize) -> String {
    let each = (budget / layout.placements.len().max(1)).clamp(FEWEST_FACES, MOST_FACES);
    let mut patches = Vec::new();
    let mut add = |item: usize, shape: &Shape, facets: &[Facet], motion: Motion, scale: f64| {
        if let Shape::Sphere { radius } = shape {
            let primitive =
                Primitive::Ball { centre: camera.view(motion.position), radius: camera.zoom * scale * radius };
            patches.push(Patch { item, primitive });
        }
        let viewed = facets
            .iter()
            .map(|facet| facet.mapped(|corner| camera.view(motion.apply(scale * corner)), camera.turn * motion.turn));
        let facing = viewed.filter(|facet| facet.polygon.normal.z > EDGE_ON);
        patches.extend(facing.map(|facet| Patch { item, primitive: Primitive::Facet(facet) }));
    };
    let mut facets: Vec<Option<Vec<Facet>>> = problem.items.iter().map(|_| None).collect();
    for (item, motion) in placements(layout) {
        let shape = &problem.items[item].shape;
        add(item, shape, facets[item].get_or_insert_with(|| facets::of(shape, each)), motion, layout.scale);
    }
    for obstacle in &layout.container(problem).obstacles {
        let (position, rotation) = obstacle.pose.in_space();
        add(OBSTACLE, &obstacle.shape, &facets::of(&obstacle.shape, each), Motion::new(position, rotation), 1.0);
    }

    let mut svg = String::new();
    for run in order::back_to_front(patches).chunk_by(|a, b| a.item == b.item) {
        let name = problem.items.get(run[0].item).map_or("obstacle", |item| &item.name);
        svg += &format!("<g><title>{}</title>", escaped(name));
        svg.extend(run.iter().map(|patch| draw(patch, camera)));
        svg += "</g>\n";
    }
    svg
}

fn draw(patch: &Patch, camera: &Camera) -> String {
    match &patch.primitive {
        Primitive::Ball { centre, radius } => {
            let [x, y] = camera.on_page(*centre);
            let radius = rounded(*radius, 1);
            format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" fill=\"url(#ball{})\"/>", patch.item)
        }
        Primitive::Facet(facet) => {
            let outline = camera.path(&facet.polygon.corners);
            let fill = shade(patch.item, facet.polygon.normal);
            let creases: Vec<[DVec3; 2]> = facet.visible_creases().collect();
            if creases.len() == facet.polygon.corners.len() {
                return format!("<path d=\"{outline}Z\" fill=\"{fill}\"/>");
            }
            // A stroke in the face's own colour closes the seams between its pieces.
            let lines: String = creases.iter().map(|crease| camera.path(crease)).collect();
            let lines = if lines.is_empty() { lines } else { format!("<path d=\"{lines}\"/>") };
            format!("<path d=\"{outline}Z\" fill=\"{fill}\" stroke=\"{fill}\"/>{lines}")
        }
    }
}

fn shade(item: usize, normal: DVec3) -> String {
    hex(lit(item, normal))
}

/// The item's colour on a surface that looks along `normal`, lit from the upper left.
fn lit(item: usize, normal: DVec3) -> [u8; 3] {
    let light = 0.5 + 0.5 * normal.dot(DVec3::from(LIGHT).normalize());
    colour(item).map(|channel| (f64::from(channel) * (AMBIENT + DIFFUSE * light)) as u8)
}

fn gradients(problem: &Problem) -> String {
    let balls = problem.items.iter().enumerate().filter(|(_, item)| matches!(item.shape, Shape::Sphere { .. }));
    let gradient = |item: usize| {
        let [lit, middle, dark] = [LIGHT, [0.1, 0.0, 1.0], [0.5, -0.7, 0.5]].map(|n| shade(item, n.into()));
        format!(
            "<radialGradient id=\"ball{item}\" cx=\".36\" cy=\".28\" r=\".78\"><stop stop-color=\"{lit}\"/>\
             <stop offset=\".55\" stop-color=\"{middle}\"/><stop offset=\"1\" stop-color=\"{dark}\"/></radialGradient>\n"
        )
    };
    balls.map(|(index, _)| index).chain([OBSTACLE]).map(gradient).collect()
}
