//! Keeps apart the items of files that give them the same names.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Component, Path, PathBuf};

use phipack_model::Item;

use super::list::is_list;

/// Where two files have a name in common, their items get a prefix, as in `order-1/part`. `origins` has, for each item,
/// the index of its file.
pub(super) fn distinguish(items: &mut [Item], origins: &[usize], files: &[PathBuf]) {
    let mut first_origins: HashMap<&str, usize> = HashMap::new();
    let mut clashing = BTreeSet::new();
    for (item, &origin) in items.iter().zip(origins) {
        let first = *first_origins.entry(&item.name).or_insert(origin);
        if first != origin {
            clashing.extend([first, origin]);
        }
    }
    let paths: Vec<PathBuf> = clashing.iter().map(|origin| absolute(&files[*origin])).collect();
    let prefixes: BTreeMap<usize, String> = clashing.into_iter().zip(prefixes(&paths)).collect();
    for (item, origin) in items.iter_mut().zip(origins) {
        if let Some(prefix) = prefixes.get(origin) {
            item.name = format!("{prefix}/{}", item.name);
        }
    }
}

/// So that the names do not depend on the folder that the command is given in.
fn absolute(file: &Path) -> PathBuf {
    let folder = Path::new(".").join(file.parent().unwrap_or(file));
    folder.canonicalize().unwrap_or(folder).join(file.file_name().unwrap_or_default())
}

/// The folders in which the files differ; with the file's name where that is not enough, and then with a number.
fn prefixes(paths: &[PathBuf]) -> Vec<String> {
    let steps: Vec<Vec<Component>> = paths.iter().map(|path| path.components().collect()).collect();
    let in_common = |path: &Vec<Component>| path.iter().zip(&steps[0]).take_while(|(a, b)| a == b).count();
    let common = steps.iter().map(|path| in_common(path).min(path.len().saturating_sub(1))).min().unwrap_or(0);
    let mut namesakes: HashMap<PathBuf, usize> = HashMap::new();
    paths.iter().for_each(|path| *namesakes.entry(path.with_extension("")).or_default() += 1);
    let mut uses: HashMap<&Path, usize> = HashMap::new();
    let mut prefixes = Vec::new();
    for (path, steps) in paths.iter().zip(&steps) {
        let own = &steps[common..];
        let needs_file = own.len() <= 1 || is_list(path) || namesakes[&path.with_extension("")] > 1;
        let shown = if needs_file { own } else { &own[..own.len() - 1] };
        let prefix = shown.iter().map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/");
        let number = uses.entry(path).and_modify(|number| *number += 1).or_insert(1);
        prefixes.push(if *number == 1 { prefix } else { format!("{prefix}-{number}") });
    }
    prefixes
}
