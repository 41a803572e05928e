//! The shaded picture of a 3D layout.

mod camera;
mod coarse;
mod facets;
mod order;
mod silhouette;
mod walls;

use phipack_geometry::{DVec3, Shape};
use phipack_model::{Layout, Problem};

use self::camera::Camera;
use self::order::{Patch, Primitive};
use super::page::{INK, MOST_COPIES_DRAWN};
use crate::write::markup::{escaped, rounded};
use crate::write::palette::{colour, hex};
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

pub(super) fn picture(problem: &Problem, layout: &Layout) -> String {
    let room = layout.room(problem);
    let camera = Camera::new(&layout.container(problem).shape, &room);
    let typical_item = (room.size().element_product() / layout.placements.len().max(1) as f64).cbrt() * camera.zoom;
    let [back, front] = walls::draw(&layout.container(problem).shape, &room, &camera);
    // A raster is opaque, and would hide the back walls.
    let content = if layout.placements.len() > MOST_COPIES_DRAWN {
        coarse::image(problem, layout, &camera, lit)
    } else {
        back + &copies(problem, layout, &camera)
    };
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\">\n\
         <title>{name}</title>\n{gradients}\
         <g stroke=\"{INK}\" stroke-linejoin=\"round\" stroke-linecap=\"round\" stroke-width=\"{line}\">\n\
         {content}{front}</g>\n</svg>\n",
        width = camera.page.x,
        height = camera.page.y,
        name = escaped(&problem.name),
        gradients = gradients(problem),
        line = rounded((typical_item / LINES_PER_ITEM).clamp(THINNEST_LINE, THICKEST_LINE), 2),
    )
}

fn copies(problem: &Problem, layout: &Layout, camera: &Camera) -> String {
    let each = (FACE_BUDGET / layout.placements.len().max(1)).clamp(FEWEST_FACES, MOST_FACES);
    let facets: Vec<_> = problem.items.iter().map(|item| facets::of(&item.shape, each)).collect();
    let zoom = camera.zoom * layout.scale;
    let mut patches = Vec::new();
    for (item, motion) in placements(layout) {
        if let Shape::Sphere { radius } = problem.items[item].shape {
            let primitive = Primitive::Ball { centre: camera.view(motion.position), radius: zoom * radius };
            patches.push(Patch { item, primitive });
        }
        let viewed = facets[item].iter().map(|facet| {
            facet.mapped(|corner| camera.view(motion.apply(layout.scale * corner)), camera.turn * motion.turn)
        });
        let facing = viewed.filter(|facet| facet.polygon.normal.z > EDGE_ON);
        patches.extend(facing.map(|facet| Patch { item, primitive: Primitive::Facet(facet) }));
    }

    let mut svg = String::new();
    for run in order::back_to_front(patches).chunk_by(|a, b| a.item == b.item) {
        svg += &format!("<g><title>{}</title>", escaped(&problem.items[run[0].item].name));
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
    let gradient = |(item, _)| {
        let [lit, middle, dark] = [LIGHT, [0.1, 0.0, 1.0], [0.5, -0.7, 0.5]].map(|n| shade(item, n.into()));
        format!(
            "<radialGradient id=\"ball{item}\" cx=\".36\" cy=\".28\" r=\".78\"><stop stop-color=\"{lit}\"/>\
             <stop offset=\".55\" stop-color=\"{middle}\"/><stop offset=\"1\" stop-color=\"{dark}\"/></radialGradient>\n"
        )
    };
    balls.map(gradient).collect()
}
