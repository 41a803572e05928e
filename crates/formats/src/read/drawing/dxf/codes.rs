//! The group codes and flags of the DXF reference. What most codes mean depends on the kind of record.

pub(super) const TEXT: i32 = 1;
pub(super) const NAME: i32 = 2;
/// The leading chunks of a long text.
pub(super) const MORE_TEXT: i32 = 3;
pub(super) const LINETYPE: i32 = 6;
pub(super) const LAYER: i32 = 8;
/// The x of a record's first point. Each y has the code of its x plus [`TO_Y`].
pub(super) const POINT: i32 = 10;
pub(super) const SECOND_POINT: i32 = 11;
pub(super) const TO_Y: i32 = 10;
pub(super) const ANGLE: i32 = 50;
pub(super) const INVISIBLE: i32 = 60;
pub(super) const COLOUR: i32 = 62;
pub(super) const PAPER_SPACE: i32 = 67;
pub(super) const FLAGS: i32 = 70;
/// What follows in the record belongs to another object.
pub(super) const EMBEDDED_OBJECT: i32 = 101;
pub(super) const TRUE_COLOUR: i32 = 420;
/// The x, y and z of the normal of an entity's plane.
pub(super) const EXTRUSION: [i32; 3] = [210, 220, 230];

pub(super) mod arc {
    pub const RADIUS: i32 = 40;
    pub const END_ANGLE: i32 = 51;
}

pub(super) mod linetype {
    pub const DASH_COUNT: i32 = 73;
}

/// In a garment pattern.
pub(super) mod point {
    /// The depth of a notch, or the diameter of a drill hole.
    pub const SIZE: i32 = 30;
}

pub(super) mod ellipse {
    pub const AXIS_RATIO: i32 = 40;
    pub const START: i32 = 41;
    pub const END: i32 = 42;
}

pub(super) mod polyline {
    pub const BULGE: i32 = 42;
}

pub(super) mod spline {
    pub const START_TANGENT: i32 = 12;
    pub const END_TANGENT: i32 = 13;
    pub const KNOT: i32 = 40;
    pub const WEIGHT: i32 = 41;
    pub const DEGREE: i32 = 71;
}

pub(super) mod text {
    pub const HEIGHT: i32 = 40;
    pub const ATTACHMENT: i32 = 71;
    pub const HORIZONTAL: i32 = 72;
    pub const VERTICAL: i32 = 73;
    pub const ATTRIBUTE_VERTICAL: i32 = 74;
}

pub(super) mod insert {
    pub const X_SCALE: i32 = 41;
    pub const Y_SCALE: i32 = 42;
    pub const COLUMN_SPACING: i32 = 44;
    pub const ROW_SPACING: i32 = 45;
    pub const COLUMNS: i32 = 70;
    pub const ROWS: i32 = 71;
}

/// The bits of [`FLAGS`].
pub(super) mod flag {
    pub const CLOSED: i32 = 1;
    pub const FROZEN_LAYER: i32 = 1;
    pub const HIDDEN_ATTRIBUTE: i32 = 1;
    pub const EXTERNAL_BLOCK: i32 = 4;
    pub const SPATIAL_POLYLINE: i32 = 8;
    pub const MESH_POLYLINE: i32 = 16 | 64;
    /// A control point of a smoothed polyline, which is not on the curve.
    pub const FRAME_VERTEX: i32 = 16;
}
