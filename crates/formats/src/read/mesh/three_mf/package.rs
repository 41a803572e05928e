//! The zip archive of a 3MF file.

use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::path::Path;

use zip::{CompressionMethod, ZipArchive};

use crate::read::text::decode;

/// The bytes that the parts which are read may unpack to, in all.
const MOST_UNPACKED: u64 = 256 << 20;

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The index of each part, by its [`key`].
    parts: HashMap<String, usize>,
    unpacked: u64,
}

/// A part's name in the one form of all that mean it: without case, escapes or the leading slash.
pub(super) fn key(name: &str) -> String {
    let mut pieces = name.trim_start_matches(['/', '\\']).split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend("%".bytes().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).replace('\\', "/").to_lowercase()
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let archive =
            ZipArchive::new(Cursor::new(bytes)).map_err(|error| format!("this is not a 3MF file: {error}"))?;
        let parts = archive.file_names_raw().map(|name| key(&String::from_utf8_lossy(name))).zip(0..).collect();
        Ok(Self { archive, parts, unpacked: 0 })
    }

    /// `None` if there is no part with this key.
    pub fn text(&mut self, part: &str) -> Result<Option<String>, String> {
        let Some(&index) = self.parts.get(part) else { return Ok(None) };
        let text =
            self.unpack(index).and_then(|bytes| decode(&bytes, Path::new(part), None).map_err(|error| error.cause));
        text.map(|(text, _)| Some(text)).map_err(|cause| format!("{part}: {cause}"))
    }

    fn unpack(&mut self, index: usize) -> Result<Vec<u8>, String> {
        let damaged = |cause: &dyn std::fmt::Display| format!("the archive is damaged: {cause}");
        let mut entry = self.archive.by_index_raw(index).map_err(|error| damaged(&error))?;
        self.unpacked = self.unpacked.saturating_add(entry.size());
        if self.unpacked > MOST_UNPACKED {
            return Err(format!("the file unpacks to more than {} MiB, the limit", MOST_UNPACKED >> 20));
        }
        let mut packed = Vec::new();
        entry.read_to_end(&mut packed).map_err(|error| damaged(&error))?;
        let bytes = match entry.compression() {
            _ if entry.encrypted() => return Err("it is encrypted; save it without a password".into()),
            method if method == CompressionMethod::STORE => packed,
            // The size that the archive states is the limit, so one that lies is found out at once.
            method if method == CompressionMethod::DEFLATE => {
                miniz_oxide::inflate::decompress_to_vec_with_limit(&packed, entry.size() as usize)
                    .map_err(|error| damaged(&error))?
            }
            _ => return Err("it is packed by a method that 3MF does not allow; save it again".into()),
        };
        let is_whole = bytes.len() as u64 == entry.size() && crc32fast::hash(&bytes) == entry.crc32();
        if is_whole { Ok(bytes) } else { Err(damaged(&"the checksum is wrong")) }
    }
}
