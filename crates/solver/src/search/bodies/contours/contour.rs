//! One outline in full detail: points along it in a tree of circles, and its distance field.

use std::cell::OnceCell;

use glam::Vec2;

use crate::search::bodies::sketched::Sketched;
use crate::search::numeric::field::DistanceField;

/// Points are at most this far apart along an edge, so that no two outlines cross unseen.
const SPACING: f32 = 0.1;
const POINTS_A_LEAF: usize = 4;

pub struct Contour {
    pub outline: Sketched,
    points: Vec<Vec2>,
    /// In depth-first order.
    nodes: Vec<Node>,
    field: OnceCell<DistanceField>,
}

/// A circle around a run of points.
struct Node {
    centre: Vec2,
    radius: f32,
    /// The next node that is not below this one.
    after: u32,
    /// Empty unless it is a leaf.
    points: [u32; 2],
}

impl Contour {
    pub fn new(outline: Sketched) -> Self {
        let along = |&[start, end]: &[Vec2; 2]| {
            let steps = (start.distance(end) / SPACING).ceil();
            (0..steps as usize).map(move |step| start.lerp(end, step as f32 / steps))
        };
        let points: Vec<Vec2> = outline.edges.iter().flat_map(along).collect();
        let mut contour = Self { outline, points, nodes: Vec::new(), field: OnceCell::new() };
        contour.add_node(0, contour.points.len());
        contour
    }

    /// It is made when first needed, for distances up to `band`.
    #[inline(always)]
    pub fn field(&self, band: f32) -> &DistanceField {
        self.field.get_or_init(|| DistanceField::new(&self.outline.edges, band))
    }

    /// Visits the points, once `moved`, that may be within `gap` of the outline that has this field.
    #[inline(always)]
    pub fn near(&self, field: &DistanceField, gap: f32, moved: impl Fn(Vec2) -> Vec2, mut visit: impl FnMut(Vec2)) {
        let mut next = 0;
        while let Some(node) = self.nodes.get(next) {
            if field.lower_bound(moved(node.centre)) >= node.radius + gap {
                next = node.after as usize;
                continue;
            }
            let points = self.points[node.points[0] as usize..node.points[1] as usize].iter();
            points.map(|point| moved(*point)).filter(|point| field.lower_bound(*point) < gap).for_each(&mut visit);
            next += 1;
        }
    }

    fn add_node(&mut self, from: usize, to: usize) {
        let points = &self.points[from..to];
        let low = points.iter().copied().fold(Vec2::MAX, Vec2::min);
        let centre = low.midpoint(points.iter().copied().fold(Vec2::MIN, Vec2::max));
        let radius = points.iter().map(|point| point.distance(centre)).fold(0.0, f32::max);
        let is_leaf = points.len() <= POINTS_A_LEAF;
        let own = self.nodes.len();
        self.nodes.push(Node {
            centre,
            radius,
            after: 0,
            points: if is_leaf { [from as u32, to as u32] } else { [0; 2] },
        });
        if !is_leaf {
            self.add_node(from, from.midpoint(to));
            self.add_node(from.midpoint(to), to);
        }
        self.nodes[own].after = self.nodes.len() as u32;
    }
}
