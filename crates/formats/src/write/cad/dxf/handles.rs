//! The handles of the records that every file has. The tables and their fixed entries take those from `FIRST_TABLE` on.

pub(super) const MODEL_SPACE: usize = 1;
pub(super) const PAPER_SPACE: usize = 2;
pub(super) const ROOT_DICTIONARY: usize = 3;
pub(super) const GROUP_DICTIONARY: usize = 4;
pub(super) const FIRST_BLOCK: usize = 5;
pub(super) const FIRST_TABLE: usize = 16;
pub(super) const FIRST_FREE_HANDLE: usize = 256;
