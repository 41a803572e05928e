//! Meshes as files have them.

use std::collections::HashSet;

use super::*;
use crate::spatial::hull::sides;
use crate::spatial::{Mending, SolidData};

const CORNERS: [DVec3; 4] = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
const FACES: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]];

fn reversed(face: &[usize]) -> Vec<usize> {
    face[..1].iter().chain(face[1..].iter().rev()).copied().collect()
}

/// Also holds the export to two triangles at every edge.
#[track_caller]
fn assert_mended((vertices, faces): &Faces, volume: f64, expected: Mending) -> Solid {
    let (solid, mending) = Solid::from_faces(vertices, faces).unwrap();
    assert_eq!(mending, expected);
    assert!((solid.volume() / volume - 1.0).abs() < 1e-6, "{} is not {volume}", solid.volume());
    let manifold = solid.triangles().manifold();
    let edges: HashSet<[u32; 2]> = manifold.triangles.iter().flat_map(|triangle| sides(*triangle)).collect();
    assert_eq!(edges.len(), 3 * manifold.triangles.len());
    assert!(edges.iter().all(|[from, to]| edges.contains(&[*to, *from])));
    assert!((manifold.volume() - solid.triangles().volume()).abs() < 1e-9 * volume);
    solid
}

#[test]
fn untidy_meshes_are_mended() {
    let (vertices, faces) = ell();
    let mut random = Random::seed_from_u64(5);
    let mut soup: Faces = Default::default();
    for (index, face) in faces.iter().enumerate() {
        let mut corners: Vec<DVec3> = face.iter().map(|corner| vertices[*corner]).collect();
        if index == 3 {
            corners.splice(1..1, [0.25, 0.5].map(|share| corners[0].lerp(corners[1], share)));
        }
        if index % 3 != 1 {
            corners.reverse();
        }
        soup.1.push((soup.0.len()..soup.0.len() + corners.len()).collect());
        soup.0.extend(corners.iter().map(|corner| *corner + 1e-8 * point(&mut random)));
    }
    soup.1.push(soup.1[4].clone());
    assert!((solid(&soup).volume() - 3.0).abs() < 1e-6);
}

#[test]
fn an_open_mesh_is_refused_with_the_place() {
    let (vertices, mut faces) = cube();
    faces.remove(1);
    let Err(SolidError::Open { edges: 4, from, to }) = Solid::from_faces(&vertices, &faces) else { panic!("accepted") };
    assert_eq!((from.z, to.z), (1.0, 1.0));
    assert_eq!(Solid::from_faces(&vertices, &[vec![0, 1, 8]]), Err(SolidError::MissingVertex { index: 0 }));
}

#[test]
fn repeated_faces_and_inner_walls_count_once_or_not_at_all() {
    let (vertices, faces) = ell();
    let with = |more: Vec<Vec<usize>>| (vertices.clone(), [faces.clone(), more].concat());
    let spare = |spare_triangles| Mending { spare_triangles, ..Mending::default() };
    assert_mended(&with(vec![faces[3].clone(), reversed(&faces[3])]), 3.0, spare(2));
    assert_mended(&with(vec![vec![2, 5, 11, 8]]), 3.0, spare(2));
    let (vertices, faces) = cube();
    let both_sides = faces.iter().flat_map(|face| [reversed(face), face.clone()]).collect();
    assert_mended(&(vertices, both_sides), 1.0, Mending::default());
    assert_mended(&together([cube(), block([0.0; 3], [1.0, 1.0, 2.0])]), 2.0, Mending::default());
}

#[test]
fn small_holes_buried_ends_and_cracks_are_closed() {
    let mut ring = torus(12, 12);
    let whole = solid(&ring).volume();
    ring.1.retain(|face| ![0, 13, 50].contains(&face[0]));
    assert_mended(&ring, whole, Mending { holes: 3, ..Mending::default() });
    let lost = (CORNERS.to_vec(), FACES[1..].iter().map(Vec::from).collect());
    assert_mended(&lost, 1.0 / 6.0, Mending { holes: 1, ..Mending::default() });

    for sunk in [0.0, 0.05] {
        let mut stud = block([0.1, 0.1, 1.0 - sunk], [0.9, 0.9, 1.1]);
        stud.1.remove(0);
        assert_mended(&together([cube(), stud]), 1.064, Mending { buried_ends: 1, ..Mending::default() });
    }
    let fin = (vec![DVec3::ZERO, DVec3::X, -DVec3::Z], vec![vec![0, 1, 2]]);
    let finned = assert_mended(&together([cube(), fin]), 1.0, Mending { sheets: 1, ..Mending::default() });
    assert_eq!(finned.bounds().low, DVec3::ZERO);

    let mut random = Random::seed_from_u64(7);
    let (vertices, faces) = ell();
    let loose = |face: &Vec<usize>| {
        let corners = face.iter().map(|corner| vertices[*corner] + 3e-4 * point(&mut random));
        (corners.collect(), vec![(0..face.len()).collect()])
    };
    let (vertices, faces) = together(faces.iter().map(loose));
    let (cracked, mending) = Solid::from_faces(&vertices, &faces).unwrap();
    assert!(mending.crack > 0.0 && (cracked.volume() - 3.0).abs() < 0.01);
}

#[test]
fn shells_that_overlap_or_touch_count_once() {
    let mut random = Random::seed_from_u64(8);
    for round in 0..120 {
        // On a grid, shells have faces, edges and corners in common.
        let mut on_grid = || {
            let low = [(); 3].map(|()| f64::from(random.random_range(0..3)));
            block(low, low.map(|start| start + f64::from(random.random_range(1..3))))
        };
        let mut blocks: Vec<Faces> = (0..2 + round % 3).map(|_| on_grid()).collect();
        let turn = if round % 2 == 0 { Motion::IDENTITY } else { motion(&mut random, 3.0) };
        blocks.iter_mut().flat_map(|block| &mut block.0).for_each(|vertex| *vertex = turn.apply(*vertex));
        let union = Solid::from_parts(blocks.iter().map(|block| block.0.clone()).collect()).unwrap();
        let clump = assert_mended(&together(blocks), union.volume(), Mending::default());
        assert!(clump.added_volume() < 1e-4 * clump.volume(), "round {round}");
        assert!(clump.vertices().iter().all(|&vertex| clump.parts().iter().any(|part| part.height(vertex) < 1e-7)));
    }
}

#[test]
fn a_shell_that_touches_itself_along_an_edge_is_made_manifold() {
    let cells = (0..12).map(|cell| [cell % 2, cell / 2 % 2, cell / 4]).filter(|[x, y, z]| *z != 1 || x == y);
    let (vertices, faces) = together(cells.map(|cell| block(cell.map(f64::from), cell.map(|at| f64::from(at + 1)))));
    let middle = |face: &Vec<usize>| face.iter().map(|corner| vertices[*corner]).sum::<DVec3>();
    let is_outer = |face: &&Vec<usize>| faces.iter().filter(|other| middle(other) == middle(face)).count() == 1;
    assert_mended(&(vertices.clone(), faces.iter().filter(is_outer).cloned().collect()), 10.0, Mending::default());
}

#[test]
fn bodies_are_the_shells_that_neither_touch_nor_hold_each_other() {
    let mut cavity = block([0.2; 3], [0.7; 3]);
    cavity.1.iter_mut().for_each(|face| face.reverse());
    let touching = block([1.0, 0.2, 0.2], [2.0, 0.7, 0.7]);
    let plate = solid(&together([cube(), cavity, block([3.0; 3], [5.0; 3]), touching]));
    let volumes: Vec<f64> = plate.bodies().unwrap().iter().map(|body| (1e3 * body.volume()).round()).collect();
    assert_eq!(volumes, [1125.0, 8000.0]);
}

fn tetrahedron(corners: [DVec3; 4], faces: [[usize; 3]; 4]) -> Solid {
    solid(&(corners.to_vec(), faces.map(Vec::from).to_vec()))
}

#[test]
fn the_digest_of_an_input_never_changes() {
    assert_eq!(tetrahedron(CORNERS, FACES).data().input_digest, Some(0x3807_a350_eef9_2ffc));
}

#[test]
fn the_input_is_the_same_in_any_order_but_not_at_another_size() {
    let solid = tetrahedron(CORNERS, FACES);
    let shuffled = [3, 1, 0, 2].map(|face| FACES[face]).map(|[a, b, c]| [b, c, a]);
    assert!(solid.has_same_input(&tetrahedron(CORNERS, shuffled)));
    assert!(!solid.has_same_input(&tetrahedron(CORNERS.map(|corner| 2.0 * corner), FACES)));
    assert!(!solid.has_same_input(&Solid::from_parts(vec![CORNERS.to_vec()]).unwrap()));

    let mut released = SolidData { input_digest: None, ..solid.data() };
    released.mesh.iter_mut().flat_map(|mesh| &mut mesh.triangles).for_each(|triangle| triangle.swap(1, 2));
    assert!(Solid::try_from(released).unwrap().has_same_input(&solid));
}
