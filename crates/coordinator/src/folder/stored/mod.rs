//! The form in which the file `study` holds a problem. It is apart from the model, so that the model may change freely.
//!
//! Every later release must read it: add variants, and fields with `#[serde(default)]`, but never rename or remove
//! one. The conversions name every field and variant, so that a new one in the model does not compile until it is
//! stored.

mod container;
mod problem;
mod shape;

pub use problem::StoredProblem;

#[cfg(test)]
mod tests {
    use phipack_formats::parse_problem;
    use phipack_model::Problem;
    use phipack_proto::{decode, encode};

    use super::StoredProblem;

    #[test]
    fn stock_obstacles_and_demands_survive_the_disk_and_the_wire() {
        let planar = "objective = 'value'
            items = [{ shape = 'circle', radius = 1, count = 'any', value = 2, required = 1, mirror = true }]
            [[stock]]
            shape = 'polygon'
            points = [[0, 0], [9, 0], [9, 9, -0.2], [0, 9]]
            holes = [[[1, 1, 1], [2, 1, 1]]]
            obstacles = [{ shape = 'ellipse', a = 2, b = 1, position = [5, 5], angle = 30 }]
            cost = 3";
        let spatial = "separable = true
            items = [{ shape = 'sphere', radius = 1 }, { shape = 'capsule', radius = 1, length = 2 }]
            container = { shape = 'cube', obstacles = [{ shape = 'sphere', radius = 1, quaternion = [1, 2, 3, 4] }] }";
        for text in [planar, spatial] {
            let problem = parse_problem(text, "a.toml").unwrap();
            let stored = serde_json::to_string(&StoredProblem::from(&problem)).unwrap();
            assert_eq!(Problem::try_from(serde_json::from_str::<StoredProblem>(&stored).unwrap()).unwrap(), problem);
            assert_eq!(decode::<Problem>(&encode(&problem)).unwrap(), problem);
        }
    }
}
