//! One problem by formula for each family of shapes that the search tells apart.

use phipack_model::Problem;

use crate::problem;

/// A problem of `count` items, each of which `item` describes from its number.
fn of_items(head: &str, count: usize, item: impl Fn(usize) -> String) -> Problem {
    let items: String = (0..count).map(|number| format!("{{ {} }},\n", item(number))).collect();
    problem(&format!("{head}\nitems = [\n{items}]"))
}

/// Numbers spread evenly between `low` and `high`, in no order: the multiples of an irrational `step`, modulo 1.
fn spread(number: usize, step: f64, low: f64, high: f64) -> f64 {
    low + (high - low) * ((number + 1) as f64 * step).fract()
}

/// The corners of an L, a T, a triangle or a trapezium, by turns and in many proportions.
fn polygon(number: usize) -> String {
    let w = spread(number, 2_f64.sqrt(), 2.0, 4.0);
    let h = spread(number, 3_f64.sqrt(), 1.5, 3.0);
    let corners = match number % 4 {
        0 => vec![[0.0, 0.0], [w, 0.0], [w, 1.0], [1.0, 1.0], [1.0, h], [0.0, h]],
        1 => vec![[0.0, 0.0], [w, 0.0], [w, 0.8], [1.6, 0.8], [1.6, h], [0.6, h], [0.6, 0.8], [0.0, 0.8]],
        2 => vec![[0.0, 0.0], [w, 0.0], [0.7, h]],
        _ => vec![[0.0, 0.0], [w, 0.0], [w - 0.9, h], [0.4, h]],
    };
    format!("shape = 'polygon', points = {corners:?}")
}

pub fn equal_circles(count: usize) -> Problem {
    of_items("container = { shape = 'circle' }", 1, |_| format!("shape = 'circle', radius = 1, count = {count}"))
}

pub fn unequal_circles(count: usize) -> Problem {
    of_items("container = { shape = 'circle' }", count, |number| format!("shape = 'circle', radius = {}", number + 1))
}

pub fn ellipses(count: usize) -> Problem {
    of_items("container = { shape = 'rectangle' }", count, |number| {
        let a = spread(number, 2_f64.sqrt(), 1.0, 3.0);
        let b = spread(number, 3_f64.sqrt(), 0.5, 1.0);
        format!("shape = 'ellipse', a = {a}, b = {b}")
    })
}

pub fn free_polygons(count: usize) -> Problem {
    of_items("container = { shape = 'square' }", count, polygon)
}

/// On sheets with a defect, and mirrored where that pays.
pub fn polygons_on_sheets(count: usize) -> Problem {
    let defect = "{ shape = 'circle', radius = 0.4, position = [3, 2] }";
    let head =
        format!("stock = [{{ shape = 'rectangle', width = 8, height = 5, obstacles = [{defect}] }}]\nmirror = true");
    of_items(&head, count, polygon)
}

/// Three copies of each polygon.
pub fn polygons_at_listed_angles(count: usize) -> Problem {
    let head = "container = { shape = 'square' }\nrotation = [0, 180]";
    of_items(head, count / 3, |number| format!("{}, count = 3", polygon(number)))
}

/// Circular segments, and tiles with one convex and one concave side.
pub fn outlines_with_arcs(count: usize) -> Problem {
    of_items("container = { shape = 'square' }", count, |number| {
        let size = spread(number, 2_f64.sqrt(), 1.0, 2.0);
        match number % 2 {
            0 => format!("shape = 'segment', radius = {size}, from = 0, to = 160"),
            _ => format!("shape = 'polygon', points = [[0, 0], [{size}, 0, 0.3], [{size}, 1.5], [0, 1.5, -0.3]]"),
        }
    })
}

pub fn spheres(count: usize) -> Problem {
    of_items("container = { shape = 'sphere' }", count, |number| format!("shape = 'sphere', radius = {}", number + 1))
}

/// Boxes and tetrahedra.
pub fn polyhedra(count: usize) -> Problem {
    polyhedra_in("container = { shape = 'cube' }", count)
}

pub fn polyhedra_in_chambers(count: usize) -> Problem {
    polyhedra_in("stock = [{ shape = 'cylinder', radius = 1.7, height = 2.3 }]", count)
}

fn polyhedra_in(head: &str, count: usize) -> Problem {
    of_items(head, count, |number| {
        let w = spread(number, 2_f64.sqrt(), 1.0, 2.0);
        let d = spread(number, 3_f64.sqrt(), 1.0, 2.0);
        match number % 2 {
            0 => format!("shape = 'box', width = {w}, depth = {d}, height = 1"),
            _ => format!("shape = 'polyhedron', parts = [[[0, 0, 0], [{w}, 0, 0], [0, {d}, 0], [0, 0, 2]]]"),
        }
    })
}
