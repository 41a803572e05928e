//! Convex polygons in a strip, against a linear program for every choice of angles and separating edges.

use microlp::{ComparisonOp, OptimizationDirection};
use phipack_geometry::planar::{Motion, Ring};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Problem, Rotation};
use rand::{RngExt, SeedableRng};

use super::random::convex_polygon;
use super::{Random, parse, prove};

/// Infinite where the program is infeasible.
pub fn optimum(program: &microlp::Problem) -> f64 {
    match program.solve() {
        Ok(solution) => solution.into_solution().unwrap().objective(),
        Err(microlp::Error::Infeasible) => f64::INFINITY,
        Err(error) => panic!("{error}"),
    }
}

/// Every list that takes one of each.
fn product<T: Clone>(choices: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    choices.fold(vec![Vec::new()], |lists, choice| {
        lists.iter().flat_map(|list| choice.iter().map(|one| [&list[..], std::slice::from_ref(one)].concat())).collect()
    })
}

fn enumerate(problem: &Problem, height: f64) -> f64 {
    let turned = problem.copies().map(|item| match (&problem.items[item].shape, &problem.items[item].rotation) {
        (Shape::Outline(outline), Rotation::Listed(angles)) => {
            angles.iter().map(|angle| outline.outer.moved(&Motion::new(DVec2::ZERO, angle.to_radians(), 1.0))).collect()
        }
        _ => unreachable!(),
    });
    let mut least = f64::INFINITY;
    for rings in product::<Ring>(turned) {
        let pairs: Vec<(usize, usize)> = (0..rings.len()).flat_map(|b| (0..b).map(move |a| (a, b))).collect();
        let normals = |ring: usize, sign: f64| rings[ring].edges().map(move |edge| -sign * edge.tangent_at(0.0).perp());
        for lines in product(pairs.iter().map(|&(a, b)| normals(a, 1.0).chain(normals(b, -1.0)).collect())) {
            let mut program = microlp::Problem::new(OptimizationDirection::Minimize);
            let width = program.add_var(1.0, (0.0, 100.0));
            let mut places = Vec::new();
            for (low, high) in rings.iter().map(Ring::bounds) {
                places.push([program.add_var(0.0, (-low.x, 100.0)), program.add_var(0.0, (-low.y, height - high.y))]);
                program.add_constraint([(width, 1.0), (places[places.len() - 1][0], -1.0)], ComparisonOp::Ge, high.x);
            }
            for (&(a, b), line) in pairs.iter().zip(lines) {
                let terms = [0, 1].into_iter().flat_map(|k| [(places[b][k], line[k]), (places[a][k], -line[k])]);
                program.add_constraint(terms, ComparisonOp::Ge, rings[a].support(line) + rings[b].support(-line));
            }
            least = least.min(optimum(&program));
        }
    }
    least
}

#[test]
fn the_optimum_of_polygons_is_that_of_plain_enumeration() {
    for seed in 0..60 {
        let mut random = Random::seed_from_u64(seed);
        let height = random.random_range(2.0..3.5);
        let [first, second, third] = [(); 3].map(|()| convex_polygon(&mut random));
        let items = match seed % 3 {
            0 => format!("{{ {first} }}, {{ {second} }}, {{ {third}, rotation = [0, 90] }}"),
            1 => format!("{{ {first}, count = 2, rotation = [0, 180] }}, {{ {second} }}"),
            _ => format!("{{ {first}, count = 3 }}"),
        };
        let text =
            format!("container = {{ shape = \"rectangle\", height = {height} }}\nrotation = [20]\nitems = [{items}]");
        let problem = parse(&text);
        let proved = prove(&problem, 1e-6, None, seed);
        let optimum = enumerate(&problem, height);
        proved.assert_sound(1e-6, optimum, &text);
        assert!(proved.best >= optimum - 1e-8, "{proved:?} beats {optimum}\n{text}");
    }
}
