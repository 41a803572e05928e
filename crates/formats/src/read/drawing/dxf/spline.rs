//! DXF splines as Bézier curves.

use std::ops::Range;

use phipack_geometry::{DVec2, DVec3};

use super::codes::{self, flag, spline};
use super::record::Record;
use crate::artwork::Bezier;
use crate::read::fault::Fault;

/// The highest degree that CAD programs write.
const HIGHEST_DEGREE: usize = 11;
const WEIGHTS: Range<f64> = 1e-9..1e9;
/// Gauss-Seidel sweeps for the slopes at fit points. The equations are diagonally dominant, so each halves the error.
const SWEEPS: usize = 50;

pub(super) fn beziers(entity: &Record<'_>) -> Result<Vec<Bezier>, Fault> {
    let points = entity.points(codes::POINT)?;
    if points.is_empty() {
        return through_fit_points(entity);
    }
    let degree = entity.whole(spline::DEGREE)? as usize;
    let knots = entity.numbers(spline::KNOT)?;
    let mut weights = entity.numbers(spline::WEIGHT)?;
    if weights.is_empty() {
        weights = vec![1.0; points.len()];
    }
    if !(1..=HIGHEST_DEGREE).contains(&degree) || points.len() <= degree {
        return Err(
            entity.fault(format!("its degree must be from 1 to {HIGHEST_DEGREE}, and below its number of points"))
        );
    }
    if knots.len() != points.len() + degree + 1 || !knots.is_sorted() {
        return Err(entity.fault(format!("it needs {} knots in rising order", points.len() + degree + 1)));
    }
    if weights.len() != points.len() || !weights.iter().all(|weight| WEIGHTS.contains(weight)) {
        return Err(entity.fault("it needs a positive weight for each control point"));
    }
    let controls = Bezier::weighted(points.into_iter().zip(weights)).0;
    let spans = (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]);
    let bezier = |span: usize| {
        let (controls, knots) = (&controls[span - degree..=span], &knots[span + 1 - degree..=span + degree]);
        Bezier((0..=degree).map(|late| blossom(controls, knots, late)).collect())
    };
    Ok(spans.map(bezier).collect())
}

/// A Bézier point of one span: de Boor's algorithm, with the span's end in `late` of its steps and its start in the
/// rest.
fn blossom(controls: &[DVec3], knots: &[f64], late: usize) -> DVec3 {
    let degree = controls.len() - 1;
    let mut points = controls.to_vec();
    for step in 0..degree {
        let parameter = knots[degree - usize::from(step >= late)];
        for index in 0..degree - step {
            let (low, high) = (knots[index + step], knots[index + degree]);
            points[index] = points[index].lerp(points[index + 1], (parameter - low) / (high - low));
        }
    }
    points[0]
}

/// A spline given only by points on it, as CAD programs draw it: cubic, with continuous curvature, by chord length.
fn through_fit_points(entity: &Record<'_>) -> Result<Vec<Bezier>, Fault> {
    let mut points = entity.points(codes::SECOND_POINT)?;
    let is_closed = entity.has(flag::CLOSED)?;
    points.extend(points.first().copied().filter(|_| is_closed));
    points.dedup();
    if points.len() < 2 {
        return Err(entity.fault("it has neither control points nor two fit points"));
    }
    let chords: Vec<(DVec2, f64)> = points.windows(2).map(|pair| (pair[1] - pair[0]).normalize_and_length()).collect();
    let [leaving, arriving] =
        [entity.optional_point(spline::START_TANGENT)?, entity.optional_point(spline::END_TANGENT)?]
            .map(|end| end?.try_normalize());
    let last = chords.len();
    let mut slopes = vec![DVec2::ZERO; points.len()];
    for _ in 0..SWEEPS {
        for index in 0..=last {
            slopes[index] = if index == 0 && !is_closed {
                leaving.unwrap_or((3.0 * chords[0].0 - slopes[1]) / 2.0)
            } else if index == last && !is_closed {
                arriving.unwrap_or((3.0 * chords[last - 1].0 - slopes[last - 1]) / 2.0)
            } else {
                let (before, after) = ((index + last - 1) % last, index % last);
                let share = chords[before].1 / (chords[before].1 + chords[after].1);
                (3.0 * chords[before].0 - slopes[before]).lerp(3.0 * chords[after].0 - slopes[after + 1], share) / 2.0
            };
        }
    }
    let span = |index: usize| {
        let (start, end) = (points[index], points[index + 1]);
        let third = chords[index].1 / 3.0;
        Bezier::plain([start, start + third * slopes[index], end - third * slopes[index + 1], end])
    };
    Ok((0..last).map(span).collect())
}
