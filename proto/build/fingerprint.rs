//! A short hash of source files. It tells builds apart, and is no defence against forgery.

use std::path::Path;
use std::{fs, io};

/// The parameters of the 64-bit FNV-1a hash, which is written out so that it never changes with the toolchain.
const FNV_OFFSET: u64 = 0xcbf2_9ce4_8422_2325;
const FNV_PRIME: u64 = 0x0100_0000_01b3;

/// Twelve hexadecimal digits for these files, and for the Rust files in these folders. The place of `root`, the order
/// of a folder's entries and the line endings of a checkout make no difference.
pub fn of(root: &Path, sources: &[&str]) -> io::Result<String> {
    let mut text = String::new();
    for source in sources {
        append(root, source, &mut text).map_err(|error| io::Error::other(format!("cannot read {source}: {error}")))?;
    }
    let hash = text.bytes().fold(FNV_OFFSET, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(FNV_PRIME));
    Ok(format!("{:012x}", hash >> 16))
}

fn append(root: &Path, source: &str, text: &mut String) -> io::Result<()> {
    let path = root.join(source);
    if !path.is_dir() {
        let content = fs::read_to_string(path)?.replace("\r\n", "\n");
        text.push_str(&format!("{source}\0{content}\0"));
        return Ok(());
    }
    let mut names = Vec::new();
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        // Editors leave hidden files and backups beside the sources.
        if !name.starts_with('.') && (name.ends_with(".rs") || entry.path().is_dir()) {
            names.push(name);
        }
    }
    names.sort();
    names.iter().try_for_each(|name| append(root, &format!("{source}/{name}"), text))
}
