//! The header, tables, blocks and dictionaries that a DXF file must have around its entities.

use phipack_geometry::DVec2;

use super::entity::Entities;
use super::groups::Groups;
use super::handles::{
    FIRST_BLOCK, FIRST_FREE_HANDLE, FIRST_TABLE, GROUP_DICTIONARY, MODEL_SPACE, PAPER_SPACE, ROOT_DICTIONARY,
};
use super::style::{DASHED, dashes};
use crate::artwork::Pen;
use crate::unit::{DXF_UNITLESS, Unit};

const SPACES: [(&str, usize); 2] = [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)];
/// The view that a CAD program opens with, over the container's longer side.
const VIEW_SIZE: f64 = 1.1;
/// For a table and its fixed entries.
const HANDLES_PER_TABLE: usize = 8;

pub(super) fn file(mut entities: Entities, (low, high): (DVec2, DVec2), unit: Option<Unit>) -> String {
    entities.layers.entry("0".into()).or_insert(("0".into(), Pen::PLAIN));
    let first_layer = FIRST_FREE_HANDLE + entities.count;
    let mut file = Groups::default();

    file.put(0, "SECTION")
        .put(2, "HEADER")
        .put(9, "$ACADVER")
        .put(1, "AC1021")
        .put(9, "$DWGCODEPAGE")
        .put(3, "ANSI_1252");
    file.put(9, "$EXTMIN").point(10, low).put(9, "$EXTMAX").point(10, high);
    file.put(9, "$HANDSEED").put(5, format_args!("{:X}", first_layer + entities.layers.len()));
    file.put(9, "$MEASUREMENT").put(70, u8::from(!matches!(unit, Some(Unit::Inch | Unit::Foot))));
    file.put(9, "$INSUNITS").put(70, unit.map_or(DXF_UNITLESS, Unit::dxf_code)).put(0, "ENDSEC");

    file.put(0, "SECTION").put(2, "CLASSES").put(0, "ENDSEC").put(0, "SECTION").put(2, "TABLES");
    let layers: Vec<_> = entities.layers.values().collect();
    let layer_names: Vec<_> = layers.iter().map(|layer| layer.0.as_str()).collect();
    let tables: [(&str, &str, &[&str]); 9] = [
        ("VPORT", "Viewport", &["*Active"]),
        ("LTYPE", "Linetype", &["ByBlock", "ByLayer", "Continuous", DASHED]),
        ("LAYER", "Layer", &layer_names),
        ("STYLE", "TextStyle", &["Standard"]),
        ("VIEW", "View", &[]),
        ("UCS", "UCS", &[]),
        ("APPID", "RegApp", &["ACAD"]),
        ("DIMSTYLE", "DimStyle", &[]),
        ("BLOCK_RECORD", "Block", &SPACES.map(|space| space.0)),
    ];
    for ((kind, class, names), table) in tables.into_iter().zip((FIRST_TABLE..).step_by(HANDLES_PER_TABLE)) {
        file.put(0, "TABLE").put(2, kind).put(5, format_args!("{table:X}")).put(330, 0);
        file.put(100, "AcDbSymbolTable").put(70, names.len());
        if kind == "DIMSTYLE" {
            file.put(100, "AcDbDimStyleTable");
        }
        for (index, name) in names.iter().enumerate() {
            let first = match kind {
                "LAYER" => first_layer,
                "BLOCK_RECORD" => MODEL_SPACE,
                _ => table + 1,
            };
            file.record(kind, first + index, table).put(100, "AcDbSymbolTableRecord");
            file.put(100, format_args!("AcDb{class}TableRecord")).put(2, name).put(70, 0);
            match kind {
                "VPORT" => file
                    .flat_point(12, low.midpoint(high))
                    .number(40, VIEW_SIZE * (high - low).max_element())
                    .number(41, 1.0),
                "LTYPE" if *name == DASHED => {
                    let [dash, gap] = dashes(high - low);
                    file.put(3, "").put(72, 65).put(73, 2).number(40, dash + gap);
                    file.number(49, dash).put(74, 0).number(49, -gap).put(74, 0)
                }
                "LTYPE" => file.put(3, "").put(72, 65).put(73, 0).number(40, 0.0),
                "LAYER" => file.put(62, layers[index].1).put(6, "Continuous").put(390, 0),
                "STYLE" => file.number(40, 0.0).number(41, 1.0).put(3, "txt"),
                _ => &mut file,
            };
        }
        file.put(0, "ENDTAB");
    }

    file.put(0, "ENDSEC").put(0, "SECTION").put(2, "BLOCKS");
    for ((name, owner), handle) in SPACES.into_iter().zip((FIRST_BLOCK..).step_by(2)) {
        file.record("BLOCK", handle, owner).put(100, "AcDbEntity").put(8, "0").put(100, "AcDbBlockBegin");
        file.put(2, name).put(70, 0).point(10, DVec2::ZERO).put(3, name).put(1, "");
        file.record("ENDBLK", handle + 1, owner).put(100, "AcDbEntity").put(8, "0").put(100, "AcDbBlockEnd");
    }
    file.put(0, "ENDSEC").put(0, "SECTION").put(2, "ENTITIES").0 += &entities.groups.0;

    file.put(0, "ENDSEC").put(0, "SECTION").put(2, "OBJECTS");
    file.record("DICTIONARY", ROOT_DICTIONARY, 0)
        .put(100, "AcDbDictionary")
        .put(3, "ACAD_GROUP")
        .put(350, GROUP_DICTIONARY);
    file.record("DICTIONARY", GROUP_DICTIONARY, ROOT_DICTIONARY).put(100, "AcDbDictionary");
    file.put(0, "ENDSEC").put(0, "EOF");
    file.0
}
