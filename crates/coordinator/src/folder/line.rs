//! The unit of every stored file: eight hexadecimal digits of CRC-32, a space, one JSON value and a newline.

use anyhow::{Context, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::errors::Damage;

const FORMAT: u32 = 1;
const CHECKSUM_DIGITS: usize = 8;
/// The checksum and the space after it.
const PREFIX: usize = CHECKSUM_DIGITS + 1;

/// The first line of a file.
#[derive(Serialize, Deserialize)]
pub struct Header {
    format: u32,
    /// How often the journal has been compacted.
    pub generation: u64,
}

impl Header {
    pub fn line(generation: u64) -> Vec<u8> {
        let mut bytes = Vec::new();
        push(&mut bytes, &Self { format: FORMAT, generation });
        bytes
    }

    pub fn read(line: &[u8]) -> anyhow::Result<Self> {
        let header: Self = read(line)?;
        ensure!(header.format == FORMAT, "it has format {}, which needs a later release of phipack", header.format);
        Ok(header)
    }
}

pub fn push(bytes: &mut Vec<u8>, value: &impl Serialize) {
    let start = bytes.len();
    bytes.extend_from_slice(&[b' '; PREFIX]);
    serde_json::to_writer(&mut *bytes, value).expect("stored types are plain data");
    let checksum = format!("{:08x}", crc32fast::hash(&bytes[start + PREFIX..]));
    bytes[start..start + CHECKSUM_DIGITS].copy_from_slice(checksum.as_bytes());
    bytes.push(b'\n');
}

pub fn read<T: DeserializeOwned>(line: &[u8]) -> anyhow::Result<T> {
    let json = line.strip_suffix(b"\n").and_then(verified);
    let json = json.ok_or_else(|| Damage("it is damaged: a checksum does not match".into()))?;
    serde_json::from_slice(json).context("it needs a later release of phipack")
}

/// Whether these last bytes of a file are a write that was cut short, rather than whole lines that were damaged.
pub fn is_torn(tail: &[u8]) -> bool {
    let was_whole = |line: &[u8]| match line.split_last() {
        Some((b'\n', rest)) => {
            rest.ends_with(b"}") || (rest.len() > PREFIX && rest[..CHECKSUM_DIGITS].iter().all(u8::is_ascii_hexdigit))
        }
        // After a power cut, what was not written yet may read as zeros.
        Some((last, rest)) => *last != 0 && verified(rest).is_some(),
        None => false,
    };
    !split(tail).any(was_whole)
}

/// The lines, each with its newline.
pub fn split(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n')
}

/// A file of a header and one value.
pub fn whole(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Header::line(0);
    push(&mut bytes, value);
    bytes
}

pub fn read_whole<T: DeserializeOwned>(bytes: &[u8]) -> anyhow::Result<T> {
    let header = split(bytes).next().unwrap_or_default();
    Header::read(header)?;
    read(&bytes[header.len()..])
}

fn verified(line: &[u8]) -> Option<&[u8]> {
    let (prefix, json) = line.split_at_checked(PREFIX)?;
    (prefix == format!("{:08x} ", crc32fast::hash(json)).as_bytes()).then_some(json)
}
