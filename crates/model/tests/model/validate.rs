use phipack_geometry::planar::{Motion, Outline};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Container, ContainerShape, DistanceRule, Objective, Obstacle, Pose, Problem, Rotation};

use crate::{DISC, polygon, rectangle, strip};

#[test]
fn exact_fits_pass_and_proven_misfits_do_not() {
    let slanted =
        polygon(&[[0.0, 0.0], [9.0, 0.0], [9.0, 2.0], [0.0, 2.0]]).moved(&Motion::new(DVec2::ONE, 0.4321, 1.0));
    let slanted = Shape::Outline(Outline::new(slanted, vec![]).unwrap());
    for shape in [DISC, Shape::Ellipse { a: 1.0, b: 7.0 }, rectangle(2.0, 9.0), slanted] {
        assert_eq!(strip(2.0, &[(shape.clone(), 3)]).validate(), Ok(()));
        assert!(strip(1.98, &[(shape, 3)]).validate().unwrap_err().cause.contains("cannot fit the container's height"));
    }
    let mut upright = strip(2.0, &[(rectangle(2.0, 9.0), 1)]);
    for (rotation, fits) in [
        (Rotation::None, false),
        (Rotation::Listed(vec![0.0, 270.0]), true),
        (Rotation::Range { min: -80.0, max: 80.0 }, false),
        (Rotation::Range { min: 10.0, max: 90.0 }, true),
    ] {
        upright.items[0].rotation = rotation;
        assert_eq!(upright.validate().is_ok(), fits, "{:?}", upright.items[0].rotation);
    }
}

#[test]
fn nonsense_is_refused_with_its_cause() {
    fn rule(min: Option<f64>, max: Option<f64>) -> DistanceRule {
        DistanceRule { between: [0, 1], min, max }
    }
    type Change = fn(&mut Problem);
    let cases: [(Change, &str); 19] = [
        (|problem| problem.items.clear(), "no items"),
        (|problem| problem.items[0].count = 0, "item \"a\": count must be at least 1"),
        (|problem| problem.items[0].count = usize::MAX, "more than 1000000 copies"),
        (|problem| problem.items[1].name = "a".into(), "same name"),
        (|problem| problem.items[0].shape = Shape::Circle { radius: f64::NAN }, "radius must be a positive number"),
        (|problem| problem.items[0].shape = Shape::Sphere { radius: 1.0 }, "it is 3D, but the container is 2D"),
        (|problem| problem.items[0].rotation = Rotation::Upright, "are for 3D items"),
        (|problem| problem.items[0].wall = 1.5, "with a wall clearance of 1.5"),
        (|problem| problem.clearance = -1.0, "clearance must be from 0"),
        (|problem| problem.container.sizes[1] = Some(0.0), "container: height must be a positive number"),
        (|problem| problem.container.sizes[1] = None, "needs one free size"),
        (|problem| problem.objective = Objective::Scale, "every size of the container"),
        (|problem| problem.max_scale = Some(2.0), "max_scale needs the objective scale"),
        (|problem| problem.distances = vec![rule(Some(3.0), Some(2.0))], "cannot be at most 2 apart, since min is 3"),
        (|problem| problem.distances = vec![rule(Some(3.0), None); 2], "distance rule 2: an earlier rule"),
        (|problem| problem.objective = Objective::Cost, "need stock"),
        (|problem| problem.objective = Objective::Clearance, "clearance needs every size"),
        (|problem| problem.items[0].demand.is_unlimited = true, "\"any\" needs stock"),
        (
            |problem| {
                let obstacles = vec![Obstacle::new(DISC, Pose::Planar { position: DVec2::ZERO, degrees: 0.0 })];
                problem.container =
                    Container { shape: ContainerShape::Hull { vertices: None }, sizes: vec![], obstacles };
            },
            "no frame for obstacles",
        ),
    ];
    for (change, words) in cases {
        let mut problem = strip(4.0, &[(DISC, 1), (DISC, 1)]);
        change(&mut problem);
        let cause = problem.validate().unwrap_err().cause;
        assert!(cause.contains(words), "{cause}");
    }
}
