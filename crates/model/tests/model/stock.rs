//! Several containers: their counts, their value and their order.

use phipack_geometry::Shape;
use phipack_model::{
    Container, ContainerShape, DistanceRule, Layout, Objective, Offcut, Placement, Problem, Rotation, Solution,
    StockEntry, check, check_layout,
};

use crate::{DISC, at, rectangle, strip};

fn sheet(width: f64, height: f64, count: Option<usize>) -> StockEntry {
    StockEntry { count, ..StockEntry::new(Container::new(ContainerShape::Rectangle, vec![Some(width), Some(height)])) }
}

fn job(stock: Vec<StockEntry>, items: &[(Shape, usize)]) -> Problem {
    let mut problem = strip(1.0, items);
    problem.set_stock(stock);
    problem
}

fn solution(problem: &Problem, layouts: &[(usize, &[Placement])]) -> Solution {
    let layouts = layouts.iter().map(|(kind, placements)| Layout::in_stock(problem, *kind, placements.to_vec()));
    Solution { layouts: layouts.collect() }
}

#[test]
fn the_cost_is_that_of_the_stock_less_the_one_best_offcut() {
    let mut problem = job(vec![sheet(4.0, 4.0, Some(1)), sheet(8.0, 4.0, None)], &[(rectangle(2.0, 1.0), 2)]);
    problem.items[0].wall = 0.5;
    assert_eq!(problem.validate(), Ok(()));
    let apart = solution(&problem, &[(0, &[at(0, 0.5, 0.5)]), (1, &[at(0, 0.5, 2.0)])]);
    assert_eq!(apart.layouts[0].offcut(&problem), Some(Offcut { axis: 1, cut: 2.0, share: 0.5 }));
    assert_eq!(apart.best_offcut(&problem), Some((1, Offcut { axis: 0, cut: 3.0, share: 0.625 })));
    assert_eq!(check(&problem, &apart), Ok(0.5 + 1.0 - 0.625));

    let one: &[Placement] = &[at(0, 0.5, 0.5)];
    for (layouts, words) in [
        (&[(0, one), (0, one)][..], "stock \"stock1\" is used 2 times, but its count is 1"),
        (&[(1, one)], "1 placements for 2 copies"),
        (&[(1, one), (1, one), (1, &[])], "container 3 is empty"),
        (&[(1, one), (0, &[at(0, 3.0, 0.5)])], "container 2: \"a\" (copy 1) sticks out of the container by 1"),
    ] {
        let message = &check(&problem, &solution(&problem, layouts)).unwrap_err()[0].message;
        assert!(message.contains(words), "{message}");
    }
    assert_eq!(check_layout(&problem, &apart.layouts[0]), Ok(()));
    assert!(check_layout(&problem, &Layout { stock: Some(2), ..apart.layouts[0].clone() }).is_err());
}

#[test]
fn equal_costs_rank_by_their_emptiest_container() {
    let round = StockEntry::new(Container::new(ContainerShape::Circle, vec![Some(9.0)]));
    let problem = job(vec![round], &[(DISC, 4)]);
    let row = [at(0, 0.0, 0.0), at(0, 2.0, 0.0), at(0, 4.0, 0.0)];
    let even = solution(&problem, &[(0, &row[..2]), (0, &row[..2])]);
    let uneven = solution(&problem, &[(0, &row), (0, &row[..1])]);
    assert_eq!((check(&problem, &even), check(&problem, &uneven)), (Ok(2.0), Ok(2.0)));
    assert!(uneven.score(&problem) < even.score(&problem));
}

#[test]
fn the_value_is_that_of_the_placed_copies() {
    let items = [(rectangle(2.0, 1.0), 3), (rectangle(1.0, 1.0), 1), (rectangle(9.0, 9.0), 1)];
    let mut problem = job(vec![sheet(4.0, 4.0, None)], &items);
    problem.objective = Objective::Value;
    problem.items[1].demand.is_unlimited = true;
    problem.items[1].demand.value = Some(2.0);
    problem.settle_counts();
    assert_eq!((problem.validate(), problem.items[1].count, problem.misfits()), (Ok(()), 17, vec![2]));

    let nothing = solution(&problem, &[]);
    assert_eq!((check(&problem, &nothing), nothing.density(&problem)), (Ok(0.0), 0.0));
    let [large, small] = [0, 1].map(|item| solution(&problem, &[(0, &[at(item, 0.0, 0.0)])]));
    assert_eq!((check(&problem, &large), check(&problem, &small)), (Ok(2.0), Ok(2.0)));
    assert!(small.score(&problem) < large.score(&problem) && large.score(&problem) < nothing.score(&problem));
    assert_eq!(large.left_over(&problem), [2, 0, 1]);

    problem.items[0].demand.required = 2;
    assert!(check(&problem, &large).unwrap_err()[0].message.contains("has 1 placements, but 2 are required"));
}

#[test]
fn only_a_proven_lack_of_stock_is_refused() {
    let cause = |problem: &Problem| problem.validate().err().map(|invalid| invalid.cause).unwrap_or_default();
    // The diagonal has room for a length of 4.9.
    let rod = |length: f64| job(vec![sheet(4.0, 3.0, None)], &[(rectangle(length, 0.1), 1)]);
    assert_eq!(cause(&rod(4.9)), "");
    assert!(cause(&rod(4.95)).contains("item \"a\": it fits none of the stock (\"stock1\")"));

    // Turned by 45 degrees, this slanted bar stands upright, and its mirror image lies flat.
    let bar = crate::polygon(&[[0.0, 0.0], [2.0, 2.0], [1.9, 2.1], [-0.1, 0.1]]);
    let bar = Shape::Outline(phipack_geometry::planar::Outline::new(bar, vec![]).unwrap());
    let mut slanted = job(vec![sheet(4.0, 1.0, None)], &[(bar, 1)]);
    slanted.items[0].rotation = Rotation::Listed(vec![45.0]);
    assert!(cause(&slanted).contains("fits none"));
    slanted.items[0].mirror = true;
    assert_eq!(cause(&slanted), "");

    let stock = || vec![sheet(4.0, 4.0, Some(2)), sheet(2.0, 2.0, None)];
    let plates = |count: usize| job(stock(), &[(DISC, 100), (rectangle(4.0, 2.0), count)]);
    assert_eq!(cause(&plates(4)), "");
    assert!(cause(&plates(5)).contains("the copies of \"b\" need 125.0 % of the area of the stock that they fit"));

    let mut tethered = plates(1);
    tethered.distances.push(DistanceRule { between: [0, 1], min: None, max: Some(9.0) });
    assert!(cause(&tethered).contains("a greatest distance cannot go with stock"));
}
