//! Rotation matrices, with each entry right to 2^-100.

use phipack_model::Pose;

use super::number::{Dyadic, Vector};

/// The whole part of pi * 2^126.
const PI: u128 = 0xc90f_daa2_2168_c234_c4c6_628b_80dc_1cd1;
/// Within a full turn, the rest of the series is below 6.3^60 / 60! < 2^-112. An error of 2^-127 in each term grows
/// by less than e^6.3 < 2^10 in the later ones.
const TERMS: usize = 60;
/// More than the radians in a degree.
const RADIANS: f64 = 1.0 / 56.0;
/// A quaternion that is off by a share of its length turns by twice that share. An obstacle's is rounded when it is
/// read and again when it is normalised, and one rounding is to spare.
const QUATERNION_PLAY: f64 = 6.0;

pub struct Turn {
    pub rows: [Vector; 3],
    /// How far the rounding of the pose's numbers can turn it, in units of 2^-53 radians.
    pub play: Dyadic,
}

impl Turn {
    pub fn of(pose: &Pose) -> Self {
        match *pose {
            Pose::Planar { degrees, .. } => {
                let [cos, sin] = cos_and_sin(degrees);
                let row = |x, y| Vector([x, y, Dyadic::default()]);
                let rows = [row(cos.clone(), -&sin), row(sin, cos), Vector::default()];
                Self { rows, play: &Dyadic::from(degrees.abs()) * &RADIANS.into() }
            }
            Pose::Spatial { rotation, .. } => {
                let rows = of_quaternion(&rotation.w.into(), &Vector::new(rotation.xyz()));
                Self { rows, play: QUATERNION_PLAY.into() }
            }
        }
    }
}

/// By the series of e^(ix).
fn cos_and_sin(degrees: f64) -> [Dyadic; 2] {
    // The remainder of two doubles is exact.
    let radians = (&Dyadic::from(degrees % 360.0) * &Dyadic::new(PI, -126)).over(&180.0.into());
    let mut sums = [Dyadic::default(), Dyadic::default()];
    let mut term = Dyadic::from(1.0);
    for power in 0..TERMS {
        let sum = &mut sums[power % 2];
        *sum = if power % 4 < 2 { &*sum + &term } else { &*sum - &term };
        term = (&term * &radians).over(&Dyadic::new(power + 1, 0));
    }
    sums
}

/// The row for the axis e is ((w² - v·v) e + 2 (v·e) v + 2 w e × v) / (w² + v·v).
fn of_quaternion(real: &Dyadic, vector: &Vector) -> [Vector; 3] {
    let (real_squared, vector_squared) = (real * real, vector.dot(vector));
    let twice = vector.times(&2.0.into());
    [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(Vector::new).map(|axis| {
        let along = twice.times(&vector.dot(&axis));
        let row = along.minus(&axis.times(&(&vector_squared - &real_squared))).minus(&twice.cross(&axis).times(real));
        Vector(row.0.map(|entry| entry.over(&(&real_squared + &vector_squared))))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_close(found: &Dyadic, known: f64) -> bool {
        (found - &known.into()).abs() < Dyadic::new(1, -100)
    }

    #[test]
    fn rational_sines_come_out_to_a_hundred_places() {
        for (degrees, sine) in [(30.0, 0.5), (330.0, -0.5), (-330.0, 0.5), (270.0, -1.0), (360_150.0, 0.5)] {
            let [cos, sin] = cos_and_sin(degrees);
            assert!(is_close(&sin, sine) && is_close(&(&cos * &cos), 1.0 - sine * sine), "{degrees}");
        }
        assert!(is_close(&cos_and_sin(300.0)[0], 0.5));
    }

    #[test]
    fn a_quaternion_of_any_length_is_a_rotation() {
        // A third of a turn that takes x to y, y to z and z to x.
        let rows = of_quaternion(&0.3.into(), &Vector::new([0.3; 3]));
        let known = [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
        let entries = rows.iter().flat_map(|row| &row.0);
        assert!(entries.zip(known.as_flattened()).all(|(found, &known)| is_close(found, known)));
    }
}
