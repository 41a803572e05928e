//! The files of parts in a folder.

use std::path::{Path, PathBuf};

use super::text::extension;
use super::{conversion, list, parts};
use crate::error::Error;

/// The most files and folders that are looked at.
const MOST_ENTRIES: usize = 100_000;
/// A note names no more files than this.
const MOST_NAMED: usize = 5;
/// A folder with these holds a study, whose pictures and scenes are no parts.
const MARKS_OF_A_STUDY: [&str; 2] = ["study", "journal"];

/// The files that a path stands for: itself, or those that are read of a folder.
pub fn files_at(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() { read(path).map(|(files, _)| files).unwrap_or_default() } else { vec![path.to_owned()] }
}

/// The drawings and meshes in a folder and below it, in the order of their paths, and notes on what else is there.
/// Lists are taken only where they stand alone: beside drawings, they are bills of materials.
pub(super) fn read(folder: &Path) -> Result<(Vec<PathBuf>, Vec<String>), Error> {
    if is_study(folder) {
        return Err(Error::new(folder, "this is a study's folder; to resume it, give nothing else"));
    }
    let all = walk(folder)?;
    let is_taken = if all.iter().any(|path| parts::has_parts(path)) { parts::has_parts } else { list::is_list };
    let (files, others): (Vec<_>, Vec<_>) = all.into_iter().partition(|path| is_taken(path));
    let mut stems: Vec<PathBuf> = files.iter().map(|path| path.with_extension("")).collect();
    stems.sort();
    let has_stand_in = |path: &Path| stems.binary_search(&path.with_extension("")).is_ok();
    let (unread, others): (Vec<_>, Vec<_>) =
        others.iter().partition(|path| conversion::advice(path).is_some() && !has_stand_in(path));
    let mut notes = Vec::new();
    let mut advised: Vec<_> = unread.into_iter().filter_map(|path| Some((conversion::advice(path)?, path))).collect();
    advised.sort();
    for alike in advised.chunk_by(|a, b| a.0 == b.0) {
        notes.push(format!("left out {}: {}", named(alike.iter().map(|entry| entry.1).collect(), folder), alike[0].0));
    }
    let looks_like_input = |path: &&PathBuf| list::is_list(path) || ["toml", "json"].contains(&&*extension(path));
    let inputs: Vec<_> = others.into_iter().filter(looks_like_input).collect();
    if !inputs.is_empty() {
        notes.push(format!("left out {}: name a list or a problem file to have it read", named(inputs, folder)));
    }
    let twins: Vec<_> = stems.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| &pair[0]).collect();
    if !twins.is_empty() {
        notes.push(format!("there in several formats, each of which is packed: {}", named(twins, folder)));
    }
    if files.is_empty() {
        notes.insert(0, "the folder holds no drawing, mesh or list, and no study".into());
        return Err(Error::new(folder, notes.join("; ")));
    }
    Ok((files, notes))
}

fn is_study(folder: &Path) -> bool {
    MARKS_OF_A_STUDY.iter().all(|name| folder.join(name).is_file())
}

/// Every file that is not hidden or in a study. Links to folders are not followed, since they may lead in a circle.
fn walk(top: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    let mut pending = vec![top.to_owned()];
    let mut seen = 0;
    while let Some(folder) = pending.pop() {
        let unreadable = |error: std::io::Error| Error::new(&folder, format!("cannot be read: {error}"));
        for entry in folder.read_dir().map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            seen += 1;
            if seen > MOST_ENTRIES {
                return Err(Error::new(top, format!("the folder holds more than {MOST_ENTRIES} entries, the limit")));
            }
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") || is_study(&path) {
                continue;
            }
            if entry.file_type().map_err(unreadable)?.is_dir() {
                pending.push(path);
            } else if path.is_file() || !path.exists() {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

fn named(paths: Vec<&PathBuf>, folder: &Path) -> String {
    let shown = |path: &&PathBuf| path.strip_prefix(folder).unwrap_or(path).display().to_string();
    let mut names: Vec<String> = paths.iter().take(MOST_NAMED).map(shown).collect();
    names.extend((paths.len() > MOST_NAMED).then(|| format!("and {} more", paths.len() - MOST_NAMED)));
    names.join(", ")
}
