//! A folder as a tar file that opens as a study, even if it was made while the study ran.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::time::SystemTime;

use anyhow::Context;
use phipack_proto::Access;

use super::fence::TOKEN;
use super::lock::{LOCK, PULSE};
use super::replay::{ARCHIVE, JOURNAL, SNAPSHOT};

/// These belong to the running coordinator, not to the study.
const LEFT_OUT: [&str; 4] = [Access::FILE, LOCK, TOKEN, PULSE];
/// In the order of a replay, which a compaction between two reads cannot upset.
const RECORDS: [&str; 3] = [JOURNAL, SNAPSHOT, ARCHIVE];
const FILE_MODE: u32 = 0o644;

/// The files come in a folder of the same name.
pub fn bundle(folder: &Path, out: impl Write) -> anyhow::Result<()> {
    let folder = folder.canonicalize()?;
    let mut tar = tar::Builder::new(out);
    append(&mut tar, &folder, Path::new(folder.file_name().unwrap_or("study".as_ref())))?;
    Ok(tar.into_inner()?.flush()?)
}

fn append(tar: &mut tar::Builder<impl Write>, folder: &Path, name: &Path) -> anyhow::Result<()> {
    let entries = folder.read_dir().with_context(|| format!("cannot read the folder {}", folder.display()))?;
    let mut entries = entries.collect::<Result<Vec<_>, _>>()?;
    entries.retain(|entry| !LEFT_OUT.iter().any(|left| entry.file_name() == *left));
    entries.retain(|entry| entry.path().extension() != Some("draft".as_ref()));
    let files = entries.iter().filter(|entry| entry.path().is_file()).map(fs::DirEntry::file_name);
    let others = files.filter(|file| !RECORDS.iter().any(|record| file == record));
    for file in others.chain(RECORDS.map(Into::into)) {
        let path = folder.join(&file);
        let content = match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => continue,
            content => content.with_context(|| format!("cannot read {}", path.display()))?,
        };
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        header.set_mode(FILE_MODE);
        header.set_mtime(SystemTime::UNIX_EPOCH.elapsed()?.as_secs());
        tar.append_data(&mut header, name.join(file), content.as_slice())?;
    }
    for entry in entries.iter().filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir())) {
        append(tar, &entry.path(), &name.join(entry.file_name()))?;
    }
    Ok(())
}
