//! A problem that is built in code is the one that a file gives, and is refused for the same faults.

use phipack::{Container, Error, Instance, Item, Objective, Pose, ProblemBuilder, Rotation, Shape, Stock};

const TETRAHEDRON: [[f64; 3]; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
const TRIANGLE: [[f64; 2]; 3] = [[0.0, 0.0], [0.5, 0.0], [0.0, 0.5]];

fn assert_same(built: ProblemBuilder, text: &str) {
    assert_eq!(built.build().unwrap(), Instance::parse(text, "problem.toml").unwrap(), "{text}");
}

fn one(container: Container, shape: Shape) -> ProblemBuilder {
    ProblemBuilder::new(container).item(Item::new("item1", shape))
}

#[test]
fn every_container_is_that_of_a_file_with_the_same_default_objective() {
    let planar = [
        (Container::rectangle(None, 3.0), "'rectangle', height = 3"),
        (Container::rectangle(None, None), "'rectangle'"),
        (Container::rectangle(4.0, 3.0), "'rectangle', width = 4, height = 3"),
        (Container::square(None), "'square'"),
        (Container::circle(5.0), "'circle', radius = 5"),
        (Container::polygon(TRIANGLE, None), "'polygon', points = [[0, 0], [0.5, 0], [0, 0.5]]"),
        (Container::hull(None), "'hull'"),
        (Container::hull(5), "'hull', vertices = 5"),
    ];
    let spatial = [
        (Container::cuboid(3.0, 4.0, None), "'box', width = 3, depth = 4"),
        (Container::cube(None), "'cube'"),
        (Container::sphere(None), "'sphere'"),
        (Container::cylinder(None, None), "'cylinder'"),
        (Container::cylinder(2.0, None), "'cylinder', radius = 2"),
    ];
    for (cases, shape, name) in [(&planar[..], Shape::circle(1.0), "circle"), (&spatial, Shape::sphere(1.0), "sphere")]
    {
        for (container, text) in cases {
            let text = format!("container = {{ shape = {text} }}\nitems = [{{ shape = '{name}', radius = 1 }}]");
            assert_same(one(container.clone(), shape.clone()), &text);
        }
    }
}

#[test]
fn every_shape_is_that_of_a_file() {
    let arch = Shape::polygon([[-2.0, -1.0, 0.0], [2.0, -1.0, 0.0], [2.0, 1.0, 1.0], [-2.0, 1.0, 0.0]]);
    let arch_text =
        "'polygon', points = [[-2, -1], [2, -1], [2, 1, 1], [-2, 1]], holes = [[[0, 0], [0.5, 0], [0, 0.5]]]";
    for (shape, text, container) in [
        (Shape::ellipse(2.0, 1.0), "'ellipse', a = 2, b = 1", "square"),
        (Shape::rectangle(2.0, 1.0), "'rectangle', width = 2, height = 1", "square"),
        (Shape::segment(2.0, 300.0, 45.0), "'segment', radius = 2, from = 300, to = 45", "square"),
        (arch.with_hole(TRIANGLE), arch_text, "square"),
        (Shape::cuboid(1.0, 2.0, 3.0), "'box', width = 1, depth = 2, height = 3", "cube"),
        (Shape::polyhedron([TETRAHEDRON]), "'polyhedron', parts = [[[0,0,0], [1,0,0], [0,1,0], [0,0,1]]]", "cube"),
    ] {
        let built = one(if container == "cube" { Container::cube(None) } else { Container::square(None) }, shape);
        assert_same(built, &format!("container = {{ shape = '{container}' }}\nitems = [{{ shape = {text} }}]"));
    }
}

#[test]
fn a_mesh_and_a_washer_have_their_true_content() {
    let mesh = Shape::mesh(TETRAHEDRON, [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]]);
    assert!((one(Container::cube(None), mesh).build().unwrap().content() - 1.0 / 6.0).abs() < 1e-12);
    let washer = Shape::circle(2.0).with_hole([[1.0, 0.0, 1.0], [-1.0, 0.0, 1.0]]);
    let area = one(Container::square(None), washer).build().unwrap().content();
    assert!((area - 3.0 * std::f64::consts::PI).abs() < 1e-12);
}

#[test]
fn rules_are_those_of_a_file_in_whatever_order_they_are_given() {
    let built = ProblemBuilder::new(Container::rectangle(None, None))
        .distance(["b", "a"], 1.0, 9.0)
        .item(Item::new("a", Shape::circle(1.0)).count(3))
        .item(Item::new("b", Shape::ellipse(2.0, 1.0)).rotation(Rotation::range(-5.0, 5.0)).wall_clearance(0.75))
        .distance(["a", "a"], None, 8.0)
        .name("rules")
        .rotation(Rotation::angles([0.0, 90.0]))
        .clearance(0.5)
        .wall_clearance(0.25)
        .objective(Objective::Perimeter);
    let text = "name = 'rules'
        container = { shape = 'rectangle' }
        objective = 'perimeter'
        rotation = [0, 90]
        clearance = { items = 0.5, wall = 0.25 }
        items = [
            { name = 'a', shape = 'circle', radius = 1, count = 3 },
            { name = 'b', shape = 'ellipse', a = 2, b = 1, rotation = { min = -5, max = 5 }, wall = 0.75 },
        ]
        distances = [{ between = ['b', 'a'], min = 1, max = 9 }, { between = ['a', 'a'], max = 8 }]";
    assert_same(built, text);
}

#[test]
fn stock_obstacles_and_mirroring_are_those_of_a_file() {
    let clamp = Pose::Planar { position: [3.0, 1.0].into(), degrees: 30.0 };
    let sheet = Container::rectangle(8.0, 4.0).with_obstacle(Shape::rectangle(1.0, 2.0), clamp);
    let remnant = Container::polygon([[-1.0, -1.0], [5.0, -1.0], [2.0, 2.0], [-1.0, 7.0]], 1.0).with_hole(TRIANGLE);
    let stock = [Stock::new("sheet", sheet).count(2), Stock::new("remnant", remnant).cost(0.1)];
    let built = ProblemBuilder::with_stock(stock)
        .item(Item::new("a", Shape::circle(1.0)).unlimited().value(3.0).required(2))
        .item(Item::new("b", Shape::polygon(TRIANGLE)).mirror(false))
        .mirror(true)
        .maximise_value();
    let text = "objective = 'value'
        mirror = true
        items = [
            { name = 'a', shape = 'circle', radius = 1, count = 'any', value = 3, required = 2 },
            { name = 'b', shape = 'polygon', points = [[0, 0], [0.5, 0], [0, 0.5]], mirror = false },
        ]
        [[stock]]
        name = 'sheet'
        shape = 'rectangle'
        width = 8
        height = 4
        count = 2
        obstacles = [{ shape = 'rectangle', width = 1, height = 2, position = [3, 1], angle = 30 }]
        [[stock]]
        name = 'remnant'
        shape = 'polygon'
        points = [[-1, -1], [5, -1], [2, 2], [-1, 7]]
        holes = [[[0, 0], [0.5, 0], [0, 0.5]]]
        cost = 0.1";
    assert_same(built, text);
}

#[test]
fn a_fault_is_an_error_that_names_its_cause() {
    let planar = |shape| one(Container::square(None), shape);
    let spatial = |shape| one(Container::cube(None), shape);
    let disc = || planar(Shape::circle(1.0));
    let knot = [[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 1.0]];
    for (built, expected) in [
        (planar(Shape::rectangle(-1.0, 1.0)), "item \"item1\": width must be a positive number, not -1"),
        (planar(Shape::ellipse(1.0, f64::NAN)), "item \"item1\": b must be a positive number, not NaN"),
        (planar(Shape::segment(1.0, 0.0, 360.0)), "a whole disc is a circle"),
        (planar(Shape::segment(1.0, 0.0, f64::NAN)), "item \"item1\""),
        (planar(Shape::polygon(knot)), "item \"item1\""),
        (planar(Shape::polygon([[0.0, 0.0], [1.0, f64::INFINITY], [0.0, 1.0]])), "item \"item1\""),
        (planar(Shape::polygon(Vec::<[f64; 2]>::new())), "item \"item1\""),
        (planar(Shape::ellipse(2.0, 1.0).with_hole(TRIANGLE)), "can have holes"),
        (planar(Shape::sphere(1.0)), "it is 3D, but the container is 2D"),
        (spatial(Shape::mesh(TETRAHEDRON, [[0, 1, 4]])), "item \"item1\""),
        (spatial(Shape::mesh(TETRAHEDRON, [[0, 1]])), "face 1 has fewer than 3 corners"),
        (spatial(Shape::mesh([], Vec::<[usize; 3]>::new())), "item \"item1\""),
        (spatial(Shape::polyhedron(Vec::<Vec<[f64; 3]>>::new())), "item \"item1\""),
        (one(Container::polygon(knot, None), Shape::circle(1.0)), "container: "),
        (one(Container::rectangle(None, 1.0), Shape::circle(1.0)), "item \"item1\""),
        (ProblemBuilder::new(Container::square(None)), "there are no items to pack"),
        (disc().item(Item::new("item1", Shape::circle(2.0))), "another item has the same name"),
        (disc().distance(["item1", "lid"], 1.0, None), "\"lid\", which is no item"),
        (disc().rotation(Rotation::AXES), "for 3D items"),
        (disc().max_scale(1.0), "max_scale needs the objective scale"),
    ] {
        let result = built.build();
        assert!(matches!(&result, Err(Error::Problem(cause)) if cause.contains(expected)), "{expected}: {result:?}");
    }
}
