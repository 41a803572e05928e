//! Quantities on the way in, and several containers on the way out.

use phipack_formats::{
    Input, Options, Sources, Spread, StockFlag, layout_dxf, layout_svg, parse_problem, parse_solution, patterns,
    placements_csv, read_input, solution_svg,
};
use phipack_model::{Objective, Problem, Solution, check_layout};

use crate::stock::{JOB, NEST};
use crate::{assert_bounds, assert_near, assert_refused, options, outline, read_with};

const PLATE: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="4mm" height="2mm" viewBox="0 0 4 2">
    <path d="M0 0H4V2H0Z" fill="none" stroke="black"/></svg>"#;

/// Reads the `arguments` in a folder with the drawings a and b and this list.
fn read_in_folder(arguments: &[&str], list: &str, options: &Options) -> Result<Input, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("a.svg", PLATE), ("b.svg", PLATE), ("list.csv", list)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let paths: Vec<_> = arguments.iter().map(|argument| folder.path().join(argument)).collect();
    read_input(&paths, options).map_err(|error| error.to_string())
}

#[test]
fn quantities_follow_a_file_or_stand_in_a_list() {
    let read = |arguments: &[&str], list: &str| read_in_folder(arguments, list, &Options::default());
    let counts = |input: Input| {
        input.problem.items.iter().map(|item| format!("{} {}", item.name, item.count)).collect::<Vec<_>>()
    };
    for (arguments, list) in [
        (&["a.svg:40", "b.svg"][..], ""),
        (&["list.csv"], "a.svg,40\nb.svg\n"),
        (&["list.csv"], "Order 7\n\nQty;Material;Drawing\n40,0;steel;a.svg\n1;oak;b.svg\n"),
        (&["list.csv"], "part\tcount\na.svg\t40\nb.svg\t1\n"),
    ] {
        assert_eq!(counts(read(arguments, list).unwrap()), ["a 40", "b 1"], "{list}");
    }
    assert_eq!(counts(read(&["list.csv:3"], "file,name,qty\na.svg,lid,2").unwrap()), ["lid 6"]);

    assert_refused(read(&["a.svg:0"], ""), "a quantity must be a positive whole number");
    assert_refused(read(&["a.svg:any"], ""), "needs stock and the objective value");
    assert_refused(read(&["list.csv"], "a.svg,4\nb.svg,many"), "list.csv:2:1: a quantity must be");
    assert_refused(read(&["list.csv"], "a.svg,4\nc.svg,1"), "c.svg");
    assert_refused(read(&["list.csv"], "a.svg,4,3"), "which column has the quantities");
    assert_refused(read(&["list.csv"], "file,thickness\na.svg,3"), "which column has the quantities");
}

#[test]
fn a_lone_part_fills_its_stock_and_a_misfit_is_noted() {
    let fill = |sheet: &str| {
        options(|options| {
            options.stock = vec![StockFlag::sheet(sheet).unwrap()];
            options.objective = Some(Objective::Value);
        })
    };
    let is_unlimited =
        |arguments: &[&str]| read_in_folder(arguments, "", &fill("9x9")).unwrap().problem.items[0].demand.is_unlimited;
    assert!(is_unlimited(&["a.svg"]) && is_unlimited(&["a.svg:any", "b.svg"]));
    assert!(!is_unlimited(&["a.svg:1"]) && !is_unlimited(&["a.svg", "b.svg"]));
    let notes = read_with("a.csv", "name,radius\nlarge,5\nsmall,1", &fill("9x9")).unwrap().notes;
    assert!(matches!(&notes[..], [note] if note.contains("\"large\" fits none of the stock")), "{notes:?}");
}

fn nest() -> (Problem, Solution) {
    let problem = parse_problem(JOB, "job.toml").unwrap();
    let solution = parse_solution(NEST, "nest.json", &problem).unwrap();
    (problem, solution)
}

#[test]
fn equal_containers_are_named_and_drawn_once() {
    let (problem, mut solution) = nest();
    let mut reordered = solution.layouts[1].clone();
    reordered.placements.reverse();
    solution.layouts.extend([reordered.clone(), solution.layouts[0].clone(), reordered]);
    let lines: Vec<_> = patterns(&problem, &solution).iter().map(ToString::to_string).collect();
    assert_eq!(
        lines,
        [
            "1, 4: 2 × stock2, 9.1 % full with 1 copy",
            "2-3, 5: 3 × sheet, 9.0 % full with 2 copies; offcut of 60.0 % beyond x = 8"
        ]
    );
    let svg = solution_svg(&problem, &solution);
    for (part, count) in [("<use ", 3), ("scale(-1 1)", 1), (">obstacle<", 1), (">offcut<", 1), ("3 × sheet", 1)] {
        assert_eq!(svg.matches(part).count(), count, "{part}");
    }
    roxmltree::Document::parse(&svg).unwrap();
    assert!(solution_svg(&problem, &Solution { layouts: Vec::new() }).contains("Nothing is placed"));
}

#[test]
fn drawings_hold_every_copy_where_it_lies_and_nothing_else_to_cut() {
    let (problem, solution) = nest();
    let parts_only = options(|options| options.ignore_layers = vec!["container".into(), "obstacles".into()]);
    let containers_only = options(|options| options.ignore_layers = vec!["wedge".into(), "obstacles".into()]);
    for (name, write) in [("a.dxf", layout_dxf as fn(&_, &_, &_) -> String), ("a.svg", layout_svg)] {
        let read = |spread: &Spread, options| {
            read_with(name, write(&spread.problem, &spread.layout, &spread.sources), options).unwrap()
        };
        let sheet = read(&Spread::alone(&problem, &solution.layouts[1], &Sources::default()), &parts_only);
        let mirrored = outline(&sheet, 0);
        assert_bounds(mirrored, [1.0, 1.0, 7.0, 4.0]);
        assert!(mirrored.outer.0.iter().any(|vertex| vertex.point.distance([7.0, 4.0].into()) < 1e-9));

        let all = Spread::side_by_side(&problem, &solution, &Sources::default()).unwrap();
        assert_eq!(check_layout(&all.problem, &all.layout), Ok(()));
        assert_near(read(&all, &parts_only).problem.content(), 27.0, 1e-9);
        assert_near(
            read(&all, &containers_only).problem.content(),
            problem.stock[0].content() + problem.stock[1].content(),
            1e-9,
        );
    }
}

#[test]
fn the_table_names_containers_and_mirror_images() {
    let (problem, solution) = nest();
    let table = placements_csv(&problem, &solution);
    let lines: Vec<_> = table.lines().collect();
    assert_eq!(lines[0], "item,copy,x,y,angle,scale,mirrored,container,stock");
    assert_eq!(lines[2], "\"wedge\",2,7.0,1.0,0.0,1.0,true,2,\"sheet\"");
}
