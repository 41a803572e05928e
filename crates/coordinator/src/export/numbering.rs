//! The names of exported files, where each container has its own.

use std::path::{Path, PathBuf};

use phipack_formats::Pattern;

use crate::text::printable;

/// For `nest.dxf`: `nest-1.dxf`, and `nest-2-x3.dxf` for the second container and two more like it.
pub fn paths(out: &Path, patterns: &[Pattern]) -> Vec<PathBuf> {
    let number = |pattern: &Pattern| pattern.containers[0] + 1;
    let digits = patterns.last().map_or(1, |last| number(last).to_string().len());
    let path = |pattern: &Pattern| {
        let mut name = out.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{:0digits$}", number(pattern)));
        if pattern.containers.len() > 1 {
            name.push(format!("-x{}", pattern.containers.len()));
        }
        if let Some(extension) = out.extension() {
            name.push(".");
            name.push(extension);
        }
        out.with_file_name(name)
    };
    patterns.iter().map(path).collect()
}

/// The warning that files of an earlier export lie among those just `written`, where they could be cut by mistake.
pub fn strays(out: &Path, written: &[PathBuf]) -> Option<String> {
    let prefix = format!("{}-", out.file_stem()?.to_string_lossy());
    let is_numbered = |path: &Path| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let is_number = |text: &str| text.parse::<usize>().is_ok();
        path.extension() == out.extension()
            && stem.strip_prefix(&prefix).is_some_and(|rest| rest.split("-x").all(is_number))
    };
    let folder = out.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let neighbours = folder.read_dir().ok()?.flatten().map(|entry| out.with_file_name(entry.file_name()));
    let strays = neighbours.filter(|path| is_numbered(path) && !written.contains(path));
    let mut names: Vec<_> = strays.map(|path| path.display().to_string()).collect();
    names.sort();
    (!names.is_empty()).then(|| printable(&format!("these files are not part of this export: {}", names.join(", "))))
}
