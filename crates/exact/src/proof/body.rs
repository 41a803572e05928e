//! A form in its place, thickened so that it holds the shape however the numbers are read.

use std::array::from_fn;

use phipack_model::Pose;

use super::boxes::{GridBox, meeting};
use super::distance::exceeds;
use super::form::Form;
use super::number::{Dyadic, Vector};
use super::turn::Turn;

/// A scaled point or radius has two roundings. The third covers their product, underflow and the error of a [`Turn`].
const ROUNDINGS: f64 = 3.0;

pub struct Body<'a> {
    form: &'a Form,
    pub points: Vec<Vector>,
    /// The scaled radius, and the most by which another reading of the numbers moves any point.
    pub thickness: Dyadic,
    /// Around each cell.
    boxes: Vec<GridBox>,
    pub bounds: GridBox,
}

impl<'a> Body<'a> {
    /// No distance will be asked of two bodies that is more than the sum of their `reach`.
    pub fn new(form: &'a Form, pose: &Pose, mirrored: bool, scale: f64, reach: &Dyadic) -> Self {
        let position = match *pose {
            Pose::Planar { position, .. } => Vector::new(position.extend(0.0)),
            Pose::Spatial { position, .. } => Vector::new(position),
        };
        let scale = Dyadic::from(scale);
        let Turn { rows, play } = Turn::of(pose);
        let mut rows = rows.map(|row| row.times(&scale));
        if mirrored {
            rows.iter_mut().for_each(|row| row.0[0] = -&row.0[0]);
        }
        let place = |point| Vector(from_fn(|axis| &position.0[axis] + &rows[axis].dot(point)));
        let points: Vec<_> = form.points.iter().map(place).collect();

        let of_form = &(&(&form.arm + &form.radius) * &ROUNDINGS.into()) + &(&form.arm * &play);
        let blur = (&position.norm() + &(&scale * &of_form)).rounding();
        let thickness = &(&scale * &form.radius) + &blur;

        let reach = &thickness + reach;
        let corners: Vec<_> = points.iter().map(|point| GridBox::around(point, &reach)).collect();
        let around = |cell: &Vec<usize>| cell.iter().map(|&point| corners[point]).fold(GridBox::EMPTY, GridBox::union);
        let boxes: Vec<_> = form.cells.iter().map(around).collect();
        let bounds = boxes.iter().copied().fold(GridBox::EMPTY, GridBox::union);
        Self { form, points, thickness, boxes, bounds }
    }

    /// If no two cells meet, then each connected set of cells is wholly inside the other body or wholly outside, and
    /// stays so under every reading. Its anchor tells which.
    pub fn is_apart(&self, other: &Self, distance: &Dyadic) -> bool {
        let holds_some = |outer: &Self, inner: &Self| inner.anchors().any(|anchor| outer.encloses(anchor));
        self.cells_are_apart(other, distance) && !holds_some(self, other) && !holds_some(other, self)
    }

    /// For a `wall` of one ring.
    pub fn is_inside(&self, wall: &Self, distance: &Dyadic) -> bool {
        self.cells_are_apart(wall, distance) && self.anchors().all(|anchor| wall.encloses(anchor))
    }

    fn cells_are_apart(&self, other: &Self, distance: &Dyadic) -> bool {
        let distance = &(&self.thickness + &other.thickness) + distance;
        let near = [self, other].into_iter().zip([other, self]).enumerate().flat_map(|(side, (body, opposite))| {
            let cells = body.boxes.iter().enumerate().filter(|(_, bounds)| bounds.meets(&opposite.bounds));
            cells.map(move |(cell, &bounds)| ((side, cell), bounds))
        });
        let mut pairs = meeting(near).into_iter().filter(|[ours, theirs]| ours.0 != theirs.0);
        pairs.all(|[(_, ours), (_, theirs)]| exceeds(&self.cell(ours), &other.cell(theirs), &distance))
    }

    fn cell(&self, index: usize) -> Vec<&Vector> {
        self.form.cells[index].iter().map(|&point| &self.points[point]).collect()
    }

    fn anchors(&self) -> impl Iterator<Item = &Vector> {
        self.form.anchors.iter().map(|&point| &self.points[point])
    }

    /// Whether the cells wind around a point that is on none of them.
    fn encloses(&self, point: &Vector) -> bool {
        let spot = GridBox::around(point, &Dyadic::default());
        if !self.form.is_boundary || !self.bounds.meets(&spot) {
            return false;
        }
        let abreast = (0..self.boxes.len()).filter(|&cell| self.boxes[cell].meets_along(&spot, 1));
        let relative = |cell| self.cell(cell).iter().map(|corner| corner.minus(point)).collect::<Vec<_>>();
        abreast.map(|cell| crossing(&relative(cell))).sum::<i64>() != 0
    }
}

/// The sense in which a ray from the origin crosses an edge (along x) or a triangle (along z), or else 0.
fn crossing(cell: &[Vector]) -> i64 {
    match cell {
        [from, to] => edge_crossing(from, to),
        [a, b, c] => {
            let winding = edge_crossing(a, b) + edge_crossing(b, c) + edge_crossing(c, a);
            if winding != 0 && a.cross(b).dot(c).sign() as i64 == winding { winding } else { 0 }
        }
        _ => 0,
    }
}

/// Seen along z. Ties are broken as if the ray began at (ε, ε²), so it meets no corner and begins on no edge.
fn edge_crossing(from: &Vector, to: &Vector) -> i64 {
    let is_above = |point: &Vector| i64::from(point.0[1].sign().is_gt());
    let rise = is_above(to) - is_above(from);
    if rise != 0 && from.cross(to).0[2].sign() as i64 == rise { rise } else { 0 }
}
