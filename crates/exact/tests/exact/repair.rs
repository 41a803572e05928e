//! What a repair costs, and where there is none.

use phipack_model::Objective;

use super::*;

#[test]
fn the_value_loses_no_more_than_the_overlap() {
    let (square, pitch) = (square(1.0), 1.0 - OVERLAP);
    let grid = [0.0, 1.0, 2.0]
        .map(|row| [0.0, 1.0, 2.0].map(|column| (&square, at(0.5 + column * pitch, 0.5 + row * pitch, 0.0))));
    let mut case = Case::new(ContainerShape::Square, &[1.0 + 2.0 * pitch], grid.as_flattened());
    case.assert_repaired_to(3.0);
    case.problem.container.sizes = vec![Some(case.layout.sizes[0])];
    case.problem.objective = Objective::Scale;
    case.assert_repaired_to(case.layout.sizes[0] / 3.0);

    let mut case =
        Case::new(ContainerShape::Circle, &[3.0], &[(&DISC, at(-2.0, 0.0, 0.0)), (&DISC, at(2.0, 0.0, 0.0))]);
    case.problem.container.sizes = vec![Some(3.0)];
    case.problem.objective = Objective::Clearance;
    case.layout.clearance = 2.0 + OVERLAP;
    case.assert_repaired_to(2.0);

    let mut case = Case::new(ContainerShape::Hull { vertices: None }, &[], &[(&square, at(0.0, 0.0, 0.0))]);
    case.layout.hull = Ring::rectangle(pitch, pitch);
    case.assert_repaired_to(1.0);
}

#[test]
fn a_bar_that_is_wedged_in_a_strip_turns() {
    // At a slope of 3 in 4, a bar of 10 by 1 is 8.6 wide and 6.8 high.
    let bar = polygon(Ring::rectangle(10.0, 1.0), &[]);
    let degrees = (0.75_f64.atan() + OVERLAP).to_degrees();
    let mut case = Case::new(ContainerShape::Rectangle, &[8.6 - OVERLAP, 6.8], &[(&bar, at(4.3, 3.4, degrees))]);
    case.problem.container.sizes[1] = Some(6.8);
    case.problem.objective = Objective::Size;
    case.assert_repaired_to(8.6);
}

#[test]
fn a_straight_row_of_discs_across_a_strip_buckles() {
    let mut case =
        Case::new(ContainerShape::Rectangle, &[2.0, 6.0], &[1.0, 3.0, 5.0].map(|y| (&DISC, at(1.0, y, 0.0))));
    case.problem.container.sizes[1] = Some(6.0);
    case.problem.objective = Objective::Size;
    let width = case.repaired().unwrap().value(&case.problem);
    assert!(width > 2.0 && width < 2.00001, "{width}");
}

#[test]
fn an_exact_fit_and_a_curve_are_refused_by_name() {
    let mut case = Case::new(ContainerShape::Rectangle, &[3.0, 2.0], &[(&DISC, at(1.5, 1.0, 0.0))]);
    case.problem.container.sizes[1] = Some(2.0);
    assert_eq!(case.repaired(), Err(Unproven::Contacts(vec!["\"a\" is not provably clear of the wall".into()])));
    let lens = polygon(Ring::segment(1.0, 0.0, 180.0).unwrap(), &[]);
    assert_eq!(
        Case::open(&[(&lens, at(0.0, 0.0, 0.0))]).repaired(),
        Err(Unproven::Shape("item \"a\" has an arc".into()))
    );
}
