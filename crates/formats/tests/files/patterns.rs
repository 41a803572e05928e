//! Garment patterns.

use phipack_formats::{Uncut, Unit};
use phipack_model::Rotation;

use crate::dxf::file;
use crate::{assert_bounds, assert_noted, assert_refused, assert_totals, options, outline, read, read_with};

/// A trapezoid whose left side is `height` long, with the grain along y. `_` stands for a space in a text.
fn block(name: &str, size: &str, height: f64, more: &str) -> String {
    let corners = format!("10 0 20 0 10 10 20 0 10 10 20 10 10 0 20 {height}");
    format!(
        "0 BLOCK 2 {name}{size} 10 0 20 0 0 TEXT 8 1 10 1 20 1 1 Piece_Name:_{name} 0 TEXT 8 1 10 1 20 2 1 SIZE:_{size} \
         0 LWPOLYLINE 8 1 70 1 {corners} 0 LWPOLYLINE 8 84 70 1 {corners} 0 LINE 8 7 10 5 20 2 11 5 21 8 \
         0 CIRCLE 8 14 10 5 20 5 40 3 0 POINT 8 4 10 5 20 0 30 1 50 90 {more} 0 ENDBLK "
    )
}

pub fn sample() -> String {
    let (fold, quantity) = ("0 LINE 8 6 10 0 20 0 11 0 21 20", "0 TEXT 8 1 10 1 20 3 1 Quantity:_");
    let blocks = [
        block("back", "M", 20.0, &format!("{fold} {quantity}1")),
        block("arm", "S", 20.0, ""),
        block("arm", "M", 30.0, &format!("{quantity}2,1 0 CIRCLE 8 11 10 2 20 15 40 1")),
        block("template", "M", 20.0, &format!("{quantity}0")),
    ];
    let inserts = ["backM", "armS", "armM", "templateM"].map(|name| format!("0 INSERT 8 1 2 {name} 10 0 20 0 "));
    file(&blocks.concat(), &(inserts.concat() + "0 TEXT 8 1 10 0 20 0 1 Units:_ENGLISH")).replace('_', " ")
}

#[test]
fn pieces_have_their_quantities_sizes_folds_and_grain() {
    let input = read("shirt.dxf", sample()).unwrap();
    let items: Vec<_> = input.problem.items.iter().map(|item| format!("{} {}", item.count, item.name)).collect();
    assert_eq!(
        items,
        ["1 shirt-back-M", "2 shirt-arm-S", "1 shirt-arm-S-mirrored", "2 shirt-arm-M", "1 shirt-arm-M-mirrored"]
    );
    assert_totals(&input, (7, 3, 300.0 + 3.0 * 150.0 + 3.0 * (200.0 - std::f64::consts::PI)));
    assert!(input.problem.items.iter().all(|item| item.rotation == Rotation::Listed(vec![0.0, 180.0])));
    assert_bounds(outline(&input, 0), [0.0, -10.0, 20.0, 10.0]);
    assert_bounds(outline(&input, 1), [0.0, -10.0, 20.0, 0.0]);
    assert_bounds(outline(&input, 2), [0.0, 0.0, 20.0, 10.0]);
    assert_eq!(input.sources.unit, Some(Unit::Inch));
    assert_noted(&input, "quantity is 0: template");
}

#[test]
fn sizes_can_be_picked_and_halves_kept() {
    let sized = |size: &str| read_with("a.dxf", sample(), &options(|options| options.sizes = vec![size.into()]));
    assert_totals(&sized("s").unwrap(), (3, 0, 450.0));
    assert_refused(sized("XL"), "no size \"XL\", but M, S");
    let halves = read_with("a.dxf", sample(), &options(|options| options.cut = vec![Uncut::Folds])).unwrap();
    crate::assert_near(halves.problem.items[0].shape.content(), 150.0, 1e-12);
}
