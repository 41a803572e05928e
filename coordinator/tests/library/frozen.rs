//! Programs build and match the first release's types in full. A new field or variant would stop this from compiling.

use phipack::{Instance, Objective, Problem, parse_problem};

const DISCS: &str = "items = [{ shape = 'circle', radius = 1, count = 2 }]";

#[test]
fn a_problem_and_its_objective_are_built_and_matched_in_full() {
    let text = format!("container = {{ shape = 'rectangle' }}\n{DISCS}");
    let Problem { name, container, objective, max_scale, clearance, items, distances } =
        parse_problem(&text, "discs.toml").unwrap();
    let objective = match objective {
        Objective::Area => Objective::Perimeter,
        Objective::Size | Objective::Volume | Objective::Perimeter | Objective::Scale => objective,
    };
    let problem = Problem { name, container, objective, max_scale, clearance, items, distances };
    assert_eq!((problem.validate(), problem.copies().count()), (Ok(()), 2));
    let expected = Instance::parse(&format!("objective = 'perimeter'\n{text}"), "discs.toml").unwrap();
    assert_eq!(Instance::from(&problem), expected);
}

#[test]
fn what_they_cannot_hold_is_refused_with_the_way_on() {
    for (keys, what) in [
        ("stock = [{ shape = 'square', side = 9 }]", "stock"),
        ("container = { shape = 'square' }\nmirror = true", "mirroring"),
        ("container = { shape = 'square', side = 9 }\nobjective = 'clearance'", "this objective"),
    ] {
        let text = format!("{keys}\n{DISCS}");
        let cause = parse_problem(&text, "a.toml").unwrap_err().cause;
        assert!(cause.contains(what) && cause.contains("Instance::read"), "{cause}");
        assert!(Instance::parse(&text, "a.toml").is_ok());
    }
}
