//! The start of `classic` for solids, after Stoyan and Chugay (2019): pack pairs into least boxes, choose the best
//! filled, pack those boxes, unfold them, and descend with the angles fixed.

use phipack_geometry::spatial::Solid;
use phipack_geometry::{DQuat, DVec3, Shape, SortByNumber};
use phipack_model::{Item, Layout, Objective, Placement, Problem, Rotation};

use super::growth::from_tiny_copies;
use crate::container::free_box;
use crate::frame::Frame;
use crate::polish::{self, Condition, Polisher};
use crate::rotation::allowed_pose;
use crate::run::Run;
use crate::{Random, Watch};

/// An item is paired with itself and with this many of the next smaller ones.
const PARTNERS: usize = 9;

/// One or two copies in a box about the origin.
#[derive(Clone)]
struct Cluster {
    members: Vec<Member>,
    sides: DVec3,
    fill: f64,
}

/// A copy in a cluster.
#[derive(Clone, Copy)]
struct Member {
    item: usize,
    offset: DVec3,
    rotation: DQuat,
}

/// Whether the method applies: boxes say nothing of greatest distances or of a clearance yet to be found, and do
/// spheres no good.
pub fn suits(problem: &Problem) -> bool {
    let has_solids = problem.items.iter().any(|item| item.count > 0 && matches!(item.shape, Shape::Solid(_)));
    let is_tethered = problem.distances.iter().any(|rule| rule.max.is_some());
    has_solids && problem.copy_count() > 2 && !is_tethered && problem.objective != Objective::Clearance
}

/// A layout for the last stage, the descent with free angles. `None` if the boxes do not fit.
pub fn start(polisher: &Polisher, random: &mut Random, run: &mut Run) -> Option<Layout> {
    let problem = polisher.problem;
    let clusters = choose(polisher, random, run)?;
    let boxes = solve_auxiliary(&problem_of_boxes(problem, &clusters)?, polisher, random, run)?;
    let unfolded = unfold(problem, &clusters, boxes);
    // The clusters were made at scale 1, so at another their clearances may not hold yet.
    let _ = run.offer(&unfolded);
    let mut fixed = problem.clone();
    fixed.items.iter_mut().for_each(|item| item.rotation = Rotation::None);
    Polisher { problem: &fixed, ..*polisher }.improve(unfolded, Condition::Loose, u64::MAX, run, Run::offer)
}

/// Clusters that hold every copy, the best filled first, each with how often it is used.
fn choose(polisher: &Polisher, random: &mut Random, run: &mut Run) -> Option<Vec<(Cluster, usize)>> {
    let items = &polisher.problem.items;
    let mut by_size: Vec<usize> = (0..items.len()).filter(|&item| items[item].count > 0).collect();
    by_size.sort_by_number(|&index| -items[index].shape.content());
    let mut pairs = Vec::new();
    for (place, &first) in by_size.iter().enumerate() {
        for &second in by_size[place..].iter().take(PARTNERS + 1) {
            // A cluster turns as one.
            if items[first].rotation == items[second].rotation && (first != second || items[first].count > 1) {
                pairs.extend(least_box(polisher, &[first, second], random, run));
            }
        }
    }
    pairs.sort_by_number(|pair| -pair.fill);
    let mut left: Vec<usize> = items.iter().map(|item| item.count).collect();
    let mut chosen = Vec::new();
    for pair in pairs {
        let [first, second] = [0, 1].map(|member| pair.members[member].item);
        let count = if first == second { left[first] / 2 } else { left[first].min(left[second]) };
        left[first] -= count;
        left[second] -= count;
        chosen.extend((count > 0).then_some((pair, count)));
    }
    for (item, count) in left.into_iter().enumerate().filter(|(_, count)| *count > 0) {
        chosen.push((least_box(polisher, &[item], random, run)?, count));
    }
    Some(chosen)
}

/// A locally least box around one copy of each of these items, if it is no longer than the container allows.
fn least_box(polisher: &Polisher, items: &[usize], random: &mut Random, run: &mut Run) -> Option<Cluster> {
    let whole = polisher.problem;
    let problem = Problem {
        name: String::new(),
        container: free_box(),
        objective: Objective::Volume,
        max_scale: None,
        clearance: whole.distances_between(items[0], items[items.len() - 1]).min,
        items: items.iter().map(|item| Item { count: 1, wall: 0.0, ..whole.items[*item].clone() }).collect(),
        distances: Vec::new(),
        stock: Vec::new(),
        separable: false,
    };
    let layout = solve_auxiliary(&problem, polisher, random, run)?;
    let sides = DVec3::from_slice(&layout.sizes);
    let member = |placement: &Placement| {
        let (position, rotation) = placement.pose.in_space();
        Member { item: items[placement.item], offset: position - sides / 2.0, rotation }
    };
    let cluster =
        Cluster { members: layout.placements.iter().map(member).collect(), sides, fill: layout.density(&problem) };
    problem_of_boxes(whole, &[(cluster.clone(), 1)])?.validate().is_ok().then_some(cluster)
}

fn problem_of_boxes(problem: &Problem, clusters: &[(Cluster, usize)]) -> Option<Problem> {
    let item = |(index, (cluster, count)): (usize, &(Cluster, usize))| {
        let members = cluster.members.iter().map(|member| &problem.items[member.item]);
        Some(Item {
            name: index.to_string(),
            shape: Shape::Solid(Solid::cuboid(cluster.sides).ok()?),
            count: *count,
            rotation: problem.items[cluster.members[0].item].rotation.clone(),
            wall: members.map(|member| member.wall).fold(0.0, f64::max),
            mirror: false,
            demand: Default::default(),
        })
    };
    Some(Problem {
        clearance: problem.widest_gap(),
        items: clusters.iter().enumerate().map(item).collect::<Option<_>>()?,
        distances: Vec::new(),
        ..problem.clone()
    })
}

/// The layout of the copies that the boxes hold.
fn unfold(problem: &Problem, clusters: &[(Cluster, usize)], boxes: Layout) -> Layout {
    let mut placements = Vec::new();
    for placement in &boxes.placements {
        let (centre, turn) = placement.pose.in_space();
        let (cluster, _) = &clusters[placement.item];
        placements.extend(cluster.members.iter().map(|&Member { item, offset, rotation }| {
            let pose = allowed_pose(&problem.items[item], centre + boxes.scale * (turn * offset), turn * rotation);
            Placement::new(item, pose)
        }));
    }
    placements.sort_by_key(|placement| placement.item);
    Layout { placements, ..boxes }
}

/// Passes on only the signal to stop: a packing of an auxiliary problem is of no use to the study.
struct StopOnly<'a>(&'a dyn Watch);

impl Watch for StopOnly<'_> {
    fn should_stop(&self) -> bool {
        self.0.should_stop()
    }
}

/// A local optimum of an auxiliary problem, grown from tiny copies. Its work is booked to `run`.
fn solve_auxiliary(problem: &Problem, polisher: &Polisher, random: &mut Random, run: &mut Run) -> Option<Layout> {
    let frame = (!run.should_stop()).then(|| Frame::new(problem))??;
    let shapes = polish::shapes(frame.problem.items.iter().map(|item| &item.shape))?;
    let mut watch = StopOnly(run.watch);
    let mut auxiliary = Run::new(problem, &frame, &mut watch);
    let polisher = Polisher { problem: &frame.problem, pins: frame.pins(None), shapes: &*shapes, ..*polisher };
    from_tiny_copies(&polisher, random, &mut auxiliary);
    let outcome = auxiliary.finish();
    run.record.work += outcome.work;
    outcome.solution?.layouts.pop()
}
