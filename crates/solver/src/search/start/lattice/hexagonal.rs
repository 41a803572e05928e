//! Starts for many equal round copies, whose best lattice is known.

use std::f32::consts::TAU;

use glam::{Quat, Vec2, Vec3A};
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::container::Form;
use crate::search::energy::Scene;
use crate::search::numeric::pose::{Pose, in_plane};

/// The distance between the rows of a hexagonal lattice with unit spacing.
const ROW: f32 = 0.866_025_4;

/// Sizes the container, and gives `count` sites of a random lattice that fills it.
pub fn sites<B: Bodies>(scene: &mut Scene<B>, count: usize, random: &mut Random) -> Vec<Pose> {
    let turning = &scene.items.of(0).turning;
    let turn = turning.nearest(Quat::from_rotation_z(TAU / 4.0 * random.random_range(0..2) as f32));
    let own = scene.bodies.place(0, &Pose { position: Vec3A::ZERO, turn });
    let spacing = 2.0 * (own.high.truncate() + scene.items.of(0).padding);
    let proportions = Vec3A::new(random.random_range(0.7..1.4), 1.0, 1.0);
    let content = scene.len() as f32 * spacing.x * spacing.y * ROW;
    scene.container.fill(content * (1.0 + 0.5 / (count as f32).sqrt()), proportions, 0.0);
    let pose = |site: Vec2| Pose { position: in_plane(site), turn };
    let mut poses: Vec<Pose>;
    if scene.container.form == Form::Box && scene.container.pins.is_empty() {
        poses = in_rows(count, scene.container.size.extent.truncate(), spacing, random).into_iter().map(pose).collect();
    } else {
        poses = around(scene, spacing, random).map(pose).collect();
        super::sort_by_room(scene, &mut poses, scene.items.of(0).measures.reach);
        poses.truncate(count);
    }
    poses.shuffle(random);
    poses
}

/// At least `count` sites in whole rows that reach from wall to wall.
fn in_rows(count: usize, half: Vec2, spacing: Vec2, random: &mut Random) -> Vec<Vec2> {
    let along_y = random.random::<bool>();
    let oriented = |vector: Vec2| if along_y { Vec2::new(vector.y, vector.x) } else { vector };
    let (half, spacing) = (oriented(half), oriented(spacing));
    let room = (2.0 * half - spacing).max(Vec2::ZERO);
    let rows = (room.y / (ROW * spacing.y) + 1.0 + random.random_range(-0.3..1.3)).max(1.0) as usize;
    // Every other row is shifted by half a step, and may be one shorter.
    let shorter = usize::from(random.random::<bool>());
    let columns = (count + shorter * (rows / 2)).div_ceil(rows);
    let step = room / Vec2::new(columns as f32 - 0.5 * (1 + shorter) as f32, rows as f32 - 1.0).max(Vec2::splat(0.5));
    let row = |row: usize| {
        let site = move |column: usize| Vec2::new(column as f32 + 0.5 * (row % 2) as f32, row as f32);
        (0..columns - shorter * (row % 2)).map(move |column| oriented(site(column) * step - room / 2.0))
    };
    (0..rows).flat_map(row).collect()
}

/// The sites of a randomly shifted lattice that covers the container.
fn around<B: Bodies>(scene: &Scene<B>, spacing: Vec2, random: &mut Random) -> impl Iterator<Item = Vec2> + use<B> {
    // The symmetric shifts, on a site, an edge or a triangle, give the most regular rims.
    let symmetric = [Vec2::ZERO, Vec2::new(0.5, 0.0), Vec2::new(0.5, ROW / 3.0)];
    let shift = symmetric
        .get(random.random_range(0..9))
        .copied()
        .unwrap_or_else(|| Vec2::new(random.random(), random.random()));
    let corners = &scene.container.size.corners;
    let heading = match corners.len() {
        0 => Vec2::X,
        count => {
            let edge = random.random_range(0..count);
            (corners[(edge + 1) % count] - corners[edge]).normalize_or(Vec2::X)
        }
    };
    let bounds = scene.container.bounds();
    let reach = (bounds.high.max(-bounds.low).length() / spacing.min_element() / ROW) as i32 + 2;
    let site = move |column: i32, row: i32| {
        spacing * heading.rotate(Vec2::new(column as f32 + 0.5 * (row & 1) as f32, ROW * row as f32) - shift)
    };
    (-reach..=reach).flat_map(move |row| (-reach..=reach).map(move |column| site(column, row)))
}
