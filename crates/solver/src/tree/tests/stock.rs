//! The bound for stock, against known values, plain enumeration and packings of tiles.

use phipack_geometry::spatial::{Mesh, Solid};
use phipack_geometry::{DVec2, DVec3, Shape};
use phipack_model::{Layout, Placement, Pose, Problem, Solution, check};
use rand::{RngExt, SeedableRng};

use super::{Random, parse, prove};

const TILE: &str = "shape = 'rectangle', width = 1, height = 1";

/// As a value; infinite where there is no packing.
fn bound(problem: &Problem) -> f64 {
    problem.objective.cost(prove(problem, 1e-4, None, 1).bound)
}

#[track_caller]
fn assert_bound(expected: f64, text: &str) {
    let problem = parse(text);
    let slack = problem.objective.cost(expected) - problem.objective.cost(bound(&problem));
    assert!((0.0..1e-6 * expected).contains(&slack), "{slack} from {expected}\n{text}");
}

fn tiles(stock: &str, count: usize) -> String {
    format!("stock = [{stock}]\nitems = [{{ {TILE}, count = {count} }}]")
}

#[test]
fn only_the_container_with_the_offcut_is_paid_in_part() {
    assert_bound(2.5, &tiles("{ shape = 'square', side = 2 }", 10));
    assert_bound(3.0, &tiles("{ shape = 'polygon', points = [[0, 0], [2, 0], [2, 2], [0, 2]] }", 10));
    let priced = "{ shape = 'rectangle', width = 12, height = 6, cost = 10 },
        { shape = 'square', side = 6, cost = 3, count = 2 }";
    assert_bound(16.0, &tiles(priced, 144));
    assert_bound(11.0, &tiles(priced, 108));
    // The cheap kind has no offcut, so one of it and a quarter of the dear kind is the least.
    let mixed = "{ shape = 'polygon', points = [[0, 0], [2, 0], [2, 2], [0, 2]], cost = 1 },
        { shape = 'square', side = 2, cost = 2 }";
    assert_bound(1.5, &tiles(mixed, 5));
    let cubes = "items = [{ shape = 'box', width = 1, depth = 1, height = 1, count = 12 }]";
    assert_bound(1.5, &format!("stock = [{{ shape = 'cube', side = 2 }}]\n{cubes}"));
}

#[test]
fn obstacles_count_once_and_only_inside() {
    let sheet = |positions: &[[f64; 2]]| {
        let obstacles: Vec<String> = positions.iter().map(|at| format!("{{ {TILE}, position = {at:?} }}")).collect();
        format!("{{ shape = 'square', side = 2, obstacles = [{}] }}", obstacles.join(", "))
    };
    assert_bound(2.5, &tiles(&sheet(&[[1.5, 1.5]]), 8));
    assert_bound(2.5, &tiles(&sheet(&[[1.5, 1.5], [1.5, 1.5], [2.5, 0.5]]), 8));
}

#[test]
fn the_value_is_that_of_the_best_knapsack() {
    let fill = |items: &str| {
        format!("objective = 'value'\nstock = [{{ shape = 'square', side = 2.5, count = 2 }}]\nitems = [{items}]")
    };
    assert_bound(12.0, &fill(&format!("{{ {TILE}, count = 'any' }}")));
    assert_bound(21.0, &fill(&format!("{{ {TILE}, count = 3, value = 7 }}")));
    let large = "shape = 'rectangle', width = 2, height = 2, count = 9";
    assert_bound(24.0, &fill(&format!("{{ {TILE}, count = 'any' }}, {{ {large}, value = 10 }}")));
    assert_bound(9.0, &fill(&format!("{{ {TILE}, count = 'any' }}, {{ {large}, value = 1, required = 1 }}")));
}

#[test]
fn too_little_room_between_obstacles_is_infeasible() {
    let sheet = format!("{{ shape = 'square', side = 2, count = 1, obstacles = [{{ {TILE}, position = [1, 1] }}] }}");
    assert_eq!(bound(&parse(&tiles(&sheet, 4))), f64::INFINITY);
}

#[test]
fn shells_of_a_mesh_that_overlap_count_once() {
    let mut problem = parse("stock = [{ shape = 'cube', side = 2 }]\nitems = [{ shape = 'sphere', radius = 1 }]");
    let Mesh { vertices, triangles } = Solid::cuboid(DVec3::ONE).unwrap().triangles().into_owned();
    let both: Vec<DVec3> = [0.0, 0.5].iter().flat_map(|shift| vertices.iter().map(move |at| at + shift)).collect();
    let faces = |first: usize| triangles.iter().map(move |corners| corners.map(|at| first + at as usize).to_vec());
    let faces: Vec<Vec<usize>> = faces(0).chain(faces(vertices.len())).collect();
    problem.items[0].shape = Shape::Solid(Solid::from_faces(&both, &faces).unwrap().0);
    let share = (2.0 - 0.125) / 8.0;
    assert!((share - 1e-6..=share).contains(&bound(&problem)), "{}", bound(&problem));
}

/// A rectangle of unit cells, of which the last may be an obstacle. As a polygon it has no offcut.
struct Sheet {
    columns: u32,
    cells: u32,
    count: u32,
}

fn random_sheet(random: &mut Random, pitch: f64) -> (Sheet, String) {
    let [columns, rows] = [(); 2].map(|()| random.random_range(2..5_u32));
    let [width, height] = [columns, rows].map(|cells| pitch * f64::from(cells));
    let mut keys = match random.random_bool(0.7) {
        true => format!("shape = 'rectangle', width = {width}, height = {height}"),
        false => format!("shape = 'polygon', points = [[0, 0], [{width}, 0], [{width}, {height}], [0, {height}]]"),
    };
    let is_blocked = random.random_bool(0.4);
    if is_blocked {
        let at = [width - pitch / 2.0, height - pitch / 2.0];
        keys += &format!(", obstacles = [{{ {TILE}, position = {at:?} }}, {{ {TILE}, position = {at:?} }}]");
    }
    let count = random.random_range(1..4);
    let text = format!("{{ {keys}, count = {count}, cost = {} }}", random.random_range(1..20));
    (Sheet { columns, cells: columns * rows - u32::from(is_blocked), count }, text)
}

/// Fills containers of these kinds in turn, cell by cell. `None` if tiles are left over.
fn filled(problem: &Problem, sheets: &[Sheet], kinds: &[usize], pitch: f64) -> Option<Solution> {
    let mut left = problem.copy_count() as u32;
    let mut layouts = Vec::new();
    for &kind in kinds {
        let Sheet { columns, cells, .. } = sheets[kind];
        let place = |cell: u32| {
            let position = pitch * (DVec2::new(f64::from(cell % columns), f64::from(cell / columns)) + 0.5);
            Placement::new(0, Pose::Planar { position, degrees: 0.0 })
        };
        layouts.extend((left > 0).then(|| Layout::in_stock(problem, kind, (0..cells.min(left)).map(place).collect())));
        left -= cells.min(left);
    }
    (left == 0).then_some(Solution { layouts })
}

#[test]
fn no_bound_is_above_a_packing_of_tiles() {
    let mut met = 0;
    for seed in 0..100 {
        let random = &mut Random::seed_from_u64(seed);
        let gap = if seed % 4 == 0 { 0.25 } else { 0.0 };
        let (sheets, texts): (Vec<Sheet>, Vec<String>) = (0..3).map(|_| random_sheet(random, 1.0 + gap)).unzip();
        let count = random.random_range(1..=sheets.iter().map(|sheet| sheet.cells * sheet.count).sum::<u32>());
        let clearance = format!("clearance = {{ items = {gap}, wall = {} }}", gap / 2.0);
        let text = format!("{clearance}\n{}", tiles(&texts.join(", "), count as usize));
        let problem = parse(&text);

        // Every number of each kind, with each kind as the last.
        let mut best = f64::INFINITY;
        for code in 0..4 * 4 * 4 * 3 {
            let taken = |kind: usize| (code >> (2 * kind) & 3).min(sheets[kind].count as usize);
            let order = (0..3).map(|kind| (kind + code / 64) % 3);
            let kinds: Vec<usize> = order.flat_map(|kind| std::iter::repeat_n(kind, taken(kind))).collect();
            let better =
                filled(&problem, &sheets, &kinds, 1.0 + gap).filter(|solution| solution.value(&problem) < best);
            best = better.map_or(best, |solution| check(&problem, &solution).unwrap());
        }
        let bound = bound(&problem);
        assert!(best.is_finite() && bound <= best, "{bound} above {best}\n{text}");
        met += usize::from(best - bound < 1e-6 * best);

        let fill = parse(&format!(
            "objective = 'value'\n{}",
            text.replace(&format!("count = {count} }}]"), "count = 'any' }]")
        ));
        let cells: u32 = sheets.iter().map(|sheet| sheet.cells * sheet.count).sum();
        let most = self::bound(&fill);
        assert!(most >= f64::from(cells) && (gap > 0.0 || most < f64::from(cells) + 1e-6), "{most}\n{text}");
    }
    // A bound that was seldom met would test little.
    assert!(met > 25, "{met}");
}
