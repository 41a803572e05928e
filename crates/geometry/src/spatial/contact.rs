//! Where two solids are near each other.

use glam::DVec3;

use super::{Convex, Motion, Solid};

/// Points whose heights differ by less than this share of the solid's size are equally near.
const LEVEL: f64 = 1e-7;

/// A point of one solid may go `gap` along `normal` before it meets the other. It is in the first one's frame.
pub struct Contact {
    pub point: DVec3,
    pub normal: DVec3,
    pub gap: f64,
}

impl Solid {
    /// The pairs of a cell of each that are within `reach`, and how many pairs were measured to find them.
    pub fn near_cells(&self, other: &Self, motion: &Motion, reach: f64) -> (Vec<[usize; 2]>, u64) {
        let (mut near, mut measured) = (Vec::new(), 0);
        self.tree().pairs(other.tree(), motion, reach, |here, there| {
            if self.cell_separation(here, (other, there), motion, reach).0.gap <= reach {
                near.push([here, there]);
            }
            measured += 1;
            reach
        });
        (near, measured)
    }

    /// Visits the contacts of those of these pairs of cells that are within `reach`. Between meshes, which have many
    /// pairs, each gives just its nearest point. Otherwise each vertex counts, against the plane between the cells.
    pub fn contacts(
        &self,
        other: &Self,
        pairs: &[[usize; 2]],
        motion: &Motion,
        reach: f64,
        mut visit: impl FnMut(Contact),
    ) {
        let level = LEVEL * self.bounds().size().length();
        for &[here, there] in pairs {
            let (separation, _) = self.cell_separation(here, (other, there), motion, reach);
            if separation.gap > reach {
                continue;
            }
            let normal = separation.normal;
            let (own, theirs) = (self.cell_vertices(here), other.cell_vertices(there));
            let (own, theirs) = (self.rounded(&own), other.rounded(&theirs));
            let nearest = self.mesh().or(other.mesh()).and_then(|_| {
                let across =
                    foremost(&theirs, -motion.unturn(normal), level).into_iter().map(|point| motion.apply(point));
                nearest_point(&foremost(&own, normal, level), &across.collect::<Vec<_>>())
            });
            match nearest {
                Some(point) => visit(Contact { point, normal, gap: separation.gap }),
                None => {
                    let limit = own.support(normal) + separation.gap;
                    let points = own.points.iter().map(|point| *point + own.bulge(normal));
                    points.for_each(|point| visit(Contact { point, normal, gap: limit - point.dot(normal) }));
                }
            }
        }
    }
}

/// Its vertex, edge or face that lies farthest along the direction.
fn foremost(cell: &Convex, direction: DVec3, level: f64) -> Vec<DVec3> {
    let (top, bulge) = (cell.support(direction), cell.bulge(direction));
    cell.points.iter().map(|point| *point + bulge).filter(|point| point.dot(direction) > top - level).collect()
}

/// Of two features that face each other, if they are nearest at one point.
fn nearest_point(own: &[DVec3], other: &[DVec3]) -> Option<DVec3> {
    match (own, other) {
        (&[point], _) | (_, &[point]) => Some(point),
        (&[start, end], &[from, to]) => {
            let across = (to - from).cross((to - from).cross(end - start)).try_normalize()?;
            Some(start.lerp(end, ((from - start).dot(across) / (end - start).dot(across)).clamp(0.0, 1.0)))
        }
        _ => None,
    }
}
