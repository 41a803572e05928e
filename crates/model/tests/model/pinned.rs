//! Concave containers, holes, obstacles, mirror images and clearances, against brute force.

use phipack_geometry::planar::{Outline, Ring, Vertex};
use phipack_geometry::spatial::Solid;
use phipack_geometry::{DQuat, DVec2, DVec3, Shape};
use phipack_model::{
    Container, ContainerShape, DistanceRule, Layout, Objective, Obstacle, Placement, Polygon, Pose, check,
    check_layout, least_distance,
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{DISC, at, polygon, strip};

/// Brute force samples boundaries this finely, and so cannot judge a distance that is nearer than that to its rule.
const STEP: f64 = 0.04;

fn ring(points: &[[f64; 3]]) -> Ring {
    Ring(points.iter().map(|&[x, y, bulge]| Vertex { point: DVec2::new(x, y), bulge }).collect())
}

fn samples(ring: &Ring, place: impl Fn(DVec2) -> DVec2) -> Vec<DVec2> {
    ring.edges()
        .flat_map(|edge| edge.split((edge.length() / STEP) as usize + 1))
        .map(|edge| place(edge.start))
        .collect()
}

fn is_inside(point: DVec2, ring: &[DVec2]) -> bool {
    let crosses = |(a, b): &(&DVec2, &DVec2)| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    ring.iter().zip(ring.iter().cycle().skip(1)).filter(crosses).count() % 2 == 1
}

fn distance(first: &[DVec2], second: &[DVec2]) -> f64 {
    first.iter().flat_map(|a| second.iter().map(|b| a.distance_squared(*b))).fold(f64::INFINITY, f64::min).sqrt()
}

#[test]
fn a_mirrored_part_among_holes_and_obstacles_agrees_with_brute_force() {
    const WALL: f64 = 0.2;
    let outer = ring(&[[0., 0., 0.], [10., 0., 0.], [10., 5., -0.4], [5., 10., 0.], [0., 10., 0.2]]);
    let hole = ring(&[[2.0, 2.0, 1.0], [2.2, 2.0, 1.0]]);
    let clamp = ring(&[[0.0, 0.0, 0.0], [3.0, 0.0, 0.0], [0.0, 1.5, 0.0]]);
    let hook = ring(&[[0.0, 0.0, 0.0], [1.6, 0.0, 0.5], [1.6, 0.6, -0.3], [0.4, 1.2, 0.0], [0.0, 1.2, 0.0]]);
    let shape = |ring: &Ring| Shape::Outline(Outline::new(ring.clone(), vec![]).unwrap());
    let clamp_pose = Pose::Planar { position: DVec2::new(9.0, 1.0), degrees: 120.0 };

    let mut problem = strip(1.0, &[(shape(&hook), 1)]);
    let sheet = ContainerShape::Polygon(Polygon::from_rings(outer.clone(), vec![hole.clone()]).unwrap());
    problem.container = Container::new(sheet, vec![None]);
    problem.container.obstacles.push(Obstacle::new(shape(&clamp), clamp_pose));
    problem.items[0].wall = WALL;
    problem.items[0].mirror = true;
    assert_eq!(problem.validate(), Ok(()));

    // The outline grows with the scale, and the obstacle does not.
    let scale = 1.1;
    let wall = samples(&outer, |point| scale * point);
    let bodies = [samples(&hole, |point| scale * point), samples(&clamp, |point| clamp_pose.motion(1.0).apply(point))];
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut verdicts = [0; 2];
    for _ in 0..1500 {
        let position = DVec2::new(random.random_range(-1.0..11.0), random.random_range(-1.0..11.0));
        let pose = Pose::Planar { position, degrees: random.random_range(0.0..360.0) };
        let mirrored: bool = random.random();
        let flip = DVec2::new(if mirrored { -1.0 } else { 1.0 }, 1.0);
        let part = samples(&hook, |point| pose.motion(1.0).apply(flip * point));
        let nearest = bodies.iter().chain([&wall]).map(|other| distance(&part, other)).fold(f64::INFINITY, f64::min);
        if (nearest - WALL).abs() < STEP {
            continue;
        }
        let is_clear = |body: &Vec<DVec2>| !is_inside(part[0], body) && !is_inside(body[0], &part);
        let is_valid = nearest > WALL && is_inside(part[0], &wall) && bodies.iter().all(is_clear);
        let layout = Layout::new(vec![scale], vec![Placement { item: 0, mirrored, pose }]);
        assert_eq!(check_layout(&problem, &layout).is_ok(), is_valid, "{layout:?}");
        verdicts[usize::from(is_valid)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");

    problem.items[0].mirror = false;
    let flipped = Layout::new(vec![scale], vec![Placement { mirrored: true, ..at(0, 5.0, 4.0) }]);
    assert!(check_layout(&problem, &flipped).unwrap_err()[0].message.contains("is mirrored"));
}

#[test]
fn an_obstacle_in_space_keeps_its_size_when_the_items_are_scaled() {
    let cube = |side: f64| Shape::Solid(Solid::cuboid(DVec3::splat(side)).unwrap());
    let pose = |x: f64| Pose::Spatial { position: DVec3::new(x, 10.0, 10.0), rotation: DQuat::IDENTITY };
    let ball = |radius: f64| Shape::Sphere { radius };
    for (item, obstacle) in [(cube(2.0), cube(4.0)), (ball(1.0), cube(4.0)), (cube(2.0), ball(2.0))] {
        let mut problem = strip(1.0, &[(item, 1)]);
        problem.container = Container::new(ContainerShape::Cube, vec![Some(20.0)]);
        problem.container.obstacles.push(Obstacle::new(obstacle, pose(1.0)));
        problem.objective = Objective::Scale;
        problem.items[0].wall = 0.5;
        assert_eq!(problem.validate(), Ok(()));
        for scale in [0.5, 1.0, 3.0] {
            let layout = |x: f64| Layout { scale, ..Layout::new(vec![20.0], vec![Placement::new(0, pose(x))]) };
            assert_eq!(check_layout(&problem, &layout(3.5 + scale)), Ok(()));
            let miss = &check_layout(&problem, &layout(3.4 + scale)).unwrap_err()[0];
            assert!(miss.message.contains("from obstacle 1") && (miss.amount - 0.1).abs() < 1e-9, "{miss}");
        }
    }
}

#[test]
fn the_clearance_is_the_least_distance_that_no_rule_settles() {
    let mut problem = strip(1.0, &[(DISC, 20), (DISC, 1)]);
    let square = Polygon::from_rings(polygon(&[[-2., -2.], [202., -2.], [202., 202.], [-2., 202.]]), vec![]).unwrap();
    problem.container = Container::new(ContainerShape::Polygon(square), vec![Some(1.0)]);
    problem.objective = Objective::Clearance;
    problem.distances.push(DistanceRule { between: [0, 1], min: Some(0.0), max: None });
    assert_eq!(problem.validate(), Ok(()));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    for _ in 0..50 {
        let mut coordinate = |cell: usize| 40.0 * cell as f64 + random.random_range(0.0..30.0);
        let centres: Vec<_> = (0..20).map(|cell| DVec2::new(coordinate(cell % 5), coordinate(cell / 5))).collect();
        let pairs = (0..20).flat_map(|first| (0..first).map(move |second| (first, second)));
        let least = pairs.map(|(a, b)| centres[a].distance(centres[b]) - 2.0).fold(f64::INFINITY, f64::min);
        let mut placements: Vec<_> = centres.iter().map(|centre| at(0, centre.x, centre.y)).collect();
        placements.push(at(1, centres[0].x + 2.0, centres[0].y));
        let layout = |clearance: f64| Layout { clearance, ..Layout::new(vec![1.0], placements.clone()) };
        assert!((least_distance(&problem, &layout(0.0)) - least).abs() < 1e-12);
        assert_eq!(check(&problem, &layout(least).into()), Ok(least));
        assert!(check(&problem, &layout(least + 1e-5).into()).is_err());
    }
}
