//! Whether two convex hulls are more than a distance apart.

use super::number::{Dyadic, Vector};

/// By GJK (Gilbert, Johnson and Keerthi, 1988), which in exact arithmetic ends after finitely many steps. A yes rests
/// only on the last direction: along it, all of `second` lies more than `distance` beyond all of `first`.
pub fn exceeds(first: &[&Vector], second: &[&Vector], distance: &Dyadic) -> bool {
    let mut direction = second[0].minus(first[0]);
    let mut simplex = vec![direction.clone()];
    loop {
        let highest = first.iter().copied().map(|point| (point.dot(&direction), point)).max_by(|a, b| a.0.cmp(&b.0));
        let lowest = second.iter().copied().map(|point| (point.dot(&direction), point)).min_by(|a, b| a.0.cmp(&b.0));
        let Some(((top, ours), (bottom, theirs))) = highest.zip(lowest) else { return false };
        let gap = &bottom - &top;
        if gap.sign().is_gt() && &gap * &gap > &(distance * distance) * &direction.dot(&direction) {
            return true;
        }
        if gap >= simplex[0].dot(&direction) {
            return false;
        }
        let Some(nearer) = nearest_face(&simplex, &theirs.minus(ours)) else { return false };
        (simplex, direction) = nearer;
    }
}

/// The face of the grown simplex that is nearest to the origin, and the direction to it. There is none if the simplex
/// holds the origin.
fn nearest_face(simplex: &[Vector], newest: &Vector) -> Option<(Vec<Vector>, Vector)> {
    (0..1_usize << simplex.len()).find_map(|chosen| {
        let kept = simplex.iter().enumerate().filter(|(index, _)| chosen >> index & 1 == 1).map(|(_, point)| point);
        let face: Vec<_> = kept.chain([newest]).collect();
        let direction = towards_foot(&face)?;
        let height = newest.dot(&direction);
        let is_nearest = height.sign().is_gt() && simplex.iter().all(|point| point.dot(&direction) >= height);
        is_nearest.then(|| (face.into_iter().cloned().collect(), direction))
    })
}

/// The direction of the perpendicular from the origin, if its foot is inside the face.
fn towards_foot(face: &[&Vector]) -> Option<Vector> {
    match *face {
        [point] => Some(point.clone()),
        [a, b] => {
            let edge = b.minus(a);
            (a.dot(&edge).sign().is_lt() && b.dot(&edge).sign().is_gt()).then(|| edge.cross(a).cross(&edge))
        }
        [a, b, c] => {
            let normal = b.minus(a).cross(&c.minus(a));
            let is_inside =
                [(a, b), (b, c), (c, a)].iter().all(|(from, to)| from.cross(to).dot(&normal).sign().is_gt());
            is_inside.then(|| normal.times(&Dyadic::new(normal.dot(a).sign() as i8, 0)))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use phipack_geometry::DVec3;
    use phipack_geometry::spatial::{Motion, Polytope, separation};
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    /// Points of a small grid are often in line or in a plane, and their hulls often touch.
    #[test]
    fn it_agrees_with_floating_point_on_hulls_of_grid_points() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut verdicts = [0; 2];
        for _ in 0..1000 {
            let [first, second] = [0, 2].map(|low| {
                let point = |_| DVec3::from([(); 3].map(|()| f64::from(random.random_range(low..low + 5))));
                (0..6).map(point).collect::<Vec<_>>()
            });
            let Some((ours, theirs)) = Polytope::hull(&first).zip(Polytope::hull(&second)) else { continue };
            let gap = separation(&ours, &theirs, &Motion::IDENTITY, f64::INFINITY).gap;
            let [first, second] = [first, second].map(|points| points.into_iter().map(Vector::new).collect::<Vec<_>>());
            let exceeds = |distance: f64| exceeds(&Vec::from_iter(&first), &Vec::from_iter(&second), &distance.into());
            let is_apart = gap > 1e-9;
            assert_eq!(exceeds((gap - 1e-9).max(0.0)), is_apart, "{first:?} {second:?}");
            assert!(!exceeds(gap.max(0.0) + 1e-9), "{first:?} {second:?}");
            verdicts[usize::from(is_apart)] += 1;
        }
        assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
    }
}
