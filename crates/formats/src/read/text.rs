//! The one place where bytes become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::Error;

/// The largest file that is read, in bytes.
pub(crate) const LARGEST_FILE: u64 = 256 << 20;

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |error: std::io::Error| Error::new(path, format!("cannot be read: {error}"));
    let file = File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    // A pipe has no length, so the reading itself is limited too.
    let length = file.metadata().map_err(unreadable)?.len();
    if length > LARGEST_FILE
        || file.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > LARGEST_FILE
    {
        return Err(Error::new(path, format!("the file is larger than {} MiB, the limit", LARGEST_FILE >> 20)));
    }
    Ok(bytes)
}

/// For a file in which a wrongly guessed code page does no harm.
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    Ok(decode(&read_bytes(path)?, path, None)?.0)
}

/// The text, and a note for the user if its encoding is a guess. Unicode is recognised; `code_page` is for the rest.
pub(crate) fn decode(
    bytes: &[u8],
    path: &Path,
    code_page: Option<&'static Encoding>,
) -> Result<(String, Option<String>), Error> {
    let known = match (Encoding::for_bom(bytes), bytes) {
        (_, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) => {
            return Err(Error::new(path, "the file is UTF-32; save it as UTF-8"));
        }
        (Some((marked, _)), _) => Some(marked),
        (_, [1..=255, 0, ..]) => Some(UTF_16LE),
        (_, [0, 1..=255, ..]) => Some(UTF_16BE),
        _ if str::from_utf8(bytes).is_ok() => Some(UTF_8),
        _ => code_page.or(is_mostly_utf8(bytes).then_some(UTF_8)),
    };
    let (text, encoding, is_damaged) = known.unwrap_or(WINDOWS_1252).decode(bytes);
    // Old programs end a file with Ctrl-Z or pad it with zeros.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\0') {
        return Err(Error::new(path, "this is not a text file"));
    }
    let note = match known {
        None => Some("not UTF-8, so read as windows-1252; if names look wrong, give --encoding".into()),
        _ => is_damaged.then(|| format!("some characters are not valid {}, and were replaced", encoding.name())),
    };
    Ok((text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"), note))
}

/// Text in a code page is seldom valid UTF-8 by chance, so this is UTF-8 with a few stray bytes.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let valid = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|character| !character.is_ascii());
    valid.count() > bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

/// The file name's extension, in lower case.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(crate) fn stem(path: &Path) -> String {
    // A folder may be given as `.`, and its name has no extension.
    let folder = path.is_dir().then(|| path.canonicalize().ok()).flatten();
    folder.as_deref().map_or(path.file_stem(), Path::file_name).unwrap_or_default().to_string_lossy().into_owned()
}

/// Where a slice of the text starts.
pub(crate) fn offset_in(text: &str, slice: &str) -> usize {
    slice.as_ptr().addr() - text.as_ptr().addr()
}
