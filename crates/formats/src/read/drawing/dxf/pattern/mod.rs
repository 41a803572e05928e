//! Garment patterns after AAMA 292 and ASTM D6673: each block is a piece in one size, the layers have numbers of fixed
//! meaning, and texts such as `Quantity: 2` say the rest.

mod piece;

use std::collections::{BTreeSet, HashMap};

use phipack_geometry::{DAffine2, DVec2};

use self::piece::Piece;
use super::codes;
use super::record::{Record, unescaped};
use super::setting::{Setting, Tables};
use super::walk;
use crate::read::drawing::canvas::{Canvas, PatternPiece};
use crate::read::drawing::layers::is_listed;
use crate::read::fault::Fault;
use crate::read::options::Uncut;
use crate::unit::Unit;
use crate::wording::{excerpt, listing};

/// The value in a text such as `Size: M`.
fn value<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.split_once(':').filter(|pair| pair.0.trim().eq_ignore_ascii_case(key)).map(|pair| pair.1.trim())
}

fn stated<'a>(records: &[Record<'a>], key: &str) -> Option<&'a str> {
    records.iter().filter(|record| record.kind == "TEXT").find_map(|record| value(record.text(codes::TEXT)?, key))
}

pub(super) fn is_pattern(tables: &Tables<'_>) -> bool {
    let is_boundary = |record: &Record<'_>| record.kind.ends_with("LINE") && record.text(codes::LAYER) == Some("1");
    tables.blocks.values().any(|block| stated(block, "piece name").is_some() && block.iter().any(is_boundary))
}

pub(super) fn unit(entities: &[Record<'_>]) -> Option<Unit> {
    match stated(entities, "units")?.to_lowercase().as_str() {
        "metric" => Some(Unit::Millimetre),
        "english" => Some(Unit::Inch),
        other => other.parse().ok(),
    }
}

pub(super) fn read(
    entities: &[Record<'_>],
    tables: &Tables<'_>,
    setting: &Setting,
    canvas: &mut Canvas<'_>,
) -> Result<(), Fault> {
    let mut pieces = Vec::new();
    for insert in entities.iter().filter(|entity| entity.kind == "INSERT") {
        walk::draw(std::slice::from_ref(insert), tables, setting, canvas)?;
        let block = unescaped(insert.text(codes::NAME).unwrap_or_default());
        let piece = Piece::new(&block, std::mem::take(&mut canvas.sketch));
        pieces.extend(piece.map_err(|cause| insert.fault(format!("block {:?}: {cause}", excerpt(&block))))?);
    }
    if entities.iter().any(|entity| !matches!(entity.kind.as_str(), "INSERT" | "TEXT")) {
        canvas.skip("entities outside the pieces".into());
    }
    // Only the sample size states the quantity.
    let quantities: HashMap<String, [usize; 2]> =
        pieces.iter().filter_map(|piece| Some((piece.name.clone(), piece.quantity?))).collect();
    pieces.iter_mut().for_each(|piece| piece.quantity = piece.quantity.or(quantities.get(&piece.name).copied()));
    choose_sizes(&mut pieces, canvas)?;
    choose_wanted(&mut pieces, canvas);

    let mut unfolded = BTreeSet::new();
    let mut uses = HashMap::<String, usize>::new();
    for mut piece in pieces {
        if !canvas.options.cuts(Uncut::Folds) && piece.unfold() {
            unfolded.insert(piece.name.clone());
        }
        let rotation = piece.align();
        let [as_drawn, mirrored] = piece.quantity.unwrap_or([1, 0]);
        let name = [piece.name, piece.size].join("-").trim_end_matches('-').to_owned();
        let number = *uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
        let name = if number > 1 { format!("{name}#{number}") } else { name };
        for (count, suffix, y) in [(as_drawn, "", 1.0), (mirrored, "-mirrored", -1.0)] {
            if count > 0 {
                let sketch = piece.sketch.mapped(&DAffine2::from_scale(DVec2::new(1.0, y)));
                canvas.pieces.push(PatternPiece {
                    name: name.clone() + suffix,
                    count,
                    rotation: rotation.clone(),
                    sketch,
                });
            }
        }
    }
    if !unfolded.is_empty() {
        let names = listing(unfolded);
        canvas
            .notes
            .push(format!("half pieces are unfolded about their mirror line: {names}; --cut folds keeps the halves"));
    }
    Ok(())
}

fn choose_sizes(pieces: &mut Vec<Piece>, canvas: &mut Canvas<'_>) -> Result<(), Fault> {
    let mut seen = BTreeSet::new();
    let sizes: Vec<String> =
        pieces.iter().map(|piece| piece.size.clone()).filter(|size| seen.insert(size.clone())).collect();
    let wanted = &canvas.options.sizes;
    if let Some(unknown) = wanted.iter().find(|size| !is_listed(size.trim(), &sizes)) {
        let cause = format!("the pattern has no size {unknown:?}, but {}", sizes.join(", "));
        return Err(Fault { offset: None, cause });
    }
    pieces.retain(|piece| wanted.is_empty() || is_listed(&piece.size, wanted));
    canvas.notes.push(
        "this is a garment pattern: layers 1 and 11 are cut, and a piece with a grain line lies with that along x, \
         turned by 0 or 180 degrees; --rotation frees it, and --cut layers reads the file as a plain drawing"
            .into(),
    );
    if wanted.is_empty() && sizes.len() > 1 {
        canvas.notes.push(format!("all {} sizes are packed ({}); --sizes picks some", sizes.len(), listing(sizes)));
    }
    Ok(())
}

/// A quantity of 0 marks a template, unless the file has nothing else.
fn choose_wanted(pieces: &mut Vec<Piece>, canvas: &mut Canvas<'_>) {
    let is_unwanted = |piece: &Piece| piece.quantity == Some([0, 0]);
    if pieces.iter().all(is_unwanted) {
        pieces.iter_mut().for_each(|piece| piece.quantity = None);
        canvas.notes.push("every quantity is 0, so each piece is packed once".into());
    }
    let names: BTreeSet<_> = pieces.extract_if(.., |piece| is_unwanted(piece)).map(|piece| piece.name).collect();
    if !names.is_empty() {
        canvas.notes.push(format!("left out the pieces whose quantity is 0: {}", listing(names)));
    }
}
